package io.pcdbridge.scan.traffic;

import java.util.List;

/**
 * Like faults that followed each other, with the frames before the first and before a late one.
 *
 * @param latest the same as {@code first} until another has been kept
 * @param lastMillis when the last of them happened
 */
public record FaultSeries(
    long id, Likeness likeness, long count, Excerpt first, Excerpt latest, long lastMillis) {
  /**
   * What like faults have in common.
   *
   * @param device empty for a fault of the channel itself
   * @param variant tells apart the refusals of one device; otherwise empty
   */
  public record Likeness(String channel, String device, FaultKind kind, String variant) {}

  /** One fault, and the frames that led up to it, oldest first. */
  public record Excerpt(long epochMillis, String cause, List<KeptFrame> frames) {}
}
