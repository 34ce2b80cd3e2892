package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known of a device's memory: for each cell, the last reply that held it. */
final class Image {
  private static final int PAGE = 256;

  private final Map<Area, @Nullable Snapshot[][]> areas = new HashMap<>();

  private long lastSerial;

  /** Whether some of the reply's cells are known from a request that may have been served later. */
  boolean hasOvertaken(Snapshot reply) {
    Span span = reply.span();
    @Nullable Snapshot[][] pages = reply.serial() > lastSerial ? null : areas.get(span.area());
    for (int cell = span.start(); pages != null && cell < span.end(); cell++) {
      @Nullable Snapshot[] page = pages[cell / PAGE];
      Snapshot here = page == null ? null : page[cell % PAGE];
      if (here != null && here.lastSerial() > reply.serial()) {
        return true;
      }
    }
    return false;
  }

  /** Stores a reply, and returns which of its cells are new or changed, or null if none is. */
  @Nullable BitSet put(Snapshot snapshot) {
    lastSerial = Math.max(lastSerial, snapshot.lastSerial());
    Span span = snapshot.span();
    @Nullable Snapshot[][] pages =
        areas.computeIfAbsent(span.area(), area -> new Snapshot[area.size() / PAGE + 1][]);
    BitSet changed = null;
    for (int i = 0; i < span.count(); i++) {
      int cell = span.start() + i;
      if (pages[cell / PAGE] == null) {
        pages[cell / PAGE] = new Snapshot[PAGE];
      }
      @Nullable Snapshot[] page = pages[cell / PAGE];
      Snapshot before = page[cell % PAGE];
      page[cell % PAGE] = snapshot;
      if (before == null || before.cells()[cell - before.span().start()] != snapshot.cells()[i]) {
        changed = changed == null ? new BitSet(span.count()) : changed;
        changed.set(i);
      }
    }
    return changed;
  }

  /** The reply that holds the newest state of all these cells, if one does. */
  @Nullable Snapshot holding(Span span) {
    @Nullable Snapshot[][] pages = areas.get(span.area());
    Snapshot found = null;
    for (int cell = span.start(); pages != null && cell < span.end(); cell++) {
      @Nullable Snapshot[] page = pages[cell / PAGE];
      Snapshot here = page == null ? null : page[cell % PAGE];
      if (here == null || (found != null && here.serial() != found.serial())) {
        return null;
      }
      found = here;
    }
    return found != null && found.serves(span) ? found : null;
  }

  /** Like {@link #holding}, but only if it was asked for within so many nanoseconds before now. */
  @Nullable Snapshot fresh(Span span, long maxAge, long now) {
    Snapshot held = maxAge > 0 ? holding(span) : null;
    return held != null && now - held.nanos() <= maxAge ? held : null;
  }

  void forget(Span span) {
    @Nullable Snapshot[][] pages = areas.get(span.area());
    for (int cell = span.start(); pages != null && cell < span.end(); cell++) {
      if (pages[cell / PAGE] != null) {
        pages[cell / PAGE][cell % PAGE] = null;
      }
    }
  }

  void clear() {
    areas.clear();
  }
}
