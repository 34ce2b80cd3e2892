package io.pcdbridge.commissioning;

import static io.pcdbridge.text.Quantities.count;
import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.plan.ScanEstimate;
import io.pcdbridge.text.ValueText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Writes out the reads of a scan of all tags, and what they cost. */
public final class PlanReport {
  private final Consumer<String> out;
  private final long interval;
  private final boolean detailed;

  public PlanReport(Consumer<String> out, Duration interval, boolean detailed) {
    this.out = out;
    this.interval = interval.toNanos();
    this.detailed = detailed;
  }

  /** Reports on one channel, and returns a warning if it cannot carry the scan. */
  public Optional<String> channel(Channel channel) {
    out.accept(
        "Channel %s: %s on %s%s"
            .formatted(channel.name(), channel.driver(), channel.link().address(), speed(channel)));
    channel.onBackupLink().ifPresent(backup -> backupLink(channel, backup));
    if (!channel.enabled()) {
      channel.devices().forEach(this::disabled);
      out.accept("  No device is in service, so the link stays closed");
      out.accept("");
      return Optional.empty();
    }
    if (channel.protocol().framer().isPresent()) {
      channel.devices().forEach(this::pusher);
      out.accept(
          "  Nothing is polled: the devices send by themselves"
              + (channel.link().reception().receiveOnly() ? ", and no byte is sent to them" : ""));
      out.accept("");
      return Optional.empty();
    }
    int requests = 0;
    long inTurn = 0;
    long onSubnet = 0;
    for (Device device : channel.devices()) {
      List<ScanEstimate.Read> reads = device(channel, device);
      requests += reads.size();
      inTurn += nanos(reads);
      onSubnet += device.station().behindGateway() ? nanos(reads) : 0;
    }
    // Requests in flight together overlap in a device, but a subnet carries one at a time.
    int inFlight = channel.protocol().numbered() ? channel.rules().inFlight() : 1;
    long scan = Math.max(onSubnet, inTurn / Math.max(1, Math.min(inFlight, requests)));
    out.accept(
        "  Time per scan: %s for %s%s"
            .formatted(
                time(scan),
                count(requests, "request"),
                inFlight > 1 ? ", if " + inFlight + " overlap" : ""));
    out.accept(
        "  Load at an interval of %s: %s%%%s"
            .formatted(
                time(interval),
                (long) Math.ceil(100.0 * scan / interval),
                scan > interval ? ", more than the line can carry" : ""));
    out.accept("");
    if (scan <= interval) {
      return Optional.empty();
    }
    return Optional.of(
        "channel %s cannot carry all its tags every %s, only every %s; subscribe to fewer or less often, %s, or split the channel"
            .formatted(
                channel.name(),
                time(interval),
                time(scan),
                channel.protocol().numbered() && onSubnet <= interval
                    ? "raise `in-flight`"
                    : "raise `baud`"));
  }

  private List<ScanEstimate.Read> device(Channel channel, Device device) {
    if (!device.enabled()) {
      disabled(device);
      return List.of();
    }
    List<Tag> all = device.configuredTags();
    List<Tag> tags = all.stream().filter(tag -> tag.details().readable()).toList();
    List<Tag> writeOnly = all.stream().filter(tag -> !tag.details().readable()).toList();
    List<ScanEstimate.Read> reads = ScanEstimate.of(channel, device, tags);
    out.accept(
        "  Device %s, %s%s: %s in %s, %s%s"
            .formatted(
                device.name(),
                device.station().label(),
                device.station().behindGateway() ? " behind the gateway" : "",
                count(tags.size(), "tag"),
                count(reads.size(), "request"),
                time(nanos(reads)),
                writeOnly.isEmpty() ? "" : "; " + count(writeOnly.size(), "write-only tag")));
    if (detailed) {
      Map<Area, NavigableMap<Integer, List<Tag>>> unlisted = new HashMap<>();
      for (Tag tag : tags) {
        unlisted
            .computeIfAbsent(tag.address().area(), area -> new TreeMap<>())
            .computeIfAbsent(tag.address().offset(), offset -> new ArrayList<>())
            .add(tag);
      }
      reads.forEach(read -> request(read, requireNonNull(unlisted.get(read.span().area()))));
      if (!writeOnly.isEmpty()) {
        out.accept("    never read");
        writeOnly.forEach(tag -> out.accept(row(tag)));
      }
    }
    return reads;
  }

  private void backupLink(Channel channel, Channel backup) {
    boolean slower = backup.link().format().nanos(1) > channel.link().format().nanos(1);
    out.accept(
        "  Backup link: %s%s%s"
            .formatted(
                backup.link().address(),
                speed(backup),
                slower && !speed(backup).isEmpty() ? "; the times below are for this speed" : ""));
  }

  private void disabled(Device device) {
    List<Tag> tags = device.configuredTags();
    out.accept(
        "  Device %s, %s: %s, out of service (enabled = false)"
            .formatted(device.name(), device.label(), count(tags.size(), "tag")));
    if (detailed) {
      tags.forEach(tag -> out.accept(row(tag)));
    }
  }

  private void pusher(Device device) {
    if (!device.enabled()) {
      disabled(device);
      return;
    }
    List<Tag> tags = device.configuredTags();
    out.accept(
        "  Device %s, %s: %s, %s"
            .formatted(
                device.name(),
                device.label(),
                count(tags.size(), "tag"),
                device
                    .pushRules()
                    .staleAfter()
                    .map(limit -> "stale after " + time(limit.toNanos()))
                    .orElse("never stale")));
    if (detailed) {
      tags.forEach(tag -> out.accept(row(tag)));
    }
  }

  /** Lists each tag once: an array that takes several requests, under the first of them. */
  private void request(ScanEstimate.Read read, NavigableMap<Integer, List<Tag>> unlisted) {
    Span span = read.span();
    out.accept("    read %s (%s)".formatted(span, time(read.nanos())));
    for (List<Tag> atAddress : unlisted.subMap(span.start(), span.end()).values()) {
      for (Iterator<Tag> tags = atAddress.iterator(); tags.hasNext(); ) {
        Tag tag = tags.next();
        if (span.contains(tag.span()) || tag.codec().length() > 1) {
          out.accept(row(tag));
          tags.remove();
        }
      }
    }
  }

  private static String row(Tag tag) {
    String type = ValueText.type(tag.codec());
    Object address = tag.address().isBitOfWord() ? tag.address() : tag.valueSpan();
    Tag.WriteTarget target = tag.details().access().target();
    return "      %-20s %-10s %-2s  %s%s"
        .formatted(
            address,
            type,
            tag.details().access(),
            tag.name(),
            target == null ? "" : " (written at " + target.address() + ")");
  }

  private static String speed(Channel channel) {
    boolean network =
        channel.protocol().framer().isPresent()
            ? !channel.link().reception().serialLine()
            : channel.protocol().numbered();
    return network ? "" : " at " + channel.link().format().baud() + " baud";
  }

  private static long nanos(List<ScanEstimate.Read> reads) {
    return reads.stream().mapToLong(ScanEstimate.Read::nanos).sum();
  }

  private static String time(long nanos) {
    return String.format(Locale.ROOT, "%.1f ms", nanos / 1e6).replace(".0 ", " ");
  }
}
