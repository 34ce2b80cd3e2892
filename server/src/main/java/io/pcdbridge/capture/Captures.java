package io.pcdbridge.capture;

import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.CaptureSettings;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LivePlant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Records each channel that asks for it, and follows reloads. */
public final class Captures implements AutoCloseable {
  private final LivePlant plant;
  private final List<Driver> drivers;
  private final Map<LiveChannel, ChannelCapture> tapes = new HashMap<>();
  private boolean closed;

  private Captures(LivePlant plant, List<Driver> drivers) {
    this.plant = plant;
    this.drivers = drivers;
  }

  public static Captures start(LivePlant plant, List<Driver> drivers) {
    var recorder = new Captures(plant, drivers);
    plant.onReload(recorder::follow);
    recorder.follow();
    return recorder;
  }

  @Override
  public synchronized void close() {
    closed = true;
    follow();
  }

  private synchronized void follow() {
    Map<LiveChannel, CaptureSettings> wanted = new HashMap<>();
    for (LiveChannel channel : closed ? List.<LiveChannel>of() : plant.channels()) {
      channel.config().recording().ifPresent(recording -> wanted.put(channel, recording));
    }
    // All that end go first, since another channel may take over a file.
    for (var running = tapes.entrySet().iterator(); running.hasNext(); ) {
      Map.Entry<LiveChannel, ChannelCapture> tape = running.next();
      if (!tape.getValue().recording().equals(wanted.get(tape.getKey()))) {
        tape.getValue().close();
        running.remove();
      }
    }
    wanted.forEach(
        (channel, recording) ->
            tapes.computeIfAbsent(
                channel,
                unused -> new ChannelCapture(channel, recording, wrapper(channel.config()))));
  }

  private PacketWrapper wrapper(Channel channel) {
    LinkAddress link = channel.link().address();
    if (!channel.protocol().numbered()) {
      return new SerialPacketWrapper(channel.protocol().dissector());
    }
    // Wireshark knows a protocol by its usual port alone.
    int port =
        drivers.stream()
            .filter(driver -> driver.name().equals(channel.driver()))
            .flatMap(driver -> driver.usualPort(link.kind()).stream())
            .findFirst()
            .orElse(link.port());
    return new IpPacketWrapper(link.kind() == LinkAddress.Kind.TCP, port);
  }
}
