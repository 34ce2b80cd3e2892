package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.line.Ending;
import io.pcdbridge.scan.line.Exchange;
import io.pcdbridge.scan.line.Line;
import io.pcdbridge.scan.line.Sending;
import io.pcdbridge.scan.line.Tally;
import io.pcdbridge.scan.line.Unmade;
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
 * for a read that it has never answered, it is asked one that it has: the witness.
 */
final class Dialogue {
  /** The rest of the device. */
  interface Listener {
    void replied(Snapshot snapshot, long scanInterval);

    /** The first reply after the start or an absence. */
    void cameOnline();

    /** It is demoted. All that waits for it must fail. */
    void wentOffline();

    /** It has been silent for so long that no value may be shown as good. */
    void stale();

    boolean wantsData();

    void changed();
  }

  private final Line line;
  private final ChannelHealth channel;
  private final Device device;
  private final boolean exact;
  private final Tally tally;
  private final Health health;
  private final Image image;
  private final Listener listener;
  private final Deque<Fetch> retries = new ArrayDeque<>();

  /** Out of attempts, and waiting to learn whether the device is there at all. */
  private final List<Fetch> unanswered = new ArrayList<>();

  /** Null if it was the driver's probe. */
  private @Nullable Span lastAnswered;

  private Loop.Timer staleness = Loop.Timer.NONE;
  private int inFlight;
  private int silencesInARow;

  private long heardAt;
  private boolean overtaken;
  private boolean askedForData;
  private boolean closed;

  Dialogue(
      Line line,
      ChannelHealth channel,
      Device device,
      Tally tally,
      Health health,
      Image image,
      Listener listener) {
    this.line = line;
    this.channel = channel;
    this.device = device;
    this.exact = device.rules().singleValues();
    this.tally = tally;
    this.health = health;
    this.image = image;
    this.listener = listener;
  }

  Line line() {
    return line;
  }

  Image image() {
    return image;
  }

  int inFlight() {
    return inFlight;
  }

  /** The number of the latest request. A snapshot with a higher one was asked for after now. */
  long serial() {
    return line.sendings();
  }

  long heardAt() {
    return heardAt;
  }

  @Nullable Span lastAnswered() {
    return lastAnswered;
  }

  /** Whether it has been silent since it was last heard. Until that is settled, new work waits. */
  boolean inDoubt() {
    return silencesInARow > 0;
  }

  /** Whether its requests must go one at a time, and only those that follow up on others. */
  boolean needsQuiet() {
    return inDoubt() || overtaken;
  }

  /** A broadcast may change any cell, so no retry may take the reply to a request from before. */
  void askAfresh() {
    retries.forEach(retry -> retry.exchange = null);
  }

  boolean hasFollowUp() {
    return inDoubt() || !retries.isEmpty();
  }

  /** Sends the next retry, or the witness. */
  void followUp() {
    Fetch retry = retries.peek();
    // A device with good values keeps its last attempt for the witness, so that they end in time.
    int attempts = line.rules().attempts();
    int before = health.state() == DeviceStatus.State.ONLINE ? Math.max(1, attempts - 1) : attempts;
    if (retry == null || (silencesInARow >= before && !isProof(retry))) {
      send(
          witness(
              retry == null || retry.knownGoodPart == null ? lastAnswered : retry.knownGoodPart));
    } else {
      send(retries.remove());
    }
  }

  Fetch fetch(@Nullable Span span, Consumer<Fetch.End> done) {
    return new Fetch(span, line.rules().attempts(), done);
  }

  /** One attempt at the read that is most likely to be answered. */
  private static Fetch witness(@Nullable Span span) {
    var witness = new Fetch(span, 1, end -> {});
    witness.witness = true;
    return witness;
  }

  /** Sends a read at the device's next turn, ahead of its other reads. */
  void enqueue(Fetch fetch) {
    if (closed || health.isDown()) {
      fetch.done.accept(new Fetch.Abandoned());
    } else {
      retries.add(fetch);
    }
  }

  void send(Fetch fetch) {
    Exchange exchange = fetch.exchange;
    if (exchange == null) {
      Span span = fetch.span;
      Telegram<?> telegram =
          Unmade.unless(() -> span == null ? device.polled().probe() : device.polled().read(span));
      exchange =
          exchange(
              telegram, fetch.trial, () -> true, ending -> ended(fetch, telegram.timing(), ending));
      fetch.exchange = exchange;

      askedForData |= fetch.span != null;
    } else {
      tally.add(Tally.Count.RETRIES);
    }
    inFlight++;
    line.send(exchange.as(health.isDown() ? Exchange.Purpose.PROBE : Exchange.Purpose.READ));
  }

  /** Sends a write or a method's telegram, once. */
  void command(Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<Ending> done) {
    inFlight++;
    line.send(exchange(telegram, false, stillWanted, done).as(Exchange.Purpose.COMMAND));
  }

  /** A device that has only ever ignored the driver's probe gets a chance with a real read. */
  boolean deservesAnotherTry() {
    return health.state() == DeviceStatus.State.SILENT && deservesRealRead();
  }

  void close() {
    closed = true;
    abandon();
  }

  private Exchange exchange(
      Telegram<?> telegram, boolean trial, BooleanSupplier wanted, Consumer<Ending> done) {
    return new Exchange(
        telegram,
        device.station().behindGateway(),
        tally,
        () -> !closed && wanted.getAsBoolean(),
        ending -> {
          inFlight--;
          boolean expected = trial || health.isDown();
          channel.note(ending, expected);
          if (device.station().behindGateway()) {
            channel.timeouts().endedOnSubnet(ending, expected);
          }
          // With a single attempt, the device would get no chance to show that it is there.
          if (!trial || line.rules().attempts() > 1 || ending.silence() == null) {
            note(telegram, ending);
          }
          done.accept(ending);
          overtaken &= inFlight > 0 || !retries.isEmpty();
          listener.changed();
        });
  }

