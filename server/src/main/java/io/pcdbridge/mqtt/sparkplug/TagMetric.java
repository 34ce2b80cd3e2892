package io.pcdbridge.mqtt.sparkplug;

import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.SparkplugNames;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;

/** One tag as a metric, and what hosts have been told of it. */
final class TagMetric {
  /** If our last time is further ahead of the clock than this, the clock has been set back. */
  private static final long MOST_MILLIS_AHEAD = 1000;

  private final PublishedTags.Entry entry;
  private final MetricType type;
  private final long alias;
  private final MqttSettings.Sparkplug keys;
  private ValueChange last;
  private ValueChange sent;
  private long sentTime;
  private boolean sentGood;

  TagMetric(PublishedTags.Entry entry, MetricType type, long alias, MqttSettings.Sparkplug keys) {
    this.entry = entry;
    this.type = type;
    this.alias = alias;
    this.keys = keys;
    last = entry.present();
    sent = last;
  }

  PublishedTags.Entry entry() {
    return entry;
  }

  Tag tag() {
    return entry.tag();
  }

  String name() {
    return SparkplugNames.metric(tag().name());
  }

  MetricType type() {
    return type;
  }

  long alias() {
    return alias;
  }

  Quality quality() {
    return last.quality();
  }

  long sentTime() {
    return sentTime;
  }

  void take(ValueChange change) {
    last = change;
  }

  /** Whether an old change has the datatype that the tag has now. */
  boolean fits(ValueChange change) {
    Object value = change.value();
    return change.type() == type.element()
        && (value == null || (value instanceof Object[]) == (type.length() > 0));
  }

  /** It has the time of the birth: a host may ignore a value that is older than the last death. */
  Metric birth(long now, boolean takesCommands) {
    Metric.Builder metric =
        Metric.newBuilder().setName(name()).setDatatype(type.dataType().getNumber());
    if (keys.aliases()) {
      metric.setAlias(alias);
    }
    metric.setProperties(MetricProperties.ofBirth(tag(), last.quality(), takesCommands));
    sentGood = last.quality() == Quality.GOOD;
    return withValue(metric, last).setTimestamp(stamp(now, now)).build();
  }

  /** The change that was taken last. Its time goes back only if the clock has been set back. */
  Metric live(long now) {
    Metric.Builder metric = data(last);
    boolean good = last.quality() == Quality.GOOD;
    // No property means good, but a host may keep the last one that it got.
    if (!good || !sentGood) {
      metric.setProperties(MetricProperties.of(last.quality()));
    }
    sentGood = good;
    return metric.setTimestamp(stamp(last.epochMillis(), now)).build();
  }

  Metric historical(ValueChange change) {
    Metric.Builder metric = data(change).setIsHistorical(true);
    if (change.quality() != Quality.GOOD) {
      metric.setProperties(MetricProperties.of(change.quality()));
    }
    return metric.setTimestamp(change.epochMillis()).build();
  }

  /** Hosts take a metric and its time for a repeat, so two values must never share a time. */
  private long stamp(long wanted, long now) {
    long earliest = last.equals(sent) ? sentTime : sentTime + 1;
    sentTime = sentTime - now > MOST_MILLIS_AHEAD ? wanted : Math.max(wanted, earliest);
    sent = last;
    return sentTime;
  }

  private Metric.Builder data(ValueChange change) {
    Metric.Builder metric =
        keys.aliases() ? Metric.newBuilder().setAlias(alias) : Metric.newBuilder().setName(name());
    if (keys.dataTypes()) {
      metric.setDatatype(type.dataType().getNumber());
    }
    return withValue(metric, change);
  }

  private Metric.Builder withValue(Metric.Builder metric, ValueChange change) {
    Object value = change.value();
    return value == null ? metric.setIsNull(true) : type.set(metric, value);
  }
}
