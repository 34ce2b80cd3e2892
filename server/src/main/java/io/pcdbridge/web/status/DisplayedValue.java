package io.pcdbridge.web.status;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sample as the page shows it. The value is text, since JavaScript's numbers lose 64-bit
 * integers.
 *
 * @param quality the name of the status code that an OPC UA client gets
 */
public record DisplayedValue(@Nullable String value, String quality, @Nullable Instant time) {
  static final DisplayedValue WAITING =
      new DisplayedValue(null, name(Quality.WAITING_FOR_INITIAL_DATA), null);
  static final DisplayedValue UNKNOWN = new DisplayedValue(null, "Bad_NodeIdUnknown", null);
  private static final int MOST_ELEMENTS = 32;
  private static final int MOST_BYTES = 600;

  /** The digits that a double is sure to hold. Those beyond are left over from scaling. */
  private static final MathContext DIGITS = new MathContext(15);

  static DisplayedValue of(Sample sample, ValueType type) {
    Object value = sample.value();
    return new DisplayedValue(
        value == null ? null : text(value, type),
        name(sample.quality()),
        Instant.ofEpochMilli(sample.epochMillis()));
  }

  static String hex(byte[] bytes) {
    return HexFormat.ofDelimiter(" ")
            .withUpperCase()
            .formatHex(bytes, 0, Math.min(bytes.length, MOST_BYTES))
        + (bytes.length > MOST_BYTES ? " …" : "");
  }

  private static String text(Object value, ValueType type) {
    if (value instanceof Object[] elements) {
      return Stream.of(elements)
          .limit(MOST_ELEMENTS)
          .map(element -> text(element, type))
          .collect(Collectors.joining(", ", "[", elements.length > MOST_ELEMENTS ? ", …]" : "]"));
    }
    return switch (type) {
      case BYTES -> hex((byte[]) value);
      case UINT64 -> Long.toUnsignedString((Long) value);
      case FLOAT, DOUBLE -> decimal((Number) value);
      default -> value.toString();
    };
  }

  private static String decimal(Number number) {
    if (!Double.isFinite(number.doubleValue())) {
      return number.toString();
    }
    BigDecimal digits = new BigDecimal(number.toString(), DIGITS).stripTrailingZeros();
    return Math.abs(digits.scale()) > DIGITS.getPrecision()
        ? digits.toString()
        : digits.toPlainString();
  }

  private static String name(Quality quality) {
    String words =
        Stream.of(quality.name().split("_"))
            .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
            .collect(Collectors.joining());
    return switch (quality) {
      case GOOD -> words;
      case LAST_USABLE_VALUE -> "Uncertain_" + words;
      default -> "Bad_" + words;
    };
  }
}
