package io.pcdbridge.text;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.Unfit;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Takes JSON as the value of a tag. A whole number stays exactly that number, and a fraction goes
 * to the nearest Float or Double. All else is refused, never guessed.
 */
public final class JsonValues {
  private static final Pattern DIGITS = Pattern.compile("-?\\d{1,20}");

  /** The digits of the largest 64-bit number. */
  private static final int MOST_DIGITS = 20;

  private static final int LONGEST_SHOWN = 40;

  private JsonValues() {}

  /**
   * The value for a {@code Write}. A state may be given by its name, a bit as 0 or 1, and a 64-bit
   * number as a text, since JavaScript would round it.
   *
   * @throws Unfit if the tag's type cannot hold it
   */
  public static Object of(Codec codec, JsonElement given) {
    if (codec.length() == 0) {
      return element(codec, given);
    }
    if (!(given instanceof JsonArray array) || array.size() != codec.length()) {
      throw wrongType("an array of " + codec.length(), given);
    }
    var elements = (Object[]) Array.newInstance(codec.type().javaClass(), array.size());
    Arrays.setAll(elements, i -> element(codec, array.get(i)));
    return elements;
  }

  private static Object element(Codec codec, JsonElement given) {
    if (!(given instanceof JsonPrimitive primitive)) {
      throw wrongType("one value", given);
    }
    JsonPrimitive value =
        primitive.isString() && !codec.states().isEmpty() ? state(codec, primitive) : primitive;
    return switch (codec.type()) {
      case BOOLEAN -> bool(value);
      case INT16 -> Short.valueOf(whole(value, Short.SIZE, true).shortValue());
      case UINT16 -> Integer.valueOf(whole(value, Short.SIZE, false).intValue());
      case INT32 -> Integer.valueOf(whole(value, Integer.SIZE, true).intValue());
      case UINT32 -> Long.valueOf(whole(value, Integer.SIZE, false).longValue());
      case INT64 -> Long.valueOf(whole(value, Long.SIZE, true).longValue());
      case UINT64 -> Long.valueOf(whole(value, Long.SIZE, false).longValue());
      case FLOAT -> finite(Float.valueOf(number(value)), value);
      case DOUBLE -> finite(Double.valueOf(number(value)), value);
      case STRING -> text(value);
      case BYTES, LOCAL_TIME ->
          throw new Unfit(Unfit.Reason.TYPE, "a value of this type cannot be written as JSON");
    };
  }

  /** The number of the one state that has this name. Case counts only between such as mW and MW. */
  private static JsonPrimitive state(Codec codec, JsonPrimitive name) {
    Map<Long, String> names = codec.states().names();
    String text = name.getAsString();
    Predicate<String> fits = names.containsValue(text) ? text::equals : text::equalsIgnoreCase;
    List<Long> meant =
        names.entrySet().stream()
            .filter(state -> fits.test(state.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (meant.size() != 1) {
      throw wrongType("the number of a state, or a name that just one state has", name);
    }
    return new JsonPrimitive(meant.get(0));
  }

  private static Boolean bool(JsonPrimitive value) {
    if (value.isBoolean()) {
      return value.getAsBoolean();
    }
    if (value.isNumber() && List.of("0", "1").contains(value.getAsString())) {
      return value.getAsString().equals("1");
    }
    throw wrongType("true or false", value);
  }

  private static BigInteger whole(JsonPrimitive value, int bits, boolean signed) {
    boolean asText = bits == Long.SIZE && DIGITS.matcher(value.getAsString()).matches();
    BigDecimal number;
    try {
      number = new BigDecimal(asText ? value.getAsString() : number(value)).stripTrailingZeros();
    } catch (NumberFormatException | ArithmeticException hugeExponent) {
      throw wrongType("a whole number", value);
    }
    if (number.scale() > 0) {
      throw wrongType("a whole number", value);
    }
    BigInteger end = BigInteger.TWO.pow(signed ? bits - 1 : bits);
    BigInteger least = signed ? end.negate() : BigInteger.ZERO;
    // The digits are counted first: spelling out 1e999999999 would take minutes.
    if (number.precision() - (long) number.scale() > MOST_DIGITS
        || number.toBigInteger().compareTo(least) < 0
        || number.toBigInteger().compareTo(end) >= 0) {
      throw new Unfit(
          Unfit.Reason.RANGE,
          shown(value) + " is outside " + least + " to " + end.subtract(BigInteger.ONE));
    }
    return number.toBigInteger();
  }

  private static String number(JsonPrimitive value) {
    if (!value.isNumber()) {
      throw wrongType("a number", value);
    }
    return value.getAsString();
  }

  private static Number finite(Number number, JsonPrimitive value) {
    if (!Double.isFinite(number.doubleValue())) {
      throw new Unfit(Unfit.Reason.RANGE, shown(value) + " is too large");
    }
    return number;
  }

  private static String text(JsonPrimitive value) {
    if (!value.isString()) {
      throw wrongType("a text in quotes", value);
    }
    return value.getAsString();
  }

  private static Unfit wrongType(String expected, JsonElement given) {
    return new Unfit(Unfit.Reason.TYPE, "expected " + expected + ", not " + shown(given));
  }

  private static String shown(JsonElement value) {
    String text = value.toString();
    return text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "…" : text;
  }
}
