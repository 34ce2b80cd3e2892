package io.pcdbridge.scan.engine.request;

import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.engine.health.ChannelHealth;
import io.pcdbridge.scan.engine.health.DeviceHealth;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.Exchange;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.FailedTelegram;
import io.pcdbridge.scan.line.Line;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The requests to one device: retries, and the judgement of silence.
 *
 * <p>Silence may mean a dead device or an address that it ignores. So before a device is demoted
 * for a read that it has never answered, it is asked one that it has: the known-good read.
 */
public final class DeviceRequests {
  private final Line line;
  private final ChannelHealth channel;
  private final Device device;

  private final CounterSet counterSet;
  private final DeviceHealth health;
  private final CellCache cache;
  private final DeviceListener listener;
  private final SilenceBound bound;
  private final BusyReads busy;
  private final Deque<DeviceRead> retries = new ArrayDeque<>();

  /** Out of attempts, and waiting to learn whether the device is there at all. */
  private final List<DeviceRead> unanswered = new ArrayList<>();

  /** Null if it was the driver's probe. */
  private @Nullable Span lastAnswered;

  /** The error of the last wanted read in this silence. It tells more than that of a probe. */
  private @Nullable String unansweredRead;

  private long answers;
  private int inFlight;
  private int silencesInARow;

  private long heardAt;
  private boolean overtaken;
  private boolean askedForData;
  private boolean closed;

  public DeviceRequests(
      Line line,
      ChannelHealth channel,
      Device device,
      CounterSet counterSet,
      DeviceHealth health,
      CellCache cache,
      DeviceListener listener) {
    this.line = line;
    this.channel = channel;
    this.device = device;

    this.counterSet = counterSet;
    this.health = health;
    this.cache = cache;
    this.listener = listener;
    bound = new SilenceBound(line, listener::stale);
    busy = new BusyReads(line, this::afterPause);
  }

  public Line line() {
    return line;
  }

  public CellCache cache() {
    return cache;
  }

  /** How many reads it has served. */
  public long answers() {
    return answers;
  }

  /** Whether no read is under way, on the line or waiting to be sent again. */
  public boolean isAtRest() {
    return inFlight == 0 && !hasFollowUp() && busy.isEmpty();
  }

  /** Whether it has answered no read, and may not be probed. Then its silence proves nothing. */
  public boolean mayIgnoreAllReads() {
    return lastAnswered == null && !device.polled().isProbed();
  }

  public int inFlight() {
    return inFlight;
  }

  /** The number of the latest request. A snapshot with a higher one was asked for after now. */
  public long serial() {
    return line.sendings();
  }

  public long heardAt() {
    return heardAt;
  }

  public @Nullable Span lastAnswered() {
    return lastAnswered;
  }

  /** Whether it has been silent since it was last heard. Until that is settled, new work waits. */
  public boolean inDoubt() {
    return silencesInARow > 0;
  }

  /** Whether its requests must go one at a time, and only those that follow up on others. */
  public boolean needsQuiet() {
    return inDoubt() || overtaken;
  }

  /** A broadcast may change any cell, so no retry may take the reply to a request from before. */
  public void askAfresh() {
    retries.forEach(retry -> retry.exchange = null);
  }

  public boolean hasFollowUp() {
    return inDoubt() || !retries.isEmpty();
  }

  /** Sends the next retry, or the known-good read. */
  public void followUp() {
    DeviceRead retry = retries.peek();
    // A device with good values keeps its last attempt for the known-good read, so that it is
    // judged within the bound for silence.
    int attempts = line.rules().attempts();
    int before = health.state() == DeviceStatus.State.ONLINE ? Math.max(1, attempts - 1) : attempts;
    if (retry != null && (silencesInARow < before || isProof(retry))) {
      send(retries.remove());
    } else if (mayIgnoreAllReads()) {
      giveUp();
    } else if (health.state() != DeviceStatus.State.ONLINE
        || !channel.timeouts().renewsHungConnection()) {
      send(DeviceRead.knownGood(lastAnswered));
    }
  }

