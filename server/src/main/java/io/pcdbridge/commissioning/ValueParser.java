package io.pcdbridge.commissioning;

import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.text.SafeText;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Values as they are typed and printed. What is printed can be typed again. */
public final class ValueParser {
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,40}|0x[0-9a-f]{1,40}");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d+)?");

  private ValueParser() {}

  /** The value to write to the target, from a word for each element. */
  public static Object parse(TagTarget target, List<String> words) {
    Tag tag = target.tag();
    if (!tag.details().writable()) {
      throw ToolException.wrongInput("not sent: " + whyReadOnly(target));
    }
    Codec codec = tag.codec();
    int wanted = Math.max(1, codec.length());
    if (words.size() != wanted) {
      throw ToolException.wrongInput(
          "%s takes %s, not %d"
              .formatted(
                  target.place(), wanted == 1 ? "one value" : wanted + " values", words.size()));
    }
    var elements = (Object[]) Array.newInstance(codec.type().javaClass(), wanted);
    Arrays.setAll(elements, i -> element(codec.type(), words.get(i)));
    return codec.length() == 0 ? elements[0] : elements;
  }

  /** A line for each element. */
  static List<String> print(ValueType type, Object value) {
    Object[] elements = value instanceof Object[] array ? array : new Object[] {value};
    return Stream.of(elements)
        .map(
            element ->
                switch (type) {
                  case UINT64 -> Long.toUnsignedString((Long) element);
                  case BYTES ->
                      HexFormat.ofDelimiter(" ").withUpperCase().formatHex((byte[]) element);
                  default -> SafeText.line(element.toString());
                })
        .toList();
  }

  private static String whyReadOnly(TagTarget target) {
    Tag tag = target.tag();
    if (tag.details().origin() == Tag.Origin.DRIVER || !tag.address().area().writable()) {
      return tag.name() + " can only be read";
    }
    return tag.details().origin() == Tag.Origin.RAW
        ? target.wording().apply("writing to an address takes `raw-access = rw` on its device")
        : "the tag has `access = r`; give it `access = rw`";
  }

  private static Object element(ValueType type, String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    return switch (type) {
      case BOOLEAN -> bool(word);
      case INT16 -> Short.valueOf(whole(word, Short.SIZE, true).shortValue());
      case UINT16 -> Integer.valueOf(whole(word, Short.SIZE, false).intValue());
      case INT32 -> Integer.valueOf(whole(word, Integer.SIZE, true).intValue());
      case UINT32 -> Long.valueOf(whole(word, Integer.SIZE, false).longValue());
      case INT64 -> Long.valueOf(whole(word, Long.SIZE, true).longValue());
      case UINT64 -> Long.valueOf(whole(word, Long.SIZE, false).longValue());
      case FLOAT -> Float.valueOf(decimal(word));
      case DOUBLE -> Double.valueOf(decimal(word));
      case STRING -> text;
      case BYTES, LOCAL_TIME ->
          throw ToolException.wrongInput("a value of this type cannot be typed");
    };
  }

  private static Boolean bool(String word) {
    return switch (word) {
      case "true", "on", "1" -> true;
      case "false", "off", "0" -> false;
      default ->
          throw ToolException.wrongInput("`" + word + "` is no bit; write true, false, 1 or 0");
    };
  }

  private static BigInteger whole(String word, int bits, boolean signed) {
    if (!WHOLE.matcher(word).matches()) {
      throw ToolException.wrongInput(
          "`" + word + "` is no whole number; an address that holds a float needs its --type");
    }
    BigInteger number =
        word.startsWith("0x") ? new BigInteger(word.substring(2), 16) : new BigInteger(word);
    if (signed ? number.bitLength() >= bits : number.signum() < 0 || number.bitLength() > bits) {
      throw ToolException.wrongInput(
          "not sent: %s does not fit %s%d".formatted(word, signed ? "int" : "uint", bits));
    }
    return number;
  }

  private static String decimal(String word) {
    if (!DECIMAL.matcher(word).matches()) {
      throw ToolException.wrongInput(
          "`" + word + "` is no number; write one such as 20, -0.5 or 1e-3");
    }
    return word;
  }
}
