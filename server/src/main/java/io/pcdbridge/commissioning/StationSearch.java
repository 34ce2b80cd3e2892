package io.pcdbridge.commissioning;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.commissioning.StationProber.Reply;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the stations of a line at one speed.
 *
 * <p>Each number gets a brief wait. A slow station's reply may then come in a later number's turn,
 * and need not say whose it is. So a reply proves nothing until the line has been quiet and the
 * station has answered several times in a row. Any other bytes make the search go back, and ask the
 * last few numbers with a long timeout.
 */
final class StationSearch {
  /** After going back this often without finding a station, unexpected bytes count as noise. */
  private static final int MOST_VAIN_RETURNS = 3;

  /**
   * A late reply can be mistaken for only one answer, so this many answers in a row after a silence
   * prove a station.
   */
  private static final int IN_A_ROW = 5;

  private static final int MOST_MISSES = 2;
  private static final int SAMPLES = 5;

  /** A station, with the timeout that it needs if that is not the usual one. */
  record Found(int station, Optional<Duration> timeout, List<String> identity) {}

  private record Unanswered(int station, long at) {}

  private final StationProber prober;
  private final int attempts;
  private final ScanProgress progress;
  private final NavigableMap<Integer, Found> found = new TreeMap<>();
  private final Deque<Unanswered> recent = new ArrayDeque<>();
  private boolean patient;
  private boolean anyAbsent;
  private boolean everyNumber;
  private int vainReturns;

  StationSearch(StationProber prober, int attempts, ScanProgress progress) {
    this.prober = prober;
    this.attempts = attempts;
    this.progress = progress;
    // The first missing station shows whether there is a gateway, which needs the full timeout.
    patient = prober.protocol().numbered();
  }

  void run(List<Integer> stations) {
    for (int station : stations) {
      progress.trying(station);
      // On a stream, a late reply shows only while another is awaited.
      patient |= prober.protocol().numbered() && station == stations.get(stations.size() - 1);
      visit(station);
      if (!anyAbsent && found.size() == 2 && answersEveryNumber()) {
        everyNumber = true;
        found.pollLastEntry();
        return;
      }
    }
    prober.outwait();
    if (prober.heardStrays()) {
      goBack();
    }
  }

  List<Found> found() {
    return List.copyOf(found.values());
  }

  /** Whether the one station that was found is a device that ignores the number. */
  boolean everyNumber() {
    return everyNumber;
  }

  /** Whether bytes arrived that no station was found for. */
  boolean leftUnexplained() {
    return vainReturns > 0;
  }

  private void visit(int station) {
    long forgotten = prober.now() - prober.patience().toNanos();
    recent.removeIf(earlier -> earlier.at() - forgotten < 0);
    Reply reply = prober.ask(station, patient);
    for (int attempt = 1; attempt < attempts && reply == Reply.NOBODY; attempt++) {
      reply = prober.ask(station, patient);
    }
    boolean mistaken = false;
    if (reply == Reply.STATION) {
      prober.outwait();
      mistaken = !examine(station);
    } else {
      if (reply == Reply.NOBODY) {
        recent.push(new Unanswered(station, prober.now()));
      }
      patient = reply == Reply.GATEWAY || (patient && anyAbsent);
    }
    anyAbsent |= !found.containsKey(station);
    boolean explained = (prober.heardStrays() || mistaken) && goBack();
    if (mistaken && !explained) {
      // No other station sent that reply, so noise may have damaged the next one.
      examine(station);
    }
  }

  /** Says whether one of the numbers that have just gone unanswered is a station after all. */
  private boolean goBack() {
    if (recent.isEmpty() || vainReturns >= MOST_VAIN_RETURNS) {
      return false;
    }
    prober.outwait();
    boolean explained = false;
    while (!recent.isEmpty()) {
      explained |= examine(recent.pop().station());
    }
    prober.heardStrays();
    vainReturns += explained ? 0 : 1;
    return explained;
  }

  /** On a quiet line: notes the station if it is there, and says whether it is. */
  private boolean examine(int station) {
    int inARow = 0;
    int misses = 0;
    while (inARow < IN_A_ROW) {
      if (prober.ask(station, true) == Reply.STATION) {
        inARow++;
      } else if (inARow == 0 || ++misses > MOST_MISSES) {
        return false;
      } else {
        inARow = 0;
      }
    }
    Optional<Duration> timeout = prober.neededTimeout(station);
    // Noted first, in case the user stops the search while the station is asked who it is.
    found.put(station, new Found(station, timeout, List.of()));
    found.put(station, new Found(station, timeout, prober.identity(station)));
    progress.found(requireNonNull(found.get(station)));
    return true;
  }

  /** Tries numbers so high and so far apart that no real line has them all. */
  private boolean answersEveryNumber() {
    List<Integer> all = prober.protocol().stationNumbers();
    return IntStream.rangeClosed(1, SAMPLES)
        .map(sample -> all.get(all.size() - 1 - sample * all.size() / (2 * SAMPLES + 1)))
        .allMatch(station -> prober.ask(station, patient) == Reply.STATION);
  }
}
