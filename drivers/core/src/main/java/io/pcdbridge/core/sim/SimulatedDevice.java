package io.pcdbridge.core.sim;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory and the quirks of one simulated device, whatever protocol reaches it. Cells are zero
 * until set. Safe to use from any thread.
 */
public final class SimulatedDevice {
  /** What the device does with a request. */
  public enum Verdict {
    ACCEPT,
    /** A NAK, or the exception for a wrong address. */
    REFUSE,
    /** The exception for a missing function, where the protocol has one. */
    UNSUPPORTED,
    /** The device reports a fault of its own. */
    FAIL,
    IGNORE
  }

  /** Decides on a request. Commands that read no memory count as reads of their own area. */
  public interface Rule {
    Verdict judge(Span span, boolean write);
  }

  /** Is called for each request that was carried out, before its reply is sent. */
  public interface Observer {
    void served(Span span, int[] cells, boolean write);
  }

  private final Map<Area, int[]> memory = new HashMap<>();
  private final Map<Area, Integer> ends = new HashMap<>();
  private final List<Observer> observers = new CopyOnWriteArrayList<>();
  private final AtomicLong requests = new AtomicLong();
  private volatile Rule rule = (span, write) -> Verdict.ACCEPT;
  private volatile Duration delay = Duration.ZERO;

  public synchronized int[] get(Span span) {
    int[] area = memory.get(span.area());
    return area == null || span.start() >= area.length
        ? new int[span.count()]
        : Arrays.copyOfRange(area, span.start(), span.end());
  }

  /** Changes memory as the device's own program would. */
  public synchronized void set(Area area, int start, int... cells) {
    int end = new Span(area, start, cells.length).end();
    int[] held = memory.getOrDefault(area, new int[0]);
    if (held.length < end) {
      held = Arrays.copyOf(held, Math.min(area.size(), Math.max(end, 2 * held.length)));
      memory.put(area, held);
    }
    System.arraycopy(cells, 0, held, start, cells.length);
    ends.merge(area, end, Math::max);
  }

  /** The cells of an area, up to the last one that has been set. */
  public synchronized int[] used(Area area) {
    return Arrays.copyOf(memory.getOrDefault(area, new int[0]), ends.getOrDefault(area, 0));
  }

  public void setRule(Rule rule) {
    this.rule = rule;
  }

  /** The time from the end of a request to the start of its reply. */
  public void setDelay(Duration delay) {
    this.delay = delay;
  }

  public Duration delay() {
    return delay;
  }

  public void observe(Observer observer) {
    observers.add(observer);
  }

  /** How many requests have reached the device, answered or not. */
  public long requests() {
    return requests.get();
  }

  /** A slave calls this once for each request, and reads or writes only if it is accepted. */
  public Verdict judge(Span span, boolean write) {
    requests.incrementAndGet();
    return rule.judge(span, write);
  }

  /** Carries out a master's read. */
  public int[] read(Span span) {
    int[] cells = get(span);
    observers.forEach(observer -> observer.served(span, cells, false));
    return cells;
  }

  /** Carries out a master's write. */
  public void write(Span span, int[] cells) {
    set(span.area(), span.start(), cells);
    observers.forEach(observer -> observer.served(span, cells, true));
  }
}
