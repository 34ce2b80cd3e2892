package io.pcdbridge.text;

import com.google.gson.stream.JsonWriter;
import io.pcdbridge.core.value.ValueType;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A tag's value with its quality and time, as HTTP and MQTT give it. */
public final class SampleJson {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private SampleJson() {}

  /** Adds {@code value}, {@code quality} and {@code time} to an object that is open. */
  public static void fields(
      JsonWriter out, ValueType type, @Nullable Object value, String quality, long epochMillis)
      throws IOException {
    value(out.name("value"), type, value);
    out.name("quality").value(quality).name("time").value(time(epochMillis));
  }

  /** Numbers keep all their digits. JSON has no NaN and no infinity, so those become texts. */
  public static void value(JsonWriter out, ValueType type, @Nullable Object value)
      throws IOException {
    if (value == null) {
      out.nullValue();
    } else if (value instanceof Object[] elements) {
      out.beginArray();
      for (Object element : elements) {
        value(out, type, element);
      }
      out.endArray();
    } else if (value instanceof Boolean on) {
      out.value(on);
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      out.jsonValue(ValueText.of(type, number));
    } else {
      out.value(ValueText.of(type, value));
    }
  }

  /** In UTC, and always with milliseconds, so that times sort as texts. */
  public static String time(long epochMillis) {
    return TIME.format(Instant.ofEpochMilli(epochMillis));
  }
}
