package io.pcdbridge.scan.engine;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.Peer;
import io.pcdbridge.scan.engine.channel.ChannelContext;
import io.pcdbridge.scan.engine.channel.FrameDispatcher;
import java.util.Optional;
import java.util.function.Consumer;

/** Hands what a link tells to the parts of its channel, until the channel closes. */
final class LinkInput implements Link.Listener {
  private final ChannelContext parts;
  private final Optional<FrameDispatcher> frames;
  private final LeaseTerm term;
  private final Runnable followTerm;
  private boolean closed;

  /**
   * Makes the listener.
   *
   * @param frames present if the devices send unasked
   * @param followTerm closes the channel if the lease has lapsed
   */
  LinkInput(
      ChannelContext parts, Optional<FrameDispatcher> frames, LeaseTerm term, Runnable followTerm) {
    this.parts = parts;
    this.frames = frames;
    this.term = term;
    this.followTerm = followTerm;
  }

  void close() {
    closed = true;
    frames.ifPresent(FrameDispatcher::close);
  }

  @Override
  public void changed(Link.State state, String cause) {
    if (isOpen()) {
      frames.ifPresent(dispatcher -> dispatcher.changed(state, cause));
      parts.health().linkChanged(state, cause);
    }
  }

  @Override
  public void received(byte[] bytes) {
    if (frames.isPresent()) {
      toFrames(dispatcher -> dispatcher.received(bytes, null));
    } else if (isOpen()) {
      parts.line().received(bytes);
    }
  }

  @Override
  public void received(byte[] bytes, Peer from) {
    toFrames(dispatcher -> dispatcher.received(bytes, from));
  }

  @Override
  public void arrived(Peer peer) {
    toFrames(dispatcher -> dispatcher.stream(peer));
  }

  @Override
  public void left(Peer peer) {
    toFrames(dispatcher -> dispatcher.left(peer));
  }

  @Override
  public void turnedAway(String cause) {
    toFrames(dispatcher -> dispatcher.drop(new byte[0], cause));
  }

  @Override
  public boolean wantsEveryByte() {
    return frames.isPresent();
  }

  @Override
  public boolean maySend() {
    return !term.hasLapsed();
  }

  private void toFrames(Consumer<FrameDispatcher> news) {
    if (isOpen() && !term.isOver()) {
      frames.ifPresent(news);
    }
  }

  /** Bytes that are taken after a lapse may be the reply to another master. */
  boolean isOpen() {
    followTerm.run();
    return !closed;
  }
}
