package io.pcdbridge.mqtt.sparkplug;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.Optional;

/** Follows the STATE messages of the host that the edge node waits for. */
final class PrimaryHost {
  private static final int LONGEST_STATE = 1024;

  private final String id;
  private final String topic;
  private boolean online;
  private long newest = Long.MIN_VALUE;
  private String doubt = "";

  private record State(boolean online, long timestamp) {}

  PrimaryHost(String id) {
    this.id = id;
    topic = NodeTopics.state(id);
  }

  String topic() {
    return topic;
  }

  boolean isOnline() {
    return online;
  }

  /** Why it does not count as online. */
  String absence() {
    return "the primary host `%s` %s"
        .formatted(id, doubt.isEmpty() ? "has not said on " + topic + " that it is online" : doubt);
  }

  /** The newest timestamp is kept, since a restarted broker may hold an older message. */
  void disconnected() {
    online = false;
    doubt = "";
  }

  void received(byte[] payload) {
    State state = parse(payload).orElse(null);
    if (state == null) {
      doubt = "has sent a STATE that is not Sparkplug 3.0's JSON with `online` and `timestamp`";
    } else if (state.timestamp < newest) {
      doubt =
          "has sent a STATE with the timestamp %d, which is older than its last one, %d"
              .formatted(state.timestamp, newest);
    } else {
      newest = state.timestamp;
      online = state.online;
      doubt = "is offline";
    }
  }

  private static Optional<State> parse(byte[] payload) {
    if (payload.length > LONGEST_STATE) {
      return Optional.empty();
    }
    try {
      JsonElement json = JsonParser.parseString(new String(payload, UTF_8));
      return json instanceof JsonObject object
              && object.get("online") instanceof JsonPrimitive online
              && online.isBoolean()
              && object.get("timestamp") instanceof JsonPrimitive timestamp
              && timestamp.isNumber()
          ? Optional.of(new State(online.getAsBoolean(), timestamp.getAsLong()))
          : Optional.empty();
    } catch (JsonParseException | NumberFormatException notJson) {
      return Optional.empty();
    }
  }
}
