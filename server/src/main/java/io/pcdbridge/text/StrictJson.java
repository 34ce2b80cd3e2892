package io.pcdbridge.text;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.ToNumberPolicy;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/**
 * Reads JSON that may become a write. Gson's own tree would take the last of two values for one
 * key, and the 22 of "22,5".
 */
public final class StrictJson {
  private static final int DEEPEST = 16;

  private StrictJson() {}

  /** As {@link #parse(String)}, from UTF-8. */
  public static JsonElement parse(byte[] bytes) {
    try {
      return parse(StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      throw new JsonParseException("the text is not UTF-8", e);
    }
  }

  /**
   * Numbers keep the digits that were sent.
   *
   * @throws JsonParseException with a message for the user
   */
  public static JsonElement parse(String text) {
    var in = new JsonReader(new StringReader(text));
    in.setStrictness(Strictness.STRICT);
    try {
      JsonElement element = read(in, 0);
      if (in.peek() != JsonToken.END_DOCUMENT) {
        throw new MalformedJsonException("more follows the value");
      }
      return element;
    } catch (IOException e) {
      throw new JsonParseException(
          text.isBlank() ? "expected JSON, but got nothing" : "the text is not valid JSON", e);
    }
  }

  private static JsonElement read(JsonReader in, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new JsonParseException("the JSON is nested more than " + DEEPEST + " deep");
    }
    return switch (in.peek()) {
      case BEGIN_OBJECT -> object(in, depth);
      case BEGIN_ARRAY -> array(in, depth);
      case BOOLEAN -> new JsonPrimitive(in.nextBoolean());
      case NUMBER -> new JsonPrimitive(ToNumberPolicy.LAZILY_PARSED_NUMBER.readNumber(in));
      case STRING -> new JsonPrimitive(in.nextString());
      default -> {
        in.nextNull();
        yield JsonNull.INSTANCE;
      }
    };
  }

  private static JsonObject object(JsonReader in, int depth) throws IOException {
    var object = new JsonObject();
    in.beginObject();
    while (in.hasNext()) {
      String key = in.nextName();
      if (object.has(key)) {
        throw new JsonParseException("the key `" + key + "` is there twice");
      }
      object.add(key, read(in, depth + 1));
    }
    in.endObject();
    return object;
  }

  private static JsonArray array(JsonReader in, int depth) throws IOException {
    var array = new JsonArray();
    in.beginArray();
    while (in.hasNext()) {
      array.add(read(in, depth + 1));
    }
    in.endArray();
    return array;
  }
}
