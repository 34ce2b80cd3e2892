package io.pcdbridge.bench.soak;

import io.pcdbridge.bench.rig.BenchRun;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a bad host does to the server. One fault is active at a time. */
final class HostFaults {
  /** Each has its turn once in a round. */
  enum Kind {
    FREEZE,
    /** Freezes, with thaws too short for all threads to run. */
    SHORT_THAWS,
    HELD_READER,
    HELD_ENGINE_THREAD,
    HELD_ANY_THREAD,
    BLOCKED_PORT,
    CPU_HOGS
  }

  /** Longer than the ledger lets a value stay Good, and shorter than the resident's patience. */
  static final int LONGEST_SECONDS = 25;

  private static final Pattern READERS = Pattern.compile("reader .*");
  private static final Pattern ENGINE =
      Pattern.compile("(channel |reader |writer |sockets-|watchdog).*");
  private static final Pattern ANY = Pattern.compile(".+");
  private static final int HOGS_PER_CORE = 4;

  private final ProcessPauser server;
  private final List<SoakChannel> serialSites;
  private final double longest;
  private final Random random = new Random(2);
  private final List<Kind> round = new ArrayList<>();
  private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
  private boolean ptraceRefused;
  private volatile boolean stopping;
  private volatile long stoppedUntil = System.nanoTime();

  /** No fault lasts longer than {@code longest} seconds. */
  HostFaults(ProcessPauser server, List<SoakChannel> serialSites, double longest) {
    this.server = server;
    this.serialSites = serialSites;
    this.longest = longest;
  }

  /** Returns when the fault is over. */
  void strike() throws Exception {
    if (round.isEmpty()) {
      round.addAll(List.of(Kind.values()));
      Collections.shuffle(round, random);
    }
    Kind kind = round.remove(0);
    stopping = kind != Kind.BLOCKED_PORT && kind != Kind.CPU_HOGS;
    try {
      counts.merge(kind, strike(kind) ? 1 : 0, Integer::sum);
    } finally {
      stoppedUntil = stopping ? System.nanoTime() : stoppedUntil;
      stopping = false;
    }
  }

  boolean triedEachKind() {
    return counts.size() == Kind.values().length;
  }

  /** Whether the server, or some thread that a client may need, has been stopped since then. */
  boolean stoppedSince(long nanoTime) {
    return stopping || stoppedUntil - nanoTime > 0;
  }

  @Override
  public String toString() {
    return counts.entrySet().stream()
            .map(each -> each.getKey().name().replace('_', ' ') + " " + each.getValue())
            .collect(Collectors.joining(", "))
            .toLowerCase(Locale.ROOT)
        + (ptraceRefused ? "; the system refuses ptrace" : "");
  }

  private boolean strike(Kind kind) throws Exception {
    return switch (kind) {
      case FREEZE -> freeze(seconds(0.3, 10));
      case SHORT_THAWS -> freezeWithShortThaws(seconds(2, 8));
      case HELD_READER -> hold(READERS, seconds(0.8, 3));
      case HELD_ENGINE_THREAD -> hold(ENGINE, seconds(0.5, LONGEST_SECONDS));
      case HELD_ANY_THREAD -> hold(ANY, seconds(0.5, 10));
      case BLOCKED_PORT -> blockPort(seconds(2, LONGEST_SECONDS));
      case CPU_HOGS -> hog(seconds(2, 10));
    };
  }

  /** Half of them are short, since most can go wrong as a fault begins or ends. */
  private double seconds(double least, double most) {
    double limit = random.nextBoolean() ? most : least + (most - least) / 8;
    return Math.min(longest, random.nextDouble(least, limit));
  }

  private boolean freeze(double seconds) throws InterruptedException {
    server.freeze();
    try {
      BenchRun.sleep(seconds);
    } finally {
      server.thaw();
    }
    return true;
  }

  private boolean freezeWithShortThaws(double seconds) throws InterruptedException {
    for (long start = System.nanoTime(); BenchRun.millisSince(start) < seconds * 1000; ) {
      freeze(random.nextDouble(0.1, 1.5) * ChannelFaults.TIMEOUT_MILLIS / 1000);
      spin(TimeUnit.MICROSECONDS.toNanos(20L << random.nextInt(8)));
    }
    return true;
  }

  private boolean hold(Pattern name, double seconds) throws IOException, InterruptedException {
    List<Integer> threads =
        server.threads().entrySet().stream()
            .filter(thread -> name.matcher(thread.getValue()).matches())
            .map(Map.Entry::getKey)
            .toList();
    if (threads.isEmpty()) {
      return false;
    }
    ProcessPauser.Hold hold = server.hold(threads.get(random.nextInt(threads.size())), seconds);
    ptraceRefused |= hold == ProcessPauser.Hold.REFUSED;
    return hold == ProcessPauser.Hold.DONE;
  }

  private boolean blockPort(double seconds) throws InterruptedException {
    SoakChannel site = serialSites.get(random.nextInt(serialSites.size()));
    site.setBlocked(true);
    try {
      BenchRun.sleep(seconds);
    } finally {
      site.setBlocked(false);
    }
    return true;
  }

  private boolean hog(double seconds) throws InterruptedException {
    List<Thread> hogs =
        Stream.generate(() -> new Thread(() -> spin((long) (seconds * 1e9)), "hog"))
            .limit((long) HOGS_PER_CORE * Runtime.getRuntime().availableProcessors())
            .toList();
    hogs.forEach(Thread::start);
    for (Thread hog : hogs) {
      hog.join();
    }
    return true;
  }

  private static void spin(long nanos) {
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
      Thread.onSpinWait();
    }
  }
}
