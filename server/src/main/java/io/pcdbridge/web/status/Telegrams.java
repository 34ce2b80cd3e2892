package io.pcdbridge.web.status;

import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.Watch;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** The last telegrams of the channels that somebody is looking at. The others are not traced. */
public final class Telegrams {
  private static final int KEPT = 200;

  /**
   * One frame.
   *
   * @param number counts from 1 since the tracing began
   */
  public record Telegram(long number, Instant time, boolean sent, String bytes, String meaning) {}

  private final LivePlant plant;
  private final Leases<LiveChannel, RecentTraffic> traced = new Leases<>();

  public Telegrams(LivePlant plant) {
    this.plant = plant;
  }

  /** Newest first, since the first call of a series. Empty if there is no such channel. */
  public Optional<List<Telegram>> last(String channel) {
    return last(
        channel,
        (number, trace) ->
            new Telegram(
                number,
                Instant.ofEpochMilli(trace.epochMillis()),
                trace.sent(),
                DisplayedValue.hex(trace.bytes()),
                trace.meaning()));
  }

  /** The same in another form, which is made from each frame's number and trace. */
  public synchronized <T> Optional<List<T>> last(String channel, BiFunction<Long, Trace, T> form) {
    return plant.channels().stream()
        .filter(each -> each.config().name().equals(channel))
        .findAny()
        .map(found -> traced.renew(found, RecentTraffic::new).last(form));
  }

  /** To be called once a second. */
  public synchronized void age() {
    traced.age();
  }

  private static final class RecentTraffic implements Watch {
    private final Deque<Trace> traces = new ArrayDeque<>();
    private final Watch watch;
    private long count;

    RecentTraffic(LiveChannel channel) {
      watch = channel.trace(this::add);
    }

    /** Formats outside the lock, for which the channel's thread must not wait. */
    <T> List<T> last(BiFunction<Long, Trace, T> form) {
      List<Trace> copy;
      long number;
      synchronized (this) {
        copy = List.copyOf(traces);
        number = count;
      }
      List<T> last = new ArrayList<>();
      for (Trace trace : copy) {
        last.add(form.apply(number--, trace));
      }
      return last;
    }

    @Override
    public void close() {
      watch.close();
    }

    private synchronized void add(Trace trace) {
      count++;
      traces.addFirst(trace);
      if (traces.size() > KEPT) {
        traces.removeLast();
      }
    }
  }
}
