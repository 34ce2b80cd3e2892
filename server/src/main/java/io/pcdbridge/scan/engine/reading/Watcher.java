package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.engine.request.CellCache;
import io.pcdbridge.scan.engine.request.CellSnapshot;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's interest in one tag, and what it has been told. There may be a million. */
public final class Watcher implements Watch {
  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);

  /** Who is interested. */
  public enum Kind {
    CLIENT,
    /** A client that wants each sample, changed or not. */
    EVERY_SAMPLE,
    /** Someone who is only looking, and must not be in the clients' way. */
    BACKGROUND,
    /** The device's supervision, which may be told things on the loop only. */
    SUPERVISION
  }

  /**
   * What all the watchers of one kind share on a device.
   *
   * @param muted true while samples from the loop are dropped, because it was held up or retired
   */
  public record Group(Kind kind, ProgramState program, BooleanSupplier muted, Runnable onClose) {}

  /** A failed read, whose values turn Bad unless another read confirms them in time. */
  static final class Doubt {
    private final Span read;
    private final BitSet confirmed = new BitSet();

    Doubt(Span read) {
      this.read = read;
    }

    /**
     * Notes a reply, and says whether the cells that an array shares with the read are confirmed
     * now.
     */
    boolean confirms(Span reply, int start, int end) {
      if (reply.overlaps(read)) {
        confirmed.set(Math.max(0, reply.start() - read.start()), reply.end() - read.start());
      }
      return read.start() + confirmed.nextClearBit(Math.max(0, start - read.start()))
          >= Math.min(end, read.end());
    }
  }

  final Tag tag;
  final int start;
  final int end;
  final long interval;
  private final Consumer<Sample> listener;
  private final Group group;
  private volatile boolean closed;

  /** Whether its cells have changed since it was last told their value. */
  boolean behind = true;

  /**
   * Whether it is left out of the polls, so that a value from another read could not be kept up.
   */
  boolean refused;

  @Nullable ArrayAssembler assembly;
  @Nullable Doubt doubt;
  private volatile Quality told = Quality.WAITING_FOR_INITIAL_DATA;
  private long toldAt;
  private boolean outdated;

  public Watcher(Tag tag, long interval, Consumer<Sample> listener, Group group) {
    this.tag = tag;
    this.start = tag.start();
    this.end = start + tag.codec().cells();
    this.interval = interval;
    this.listener = listener;
    this.group = group;
  }

  @Override
  public void close() {
    closed = true;
    group.onClose.run();
  }

  public Tag tag() {
    return tag;
  }

  public boolean isClosed() {
    return closed;
  }

  /** From any thread: the Bad quality that a client was last told, if that stands for a fault. */
  public @Nullable Quality faultTold() {
    Quality last = told;
    return last.isFault() && !closed && !isBackground() && group.kind != Kind.SUPERVISION
        ? last
        : null;
  }

  /** From any thread: the quality that the listener was last told. */
  public Quality told() {
    return told;
  }

  boolean isBackground() {
    return group.kind == Kind.BACKGROUND;
  }

  boolean wantsEverySample() {
    return group.kind == Kind.EVERY_SAMPLE;
  }

  boolean isNew() {
    return told == Quality.WAITING_FOR_INITIAL_DATA;
  }

  /** Whether what it was last told came from the device's cells, and so can go stale. */
  boolean hasReading() {
    Quality last = told;
    return last == Quality.GOOD
        || last == Quality.LAST_USABLE_VALUE
        || last == Quality.SENSOR_FAILURE;
  }

  /**
   * Tells it of a reply, unless its own interval forbids that yet.
   *
   * @param scanInterval how often this reply is repeated; 0 if that is not known
   */
  void offer(CellSnapshot reply, long scanInterval) {
    // A reply to a request sent before the value turned Bad must not make it Good.
    if (refused || (!hasReading() && !isNew() && reply.nanos() - toldAt < 0)) {
      return;
    }
    CellSnapshot whole = assembly == null ? reply : assembly.offer(reply);
    // Another read may have put the change in the cache before this array's own read saw it.
    behind |= assembly != null && assembly.takeChange();
    boolean served = whole != null && whole.serves(start, end);
    if (doubt != null
        && (served || (assembly != null && doubt.confirms(reply.span(), start, end)))) {
      doubt = null;
    }
    if (!behind || whole == null || !served) {
      return;
    }
    // Half a scan of slack, or jitter would make it skip every other turn.
    boolean due = scanInterval >= interval || whole.nanos() - toldAt >= interval - scanInterval / 2;
    if (due || isAwaiting()) {
      outdated = false;
      behind = false;
      toldAt = whole.nanos();
      tell(group.program.judge(tag, whole.sample(tag)));
    }
  }

  boolean isDoubted() {
    return doubt != null;
  }

  /** Whether a poll should be made for it now. */
  boolean needsRead() {
    return !refused && (doubt != null || isAwaiting());
  }

  /** Tells its value again: from memory if that has it, or else with the next reply. */
  public void republish(CellCache cache) {
    if (hasReading()) {
      behind = true;
      outdated = true;
      CellSnapshot held = assembly == null && doubt == null ? cache.holding(tag.span()) : null;
      if (held != null) {
        offer(held, 0);
      }
    }
  }

  /** How long until its interval lets it hear of a change. */
  long dueIn(long now) {
    return toldAt + interval - now;
  }

  void fail(Quality quality, long now, long epochMillis) {
    behind = true;
    doubt = null;
    if (assembly != null) {
      assembly.restart();
    }
    if (told != quality) {
      toldAt = now;
      tell(new Sample(null, quality, epochMillis));
    }
  }

  /** From any thread, while it is muted: turns its value Bad. */
  public void withdraw(long epochMillis) {
    if (hasReading() && group.kind != Kind.SUPERVISION) {
      call(new Sample(null, Quality.NO_COMMUNICATION, epochMillis));
    }
  }

  /** From any thread, once it can get no more values: says so, whatever it was told before. */
  public void standBy(long epochMillis) {
    if (told != Quality.NO_COMMUNICATION && group.kind != Kind.SUPERVISION) {
      told = Quality.NO_COMMUNICATION;
      call(new Sample(null, Quality.NO_COMMUNICATION, epochMillis));
    }
  }

  /** After it was muted: there is no knowing what it has heard, so it is told again. */
  void unmute(long now, long epochMillis) {
    behind = true;
    if (!isNew()) {
      told = Quality.WAITING_FOR_INITIAL_DATA;
      fail(Quality.NO_COMMUNICATION, now, epochMillis);
    }
  }

  /** Whether it needs the next reply, whatever its interval. */
  private boolean isAwaiting() {
    return outdated || !hasReading();
  }

  private void tell(Sample sample) {
    if (!group.muted.getAsBoolean()) {
      told = sample.quality();
      call(sample);
    }
  }

  private void call(Sample sample) {
    try {
      if (!closed) {
        listener.accept(sample);
      }
    } catch (RuntimeException | Error e) {
      LOG.error("A listener of {} failed", tag.name(), e);
    }
  }
}
