package io.pcdbridge.commissioning;

import io.pcdbridge.core.link.Frame;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.opcua.connection.Listener;
import java.util.concurrent.CompletableFuture;

/**
 * A link that stays as it is while a tool works. A dial-up link dials at once, and silence, which a
 * search expects, is no reason to connect anew and lose a slow station's reply.
 */
record KeptOpenLink(Link link, boolean serial) implements Link {
  static Links on(Links links) {
    return (channel, settings) -> {
      Links.Attachment real = links.attach(channel, settings);
      return new Links.Attachment(
          new KeptOpenLink(real.link(), settings.address().kind() == LinkAddress.Kind.SERIAL),
          real.loop());
    };
  }

  @Override
  public void open(Listener listener) {
    link.open(listener);
    link.demand(true);
  }

  @Override
  public void send(Frame frame) {
    link.send(frame);
  }

  @Override
  public void send(Frame frame, Runnable taken) {
    link.send(frame, taken);
  }

  /** A connection is reset only when the tool closes it, which is right after its write. */
  @Override
  public void discardOutput(Runnable done) {
    if (serial) {
      link.discardOutput(done);
    } else {
      done.run();
    }
  }

  @Override
  public void drainInput(Runnable done) {
    link.drainInput(done);
  }

  @Override
  public void expectDrain(long delayNanos) {
    link.expectDrain(delayNanos);
  }

  @Override
  public void fence() {
    link.fence();
  }

  @Override
  public CompletableFuture<?> close() {
    return link.close();
  }
}
