package io.pcdbridge.sbus;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.sbus.SimulatedPcd.Response;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.function.Consumer;

/** The far side of a gateway PCD: a few buffers, and a slow line that takes one at a time. */
final class SimulatedSubnet {
  /** The master is only compared by identity. */
  private record Held(
      Object master, SbusFraming.ReceivedRequest incoming, Consumer<Response> respond) {
    boolean isRepeatedBy(Held other) {
      return master.equals(other.master)
          && incoming.sequence() == other.incoming.sequence()
          && Arrays.equals(incoming.body(), other.incoming.body());
    }
  }

  private final SbusSubnet subnet;
  private final Map<Integer, SimulatedPcd> stations;
  private final Loop loop;

  /** The first is being forwarded, and keeps its buffer until that is over. */
  private final Deque<Held> buffers = new ArrayDeque<>();

  SimulatedSubnet(SbusSubnet subnet, Map<Integer, SimulatedPcd> stations, Loop loop) {
    this.subnet = subnet;
    this.stations = stations;
    this.loop = loop;
  }

  /** Loses the telegram if no buffer is free, and ignores the retry of one that it holds. */
  void forward(Object master, SbusFraming.ReceivedRequest incoming, Consumer<Response> respond) {
    Held telegram = new Held(master, incoming, respond);
    if (buffers.size() < subnet.buffers()
        && buffers.stream().noneMatch(held -> held.isRepeatedBy(telegram))) {
      buffers.add(telegram);
      if (buffers.size() == 1) {
        send(telegram);
      }
    }
  }

  private void send(Held telegram) {
    SbusLine line = subnet.line();
    int characters = line.framing().requestCharacters(telegram.incoming.body().length);
    loop.schedule(
        line.turnaround().toNanos() + line.characters().nanos(characters), () -> arrive(telegram));
  }

  private void arrive(Held telegram) {
    byte[] body = telegram.incoming.body();
    int number = body[0] & 0xFF;
    if (number == SbusRequest.BROADCAST) {
      stations.values().forEach(station -> station.serve(body));
      release();
      return;
    }
    SimulatedPcd station = stations.get(number);
    Response response = station == null ? null : station.serve(body).orElse(null);
    long timeout = subnet.line().timeout().toNanos();
    if (station == null || response == null || station.delayNanos() > timeout) {
      loop.schedule(timeout, this::release);
      return;
    }
    loop.schedule(
        station.delayNanos() + subnet.line().replyNanos(response.data().length),
        () -> {
          release();
          telegram.respond.accept(response);
        });
  }

  private void release() {
    buffers.remove();
    if (!buffers.isEmpty()) {
      send(buffers.element());
    }
  }
}
