package io.pcdbridge.core.link;

import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.time.PreciseLoop;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;

/** A serial link with its real threads, on a port that the test plays. It opens only once. */
final class FakePortLink implements AutoCloseable {
  private final PreciseLoop loop = PreciseLoop.start("fake port");
  final OpenLink link;

  FakePortLink(RecordingPort port, Map<String, Object> keys) {
    Map<String, Object> all = new HashMap<>(keys);
    all.put("link", "serial:fake");
    LinkSettings settings = LinkSettings.read(new MapSettings(all)).orElseThrow();
    var opened = new AtomicBoolean();
    Port.Opener opener =
        (name, format, rs485) -> {
          if (opened.getAndSet(true)) {
            throw new IOException("gone");
          }
          if (rs485) {
            port.log.add("kernel RS-485");
          }
          return port;
        };
    var serial = new ReopeningLink(loop, () -> new SerialConnection(settings, loop, opener));
    link = new OpenLink((name, unused) -> new Links.Attachment(serial, loop), settings);
    OpenLink.soon().until(() -> link.states.contains(Link.State.UP));
  }

  /** Makes a call that runs something later, and gives the news of that. */
  CompletableFuture<?> ask(BiConsumer<Link, Runnable> call) {
    var done = new CompletableFuture<Boolean>();
    link.call(port -> call.accept(port, () -> done.complete(true)));
    return done;
  }

  void send(Frame frame) {
    ask((port, taken) -> port.send(frame, taken)).join();
  }

  @Override
  public void close() {
    link.close();
    loop.close();
  }
}
