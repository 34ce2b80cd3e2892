package io.pcdbridge.simulation;

import io.pcdbridge.core.time.VirtualLoop;
import java.util.List;
import java.util.Random;

/** The computer that the engine runs on, with the threads of one channel and its faults. */
final class FaultyHost {
  private enum Fault {
    CHANNEL_HELD,
    READER_HELD,
    WRITER_HELD,
    WATCHDOG_HELD,
    FROZEN,
    PORT_BLOCKS,
    PORT_BUFFERS
  }

  final VirtualLoop world = new VirtualLoop();
  final HostThread channel;
  final HostThread reader;
  final HostThread writer;
  final HostThread watchdog;

  /** Until then a serial port takes no bytes. */
  long blockedUntil;

  /** Until then a serial port or a TCP connection takes bytes, and keeps them. */
  long bufferingUntil;

  /** When a port or a connection was last renewed. */
  long renewedAt;

  /** When the channel's thread was last handed any input. */
  long inputAt;

  /** Whether the request that is now on its way had to wait in the host. */
  boolean sentLate;

  private final Random random;
  private final Mix<Fault> faults;

  FaultyHost(Random random) {
    this.random = random;
    faults = Mix.of(random, List.of(Fault.values()));
    channel = new HostThread(world, random);
    reader = new HostThread(world, random);
    writer = new HostThread(world, random);
    watchdog = new HostThread(world, random);
  }

  /** One fault, of up to so long. Most are much shorter. Returns it in words. */
  String strike(long longest) {
    long nanos = (long) (longest * Math.pow(random.nextDouble(), 4));
    Fault fault = faults.draw();
    switch (fault) {
      case CHANNEL_HELD -> channel.hold(nanos);
      case READER_HELD -> reader.hold(nanos);
      case WRITER_HELD -> writer.hold(nanos);
      case WATCHDOG_HELD -> watchdog.hold(nanos);
      case FROZEN -> freeze(nanos);
      case PORT_BLOCKS -> blockedUntil = Math.max(blockedUntil, world.nanoTime() + nanos);
      case PORT_BUFFERS -> bufferingUntil = Math.max(bufferingUntil, world.nanoTime() + nanos);
    }
    return fault + " for " + nanos / 1_000_000 + " ms";
  }

  /** The last time at which a request could be kept from leaving. */
  long outputHeldUntil() {
    long port = Math.min(world.nanoTime(), Math.max(blockedUntil, bufferingUntil));
    return Math.max(port, writer.heldUntil());
  }

  /** The last time at which anything was wrong with it. */
  long faultyUntil() {
    long input = Math.max(renewedAt, Math.max(channel.heldUntil(), reader.heldUntil()));
    return Math.max(outputHeldUntil(), input);
  }

  /** The whole process stands still, perhaps with thaws too short for all that waits. */
  private void freeze(long nanos) {
    List<HostThread> all = List.of(channel, reader, writer, watchdog);
    all.forEach(thread -> thread.hold(nanos));
    for (int thaws = random.nextBoolean() ? 0 : random.nextInt(20); thaws > 0; thaws--) {
      HostThread lucky = all.get(random.nextInt(all.size()));
      int tasks = 1 + random.nextInt(3);
      world.schedule((long) (random.nextDouble() * nanos), () -> lucky.run(tasks));
    }
  }
}
