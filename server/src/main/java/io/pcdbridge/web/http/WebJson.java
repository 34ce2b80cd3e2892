package io.pcdbridge.web.http;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import io.pcdbridge.access.Role;
import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.io.StringReader;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** JSON as the web side writes and reads it. Nulls are written, and times are in UTC. */
public final class WebJson {
  public static final String TYPE = "application/json";

  private static final int DEEPEST = 16;
  private static final Gson GSON =
      new GsonBuilder()
          .serializeNulls()
          .registerTypeAdapter(
              Instant.class,
              (JsonSerializer<Instant>)
                  (time, type, context) ->
                      new JsonPrimitive(time.truncatedTo(ChronoUnit.MILLIS).toString()))
          .registerTypeAdapter(
              Role.class,
              (JsonSerializer<Role>)
                  (role, type, context) -> new JsonPrimitive(role.name().toLowerCase(Locale.ROOT)))
          .create();

  private static final Gson READABLE = GSON.newBuilder().disableHtmlEscaping().create();

  private WebJson() {}

  public static String text(Object value) {
    return READABLE.toJson(value);
  }

  /** With escapes for {@code = ' < > &}, as the routes of release 1 have them. */
  static String escapedText(Object value) {
    return GSON.toJson(value);
  }

  public static JsonElement tree(Object value) {
    return GSON.toJsonTree(value);
  }

  /** Strict, since a guess at what was meant might be written to a device. */
  static JsonObject parse(String body) {
    var in = new JsonReader(new StringReader(body.startsWith("\uFEFF") ? body.substring(1) : body));
    in.setStrictness(Strictness.STRICT);
    in.setNestingLimit(DEEPEST);
    try {
      if (body.isBlank() || in.peek() != JsonToken.BEGIN_OBJECT) {
        throw new HttpError(400, "The body must be a JSON object, in { and }.");
      }
      JsonElement whole = element(in);
      if (in.peek() != JsonToken.END_DOCUMENT) {
        throw new HttpError(400, "The body goes on after its JSON object.");
      }
      return whole.getAsJsonObject();
    } catch (IOException | JsonParseException e) {
      throw new HttpError(
          400,
          "The body is not valid JSON, at %s. Names and texts need double quotes, and decimals a point."
              .formatted(SafeText.shorten(in.getPath(), 80)));
    }
  }

  /** Gson's own tree would keep the last of two values for one name. */
  private static JsonElement element(JsonReader in) throws IOException {
    if (in.peek() == JsonToken.BEGIN_OBJECT) {
      var object = new JsonObject();
      in.beginObject();
      while (in.hasNext()) {
        String name = in.nextName();
        if (object.has(name)) {
          throw new HttpError(400, "The body has `" + SafeText.shorten(name, 80) + "` twice.");
        }
        object.add(name, element(in));
      }
      in.endObject();
      return object;
    }
    if (in.peek() == JsonToken.BEGIN_ARRAY) {
      var array = new JsonArray();
      in.beginArray();
      while (in.hasNext()) {
        array.add(element(in));
      }
      in.endArray();
      return array;
    }
    return JsonParser.parseReader(in);
  }
}
