package io.pcdbridge.mqtt.json;

import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.access.WriteOutcome.Effect;
import io.pcdbridge.plant.TagPath;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Knows a command that comes again, by its tag, id and value. A sender with QoS 1 repeats what the
 * broker has not acknowledged, and the broker passes that on as a new message.
 */
final class RecentCommands {
  private static final int MOST = 2000;
  private static final long KEEP_NANOS = Duration.ofMinutes(10).toNanos();

  private record Key(TagPath path, String id) {}

  private record Known(String value, long at, CompletableFuture<WriteOutcome> outcome) {}

  private final Map<Key, Known> known = new LinkedHashMap<>();

  /** The outcome of the same command, which may still be under way; null if it is new. */
  @Nullable CompletableFuture<WriteOutcome> earlier(
      TagPath path, String id, String value, long now) {
    Known found = known.get(new Key(path, id));
    return found != null && found.value.equals(value) && now - found.at < KEEP_NANOS
        ? found.outcome
        : null;
  }

  /** One that turns out not to be written is forgotten, so that its sender can try it again. */
  void add(
      TagPath path, String id, String value, long now, CompletableFuture<WriteOutcome> outcome) {
    var key = new Key(path, id);
    var command = new Known(value, now, outcome);
    known.remove(key);
    known.put(key, command);
    outcome.thenAccept(
        ended -> {
          Effect effect = ended.effect();
          if (effect == Effect.NOT_SENT || effect == Effect.REFUSED) {
            known.remove(key, command);
          }
        });
    if (known.size() > MOST) {
      known.remove(known.keySet().iterator().next());
    }
  }
}
