package io.pcdbridge.mqtt.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a command says: an object with {@code value}, or the bare value.
 *
 * @param value as JSON; with a fault, the payload as it came
 * @param id as JSON
 * @param fault why it cannot be carried out; null if it is well formed
 */
record CommandPayload(
    String value, @Nullable String id, @Nullable Instant expires, @Nullable String fault) {
  private static final int LARGEST = 16_384;
  private static final int LONGEST_ID = 200;
  private static final Set<String> KEYS = Set.of("value", "id", "expires");

  static boolean isTooLarge(byte[] payload) {
    return payload.length > LARGEST;
  }

  static CommandPayload parse(byte[] payload) {
    if (isTooLarge(payload)) {
      return faulty("", null, "a command may have at most " + LARGEST + " bytes");
    }
    String text;
    try {
      text = UTF_8.newDecoder().decode(ByteBuffer.wrap(payload)).toString();
    } catch (CharacterCodingException e) {
      return faulty("", null, "a command must be text in UTF-8");
    }
    text = (text.startsWith("\uFEFF") ? text.substring(1) : text).strip();
    try (var in = new JsonReader(new StringReader(text))) {
      in.setStrictness(Strictness.STRICT);
      CommandPayload command =
          in.peek() == JsonToken.BEGIN_OBJECT
              ? ofObject(in, text)
              : new CommandPayload(JsonParser.parseReader(in).toString(), null, null, null);
      return in.peek() == JsonToken.END_DOCUMENT ? command : notJson(text);
    } catch (IOException | JsonParseException e) {
      return notJson(text);
    }
  }

  private static CommandPayload ofObject(JsonReader in, String text) throws IOException {
    Map<String, JsonElement> fields = new HashMap<>();
    boolean twice = false;
    in.beginObject();
    while (in.hasNext()) {
      twice |= fields.put(in.nextName(), JsonParser.parseReader(in)) != null;
    }
    in.endObject();
    JsonElement givenId = fields.get("id");
    String id = givenId == null || givenId.isJsonNull() ? null : givenId.toString();
    JsonElement value = fields.get("value");
    JsonElement expires = fields.get("expires");
    if (id != null && id.length() > LONGEST_ID) {
      return faulty(text, null, "`id` may have at most " + LONGEST_ID + " characters");
    }
    // A misspelt `expires` must not be ignored, and a reading sent back by mistake is no command.
    if (value == null || twice || !KEYS.containsAll(fields.keySet())) {
      return faulty(text, id, "a command has `value`, and may have `id` and `expires`, each once");
    }
    try {
      return new CommandPayload(value.toString(), id, expires == null ? null : time(expires), null);
    } catch (DateTimeException e) {
      return faulty(text, id, "`expires` must be a time such as \"2026-03-02T07:15:04Z\"");
    }
  }

  private static Instant time(JsonElement given) {
    return OffsetDateTime.parse(given.isJsonPrimitive() ? given.getAsString() : "").toInstant();
  }

  /** A text needs no quotes, unless it looks like the start of JSON. */
  private static CommandPayload notJson(String text) {
    return text.isEmpty() || "{[\"".indexOf(text.charAt(0)) >= 0
        ? faulty(text, null, "the command is not valid JSON")
        : new CommandPayload(new JsonPrimitive(text).toString(), null, null, null);
  }

  private static CommandPayload faulty(String text, @Nullable String id, String fault) {
    return new CommandPayload(text, id, null, fault);
  }
}
