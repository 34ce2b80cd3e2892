package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.LinkTurns;
import io.pcdbridge.scan.line.LinkTurns.Side;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Chooses which of a channel's two links is in use.
 *
 * <p>That a link opens proves little. So the channel goes to the other link only after a station
 * has answered a read there: any station if the link in use has failed, and all of them, for a
 * while, if it is only to go back to the first. No client's request is spent on finding out.
 */
final class LinkSwitch {
  /** The rest of the channel, which knows only the link in use. */
  interface Listener {
    /** {@code shown} is what the state means for requests: they wait while the other is tried. */
    void linkChanged(Link.State state, Link.State shown, String cause);

    /** The fault is that of the link that was left; empty if it has none. */
    void linkReplaced(KnownLink link, String fault);

    /** The line has been held for so long: for a test while it worked, or after it had failed. */
    void paused(long nanos, boolean working);
  }

  /** As long as a link may take to open. */
  private static final long LONGEST_WAIT = Duration.ofSeconds(10).toNanos();

  private static final long NEXT_LOOK = Duration.ofMillis(37).toNanos();

  /** After a test the line is left to the channel for so many times as long. */
  private static final int REST = 2;

  private static final int REST_AFTER_FAILURE = 9;

  private final Loop loop;
  private final LinkTurns turns;
  private final Listener listener;
  private final StationSilence silence;
  private final LinkTests tests;
  private final Failback failback;
  private final LinkReports reports;
  private final Backoff backoff = new Backoff();
  private final List<ConnectDelay> delays = new ArrayList<>();

  private KnownLink inUse;
  private KnownLink unused;
  private Loop.Timer timer = Loop.Timer.NONE;
  private Loop.Timer waiting = Loop.Timer.NONE;
  private boolean requestsWait;
  private boolean holding;
  private boolean stopped;
  private long heldAt;
  private boolean heldAfterFailure;

  // While the link in use works: when the other is tested next, and not before when.
  private long testAt;
  private long restUntil;

  // While it has failed: how often the other was tried in vain, and when it is tried next.
  private int searches;
  private long searchAt;

  LinkSwitch(
      Channel channel,
      Loop loop,
      LinkTurns turns,
      Collection<? extends MonitoredDevice> devices,
      EventPublisher events,
      Listener listener) {
    this.loop = loop;
    this.turns = turns;
    this.listener = listener;
    inUse = new KnownLink(Side.FIRST, channel.onFirstLink());
    unused = new KnownLink(Side.BACKUP, channel.onBackupLink().orElseThrow());
    silence = new StationSilence(loop, channel.rules().attempts(), devices);
    tests = new LinkTests(loop, turns, channel.rules().attempts(), devices);
    failback = new Failback(channel.rules().backup().orElseThrow());
    reports = new LinkReports(channel.name(), events);
  }

  /** From any thread. */
  BackupStatus status() {
    return reports.status();
  }

  /** Both stay open, so that a fault of the unused one shows, and a change costs no time. */
  void open(Link.Listener channel, BooleanSupplier isOpen) {
    restUntil = loop.nanoTime();
    testSoon();
    for (KnownLink link : List.of(inUse, unused)) {
      var delay =
          new ConnectDelay(loop, link.channel, (state, cause) -> changed(link, state, cause));
      delays.add(delay);
      turns.open(link.side, new Input(turns, link.side, delay, channel, isOpen));
    }
  }

  /** Learns from the end of an exchange on the link in use. */
  void note(ExchangeResult ending) {
    if (silence.note(ending)) {
      // The device has yet to judge it.
      loop.execute(this::review);
    }
  }

  /** Begins nothing more. The line turns idle once another channel may have the wire. */
  void stop() {
    stopped = true;
    timer.cancel();
    waiting.cancel();
    if (!holding && inUse.side == Side.BACKUP) {
      hold(turns::end);
    }
  }

  void close() {
    stopped = true;
    timer.cancel();
    waiting.cancel();
    delays.forEach(ConnectDelay::cancel);
  }

  private void changed(KnownLink link, Link.State state, String cause) {
    boolean wasDown = link.isDown();
    link.changed(state, cause);
    if (link.side != inUse.side) {
      turns.unusedLinkChanged(state);
      if (wasDown && !link.isDown()) {
        testAt = loop.nanoTime() + Math.max(0, restUntil - loop.nanoTime());
      }
    } else if (link.isDown() && (requestsWait || (!wasDown && isWorthWaitingFor()))) {
      if (!requestsWait) {
        requestsWait = true;
        waiting = loop.schedule(LONGEST_WAIT, this::stopWaiting);
      }
      listener.linkChanged(state, Link.State.OPENING, cause);
    } else {
      endWait();
      listener.linkChanged(state, state, cause);
    }
    review();
  }

  private boolean isWorthWaitingFor() {
    return !stopped && searches == 0 && unused.fault().isEmpty();
  }

  private void stopWaiting() {
    if (requestsWait) {
      endWait();
      listener.linkChanged(Link.State.DOWN, Link.State.DOWN, inUse.stateCause());
    }
  }

  private void endWait() {
    requestsWait = false;
    waiting.cancel();
  }

  private boolean hasFailed() {
    return inUse.isDown() || silence.isTotal();
  }

