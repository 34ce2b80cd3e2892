package io.pcdbridge.config.tag;

import io.pcdbridge.config.source.CommonKeys;
import io.pcdbridge.config.source.ConfigLimits;
import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.Codecs;
import io.pcdbridge.core.value.Order;
import io.pcdbridge.core.value.Scaling;
import io.pcdbridge.core.value.TagType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a tag that say how its value is stored.
 *
 * @param length 0 if none is given
 * @param sound false if the type or length is wrong, so that nothing can be judged by them
 */
record CodecKeys(
    @Nullable TagType type,
    int length,
    Order order,
    @Nullable Scaling scaling,
    List<String> invalid,
    boolean sound) {

  static CodecKeys read(Settings keys, Order usual) {
    Optional<TagType> type = keys.choice("type", TagType.class);
    Optional<Integer> length = keys.integer("length", 1, ConfigLimits.LENGTH);
    return new CodecKeys(
        type.orElse(null),
        length.orElse(0),
        keys.choice("order", Order.class).orElse(usual),
        scaling(keys),
        keys.texts("invalid"),
        type.isPresent() == keys.text("type").isPresent()
            && length.isPresent() == keys.text("length").isPresent());
  }

  /** Empty, with a fault reported, if the keys do not suit each other or the address. */
  Optional<Codec> codecAt(Address address, Settings keys) {
    if (!sound) {
      return Optional.empty();
    }
    int cellBits = address.area().cellBits();
    boolean bit = address.isBitOfWord() || address.area().holdsBits();
    boolean text = address.area().holdsText();
    TagType usual = text ? TagType.STRING : TagType.usualIn(bit ? 1 : cellBits);
    TagType stored = type != null ? type : usual;
    if (bit && stored != TagType.BOOL) {
      return refuse(keys, "type", address + " is one bit, and no " + stored + "; remove `type`");
    }
    if (text && stored != TagType.STRING) {
      return refuse(keys, "type", address + " is text, and no " + stored + "; remove `type`");
    }
    if (address.isBitOfWord() && length > 0) {
      return refuse(keys, "length", "a bit of a word cannot be an array; remove `length`");
    }
    if (stored.isNumber()) {
      try {
        return Optional.of(repeated(Codecs.number(stored, cellBits, order, scaling, invalid)));
      } catch (IllegalArgumentException e) {
        return refuse(keys, "invalid", String.valueOf(e.getMessage()));
      }
    }
    for (String key : List.of("scale", "offset", "min", "max", "invalid")) {
      if (!keys.texts(key).isEmpty()) {
        return refuse(
            keys, key, "`" + key + "` is for numbers, not for a " + stored + "; remove it");
      }
    }
    if (stored == TagType.STRING) {
      int characters = length == 0 && text ? address.area().size() - address.offset() : length;
      return characters == 0
          ? refuse(keys, "length", "a string needs its `length` in characters, as in length = 20")
          : Optional.of(Codecs.string(characters, cellBits, order));
    }
    return Optional.of(
        address.isBitOfWord()
            ? Codecs.bit(address.bit())
            : repeated(Codecs.of(stored, cellBits, order)));
  }

  private Codec repeated(Codec element) {
    return length == 0 ? element : Codecs.array(element, length);
  }

  private static @Nullable Scaling scaling(Settings keys) {
    Optional<BigDecimal> scale = CommonKeys.decimal(keys, "scale");
    Optional<BigDecimal> offset = CommonKeys.decimal(keys, "offset");
    try {
      return scale.isEmpty() && offset.isEmpty()
          ? null
          : new Scaling(scale.orElse(BigDecimal.ONE), offset.orElse(BigDecimal.ZERO));
    } catch (IllegalArgumentException e) {
      keys.fault("scale", String.valueOf(e.getMessage()));
      return null;
    }
  }

  private static Optional<Codec> refuse(Settings keys, String key, String message) {
    keys.fault(key, message);
    return Optional.empty();
  }
}
