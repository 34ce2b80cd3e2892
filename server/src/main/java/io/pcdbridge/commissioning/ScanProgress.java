package io.pcdbridge.commissioning;

import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;

/** Tells how far a scan is: in one line that is rewritten on a terminal, and else now and then. */
public final class ScanProgress {
  private static final long EVERY = Duration.ofSeconds(10).toNanos();
  private static final int STEPS_FOR_A_GUESS = 3;

  private final PrintWriter err;
  private final boolean terminal;
  private final LongSupplier clock;
  private final List<Long> steps = new ArrayList<>();
  private int total;
  private int begun;
  private long stepAt;
  private long toldAt;
  private int shown;

  public ScanProgress(PrintWriter err, boolean terminal, LongSupplier clock) {
    this.err = err;
    this.terminal = terminal;
    this.clock = clock;
    toldAt = clock.getAsLong();
  }

  /** Java tells only whether standard output is a terminal, and a scan's mostly goes to a file. */
  public static boolean errorsGoToTerminal() {
    try {
      return Path.of("/proc/self/fd/2").toRealPath().toString().matches("/dev/(pts/|tty).*");
    } catch (IOException elsewhere) {
      return false;
    }
  }

  void expect(int stations) {
    total = stations;
  }

  void trying(int station) {
    long now = clock.getAsLong();
    if (begun++ > 0) {
      steps.add(now - stepAt);
    }
    stepAt = now;
    String line = "Trying station %d (%d of %d)%s".formatted(station, begun, total, remaining());
    if (terminal) {
      clear();
      err.print(line);
      err.flush();
      shown = line.length();
    } else if (now - toldAt >= EVERY || steps.size() == STEPS_FOR_A_GUESS) {
      toldAt = now;
      say(line);
    }
  }

  void found(StationSearch.Found found) {
    String identity = String.join(", ", found.identity());
    say("Found station " + found.station() + (identity.isEmpty() ? "" : ": " + identity));
  }

  void say(String line) {
    clear();
    err.println(SafeText.line(line));
  }

  void clear() {
    if (shown > 0) {
      err.print("\r" + " ".repeat(shown) + "\r");
      err.flush();
      shown = 0;
    }
  }

  /** By the median step, since the few stations that answer take far longer or far less. */
  private String remaining() {
    if (steps.size() < STEPS_FOR_A_GUESS) {
      return "";
    }
    Collections.sort(steps);
    long seconds =
        Duration.ofNanos(steps.get(steps.size() / 2) * (total - begun + 1)).toSeconds() + 1;
    return ", about " + (seconds < 100 ? seconds + " s" : (seconds + 30) / 60 + " min") + " left";
  }
}
