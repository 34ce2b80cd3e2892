package io.pcdbridge.core.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.awaitility.core.ConditionFactory;

/** A real link, worked from a test's thread. */
final class OpenLink extends RecordingListener {
  private final Links.Attachment attachment;

  OpenLink(Links links, LinkSettings settings) {
    attachment = links.attach("under test", settings);
    call(link -> link.open(this));
  }

  OpenLink(Links links, LinkAddress address) {
    this(links, plain(address));
  }

  static LinkSettings plain(LinkAddress address) {
    return new LinkSettings(address, CharacterFormat.DEFAULT, Keying.NONE);
  }

  static ConditionFactory soon() {
    return await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .atMost(Duration.ofSeconds(30));
  }

  void call(Consumer<Link> call) {
    CompletableFuture.runAsync(() -> call.accept(attachment.link()), attachment.loop()).join();
  }

  void send(String text) {
    call(link -> link.send(frame(text)));
  }

  OpenLink awaitState(Link.State wanted) {
    soon().untilAsserted(() -> assertThat(state()).as(cause).isEqualTo(wanted));
    return this;
  }

  void awaitStates(Link.State... wanted) {
    soon().untilAsserted(() -> assertThat(states).containsExactly(wanted));
  }

  void awaitHeard(String wanted) {
    soon().untilAsserted(() -> assertThat(heard.toString()).isEqualTo(wanted));
  }

  void close() {
    CompletableFuture.supplyAsync(attachment.link()::close, attachment.loop()).join().join();
  }
}
