package io.pcdbridge.core.link;

import java.util.concurrent.CompletableFuture;

/**
 * A way to the devices of one channel, which reopens by itself. Every call, in both directions, is
 * made on the channel's loop. The listener is never called from within a call to the link.
 */
public interface Link {
  /** What a link is doing. */
  enum State {
    /** Connecting or dialling, with no failure so far: requests wait. A link starts so. */
    OPENING,
    UP,
    /**
     * The modem has hung up, or the connection is suspended, for lack of work. That is no fault.
     */
    IDLE,
    /** Failed. It stays so through its own retries, until one succeeds. */
    DOWN
  }

  /** Hears from a link. */
  interface Listener extends Callers {
    /** For {@code DOWN}, the cause says what is wrong and how to mend it. */
    void changed(State state, String cause);

    /** One datagram, or the next bytes of a stream. The array is the listener's to keep. */
    void received(byte[] bytes);

    /**
     * Whether the devices send unasked, so that a connection's very first bytes and a long
     * datagram's last ones matter.
     */
    default boolean wantsEveryByte() {
      return false;
    }

    /**
     * Whether this server is still the master. A link asks, on any thread, at the last moment
     * before it connects, dials or sends. After a no it leaves that undone, and will soon be
     * closed.
     */
    default boolean maySend() {
      return true;
    }
  }

  void open(Listener listener);

  /** Sends now or never: a link keeps no frame for a later connection. */
  void send(Frame frame);

  /**
   * The same, and runs {@code taken} once the system has the whole frame: within this call, later,
   * or never. Only from then on does the time for a reply count.
   */
  default void send(Frame frame, Runnable taken) {
    send(frame);
    taken.run();
  }

  /**
   * Drops all that was sent and has not left this host. {@code done} runs, perhaps within this
   * call, once none of it can leave any more. It may cost the connection, and unread input.
   */
  default void discardOutput(Runnable done) {
    done.run();
  }

  /**
   * The same for output that does no harm once it has left. A link may wait a moment for that,
   * where discarding would cost the connection.
   */
  default void finishOutput(Runnable done) {
    discardOutput(done);
  }

  /**
   * Hands the listener all that this host has received so far, then runs {@code done}, perhaps
   * within this call. Without that, silence on the loop may only mean that a thread was held up.
   */
  default void drainInput(Runnable done) {
    done.run();
  }

  /** Announces a {@link #drainInput} in so many nanoseconds, so that the link is quick about it. */
  default void expectDrain(long delayNanos) {}

  /**
   * Keeps what answers earlier frames from being received after the next one, where the link can.
   * UDP, which may deliver a datagram twice, does so by changing its local port.
   */
  default void fence() {}

  /** Drops a connection whose peer has gone mute, with all unsent bytes, and makes a new one. */
  default void reconnect() {}

  /** Closes a connection that is up, so that another master can have it. The link turns idle. */
  default void suspend() {}

  /** Connects again after {@link #suspend}. */
  default void resume() {}

  /** Says whether a client wants anything. A dial-up link dials and hangs up by this. */
  default void demand(boolean wanted) {}

  /** Closes for good. The future completes once the port or socket is free for another link. */
  CompletableFuture<?> close();
}
