package io.pcdbridge.text;

import com.google.gson.JsonObject;

/** One JSON object of texts on one line, for the logs. */
public final class JsonLine {
  private final JsonObject object = new JsonObject();

  public JsonLine with(String key, String text) {
    object.addProperty(key, text);
    return this;
  }

  /**
   * Without a line break. Gson leaves some characters that control a terminal, so those are escaped
   * too.
   */
  @Override
  public String toString() {
    return SafeText.line(object.toString());
  }
}
