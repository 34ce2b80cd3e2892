package io.pcdbridge.bench.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** One measure's surroundings: how long it may take, where its files go, and its figures. */
public final class BenchRun implements AutoCloseable {
  public static final Path ROOT = Path.of(System.getProperty("bench.root", "."));

  private final boolean brief;
  private final Path directory;
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private boolean missed;

  /** A brief run shows that the measure works, and judges no speed. */
  public BenchRun(boolean brief, Path directory) {
    this.brief = brief;
    this.directory = directory;
  }

  public <T> T size(T full, T inBrief) {
    return brief ? inBrief : full;
  }

  /** For servers and devices that are to end sooner. Targets are judged by the whole. */
  public BenchRun part() {
    return new BenchRun(brief, directory);
  }

  public Path directory() {
    return directory;
  }

  public Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  /** Closes it when the measure ends, however that is. */
  public synchronized <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  public void figure(String what, String value) {
    print(what, value, "");
  }

  public void target(String what, String value, String target, boolean met) {
    missed |= !met && !brief;
    print(what, value, target + (brief ? "" : met ? ": met" : ": MISSED"));
  }

  public boolean missedATarget() {
    return missed;
  }

  /** For what must hold at any speed. */
  public static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  public static void sleep(double seconds) throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep((long) (seconds * 1e9));
  }

  public static void waitFor(String what, int seconds, Callable<Boolean> done) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    while (!done.call()) {
      require(System.nanoTime() < deadline, "waited " + seconds + " s in vain for " + what);
      sleep(0.05);
    }
  }

  public static double millisSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e6;
  }

  @Override
  public synchronized void close() throws Exception {
    while (!owned.isEmpty()) {
      owned.pop().close();
    }
  }

  private static void print(String what, String value, String target) {
    System.out.println("  %-48s %-40s %s".formatted(what, value, target).stripTrailing());
  }
}
