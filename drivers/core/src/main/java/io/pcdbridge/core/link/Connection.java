package io.pcdbridge.core.link;

import java.util.concurrent.CompletableFuture;

/** One attempt to reach the devices, and its life if it succeeds. Used on the channel's loop. */
interface Connection {
  /** What becomes of a connection. Told on the loop. */
  interface Events {
    void opened();

    void received(byte[] bytes);

    /** It could not be opened, or has been lost. This may be told from within a call. */
    void failed(String cause);

    /** It is sound, but must give way to a new one. This too may be told from within a call. */
    void replace(String cause);

    /** The host's side of it has hung, so that the link is down until a new one is open. */
    void hung(String cause);

    /** For what concerns the link's listener alone, such as the callers of a listening socket. */
    Link.Listener listener();
  }

  void open(Events events);

  /** Called only between {@link Events#opened} and {@link #close}, as are the next five. */
  void send(Frame frame, Runnable taken);

  /** See {@link Link#discardOutput}. A connection that ends instead need not run {@code done}. */
  default void discardOutput(Runnable done) {
    done.run();
  }

  /** See {@link Link#finishOutput}. */
  default void finishOutput(Runnable done) {
    discardOutput(done);
  }

  /** See {@link Link#drainInput}. A connection that ends instead need not run {@code done}. */
  default void drainInput(Runnable done) {
    done.run();
  }

  default void expectDrain(long delayNanos) {}

  default void fence() {}

  /** Whether a new connection might reach a peer that has gone mute on this one. */
  default boolean worthRenewing() {
    return true;
  }

  /** Whether a modem signals its carrier on a control line. */
  default boolean carrier() {
    return false;
  }

  /** Called once. The future completes, on any thread, when the port or socket is free. */
  CompletableFuture<?> close();
}
