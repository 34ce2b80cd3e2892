package io.pcdbridge.simulation.pair;

import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.simulation.pair.Stations.Point;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Holds what the stations carried out against what the clients of both servers were told. */
final class PairLedger {
  /** One write or broadcast. Its value is its number, so that it is known wherever it arrives. */
  static final class Entry {
    final int value;
    final PairServer server;
    final int term;
    final long submittedAt;

    /** Null for a broadcast. */
    final Point point;

    final Set<Point> carriedOutAt = new HashSet<>();
    Result told;
    long toldAt;
    boolean toldUnderLease;

    Entry(int value, PairServer server, Point point, long now) {
      this.value = value;
      this.server = server;
      this.point = point;
      term = server.term();
      submittedAt = now;
    }

    @Override
    public String toString() {
      String what = point == null ? "broadcast" : "write to " + point;
      return "the %s of %d through %s in term %d".formatted(what, value, server, term);
    }
  }

  private final PairRun run;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Entry> lastCarriedOut = new HashMap<>();

  PairLedger(PairRun run) {
    this.run = run;
  }

  Entry submitted(PairServer server, Point point) {
    var entry = new Entry(entries.size() + 1, server, point, run.world.nanoTime());
    entries.add(entry);
    return entry;
  }

  /** Those that a server which still runs has not answered. */
  List<Entry> unanswered() {
    return entries.stream()
        .filter(entry -> entry.told == null && !entry.server.process.isDead())
        .toList();
  }

  void carriedOut(Point point, int value) {
    Entry entry = value > 0 && value <= entries.size() ? entries.get(value - 1) : null;
    boolean asked =
        entry != null
            && (entry.point == null ? point.tag().name().equals("common") : entry.point == point);
    run.require(asked, () -> point + " was given " + value + ", which no client asked for");
    if (!asked) {
      return;
    }
    long now = run.world.nanoTime();
    run.require(entry.carriedOutAt.add(point), () -> entry + " was carried out twice");
    if (entry.told != null) {
      // A request that has left reaches its device within the longest reply, or never.
      boolean onItsWay =
          entry.told.quality() == Quality.TIMEOUT && now - entry.toldAt <= run.longestReply;
      boolean good = entry.told.quality() == Quality.GOOD;
      run.require(
          onItsWay || (good && (entry.point == null || mayHaveTakenAnothersReply(entry))),
          () -> entry + " was carried out after it was answered " + entry.told);
    }
    if (run.wire.wasConfusedSince(now)) {
      return;
    }
    run.require(
        entry.term >= run.wire.newestTerm(),
        () -> entry + " was carried out after its term's successor had begun");
    Entry last = lastCarriedOut.put(point.device(), entry);
    run.require(
        last == null || last.value <= entry.value || last.term < entry.term,
        () -> last + " overtook " + entry);
  }

  void told(Entry entry, Result result) {
    if (entry.server.process.isDead()) {
      return;
    }
    run.note(() -> entry + ": " + result);
    entry.told = result;
    entry.toldAt = run.world.nanoTime();
    entry.toldUnderLease =
        entry.server.process.thawedInThisTask() || entry.server.holdsLease(entry.term);
    boolean happened = !entry.carriedOutAt.isEmpty();
    if (result.quality() == Quality.GOOD) {
      run.require(
          !entry.server.isTakingLateInput, () -> entry + " was settled by a reply after the lapse");
      run.require(
          happened || entry.point == null || mayHaveTakenAnothersReply(entry),
          () -> entry + " was Good, but never carried out");
    } else {
      run.require(
          !happened || result.quality() == Quality.TIMEOUT || mayHaveTakenAnothersReply(entry),
          () -> entry + " was carried out, but answered " + result);
    }
  }

  /** Only the successor can. The server that stalled takes no reply after its lapse. */
  private boolean mayHaveTakenAnothersReply(Entry entry) {
    return !run.transport.numbered()
        && run.wire.wasConfusedSince(entry.submittedAt)
        && entry.toldUnderLease;
  }
}
