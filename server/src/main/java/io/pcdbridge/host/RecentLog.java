package io.pcdbridge.host;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The latest lines of the log, in bounded memory. Warnings and errors have room of their own, so
 * that lesser lines cannot push them out. A reader takes no lock, and so delays nobody who logs.
 */
public final class RecentLog {
  /** Of warnings and errors, and again of all other lines. */
  public static final int KEPT = 2000;

  private static final int LONGEST_MESSAGE = 2000;
  private static final RecentLog OF_PROCESS = new RecentLog();

  /** From the least to the most severe. */
  public enum Level {
    TRACE,
    DEBUG,
    INFO,
    WARN,
    ERROR;

    public boolean isAtLeast(Level least) {
      return compareTo(least) >= 0;
    }
  }

  /** One line. The numbers count from 1 since the process started. */
  public record Entry(long number, Instant time, Level level, String message) {}

  /**
   * The lines that are kept, newest first.
   *
   * @param written how many lines there have been, which is the number of the newest
   */
  public record Lines(List<Entry> entries, long written) {}

  private final Instant started = Instant.now();
  private final Ring severe = new Ring();
  private final Ring others = new Ring();
  private volatile long written;

  /** There is one log in a process, and it begins before any service does. */
  public static RecentLog ofProcess() {
    return OF_PROCESS;
  }

  public Instant started() {
    return started;
  }

  public void add(Instant time, Level level, String message) {
    String kept =
        message.length() > LONGEST_MESSAGE
            ? message.substring(0, LONGEST_MESSAGE) + "..."
            : message;
    synchronized (this) {
      var entry = new Entry(written + 1, time, level, kept);
      (level.isAtLeast(Level.WARN) ? severe : others).add(entry);
      written = entry.number;
    }
  }

  /** Those with a higher number than this. */
  public Lines after(long number) {
    long newest = written;
    List<Entry> entries = new ArrayList<>();
    severe.copy(number, newest, entries);
    others.copy(number, newest, entries);
    entries.sort(Comparator.comparingLong(Entry::number).reversed());
    return new Lines(entries, newest);
  }

  private static final class Ring {
    private final AtomicReferenceArray<Entry> slots = new AtomicReferenceArray<>(KEPT);
    private int next;

    void add(Entry entry) {
      slots.set(next, entry);
      next = (next + 1) % KEPT;
    }

    void copy(long after, long upTo, List<Entry> into) {
      for (int i = 0; i < KEPT; i++) {
        Entry entry = slots.get(i);
        if (entry != null && entry.number > after && entry.number <= upTo) {
          into.add(entry);
        }
      }
    }
  }
}
