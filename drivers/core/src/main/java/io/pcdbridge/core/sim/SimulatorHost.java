package io.pcdbridge.core.sim;

import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.time.Loop;
import java.util.function.Function;

/** Serves a simulator to real masters: on a TCP port, a UDP port or a serial port. */
public interface SimulatorHost extends AutoCloseable {
  /**
   * Starts to serve, and answers as a modem first if the link has one.
   *
   * @param link as the master would name it; port 0 takes a free one, unless the master listens
   * @param simulator called once, with the loop on which the simulator will run
   * @param paced whether both directions take their time on the wire, in the link's format
   * @throws java.io.UncheckedIOException if the port cannot be had; the message is ready for the
   *     user
   */
  static SimulatorHost start(
      LinkSettings link, Function<Loop, Simulator> simulator, boolean paced) {
    LinkAddress.Kind kind = link.address().kind();
    Function<Loop, Simulator> line =
        loop -> {
          Simulator slaves = simulator.apply(loop);
          if (paced) {
            slaves = new PacedSimulator(slaves, loop, link.format(), kind.hasDatagrams());
          }
          return link.modem().isPresent() ? new SimulatedModem(slaves, loop) : slaves;
        };
    return kind == LinkAddress.Kind.SERIAL || kind.listens()
        ? LinkHost.start(link, line)
        : SocketHost.start(link.address(), line, paced);
  }

  /** Where masters find it, with the port that was taken. */
  LinkAddress address();

  /** Drops all masters, and returns once the port is free. */
  @Override
  void close();
}
