package io.pcdbridge.web.http;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.pcdbridge.text.SafeText;
import java.util.List;
import java.util.Optional;

/**
 * The fields of an object in a request's body. Each fault is an {@link HttpError} that names it.
 */
public final class JsonFields {
  private final JsonObject object;

  private JsonFields(JsonObject object) {
    this.object = object;
  }

  /** Any other name is refused, so that a misspelt one is not silently without effect. */
  public static JsonFields of(JsonElement given, String... known) {
    String names = "`" + String.join("`, `", known) + "`";
    if (!(given instanceof JsonObject object)) {
      throw new HttpError(400, "Expected an object with " + names + ".");
    }
    for (String name : object.keySet()) {
      if (!List.of(known).contains(name)) {
        throw new HttpError(
            400, "`%s` is unknown here; use %s.".formatted(SafeText.shorten(name, 80), names));
      }
    }
    return new JsonFields(object);
  }

  public JsonElement required(String name) {
    return optional(name).orElseThrow(() -> wrong(name, "is missing or null"));
  }

  public String text(String name) {
    return asText(name, required(name));
  }

  /** Empty if it is absent. */
  public String text(String name, int longest) {
    String text = optional(name).map(given -> asText(name, given)).orElse("");
    if (text.length() > longest) {
      throw wrong(name, "has at most " + longest + " characters");
    }
    return text;
  }

  /** As {@link #text(String, int)}, but an empty text is refused: it is often an unset variable. */
  public String filledText(String name, int longest) {
    String text = text(name, longest);
    if (text.isEmpty() && optional(name).isPresent()) {
      throw wrong(name, "is empty; fill it in, or leave it out");
    }
    return text;
  }

  public boolean flag(String name) {
    JsonElement given = optional(name).orElse(new JsonPrimitive(false));
    if (!(given instanceof JsonPrimitive flag) || !flag.isBoolean()) {
      throw wrong(name, "is true or false");
    }
    return flag.getAsBoolean();
  }

  /** Zero if it is absent. */
  public int count(String name) {
    return count(name, 0, 999_999_999, 0);
  }

  public int count(String name, int min, int max, int usual) {
    String text = optional(name).map(JsonElement::toString).orElse(String.valueOf(usual));
    if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < min || Integer.parseInt(text) > max) {
      throw wrong(name, "is a whole number from " + min + " to " + max);
    }
    return Integer.parseInt(text);
  }

  public List<JsonElement> list(String name, int most) {
    if (!(required(name) instanceof JsonArray array) || array.size() > most) {
      throw wrong(name, "is a list of at most " + most);
    }
    return array.asList();
  }

  public List<String> texts(String name, int most) {
    return list(name, most).stream().map(given -> asText(name, given)).toList();
  }

  private Optional<JsonElement> optional(String name) {
    return Optional.ofNullable(object.get(name)).filter(given -> !given.isJsonNull());
  }

  private static String asText(String name, JsonElement given) {
    if (!(given instanceof JsonPrimitive text) || !text.isString()) {
      throw wrong(name, "takes text, in double quotes");
    }
    return text.getAsString();
  }

  private static HttpError wrong(String name, String fault) {
    return new HttpError(400, "`" + name + "` " + fault + ".");
  }
}