  public DeviceRead fetch(@Nullable Span span, Consumer<DeviceRead.End> done) {
    return new DeviceRead(span, line.rules().attempts(), done);
  }

  /** Sends a read at the device's next turn, ahead of its other reads. */
  public void enqueue(DeviceRead fetch) {
    if (closed || health.isDown()) {
      fetch.done.accept(new DeviceRead.Abandoned());
    } else {
      retries.add(fetch);
    }
  }

  /** The same, ahead of its retries too. */
  public void enqueueFirst(DeviceRead fetch) {
    if (closed || health.isDown()) {
      fetch.done.accept(new DeviceRead.Abandoned());
    } else {
      retries.addFirst(fetch);
    }
  }

  public void send(DeviceRead fetch) {
    Exchange exchange = fetch.exchange;
    if (exchange == null) {
      Span span = fetch.span;
      Telegram<?> telegram =
          FailedTelegram.unless(
              () -> span == null ? device.polled().probe() : device.polled().read(span));
      exchange =
          exchange(
              telegram, fetch.trial, () -> true, ending -> ended(fetch, telegram.timing(), ending));
      fetch.exchange = exchange;
      askedForData |= fetch.span != null;
    } else {
      counterSet.add(CounterSet.Count.RETRIES);
    }
    inFlight++;
    line.send(exchange);
  }

  /** Sends a write or a method's telegram, once. */
  public void command(
      Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<ExchangeResult> done) {
    inFlight++;
    line.send(exchange(telegram, false, stillWanted, done).asCommand());
  }

  /** A device that has only ever ignored the driver's probe gets a chance with a real read. */
  public boolean deservesAnotherTry() {
    return health.state() == DeviceStatus.State.SILENT && deservesRealRead();
  }

  public void close() {
    closed = true;
    abandon();
  }

  private Exchange exchange(
      Telegram<?> telegram, boolean trial, BooleanSupplier wanted, Consumer<ExchangeResult> done) {
    return new Exchange(
            telegram,
            device.station().behindGateway(),
            counterSet,
            () -> !closed && wanted.getAsBoolean(),
            ending -> {
              inFlight--;
              boolean expected = trial || health.isDown();
              channel.note(ending, expected);
              if (device.station().behindGateway()) {
                channel.timeouts().endedOnSubnet(ending, expected);
              }
              note(telegram, trial, ending);
              done.accept(ending);
              overtaken &= inFlight > 0 || !retries.isEmpty();
              listener.changed();
            })
        .with(device.name());
  }

  private void note(Telegram<?> telegram, boolean trial, ExchangeResult ending) {
    String silence = ending.silence();
    if (closed || health.state() == DeviceStatus.State.CUT_OFF) {
      return;
    }
    if (silence != null) {
      health.error(silence);
      if (!health.isDown() && bound.isAnotherSilence(ending, inDoubt()) && silencesInARow++ == 0) {
        bound.start(telegram.timing(), trial);
      }
    } else if (ending instanceof ExchangeResult.Replied replied) {
      if (replied.outcome() instanceof Outcome.Refused<?> refused) {
        counterSet.add(CounterSet.Count.REFUSALS);
        health.refused(telegram.meaning() + " was refused: " + refused.cause());
      }
      heard(replied.roundTripNanos());
    }
  }

  private void heard(long roundTrip) {
    boolean wasAway = health.state() != DeviceStatus.State.ONLINE;
    silencesInARow = 0;
    unansweredRead = null;
    bound.cancel();
    heardAt = line.loop().nanoTime();
    health.heard(line.loop().epochMillis(), roundTrip);
    if (wasAway) {
      listener.cameOnline();
    }
    while (!unanswered.isEmpty()) {
      DeviceRead ignored = unanswered.remove(0);
      ignored.done.accept(ignored.ignored());
    }
  }

