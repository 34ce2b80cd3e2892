package io.pcdbridge.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import io.pcdbridge.web.api.WriteAnswers.Answer;
import io.pcdbridge.web.http.HttpError;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The answers to write requests that had an id. Browsers and libraries send a request again by
 * themselves when its connection breaks, and a command must not fire twice for that.
 */
final class RecentWrites {
  static final Duration KEPT = Duration.ofMinutes(10);
  private static final int MOST_WRITES = 20_000;

  private record Key(String user, String id) {}

  private record Entry(UUID request, int writes, Instant time, CompletableFuture<Answer> answer) {}

  private final Map<Key, Entry> entries = new LinkedHashMap<>();
  private final Clock clock;
  private int writes;

  RecentWrites(Clock clock) {
    this.clock = clock;
  }

  /**
   * Carries the request out, or waits for the answer of its first coming.
   *
   * @param request its path and body
   * @param size how many writes it has
   */
  Answer once(String user, String id, String request, int size, Supplier<Answer> carryOut) {
    var key = new Key(user, id);
    UUID digest = UUID.nameUUIDFromBytes(request.getBytes(UTF_8));
    var mine = new Entry(digest, size, clock.instant(), new CompletableFuture<>());
    Entry first = firstOrAdd(key, mine);
    if (!first.request.equals(digest)) {
      throw new HttpError(400, "This id came with another request. Give each write a new id.");
    }
    if (!first.equals(mine)) {
      Answer earlier = first.answer.join();
      JsonObject body = earlier.body().deepCopy();
      body.addProperty("repeated", true);
      return new Answer(earlier.httpStatus(), body, earlier.anySent());
    }
    try {
      Answer answer = carryOut.get();
      if (!answer.anySent()) {
        forget(key, mine);
      }
      mine.answer.complete(answer);
      return answer;
    } catch (RuntimeException | Error e) {
      mine.answer.completeExceptionally(e);
      throw e;
    }
  }

  private synchronized Entry firstOrAdd(Key key, Entry entry) {
    for (Iterator<Entry> oldest = entries.values().iterator(); oldest.hasNext(); ) {
      Entry old = oldest.next();
      if (writes <= MOST_WRITES && old.time.plus(KEPT).isAfter(entry.time)) {
        break;
      }
      oldest.remove();
      writes -= old.writes;
    }
    Entry first = entries.putIfAbsent(key, entry);
    if (first != null) {
      return first;
    }
    writes += entry.writes;
    return entry;
  }

  private synchronized void forget(Key key, Entry entry) {
    if (entries.remove(key, entry)) {
      writes -= entry.writes;
    }
  }
}
