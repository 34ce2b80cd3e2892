package io.pcdbridge.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.stream.JsonWriter;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.StatusNames;
import io.pcdbridge.scan.TagSubscription;
import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.text.SampleJson;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.WebJson;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Sends one client its changes as server-sent events, on the thread of its request. */
final class TagStream {
  private static final int BATCH = 500;
  private static final Duration PAUSE = Duration.ofMillis(50);
  private static final long ALIVE_NANOS = Duration.ofSeconds(1).toNanos();

  private final HttpCall call;
  private final OutputStream out;
  private final Clock clock;

  TagStream(HttpCall call, OutputStream out, Clock clock) {
    this.call = call;
    this.out = out;
    this.clock = clock;
  }

  /** Returns when the client has left, or has lost its right to read. */
  void follow(List<TagSubscription> subscriptions) throws IOException {
    long aliveAt = System.nanoTime() - ALIVE_NANOS;
    boolean behind;
    do {
      long now = clock.millis();
      List<TagUpdate> updates =
          subscriptions.stream().flatMap(each -> each.poll(BATCH).stream()).toList();
      // After the updates are taken, so that none from after a reload reaches a removed user.
      if (!call.caller().permissions().mayRead()) {
        end("The login has ended. Log in again.");
        return;
      }
      for (TagUpdate update : updates) {
        send("", json(update));
      }
      behind = updates.size() >= BATCH;
      if (!behind && System.nanoTime() - aliveAt >= ALIVE_NANOS) {
        aliveAt = System.nanoTime();
        send("event: alive\n", WebJson.text(Map.of("time", SampleJson.time(now))));
      }
      out.flush();
    } while (!call.leavesWithin(behind ? Duration.ZERO : PAUSE));
  }

  void end(String cause) throws IOException {
    send("event: end\n", WebJson.text(Map.of("error", cause)));
  }

  private void send(String head, String json) throws IOException {
    out.write((head + "data: " + json + "\n\n").getBytes(UTF_8));
  }

  static String json(TagUpdate update) throws IOException {
    Tag tag = update.tag();
    Sample sample = update.sample();
    var text = new StringWriter();
    try (var json = new JsonWriter(text)) {
      json.beginObject().name("tag").value(update.path().toString());
      SampleJson.fields(
          json,
          tag == null ? ValueType.STRING : tag.codec().type(),
          sample.value(),
          tag == null ? TagCatalog.UNKNOWN : StatusNames.of(sample.quality()),
          sample.epochMillis());
      if (update.lost() > 0) {
        json.name("skipped").value(update.lost());
      }
      json.endObject();
    }
    return text.toString();
  }
}
