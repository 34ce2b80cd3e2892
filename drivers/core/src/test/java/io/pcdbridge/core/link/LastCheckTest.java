package io.pcdbridge.core.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.time.PreciseLoop;
import io.pcdbridge.core.time.VirtualLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What a link leaves undone once its listener says that this server is no longer the master. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LastCheckTest {
  private final VirtualLoop loop = new VirtualLoop();
  private volatile boolean master = true;
  private final RecordingListener listener =
      new RecordingListener() {
        @Override
        public boolean maySend() {
          return master;
        }
      };

  @Test
  void itNeitherSendsNorConnectsAgain() {
    List<FakeConnection> made = new ArrayList<>();
    var link =
        new ReopeningLink(
            loop,
            () -> {
              made.add(new FakeConnection());
              return made.get(made.size() - 1);
            });
    link.open(listener);
    loop.advance(Duration.ZERO);
    made.get(0).events.opened();
    link.send(RecordingListener.frame("first"));

    master = false;
    link.send(RecordingListener.frame("second"));
    made.get(0).events.failed("lost");
    loop.advance(Duration.ofMinutes(1));

    assertThat(made).hasSize(1);
    assertThat(made.get(0).sent).containsExactly("first");
  }

  @Test
  void aModemDialsNoFurtherButStillHangsUp() {
    var port = new FakeConnection();
    var settings = ModemSettings.read(new MapSettings(Map.of("dial", "0123")));
    var link = new DialUpLink(new ReopeningLink(loop, () -> port), () -> false, settings, loop);
    link.open(listener);
    loop.advance(Duration.ZERO);
    port.events.opened();
    link.demand(true);
    loop.advance(Duration.ZERO);

    master = false;
    for (int command = 0; command < 2; command++) {
      port.events.received(RecordingListener.bytes("\r\nOK\r\n"));
      loop.advance(Duration.ZERO);
    }
    CompletableFuture<?> closed = link.close();
    loop.advance(Duration.ofMinutes(1));

    assertThat(port.sent).containsExactly("ATZ\r", "\r", "+++", "ATH0\r");
    assertThat(closed).isDone();
  }

  @Test
  void aFrameThatWaitsForTheWriterStaysUnsent() {
    var bothQueued = new CompletableFuture<Boolean>();
    var port =
        new RecordingPort() {
          @Override
          public void write(byte[] bytes) throws IOException {
            bothQueued.join();
            super.write(bytes);
            master = false;
          }
        };

    sendTwo(port, Map.of(), bothQueued);

    assertThat(port.log).contains("write first").doesNotContain("write second");
  }

  @Test
  void aFrameThatWaitsForCtsStaysUnsent() {
    var bothQueued = new CompletableFuture<Boolean>();
    var port =
        new RecordingPort() {
          @Override
          public boolean clearToSend() {
            bothQueued.join();
            master = false;
            return true;
          }
        };

    sendTwo(port, Map.of("rts-keying", true, "ts-delay", "20ms"), bothQueued);

    assertThat(port.log)
        .startsWith("RTS off", "RTS on", "RTS off")
        .noneMatch(step -> step.startsWith("write"));
  }

  /** Returns once the writer has been told no, and the port is closed. */
  private void sendTwo(Port port, Map<String, Object> keys, CompletableFuture<Boolean> queued) {
    Map<String, Object> all = new HashMap<>(keys);
    all.put("link", "serial:fake");
    LinkSettings settings = LinkSettings.read(new MapSettings(all)).orElseThrow();
    try (PreciseLoop thread = PreciseLoop.start("fake port")) {
      var link =
          new ReopeningLink(
              thread, () -> new SerialConnection(settings, thread, (name, format, rs485) -> port));
      var refusals = new Semaphore(0);
      var counting =
          new RecordingListener() {
            @Override
            public boolean maySend() {
              boolean may = master;
              refusals.release(may ? 0 : 1);
              return may;
            }
          };
      thread.execute(() -> link.open(counting));
      OpenLink.soon().until(() -> counting.state() == Link.State.UP);
      thread.execute(
          () -> {
            link.send(RecordingListener.frame("first"));
            link.send(RecordingListener.frame("second"));
            queued.complete(true);
          });
      refusals.acquireUninterruptibly();
      CompletableFuture.supplyAsync(link::close, thread).join().join();
    }
  }
}
