package io.pcdbridge.frames;

import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Devices that send their memory as a frame, each in its turn. */
final class FramesSimulator implements Simulator {
  private static final Duration ROUND = Duration.ofMillis(500);

  /** Nothing says that a master has gone, so only the latest few are sent to. */
  private static final int MOST_MASTERS = 8;

  private final FrameRules framing;
  private final List<Map.Entry<Station, SimulatedDevice>> devices;
  private final Loop loop;
  private final long turnNanos;
  private final Deque<Consumer<byte[]>> masters = new ArrayDeque<>();

  FramesSimulator(FrameRules framing, Map<Station, SimulatedDevice> devices, Loop loop) {
    this.framing = framing;
    this.devices = List.copyOf(devices.entrySet());
    this.loop = loop;
    long apart = framing.endsAtSilence() ? 3 * framing.silence().toNanos() : 0;
    turnNanos = Math.max(apart, ROUND.toNanos() / Math.max(1, devices.size()));
  }

  @Override
  public Consumer<byte[]> connect(Consumer<byte[]> toMaster) {
    if (masters.isEmpty() && !devices.isEmpty()) {
      loop.schedule(turnNanos, () -> takeTurn(0));
    }
    masters.add(toMaster);
    if (masters.size() > MOST_MASTERS) {
      masters.remove();
    }
    return unanswered -> {};
  }

  private void takeTurn(int turn) {
    byte[] frame = frame((FrameStation) devices.get(turn).getKey(), devices.get(turn).getValue());
    masters.forEach(master -> master.accept(frame.clone()));
    loop.schedule(turnNanos, () -> takeTurn((turn + 1) % devices.size()));
  }

  /** The device's text, with its bytes laid over that, and its leading bytes over both. */
  private byte[] frame(FrameStation station, SimulatedDevice memory) {
    int[] text = memory.used(station.areas().text());
    int[] bytes = memory.used(station.areas().bytes());
    List<Integer> prefix = station.prefix();
    int textLength = text.length;
    while (textLength > 0 && text[textLength - 1] == 0) {
      textLength--;
    }
    byte[] content =
        new byte[Math.max(Math.max(1, prefix.size()), Math.max(textLength, bytes.length))];
    for (int i = 0; i < content.length; i++) {
      int character = i < textLength && text[i] != 0 ? text[i] : ' ';
      content[i] =
          (byte) (i < prefix.size() ? prefix.get(i) : i < bytes.length ? bytes[i] : character);
    }
    return framing.end().enclose(content);
  }
}