  private void note(Telegram<?> telegram, Ending ending) {
    String silence = ending.silence();
    if (closed || health.state() == DeviceStatus.State.CUT_OFF) {
      return;
    }
    if (silence != null) {
      health.error(silence);
      if (!health.isDown() && silencesInARow++ == 0) {
        boundStaleness(telegram.timing());
      }
    } else if (ending instanceof Ending.Replied replied) {
      if (replied.outcome() instanceof Outcome.Refused<?> refused) {
        tally.add(Tally.Count.REFUSALS);
        health.refused(telegram.meaning() + " was refused: " + refused.cause());
      }
      heard(replied.roundTripNanos());
    }
  }

  /** However long the verdict has to wait for the line, values do not stay good past this. */
  private void boundStaleness(Timing timing) {
    staleness = line.loop().schedule(timeLeft(timing), listener::stale);
  }

  /** What is left of the bound for silence when the first attempt has failed. */
  private long timeLeft(Timing timing) {
    return (2L * line.rules().attempts() - 1) * timing.timeout();
  }

  private void heard(long roundTrip) {
    boolean wasAway = health.state() != DeviceStatus.State.ONLINE;
    silencesInARow = 0;
    staleness.cancel();
    heardAt = line.loop().nanoTime();
    health.heard(line.loop().epochMillis(), roundTrip);
    if (wasAway) {
      listener.cameOnline();
    }
    while (!unanswered.isEmpty()) {
      Fetch ignored = unanswered.remove(0);
      ignored.done.accept(new Fetch.Ignored(ignored.cause));
    }
  }

  private void ended(Fetch fetch, Timing timing, Ending ending) {
    String silence = ending.silence();
    if (closed || health.isDown()) {
      fetch.done.accept(new Fetch.Abandoned());
    } else if (silence != null) {
      fetch.cause = silence;
      fetch.onFailure.failed(false, timeLeft(timing));
      unanswered(fetch);
    } else if (ending instanceof Ending.Replied replied) {
      if (replied.outcome() instanceof Outcome.Refused) {
        fetch.onFailure.failed(true, timeLeft(timing));
      }
      replied(fetch, replied);
    } else if (ending instanceof Ending.Faulty faulty) {
      health.error(faulty.cause());
      fetch.done.accept(new Fetch.Refused(Refusal.FAULT, faulty.cause()));
    } else {
      retries.addFirst(fetch);
    }
  }

  private void replied(Fetch fetch, Ending.Replied reply) {
    Outcome<?> outcome = reply.outcome();
    if (fetch.span == null || outcome instanceof Outcome.Answer) {
      lastAnswered = fetch.span;
    }
    if (outcome instanceof Outcome.Refused<?> refused) {
      boolean passing = refused.refusal() == Refusal.BUSY || refused.refusal() == Refusal.UNDECIDED;
      if (passing && --fetch.attemptsLeft > 0) {
        retries.add(fetch);
      } else {
        fetch.done.accept(new Fetch.Refused(refused.refusal(), refused.cause()));
      }
    } else if (fetch.span == null) {
      fetch.done.accept(new Fetch.Answered(null));
    } else if (((Outcome.Answer<?>) outcome).value() instanceof int[] cells
        && cells.length == fetch.span.count()) {
      Sending first = reply.first();
      answered(
          fetch,
          new Snapshot(
              fetch.span,
              cells,
              exact,
              first.number(),
              reply.last().number(),
              first.nanos(),
              first.epochMillis()));
    } else {
      fetch.done.accept(
          new Fetch.Refused(Refusal.FAULT, "the driver gave the wrong number of cells"));
    }
  }

  /** A reply that may be older than what is known already is dropped, and asked for again. */
  private void answered(Fetch fetch, Snapshot snapshot) {
    if (image.hasOvertaken(snapshot)) {
      overtaken = true;
      fetch.exchange = null;
      retries.addFirst(fetch);
    } else {
      listener.replied(snapshot, fetch.scanInterval);
      fetch.done.accept(new Fetch.Answered(snapshot));
    }
  }

  private void unanswered(Fetch fetch) {
    if (fetch.trial) {
      fetch.done.accept(new Fetch.Ignored(fetch.cause));
      return;
    }
    boolean dead = silencesInARow >= line.rules().attempts() && isProof(fetch);
    if (--fetch.attemptsLeft > 0) {
      retries.addFirst(fetch);
    } else {
      unanswered.add(fetch);
    }
    if (dead) {
      abandon();
      if (!deservesRealRead() || !listener.wantsData()) {
        health.silent();
        listener.wentOffline();
      }
    }
  }

  private boolean deservesRealRead() {
    return !askedForData && !health.everHeard();
  }

  private boolean isProof(Fetch fetch) {
    return fetch.witness
        || Objects.equals(fetch.span, lastAnswered)
        || (fetch.span != null && image.holding(fetch.span) != null);
  }

  /** Ends the reads that wait for a retry or a verdict. */
  void abandon() {
    List<Fetch> abandoned = new ArrayList<>(retries);
    abandoned.addAll(unanswered);
    retries.clear();
    unanswered.clear();
    silencesInARow = 0;
    overtaken = false;
    staleness.cancel();
    abandoned.forEach(fetch -> fetch.done.accept(new Fetch.Abandoned()));
  }
}
