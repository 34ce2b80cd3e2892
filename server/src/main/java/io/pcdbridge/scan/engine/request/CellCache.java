package io.pcdbridge.scan.engine.request;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known of a device's memory: for each cell, the last reply that held it. */
public final class CellCache {
  private static final int PAGE = 256;

  private final Map<Area, @Nullable CellSnapshot[][]> areas = new HashMap<>();

  private long lastSerial;

  /** Whether some of the reply's cells are known from a request that may have been served later. */
  boolean hasOvertaken(CellSnapshot reply) {
    Span span = reply.span();
    @Nullable CellSnapshot[][] pages = reply.serial() > lastSerial ? null : areas.get(span.area());
    for (int cell = span.start(); pages != null && cell < span.end(); cell++) {
      @Nullable CellSnapshot[] page = pages[cell / PAGE];
      CellSnapshot here = page == null ? null : page[cell % PAGE];
      if (here != null && here.lastSerial() > reply.serial()) {
        return true;
      }
    }
    return false;
  }

  /** Stores a reply, and returns which of its cells are new or changed, or null if none is. */
  public @Nullable BitSet put(CellSnapshot snapshot) {
    lastSerial = Math.max(lastSerial, snapshot.lastSerial());
    Span span = snapshot.span();
    @Nullable CellSnapshot[][] pages =
        areas.computeIfAbsent(span.area(), area -> new CellSnapshot[area.size() / PAGE + 1][]);
    BitSet changed = null;
    for (int i = 0; i < span.count(); i++) {
      int cell = span.start() + i;
      if (pages[cell / PAGE] == null) {
        pages[cell / PAGE] = new CellSnapshot[PAGE];
      }
      @Nullable CellSnapshot[] page = pages[cell / PAGE];
      CellSnapshot before = page[cell % PAGE];
      page[cell % PAGE] = snapshot;
      if (before == null || before.cells()[cell - before.span().start()] != snapshot.cells()[i]) {
        changed = changed == null ? new BitSet(span.count()) : changed;
        changed.set(i);
      }
    }
    return changed;
  }

  /** The reply that holds the newest state of all these cells, if one does. */
  public @Nullable CellSnapshot holding(Span span) {
    @Nullable CellSnapshot[][] pages = areas.get(span.area());
    CellSnapshot found = null;
    for (int cell = span.start(); pages != null && cell < span.end(); cell++) {
      @Nullable CellSnapshot[] page = pages[cell / PAGE];
      CellSnapshot here = page == null ? null : page[cell % PAGE];
      if (here == null || (found != null && here.serial() != found.serial())) {
        return null;
      }
      found = here;
    }
    return found != null && found.serves(span) ? found : null;
  }

  /** Like {@link #holding}, but only if it was asked for within so many nanoseconds before now. */
  public @Nullable CellSnapshot fresh(Span span, long maxAge, long now) {
    CellSnapshot held = maxAge > 0 ? holding(span) : null;
    return held != null && now - held.nanos() <= maxAge ? held : null;
  }

  public void forget(Span span) {
    @Nullable CellSnapshot[][] pages = areas.get(span.area());
    for (int cell = span.start(); pages != null && cell < span.end(); cell++) {
      if (pages[cell / PAGE] != null) {
        pages[cell / PAGE][cell % PAGE] = null;
      }
    }
  }

  public void clear() {
    areas.clear();
  }
}