  private void ended(DeviceRead fetch, Timing timing, ExchangeResult ending) {
    String silence = ending.silence();
    if (closed || health.isDown()) {
      fetch.done.accept(new DeviceRead.Abandoned());
    } else if (silence != null) {
      fetch.flaw = ending.flaw();
      unansweredRead = fetch.span == null || fetch.knownGood ? unansweredRead : silence;
      unanswered(fetch);
      fetch.onFailure.failed(false, bound.timeLeft(timing));
    } else if (ending instanceof ExchangeResult.Replied replied) {
      if (replied.outcome() instanceof Outcome.Refused) {
        fetch.onFailure.failed(true, bound.timeLeft(timing));
      }
      replied(fetch, timing, replied);
    } else if (ending instanceof ExchangeResult.Faulty faulty) {
      health.error(faulty.cause());
      fetch.done.accept(new DeviceRead.Refused(Refusal.FAULT, faulty.cause()));
    } else {
      retries.addFirst(fetch);
    }
  }

  private void replied(DeviceRead fetch, Timing timing, ExchangeResult.Replied reply) {
    if (fetch.span == null || reply.outcome() instanceof Outcome.Answer) {
      lastAnswered = fetch.span;
    }
    if (Objects.equals(fetch.span, lastAnswered)) {
      health.repliedToKnownGoodRead(reply.outcome());
    }
    DeviceRead.End end = fetch.endBy(reply, device.rules().singleValues());
    answers += end instanceof DeviceRead.Answered ? 1 : 0;
    if (end instanceof DeviceRead.Answered answered && answered.snapshot() != null) {
      answered(fetch, answered.snapshot());
    } else if (!(end instanceof DeviceRead.Refused refused
        && refused.mayPass()
        && busy.postpone(fetch, timing))) {
      fetch.done.accept(end);
    }
  }

  private void afterPause(DeviceRead fetch) {
    counterSet.add(CounterSet.Count.RETRIES);
    retries.add(fetch);
    listener.changed();
  }

  /** A reply that may be older than what is known already is dropped, and asked for again. */
  private void answered(DeviceRead fetch, CellSnapshot snapshot) {
    if (cache.hasOvertaken(snapshot)) {
      overtaken = true;
      fetch.exchange = null;
      retries.addFirst(fetch);
    } else {
      busy.answered(snapshot.span());
      listener.replied(snapshot, fetch.scanInterval);
      fetch.done.accept(new DeviceRead.Answered(snapshot));
    }
  }

  private void unanswered(DeviceRead fetch) {
    if (fetch.trial) {
      fetch.done.accept(fetch.ignored());
      return;
    }
    boolean dead = silencesInARow >= line.rules().attempts() && isProof(fetch);
    if (--fetch.attemptsLeft <= 0) {
      unanswered.add(fetch);
    } else if (retries.stream().anyMatch(waiting -> waiting.trial)) {
      // These confirm values, and must not wait for another timeout.
      retries.addLast(fetch);
    } else {
      retries.addFirst(fetch);
    }
    if (dead) {
      giveUp();
    }
  }

  /** Takes the device for silent, and asks no further. */
  public void giveUp() {
    if (unansweredRead != null) {
      health.error(unansweredRead);
    } else if (deservesRealRead()) {
      health.advise(device.polled().probeAdvice());
    }
    abandon();
    if (!deservesRealRead() || !listener.wantsData()) {
      health.silent();
      listener.wentOffline();
    }
  }

  private boolean deservesRealRead() {
    return device.polled().isProbed() && !askedForData && !health.everHeard();
  }

  /**
   * Only a read that has been answered just so: a device may ignore part of what it serves whole.
   */
  private boolean isProof(DeviceRead fetch) {
    CellSnapshot held = fetch.span == null ? null : cache.holding(fetch.span);
    return fetch.knownGood
        || mayIgnoreAllReads()
        || Objects.equals(fetch.span, lastAnswered)
        || (held != null && held.span().equals(fetch.span));
  }

  /** Ends the reads that wait for a retry, or to learn whether the device is there. */
  public void abandon() {
    List<DeviceRead> abandoned = new ArrayList<>(retries);
    abandoned.addAll(unanswered);
    abandoned.addAll(busy.clear());
    retries.clear();
    unanswered.clear();
    silencesInARow = 0;
    unansweredRead = null;
    overtaken = false;
    bound.cancel();
    abandoned.forEach(fetch -> fetch.done.accept(new DeviceRead.Abandoned()));
  }
}