  private void review() {
    if (stopped) {
      return;
    }
    boolean failed = hasFailed();
    if (!failed && !holding) {
      searches = 0;
      backoff.reset();
    }
    boolean tested = failback.interval(unused).isPresent() && tests.arePossible();
    if (!tested && unused.isReady() && unused.wasOnlyDown()) {
      unused.startOver("");
    }
    reports.unused(unused, failed && searches > 0);
    if (unused.isDown()) {
      stopWaiting();
    }
    timer.cancel();
    if (holding || !unused.isReady()) {
      return;
    }
    long wait = (failed ? searchAt : testAt) - loop.nanoTime();
    if (failed && (searches == 0 || wait <= 0)) {
      hold(this::escape);
    } else if (wait > 0 || !tested) {
      timer = loop.schedule(wait > 0 ? wait : Backoff.LONGEST, this::review);
    } else if (mustYield()) {
      timer = loop.schedule(NEXT_LOOK, this::review);
    } else {
      hold(this::test);
    }
  }

  private boolean mustYield() {
    return loop.nanoTime() - testAt < Backoff.LONGEST && tests.wouldDisturb();
  }

  private void hold(Runnable then) {
    holding = true;
    heldAt = loop.nanoTime();
    heldAfterFailure = hasFailed();
    turns.hold(then);
  }

  /** The link in use has failed. */
  private void escape() {
    if (stopped || !hasFailed()) {
      stay();
    } else if (unused.dialsUp() || !tests.arePossible()) {
      goOver(fault());
    } else {
      tests.search(unused, searches == 0, found -> found.ifPresentOrElse(this::found, this::lost));
    }
  }

  private void found(LinkTests.Test test) {
    unused.answered(test.station(), loop.nanoTime());
    if (inUse.isDown() || (searches == 0 && silence.areAllOffline())) {
      goOver(fault());
      return;
    }
    // A station that has just been switched on again answers on whichever link asks first.
    tests.send(
        inUse,
        test,
        ending -> {
          silence.note(ending);
          if (LinkTests.isAnswer(ending)) {
            test.station().probeSoon();
            stay();
          } else {
            goOver(fault());
          }
        });
  }

  private void lost() {
    searches = Math.min(searches + 1, Short.MAX_VALUE);
    stopWaiting();
    resume(
        inUse,
        () -> {
          searchAt = loop.nanoTime() + backoff.next();
          // The link in use may be back by now, and its polls have waited long enough.
          planNextTest();
        });
  }

  /** The link in use works. */
  private void test() {
    if (stopped || mustYield()) {
      stay();
    } else if (!tests.online().isEmpty()) {
      tests.round(unused, this::tested);
    } else if (unused.side == Side.FIRST) {
      // As behind a modem that has hung up: no station is known to be there, so any one will do.
      tests.searchForPass(
          unused,
          found -> {
            found.ifPresentOrElse(
                test -> unused.answered(test.station(), loop.nanoTime()),
                () -> unused.startOver(unused.fault()));
            tested();
          });
    } else {
      resume(inUse, this::testSoon);
    }
  }

  private void tested() {
    long now = loop.nanoTime();
    Optional<Long> needed = failback.soundFor().filter(any -> unused.side == Side.FIRST);
    if (needed.isPresent() && unused.isSoundFor(needed.get(), tests.online(), now)) {
      failback.returned(now);
      goOver("");
    } else {
      resume(inUse, this::planNextTest);
    }
  }

  private void planNextTest() {
    long now = loop.nanoTime();
    long rest = (now - heldAt) * (unused.hasAnswered() ? REST : REST_AFTER_FAILURE);
    // A host that stood still must not put the next test off for hours.
    restUntil = now + Math.min(rest, Failback.LONGEST_WITH_FAULT);
    testAt = now + Math.max(restUntil - now, failback.interval(unused).orElse(0L));
    testAt += unused.shiftOfNextTest();
  }

  private void testSoon() {
    long interval = failback.interval(unused).orElse(Backoff.LONGEST);
    testAt = loop.nanoTime() + Math.min(interval, Backoff.LONGEST);
  }

  private String fault() {
    return inUse.isDown() ? inUse.stateCause() : silence.cause();
  }

  private void stay() {
    resume(inUse, () -> {});
  }

  private void goOver(String fault) {
    KnownLink from = inUse;
    KnownLink to = unused;
    resume(
        to,
        () -> {
          if (from.side == Side.FIRST) {
            failback.firstLinkFailed(silence.answeredAt());
          }
          inUse = to;
          unused = from;
          from.startOver(fault);
          to.startOver("");
          endWait();
          silence.answered();
          searches = 0;
          backoff.reset();
          testSoon();
          if (!stopped) {
            reports.changed(from, to, fault);
          }
          listener.linkReplaced(to, fault);
        });
  }

  private void resume(KnownLink link, Runnable before) {
    if (stopped) {
      turns.end();
      return;
    }
    turns.resumeOn(
        link.side,
        () -> {
          before.run();
          listener.paused(loop.nanoTime() - heldAt, !heldAfterFailure);
          // The line is free only after this task, and the channel's requests go first.
          loop.execute(this::resumed);
        });
  }

  private void resumed() {
    holding = false;
    if (stopped) {
      stop();
    }
    review();
  }

  /** What one link tells, for as long as the channel is open. */
  private record Input(
      LinkTurns turns, Side side, ConnectDelay delay, Link.Listener channel, BooleanSupplier isOpen)
      implements Link.Listener {
    @Override
    public void changed(Link.State state, String cause) {
      if (isOpen.getAsBoolean()) {
        delay.linkChanged(state, cause);
      }
    }

    @Override
    public void received(byte[] bytes) {
      if (isOpen.getAsBoolean()) {
        turns.received(side, bytes);
      }
    }

    @Override
    public boolean maySend() {
      return channel.maySend();
    }
  }
}
