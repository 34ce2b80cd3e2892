package io.pcdbridge.mqtt.sparkplug;

import io.pcdbridge.access.WriteAttempt.Invalid;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.mqtt.command.TagCommand;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.text.ValueText;
import java.util.List;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.jspecify.annotations.Nullable;

/** Turns the metrics of a command into writes. One that is refused still goes to the audit log. */
final class MetricWrites {
  static final String UNKNOWN = "Bad_NodeIdUnknown";
  static final String NO_SUCH_METRIC = "the device's present birth has no such metric";

  private static final String NOT_ALLOWED = "Bad_RequestNotAllowed";
  private static final int LONGEST_NAME = 200;

  /** What one metric asks for, and whether it is sound. */
  private record Checked(TagCommand command, boolean sound) {}

  private MetricWrites() {}

  /** A host that is wrong about one metric is not trusted with the others of that message. */
  static List<TagCommand> of(DeviceMetrics device, List<Metric> metrics) {
    List<Checked> all = metrics.stream().map(metric -> check(device, metric)).toList();
    boolean sound = all.stream().allMatch(Checked::sound);
    return all.stream()
        .map(each -> sound || !each.sound ? each.command : withTheOthers(each.command))
        .toList();
  }

  /** For a message that is refused as a whole. */
  static List<TagCommand> refused(String owner, List<Metric> metrics, String cause) {
    var refusal = new Invalid(NOT_ALLOWED, cause);
    return metrics.stream()
        .map(metric -> refused(pathAsSent(owner, metric), shownAsSent(metric), refusal))
        .toList();
  }

  static List<TagCommand> allRefused(List<TagCommand> commands, String status, String cause) {
    var refusal = new Invalid(status, cause);
    return commands.stream().map(each -> refused(each.path(), each.shownValue(), refusal)).toList();
  }

  private static Checked check(DeviceMetrics device, Metric metric) {
    TagMetric target = find(device, metric);
    TagPath path = target == null ? pathAsSent(device.name(), metric) : target.entry().path();
    try {
      if (target == null) {
        throw new Invalid(UNKNOWN, NO_SUCH_METRIC);
      }
      Object value = value(target, metric);
      Tag born = target.tag();
      String shown = ValueText.of(born.codec().type(), value);
      var command = new TagCommand(path, shown, tag -> unlessChanged(born, tag, value));
      return new Checked(command, born.details().writable());
    } catch (Invalid refusal) {
      return new Checked(refused(path, shownAsSent(metric), refusal), false);
    }
  }

  private static @Nullable TagMetric find(DeviceMetrics device, Metric metric) {
    return metric.getName().isEmpty()
        ? device.withAlias(metric.getAlias())
        : device.named(metric.getName());
  }

  private static Object value(TagMetric target, Metric metric) throws Invalid {
    // No alias is 0, which some hosts send for "none".
    if (metric.getAlias() != 0 && metric.getAlias() != target.alias()) {
      throw new Invalid(NOT_ALLOWED, "the name and the alias are not of one metric");
    }
    if (metric.getIsHistorical()) {
      throw new Invalid(NOT_ALLOWED, "a historical value is no command");
    }
    if (MetricProperties.isBadOrStale(metric.getProperties())) {
      throw new Invalid(NOT_ALLOWED, "a value whose `Quality` is bad or stale is no command");
    }
    if (metric.getIsNull()) {
      throw new Invalid("Bad_TypeMismatch", "a null cannot be written");
    }
    try {
      return target.type().get(metric);
    } catch (Unfit unfit) {
      throw new Invalid(
          unfit.reason() == Unfit.Reason.RANGE ? "Bad_OutOfRange" : "Bad_TypeMismatch",
          String.valueOf(unfit.getMessage()));
    }
  }

  /** A reload may come between the message and its write. */
  private static Object unlessChanged(Tag born, Tag now, Object value) throws Invalid {
    if (!born.equals(now)) {
      throw new Invalid(NOT_ALLOWED, "a reload has changed the tag since its birth");
    }
    return value;
  }

  private static TagCommand withTheOthers(TagCommand command) {
    var refusal = new Invalid(NOT_ALLOWED, "another metric of the same message is refused");
    return refused(command.path(), command.shownValue(), refusal);
  }

  private static TagCommand refused(TagPath path, String shown, Invalid refusal) {
    return new TagCommand(
        path,
        shown,
        unused -> {
          throw refusal;
        });
  }

  private static TagPath pathAsSent(String owner, Metric metric) {
    String name =
        metric.getName().isEmpty()
            ? "(alias " + Long.toUnsignedString(metric.getAlias()) + ")"
            : metric.getName();
    return TagPath.of(SafeText.shorten(owner, LONGEST_NAME), SafeText.shorten(name, LONGEST_NAME));
  }

  private static String shownAsSent(Metric metric) {
    return switch (metric.getValueCase()) {
      case INT_VALUE -> String.valueOf(metric.getIntValue());
      case LONG_VALUE -> String.valueOf(metric.getLongValue());
      case FLOAT_VALUE -> String.valueOf(metric.getFloatValue());
      case DOUBLE_VALUE -> String.valueOf(metric.getDoubleValue());
      case BOOLEAN_VALUE -> String.valueOf(metric.getBooleanValue());
      case STRING_VALUE -> metric.getStringValue();
      case BYTES_VALUE -> metric.getBytesValue().size() + " bytes";
      default -> "";
    };
  }
}
