package io.pcdbridge.web.status;

import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.StatusNames;
import io.pcdbridge.text.ValueText;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sample as the page shows it. The value is text, since JavaScript's numbers lose 64-bit
 * integers.
 *
 * @param quality the name of the status code that an OPC UA client gets
 * @param plain the value without the name of its state
 * @param raw as the device holds it; null if that is the value itself, or was not asked for
 */
public record DisplayedValue(
    @Nullable String value,
    String quality,
    @Nullable Instant time,
    @Nullable String plain,
    @Nullable String state,
    @Nullable String raw) {
  static final DisplayedValue WAITING =
      new DisplayedValue(
          null, StatusNames.of(Quality.WAITING_FOR_INITIAL_DATA), null, null, null, null);
  static final DisplayedValue UNKNOWN =
      new DisplayedValue(null, "Bad_NodeIdUnknown", null, null, null, null);
  private static final int MOST_ELEMENTS = 32;
  private static final int MOST_BYTES = 600;

  static DisplayedValue of(Sample sample, Codec codec) {
    Object value = sample.value();
    return new DisplayedValue(
        value == null
            ? null
            : ValueText.state(codec, value).orElseGet(() -> text(value, codec.type())),
        StatusNames.of(sample.quality()),
        Instant.ofEpochMilli(sample.epochMillis()),
        value == null ? null : text(value, codec.type()),
        value == null ? null : codec.states().nameOf(value).orElse(null),
        null);
  }

  DisplayedValue withRaw(@Nullable Object held, Codec codec) {
    return held == null
        ? this
        : new DisplayedValue(value, quality, time, plain, state, text(held, codec.type()));
  }

  static String hex(byte[] bytes) {
    return bytes.length > MOST_BYTES
        ? ValueText.hex(Arrays.copyOf(bytes, MOST_BYTES)) + " …"
        : ValueText.hex(bytes);
  }

  private static String text(Object value, ValueType type) {
    if (value instanceof Object[] elements) {
      return ValueText.list(elements.length, MOST_ELEMENTS, "…", i -> text(elements[i], type));
    }
    return switch (type) {
      case BYTES -> hex((byte[]) value);
      case FLOAT, DOUBLE -> ValueText.rounded((Number) value);
      default -> ValueText.of(type, value);
    };
  }
}
