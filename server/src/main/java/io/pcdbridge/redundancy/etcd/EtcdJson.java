package io.pcdbridge.redundancy.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.pcdbridge.redundancy.Arbiter.KeyWrite;
import io.pcdbridge.redundancy.Arbiter.Snapshot;
import io.pcdbridge.redundancy.Arbiter.Stored;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * etcd's messages for the keys below one prefix. Keys and values are Base64, numbers are texts, and
 * a field that is 0 or empty is left out. An answer of another shape throws a RuntimeException.
 */
final class EtcdJson {
  private final String prefix;

  /** The prefix ends with a slash. */
  EtcdJson(String prefix) {
    this.prefix = prefix;
  }

  static JsonObject lease(long id) {
    return texts("ID", String.valueOf(id));
  }

  static JsonObject grant(long id, long seconds) {
    return texts("ID", String.valueOf(id), "TTL", String.valueOf(seconds));
  }

  static JsonObject login(String user, String password) {
    return texts("name", user, "password", password);
  }

  /** Linearizable, as etcd's reads are unless they ask for less. */
  JsonObject range() {
    String afterPrefix = prefix.substring(0, prefix.length() - 1) + (char) ('/' + 1);
    return texts("key", base64(prefix), "range_end", base64(afterPrefix));
  }

  JsonObject transaction(Map<String, Long> revisions, List<KeyWrite> writes) {
    var compare = new JsonArray();
    revisions.forEach(
        (key, revision) -> {
          JsonObject condition = texts("key", base64(prefix + key), "target", "MOD");
          condition.addProperty("result", "EQUAL");
          condition.addProperty("mod_revision", revision.toString());
          compare.add(condition);
        });
    var success = new JsonArray();
    writes.forEach(write -> success.add(write(write)));
    success.add(holding("request_range", range()));
    var failure = new JsonArray();
    failure.add(holding("request_range", range()));
    JsonObject transaction = holding("compare", compare);
    transaction.add("success", success);
    transaction.add("failure", failure);
    return transaction;
  }

  Snapshot ofRange(JsonObject answer) {
    return snapshot(answer, answer);
  }

  Snapshot ofTransaction(JsonObject answer) {
    JsonArray responses = answer.getAsJsonArray("responses");
    JsonObject last = responses.get(responses.size() - 1).getAsJsonObject();
    return snapshot(answer, last.getAsJsonObject("response_range"));
  }

  /** A keep-alive's answer is one message of a stream, which comes wrapped. */
  static JsonObject unwrapped(JsonObject answer) {
    return answer.get("result") instanceof JsonObject result ? result : answer;
  }

  /**
   * A stream has its error one level down. Of the others, only 3.4 and 3.5 repeat it as `error`.
   */
  static Optional<String> error(JsonObject answer) {
    JsonObject holder = answer.get("error") instanceof JsonObject inner ? inner : answer;
    return Optional.ofNullable(holder.has("message") ? holder.get("message") : holder.get("error"))
        .map(JsonElement::getAsString);
  }

  static long term(JsonObject answer) {
    return answer.getAsJsonObject("header").get("raft_term").getAsLong();
  }

  static String cluster(JsonObject answer) {
    return answer.getAsJsonObject("header").get("cluster_id").getAsString();
  }

  static long number(JsonObject object, String field) {
    return object.has(field) ? object.get(field).getAsLong() : 0;
  }

  private Snapshot snapshot(JsonObject answer, JsonObject range) {
    Map<String, Stored> keys = new HashMap<>();
    for (JsonElement each : range.has("kvs") ? range.getAsJsonArray("kvs") : new JsonArray()) {
      JsonObject key = each.getAsJsonObject();
      keys.put(
          decoded(key, "key").substring(prefix.length()),
          new Stored(decoded(key, "value"), number(key, "mod_revision"), number(key, "lease")));
    }
    long revision = number(answer.getAsJsonObject("header"), "revision");
    return new Snapshot(cluster(answer), term(answer), revision, Map.copyOf(keys));
  }

  private JsonObject write(KeyWrite write) {
    JsonObject request = texts("key", base64(prefix + write.key()));
    if (write.value().isEmpty()) {
      return holding("request_delete_range", request);
    }
    request.addProperty("value", base64(write.value().get()));
    request.addProperty("lease", String.valueOf(write.lease()));
    return holding("request_put", request);
  }

  private static JsonObject texts(String... namesAndValues) {
    var object = new JsonObject();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.addProperty(namesAndValues[i], namesAndValues[i + 1]);
    }
    return object;
  }

  private static JsonObject holding(String field, JsonElement value) {
    var object = new JsonObject();
    object.add(field, value);
    return object;
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  private static String decoded(JsonObject object, String field) {
    return object.has(field)
        ? new String(Base64.getDecoder().decode(object.get(field).getAsString()), UTF_8)
        : "";
  }
}
