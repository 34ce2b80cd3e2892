package io.pcdbridge.core.link;

import org.jspecify.annotations.Nullable;

/** Tells a link's listener what is news, and nothing once the link is closed. */
final class ListenerGate implements Link.Listener {
  private volatile Link.@Nullable Listener listener;
  private Link.State state = Link.State.OPENING;
  private String cause = "";

  void open(Link.Listener listener) {
    this.listener = listener;
  }

  void close() {
    listener = null;
  }

  boolean isOpen() {
    return listener != null;
  }

  /** A link that is down stays so through its own retries. */
  void opening(String cause) {
    if (state != Link.State.DOWN) {
      changed(Link.State.OPENING, cause);
    }
  }

  /** A link that is down already keeps the cause that it has. */
  void failedToOpen(String cause) {
    if (state == Link.State.OPENING) {
      changed(Link.State.DOWN, cause);
    }
  }

  @Override
  public void changed(Link.State state, String cause) {
    boolean news = state != this.state || (state == Link.State.DOWN && !cause.equals(this.cause));
    this.state = state;
    this.cause = cause;
    if (news && listener != null) {
      listener.changed(state, cause);
    }
  }

  @Override
  public void received(byte[] bytes) {
    if (listener != null) {
      listener.received(bytes);
    }
  }

  @Override
  public void received(byte[] bytes, Peer from) {
    if (listener != null) {
      listener.received(bytes, from);
    }
  }

  @Override
  public void left(Peer peer) {
    if (listener != null) {
      listener.left(peer);
    }
  }

  @Override
  public void turnedAway(String cause) {
    if (listener != null) {
      listener.turnedAway(cause);
    }
  }

  @Override
  public boolean wantsEveryByte() {
    return listener != null && listener.wantsEveryByte();
  }

  /** A link that is closing may still have to hang up. */
  @Override
  public boolean maySend() {
    Link.Listener open = listener;
    return open == null || open.maySend();
  }

  @Override
  public void arrived(Peer peer) {
    if (listener != null) {
      listener.arrived(peer);
    }
  }
}
