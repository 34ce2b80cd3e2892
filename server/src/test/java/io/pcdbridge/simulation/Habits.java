package io.pcdbridge.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * What the devices of one run always do, also after the faults, and the settings that this needs.
 */
final class Habits {
  private static final long MILLI = 1_000_000;

  /** What is particular about a TCP connection. */
  private enum Connection {
    USUAL,
    CLOSED_BY_PEER,
    MUTE_AT_FIRST,
    RELEASED_WHEN_IDLE
  }

  /** Whether the headers of Modbus TCP are wrong. */
  final boolean lenient;

  /** The device that is never probed; empty if there is none. */
  final String unprobed;

  private final SimulationRun run;
  private final Random random;
  private final Connection connection;
  private final ClosingEnd.Habit closing;
  private final int millis;
  private final boolean busySpells;
  private final List<ClosingEnd> ends = new ArrayList<>();

  Habits(SimulationRun run) {
    this.run = run;
    random = run.random;
    Transport transport = run.transport;
    lenient = transport == Transport.MODBUS_TCP && random.nextBoolean();
    unprobed = !transport.sbus() && random.nextInt(4) == 0 ? "c" : "";
    connection = transport.connects() ? run.pick(List.of(Connection.values())) : Connection.USUAL;
    millis = 1 + random.nextInt(300);
    closing =
        random.nextInt(4) == 0
            ? new ClosingEnd.Habit(0, 100 + millis, 0)
            : new ClosingEnd.Habit(
                random.nextBoolean() ? 1 : 2 + random.nextInt(8), 0, random.nextInt(20));
    busySpells = !transport.sbus() && random.nextInt(4) == 0;
  }

  @Override
  public String toString() {
    return "%s %s, %d ms, lenient %b, busy %b, unprobed '%s'"
        .formatted(connection, closing, millis, lenient, busySpells, unprobed);
  }

  String channelKeys() {
    return (lenient ? "\nreplies = lenient\n" : "\n") + linkKeys(run.transport);
  }

  String linkKeys(Transport link) {
    return switch (link.connects() ? connection : Connection.USUAL) {
      case MUTE_AT_FIRST -> "connect-delay = " + millis / 3 + "ms";
      case RELEASED_WHEN_IDLE -> "close-when-idle = " + millis + "ms";
      default -> "";
    };
  }

  boolean isBusyAtTimes(FaultyDevice device) {
    return busySpells && device.equals(run.controllers.get(1));
  }

  boolean closes() {
    return connection == Connection.CLOSED_BY_PEER;
  }

  /** The last time at which a closing connection cost a frame. */
  long lostAt() {
    return ends.stream().mapToLong(end -> end.lostAt).max().orElse(-1);
  }

  void applyTo(VirtualLink link) {
    UnaryOperator<byte[]> requests = link.onRequest;
    link.onRequest =
        request -> {
          check(link, request);
          return isBusy(request) ? refuse(link, request) : requests.apply(request);
        };
    if (lenient) {
      link.onHeader = this::spoil;
    }
    if (connection == Connection.CLOSED_BY_PEER && link.transport.connects()) {
      ends.add(new ClosingEnd(link, run.world, closing));
    }
  }

  private void check(VirtualLink link, byte[] request) {
    run.require(
        connection != Connection.MUTE_AT_FIRST
            || !link.transport.connects()
            || run.world.nanoTime() - link.changedAt >= millis / 3 * MILLI
            || run.host.faultyUntil() >= link.changedAt,
        () -> "a request came before `connect-delay` was over");
  }

  /** Station 2 is, for 300 ms in every 2 s. */
  private boolean isBusy(byte[] request) {
    return busySpells
        && ModbusExceptions.station(run.transport, request) == 2
        && run.world.nanoTime() / MILLI % 2000 < 300
        && run.controllers.get(1).isWell();
  }

  private byte[] refuse(VirtualLink link, byte[] request) {
    link.answerInstead(request, ModbusExceptions.replace(run.transport, request, 6));
    return null;
  }

  private byte[] spoil(byte[] reply) {
    byte[] spoilt = reply.clone();
    for (int field = random.nextInt(7);
        field < Math.min(7, spoilt.length);
        field += 1 + random.nextInt(3)) {
      spoilt[field] = (byte) random.nextInt();
    }
    return spoilt;
  }
}
