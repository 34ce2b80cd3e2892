package io.pcdbridge.core.value;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes codecs for cells of 1, 8, 16 or 32 bits. What cannot be made is an {@link
 * IllegalArgumentException} with a message for the user.
 */
public final class Codecs {
  private static final Codec BOOL = new BoolCodec(-1);

  private Codecs() {}

  /** The same number or array without scaling, clamping and markers. Any other codec stays. */
  public static Codec unscaled(Codec codec) {
    if (codec instanceof ArrayCodec array) {
      return new ArrayCodec(unscaled(array.element()), array.length());
    }
    if (codec instanceof StatesCodec named) {
      return new StatesCodec(unscaled(named.value()), named.states());
    }
    if (codec instanceof ClampedCodec clamped) {
      return unscaled(clamped.number());
    }
    return codec instanceof NumberCodec number
        ? new NumberCodec(number.raw(), number.layout(), null, Set.of())
        : codec;
  }

  /** A bool or an unscaled number. */
  public static Codec of(TagType type, int cellBits, Order order) {
    return type == TagType.BOOL ? BOOL : number(type, cellBits, order, null, List.of());
  }

  /**
   * A number, served as a double if it is scaled.
   *
   * @param invalid raw values, decimal or as in {@code 0x8000}, that mean "no reading"
   */
  public static Codec number(
      TagType type, int cellBits, Order order, @Nullable Scaling scaling, List<String> invalid) {
    if (!type.isNumber()) {
      throw new IllegalArgumentException(type + " is no number");
    }
    if (type.isBase10000() && cellBits > Short.SIZE) {
      throw new IllegalArgumentException(
          type + " is made of 16-bit registers, and these have " + cellBits + " bits");
    }
    return new NumberCodec(
        type, layout(type, cellBits, order), scaling, Markers.patterns(type, type.bits(), invalid));
  }

  /** An integer in some bits of a word. If its type has a sign, that is the highest of them. */
  public static Codec field(
      TagType type, int lowest, int bits, @Nullable Scaling scaling, List<String> invalid) {
    if (!type.isInteger() || type.isBase10000() || type.bits() < bits) {
      throw new IllegalArgumentException(
          "a field of %d bits is no %s; remove `type`, or write int%d for one with a sign"
              .formatted(bits, type, bits > Short.SIZE ? Integer.SIZE : Short.SIZE));
    }
    return new NumberCodec(
        type, new Storage.Field(lowest, bits), scaling, Markers.patterns(type, bits, invalid));
  }

  /** A {@link #number} or {@link #field} whose readings are limited, at one end or both. */
  public static Codec clamped(Codec number, @Nullable BigDecimal min, @Nullable BigDecimal max) {
    if (!(number instanceof NumberCodec plain)) {
      throw new IllegalArgumentException("only a number can be clamped");
    }
    return min == null && max == null ? number : ClampedCodec.of(plain, min, max);
  }

  /** A bool or an unscaled integer, with names for its values. */
  public static Codec withStates(Codec value, States states) {
    if (states.isEmpty()) {
      return value;
    }
    if (!(value instanceof BoolCodec
        || value instanceof NumberCodec
        || value instanceof ClampedCodec)) {
      throw new IllegalArgumentException(
          "`states` are for one bool or integer, not for an array or a string");
    }
    return new StatesCodec(value, states);
  }

  /** One bit of a word, where bit 0 is the lowest of the cell as it is on the wire. */
  public static Codec bit(int bit) {
    return new BoolCodec(1 << bit);
  }

  public static Codec string(int characters, int cellBits, Order order) {
    return new StringCodec(characters, layout(TagType.STRING, cellBits, order));
  }

  public static Codec array(Codec element, int length) {
    return new ArrayCodec(element, length);
  }

  private static Layout layout(TagType type, int cellBits, Order order) {
    if (cellBits == 1) {
      throw new IllegalArgumentException("a bit cannot hold " + type + "; its type is bool");
    }
    return Layout.of(type, cellBits, order);
  }
}
