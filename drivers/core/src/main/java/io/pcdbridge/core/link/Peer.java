package io.pcdbridge.core.link;

import java.net.InetSocketAddress;

/** One caller of a listening link: a TCP connection, or the sender of a datagram. */
public interface Peer {
  InetSocketAddress address();

  /** Whether a frame that is sent now would leave. */
  boolean canSend();

  /** Sends now or never. */
  void send(Frame frame);

  /**
   * Ends the connection, if there is one. The link's listener then hears that the peer has left.
   */
  default void hangUp() {}

  /** As {@link Link#drainInput}, for this caller alone. */
  default void drainInput(Runnable done) {
    done.run();
  }
}
