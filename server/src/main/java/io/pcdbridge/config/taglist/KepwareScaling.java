package io.pcdbridge.config.taglist;

import io.pcdbridge.config.taglist.SkippedRows.Reason;
import io.pcdbridge.core.value.TagType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Kepware maps a raw range onto a scaled one; we multiply and add. */
record KepwareScaling(Columns columns, TableRow row) {
  private static final Set<String> UNROUNDED = Set.of("", "default", "double", "float");

  /** Fills in the keys, or says why they cannot mean the same as the row. */
  Optional<Reason> translate(TagType type, Map<String, String> keys) {
    String scaling = columns.text(row, "scaling");
    return switch (TextNormalizer.lower(scaling).replace(" ", "")) {
      case "", "0", "none" -> Optional.empty();
      case "1", "linear" -> linear(type, keys);
      case "2", "squareroot" -> Optional.of(Reason.SQUARE_ROOT);
      default ->
          throw new IllegalArgumentException(
              "`Scaling` must be empty, Linear or Square Root, not "
                  + TextNormalizer.quoted(scaling));
    };
  }

  private Optional<Reason> linear(TagType type, Map<String, String> keys) {
    BigDecimal rawLow = number("Raw Low");
    BigDecimal rawHigh = number("Raw High");
    BigDecimal sign = flag("Negate Value") ? BigDecimal.ONE.negate() : BigDecimal.ONE;
    BigDecimal low = number("Scaled Low").multiply(sign);
    BigDecimal high = number("Scaled High").multiply(sign);
    if (rawLow.compareTo(rawHigh) == 0 || low.compareTo(high) == 0) {
      throw new IllegalArgumentException(
          "the raw or the scaled range is empty; make its Low and High differ");
    }
    if (!UNROUNDED.contains(TextNormalizer.lower(columns.text(row, "scaleddatatype")))) {
      return Optional.of(Reason.ROUNDED);
    }
    if ((flag("Clamp Low") || flag("Clamp High")) && !coversType(type, rawLow, rawHigh)) {
      return Optional.of(Reason.CLAMPED);
    }
    BigDecimal span = rawHigh.subtract(rawLow);
    BigDecimal offset =
        low.multiply(rawHigh).subtract(high.multiply(rawLow)).divide(span, MathContext.DECIMAL128);
    keys.put("scale", text(high.subtract(low).divide(span, MathContext.DECIMAL128)));
    if (offset.signum() != 0) {
      keys.put("offset", text(offset));
    }
    keys.put("min", text(low.min(high)));
    keys.put("max", text(low.max(high)));
    return Optional.empty();
  }

  /** Then no raw value lies outside the range, and clamping changes nothing. */
  private static boolean coversType(TagType type, BigDecimal low, BigDecimal high) {
    return switch (type) {
      case UINT16 -> low.doubleValue() <= 0 && high.doubleValue() >= 0xFFFF;
      case INT16 -> low.doubleValue() <= Short.MIN_VALUE && high.doubleValue() >= Short.MAX_VALUE;
      default -> false;
    };
  }

  private BigDecimal number(String title) {
    String number = columns.number(row, key(title));
    if (number.isEmpty() || !Double.isFinite(Double.parseDouble(number))) {
      throw new IllegalArgumentException("linear scaling needs a number under `" + title + "`");
    }
    return new BigDecimal(number);
  }

  private boolean flag(String title) {
    String text = columns.text(row, key(title));
    return switch (TextNormalizer.lower(text)) {
      case "", "0", "0.0", "false", "no" -> false;
      case "1", "1.0", "true", "yes" -> true;
      default ->
          throw new IllegalArgumentException(
              "`" + title + "` must be 0 or 1, not " + TextNormalizer.quoted(text));
    };
  }

  private static String key(String title) {
    return TextNormalizer.lower(title).replace(" ", "");
  }

  private static String text(BigDecimal number) {
    return Numbers.text(number.round(new MathContext(17)));
  }
}
