package io.pcdbridge.mqtt.sparkplug;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.PropertySet;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.PropertyValue;

/** Sparkplug defines only {@code Quality}. The other names are those of Ignition's tags. */
final class MetricProperties {
  private static final PropertySet BAD = quality(0);
  private static final PropertySet GOOD = quality(192);
  private static final PropertySet STALE = quality(500);

  private MetricProperties() {}

  /** Sparkplug has no Uncertain. */
  static PropertySet of(Quality quality) {
    return switch (quality) {
      case GOOD -> GOOD;
      case LAST_USABLE_VALUE -> STALE;
      default -> BAD;
    };
  }

  static boolean isBadOrStale(PropertySet set) {
    int at = set.getKeysList().indexOf("Quality");
    if (at < 0 || at >= set.getValuesCount() || !set.getValues(at).hasIntValue()) {
      return false;
    }
    PropertySet given = quality(set.getValues(at).getIntValue());
    return given.equals(BAD) || given.equals(STALE);
  }

  static PropertySet ofBirth(Tag tag, Quality quality, boolean takesCommands) {
    PropertySet.Builder set =
        quality == Quality.GOOD ? PropertySet.newBuilder() : of(quality).toBuilder();
    Tag.Details details = tag.details();
    addText(set, "engUnit", details.unit());
    addLimit(set, "engLow", details.min());
    addLimit(set, "engHigh", details.max());
    addText(set, "documentation", details.description());
    addText(set, "states", tag.codec().states().isEmpty() ? "" : tag.codec().states().toString());
    if (!takesCommands || !details.writable()) {
      set.addKeys("readOnly").addValues(typed(DataType.Boolean).setBooleanValue(true));
    }
    return set.build();
  }

  private static void addText(PropertySet.Builder set, String key, String text) {
    if (!text.isEmpty()) {
      set.addKeys(key).addValues(typed(DataType.String).setStringValue(text));
    }
  }

  private static void addLimit(PropertySet.Builder set, String key, double limit) {
    if (Double.isFinite(limit)) {
      set.addKeys(key).addValues(typed(DataType.Double).setDoubleValue(limit));
    }
  }

  private static PropertySet quality(int code) {
    return PropertySet.newBuilder()
        .addKeys("Quality")
        .addValues(typed(DataType.Int32).setIntValue(code))
        .build();
  }

  private static PropertyValue.Builder typed(DataType type) {
    return PropertyValue.newBuilder().setType(type.getNumber());
  }
}
