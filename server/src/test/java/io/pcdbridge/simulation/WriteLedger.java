package io.pcdbridge.simulation;

import io.pcdbridge.scan.Quality;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Holds what the devices carried out against what clients asked for and were told. */
final class WriteLedger {
  /** One element of a value that a client wrote, or one call of a method. */
  static final class Entry {
    final String device;

    /** Null for a method. */
    final TrueValue point;

    final Object value;
    final long number;
    final long submittedAt;
    boolean broadcast;
    Quality told;
    long toldAt;
    long carriedOutAt = -1;

    /** The link on which it was first seen, in a run that has two. */
    Object sentOn;

    Object carriedOutBy;

    Entry(String device, TrueValue point, Object value, long number, long submittedAt) {
      this.device = device;
      this.point = point;
      this.value = value;
      this.number = number;
      this.submittedAt = submittedAt;
    }

    @Override
    public String toString() {
      return point == null ? "a method of " + device : "a write to " + point;
    }
  }

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final SimulationRun run;
  private final List<Entry> open = new ArrayList<>();
  private final Map<String, Long> lastCarriedOut = new HashMap<>();
  private long numbers;

  WriteLedger(SimulationRun run) {
    this.run = run;
  }

  Entry submitted(String device, TrueValue point, Object value) {
    long now = run.world.nanoTime();
    // Kept long enough for one that comes late to be named as that.
    open.removeIf(
        entry ->
            entry.told != null
                && now - entry.toldAt > 10 * run.timeout
                && run.host.outputHeldUntil() < now - run.timeout);
    var entry = new Entry(device, point, value, numbers++, now);
    open.add(entry);
    return entry;
  }

  /** Whether a write to this point, or if it is null a method, may still be under way. */
  boolean isOpen(String device, TrueValue point) {
    return open.stream().anyMatch(entry -> entry.point == point && entry.device.equals(device));
  }

  /** A request leaves on one of two links. A 32-bit value shows whose write it is. */
  void sent(byte[] request, Object link) {
    String hex =
        run.transport.framing.equals("ascii")
            ? new String(request, 1, request.length - 1, StandardCharsets.US_ASCII)
            : HEX.formatHex(request);
    for (Entry entry : open) {
      if (!entry.broadcast
          && entry.value instanceof Integer value
          && !entry.point.hasFewValues()
          && hex.indexOf(HEX.toHexDigits(value)) % 2 == 0) {
        run.require(
            entry.sentOn == null || entry.sentOn == link, () -> entry + " was sent on both links");
        entry.sentOn = link;
      }
    }
  }

  /** A device has carried out a write that gave this point its present value. */
  void carriedOut(TrueValue point) {
    carriedOut(point.device, point, point.value());
  }

  void methodCarriedOut(String device) {
    carriedOut(device, null, null);
  }

  /** The entries are the elements of one value. */
  void told(List<Entry> entries, Quality quality) {
    for (Entry entry : entries) {
      entry.told = quality;
      entry.toldAt = run.world.nanoTime();
      boolean happened = entry.carriedOutAt >= 0;
      if (quality == Quality.GOOD) {
        run.require(
            happened || entry.broadcast || wasHeldAnyway(entry),
            () -> entry + " was good, but never carried out");
        if (happened && entry.point != null) {
          entry.point.floor = Math.max(entry.point.floor, entry.carriedOutAt);
        }
      } else if (happened && quality != Quality.TIMEOUT) {
        run.require(
            quality == Quality.DEVICE_FAILURE && failedVerification(entries),
            () -> entry + " was carried out, but answered " + quality);
      }
    }
  }

  private void carriedOut(String device, TrueValue point, Object value) {
    Entry entry =
        open.stream()
            .filter(
                each ->
                    each.point == point
                        && each.device.equals(device)
                        && Objects.equals(each.value, value))
            .findFirst()
            .orElse(null);
    run.require(
        entry != null, () -> device + " carried out what no client is asking for, at " + point);
    if (entry == null) {
      return;
    }
    long now = run.world.nanoTime();
    run.require(
        entry.carriedOutAt < 0 || mayBeRepeated(entry), () -> entry + " was carried out twice");
    // A request that has left reaches its device within a timeout, or never.
    boolean onItsWay = entry.told == Quality.TIMEOUT && now - entry.toldAt <= run.timeout;
    run.require(
        entry.told == null || onItsWay || (entry.broadcast && entry.told == Quality.GOOD),
        () -> entry + " was carried out after it was answered " + entry.told);
    run.require(
        lastCarriedOut.getOrDefault(device, -1L) <= entry.number || entry.carriedOutAt >= 0,
        () -> entry + " was overtaken by a later one");
    entry.carriedOutAt = now;
    entry.carriedOutBy = run.lastLinkUsed();
    lastCarriedOut.merge(device, entry.number, Math::max);
  }

  /** Only if the user asked for that, and the acknowledgement can have been lost. */
  private boolean mayBeRepeated(Entry entry) {
    return run.repeatsWrites
        && entry.point != null
        && !entry.broadcast
        && entry.carriedOutBy == run.lastLinkUsed()
        && run.lineFaultyUntil() >= entry.carriedOutAt - run.timeout;
  }

  /** A lost write of the value that a bit holds anyway reads back as good. */
  private static boolean wasHeldAnyway(Entry entry) {
    return entry.point != null
        && entry.point.hasFewValues()
        && entry.point.firstHeld(entry.value, entry.submittedAt) >= 0;
  }

  /** With verify-writes, the device's program may change a value before it is read back. */
  private boolean failedVerification(List<Entry> entries) {
    return run.verifiesWrites
        && entries.stream()
            .anyMatch(
                entry ->
                    entry.point != null
                        && entry.carriedOutAt >= 0
                        && entry.point.changedAt() >= entry.carriedOutAt
                        && (entry.point.hasFewValues()
                            || !entry.value.equals(entry.point.value())));
  }
}
