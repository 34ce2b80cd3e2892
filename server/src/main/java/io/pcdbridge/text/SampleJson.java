package io.pcdbridge.text;

import com.google.gson.stream.JsonWriter;
import io.pcdbridge.core.value.ValueType;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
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

  /** The values of one reply share their time, so its text is kept. */
  private static volatile TimeText latest = new TimeText(0, TIME.format(Instant.EPOCH));

  private record TimeText(long epochMillis, String text) {}

  private SampleJson() {}

  /** Adds {@code value}, {@code quality} and {@code time} to an object that is open. */
  public static void fields(
      JsonWriter out, ValueType type, @Nullable Object value, String quality, long epochMillis)
      throws IOException {
    value(out.name("value"), type, value);
    out.name("quality").value(quality).name("time").value(time(epochMillis));
  }

  /** The same fields as text, for outputs with very many. The quality must need no escapes. */
  public static void appendFields(
      StringBuilder out, ValueType type, @Nullable Object value, String quality, long epochMillis) {
    out.append("\"value\":").append(text(type, value));
    out.append(",\"quality\":\"").append(quality);
    out.append("\",\"time\":\"").append(time(epochMillis)).append('"');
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
    } else if (isFinite(value)) {
      out.jsonValue(ValueText.of(type, value));
    } else {
      out.value(ValueText.of(type, value));
    }
  }

  /** In UTC, and always with milliseconds, so that times sort as texts. */
  public static String time(long epochMillis) {
    TimeText known = latest;
    if (known.epochMillis != epochMillis) {
      known = new TimeText(epochMillis, TIME.format(Instant.ofEpochMilli(epochMillis)));
      latest = known;
    }
    return known.text;
  }

  private static String text(ValueType type, @Nullable Object value) {
    if (value != null && (value instanceof Boolean || isFinite(value))) {
      return ValueText.of(type, value);
    }
    var text = new StringWriter();
    try {
      value(new JsonWriter(text), type, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static boolean isFinite(Object value) {
    return value instanceof Number number && Double.isFinite(number.doubleValue());
  }
}
