package io.pcdbridge.scan.line;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.Frame;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.link.Peer;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.LineRules;
import io.pcdbridge.scan.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts exchanges on one link, and ends each exactly once.
 *
 * <p>Where replies carry no sequence number, nothing but time tells whose a reply is. So there is
 * one request at a time, and after a timeout the line stays quiet for as long again: the {@link
 * QuietPeriod}.
 */
final class LinkMaster {
  private static final long AFTER_DRIVER_FAULT = Duration.ofMillis(100).toNanos();

  private final LineRules rules;
  private final boolean numbered;
  private final boolean mayEcho;
  private final boolean datagrams;

  /** How long a port may wait for CTS before it takes a frame. */
  private final long keyUp;

  private final Link link;
  private final Loop loop;
  private final InputFirstLoop draining;
  private final QuietPeriod guard;
  private final SendGap gap;
  private final ConnectionGate connection;
  private final ReplyTimer timer;
  private final CounterSet counterSet;
  private final TrafficTap traffic;
  private final BooleanSupplier maySend;
  private final Runnable freed;
  private final EchoDetector echo;
  private final ReplyFinder finder;
  private final LoadMeter load;
  private final SendNumbers numbers;
  private final List<Attempt> outstanding = new ArrayList<>();

  /** Null unless the channel has another link. */
  private @Nullable WireRelease release;

  private boolean lateReply;
  private long longestWait;

  LinkMaster(Channel channel, Links.Attachment attachment, TrafficTap traffic, LineParts shared) {
    this.maySend = shared.maySend();
    this.rules = channel.rules();
    this.numbered = channel.protocol().numbered();
    this.mayEcho = !channel.protocol().madeForNetworks();
    this.datagrams = channel.link().address().kind() == LinkAddress.Kind.UDP;
    this.keyUp = channel.link().keying().tsDelay().toNanos();
    this.link = attachment.link();
    this.loop = attachment.loop();
    this.counterSet = shared.counterSet();
    this.traffic = traffic;
    this.freed = shared.freed();
    draining = new InputFirstLoop(loop, link);
    guard = new QuietPeriod(channel, draining, this::guardEnded);
    gap = new SendGap(loop, rules.pause());
    connection = new ConnectionGate(channel, attachment, this::sendIfWanted, this::isIdle, freed);
    timer = new ReplyTimer(loop, draining, this::deadlinePassed);
    echo = new EchoDetector(channel.name(), rules.adapter());
    finder = new ReplyFinder(channel, echo, traffic);
    load = shared.load();
    numbers = shared.numbers();
  }

  Link link() {
    return link;
  }

  /** For one of two links. The channel before a reload may have had the wire until now. */
  void open(Channel channel, Link.Listener listener) {
    release = new WireRelease(channel, loop, guard, gap);
    gap.restart();
    link.open(listener);
  }

  /** See {@link WireRelease#await}. */
  void releaseWireTo(LinkMaster other, Runnable then) {
    requireNonNull(release).await(other.draining, then);
  }

  long possibleReplies() {
    return finder.possibleReplies();
  }

  long longestWait() {
    return longestWait;
  }

  long silenceBefore(Timing timing) {
    return gap.before(timing);
  }

  boolean isUp() {
    return connection.isUp();
  }

  boolean hasRoom() {
    int room = numbered && !broadcasting() && !finder.numbersAreMixedUp() ? rules.inFlight() : 1;
    return connection.isOpen(outstanding.size())
        && !gap.isWaiting()
        && !guard.isOn()
        && outstanding.size() < room
        && maySend.getAsBoolean();
  }

  boolean isIdle() {
    return !gap.isWaiting() && !connection.isHolding() && !guard.isOn() && outstanding.isEmpty();
  }

  /** A numbered read is in nobody's way, unless it takes up a gateway. */
  boolean isFreeForAnotherMaster() {
    return !guard.isOn()
        && outstanding.stream()
            .allMatch(sent -> numbered && !sent.exchange.command && !sent.exchange.viaGateway);
  }

  int heldByGateway() {
    int held = 0;
    for (Attempt attempt : outstanding) {
      held += attempt.exchange.viaGateway ? 1 : 0;
    }
    return held;
  }

  boolean couldMistakeEchoOf(Telegram<?> telegram) {
    return mayEcho && echo.unknown() && EchoDetector.answersItself(telegram);
  }

  void send(Exchange exchange) {
    load.set(true, loop.nanoTime());
    exchange.givenAt = loop.nanoTime();
    gap.await(exchange, connection::enter);
  }

  void recallCommands(Runnable then) {
    guard.recallCommands(then);
  }

  void linkChanged(Link.State state) {
    Optional<Exchange> waiting =
        connection.linkChanged(state, outstanding, guard.isOn()).or(gap::cancel);
    if (state == Link.State.UP) {
      guard.newConnection();
      finder.clear("before the first request");
    } else {
      cutOff();
    }
    waiting.ifPresent(
        state == Link.State.UP ? held -> gap.await(held, connection::enter) : connection::enter);
  }

  private void cutOff() {
    if (!connection.isRoutineChange()) {
      echo.forget();
    }
    finder.clear("cut off");
    for (Attempt attempt : List.copyOf(outstanding)) {
      if (connection.neverLeft(attempt)) {
        end(attempt, new ExchangeResult.NotSent());
      } else {
        giveUp(attempt, attempt.whyCutOff());
      }
    }
  }

  void received(byte[] bytes) {
    gap.restart();
    finder.add(bytes);
    if (outstanding.isEmpty() || broadcasting()) {
      unasked();
      return;
    }
    Attempt first = outstanding.get(0);
    if (first.exchange.timing.settle() > 0) {
      first.settling.cancel();
      first.settling = draining.schedule(first.exchange.timing.settle(), this::findReplies);
    } else {
      findReplies();
    }
  }

  private void findReplies() {
    for (var match = finder.next(outstanding); match != null; match = finder.next(outstanding)) {
      if (!numbered) {
        finder.clear("after the reply");
        echo.replied(match.attempt());
      }
      lateReply = false;
      ExchangeResult.Replied replied = match.attempt().replied(match.outcome(), gap.lastByteAt());
      guard.answered(replied.first());
      connection.replied(replied.last());
      end(match.attempt(), replied);
    }
    if (numbered && datagrams) {
      finder.clear("incomplete datagram");
    }
  }

  void reconnect() {
    connection.reconnect();
  }

  private boolean broadcasting() {
    return !outstanding.isEmpty() && !outstanding.get(0).exchange.telegram.expectsReply();
  }

  private void unasked() {
    if (numbered && !datagrams) {
      // Part of a late reply must stay, or the stream would lose its frame boundaries.
      return;
    }
    finder.clear(guard.isOn() ? "too late" : "not asked for");
    if (outstanding.isEmpty() && !(guard.isOn() && lateReply)) {
      counterSet.add(CounterSet.Count.STRAYS);
      lateReply |= guard.isOn();
    }
  }

  private void sendIfWanted(Exchange exchange) {
    if (connection.isUp() && exchange.stillWanted.getAsBoolean() && maySend.getAsBoolean()) {
      transmit(exchange);
      // A numbered line may have room for another.
      freed.run();
    } else {
      report(exchange, new ExchangeResult.NotSent());
    }
  }

  private void transmit(Exchange exchange) {
    if (!equals(exchange.sentBy)) {
      // A retry keeps its number, unless that could make it take a reply from the other link.
      exchange.sentBy = this;
      exchange.sequence = numbers.nextSequence();
      exchange.asked = null;
    }
    if (!numbered && exchange.telegram.expectsReply()) {
      link.fence();
    }
    Frame frame;
    try {
      frame = exchange.telegram.encode(exchange.sequence);
    } catch (RuntimeException | Error e) {
      // The line rests as after a timeout, or a poll that fails so would spin.
      guard.keepQuiet(exchange.timing.timeout() + AFTER_DRIVER_FAULT);
      report(exchange, new ExchangeResult.Faulty("driver fault: " + e));
      return;
    }
    SendStamp sending = numbers.nextStamp(loop);
    if (exchange.asked == null || !numbered) {
      exchange.asked = sending;
    }
    if (mayEcho && !exchange.telegram.expectsReply()) {
      finder.broadcastSent(frame.bytes());
    }
    handOver(new Attempt(exchange, frame.bytes(), sending), frame);
    exchange.counterSet.add(CounterSet.Count.REQUESTS);
    traffic.passed(Trace.Kind.SENT, frame.bytes(), exchange.telegram::meaning);
  }

  private void handOver(Attempt attempt, Frame frame) {
    long wait = ReplyTimer.waitFor(attempt.exchange, outstanding);
    longestWait = Math.max(longestWait, gap.before(attempt.exchange.timing) + wait);
    outstanding.add(attempt);
    Peer peer = attempt.exchange.peer.get();
    if (peer == null) {
      link.send(frame, () -> taken(attempt, wait));
    } else {
      peer.send(frame);
      taken(attempt, wait);
    }
    gap.restart();
    if (!attempt.taken) {
      timer.set(attempt, keyUp + wait);
    }
  }

  private void taken(Attempt attempt, long wait) {
    if (outstanding.contains(attempt)) {
      timer.taken(attempt, wait);
    }
  }

  private void deadlinePassed(Attempt attempt) {
    Exchange exchange = attempt.exchange;
    Outcome<?> tentative = attempt.begun == null ? null : attempt.begun.ifNoMore();
    if (!exchange.telegram.expectsReply() && attempt.taken) {
      end(attempt, new ExchangeResult.Broadcast());
    } else if (attempt.begun != null && !attempt.extended && !numbered) {
      // Escapes can make a reply twice as long as expected.
      attempt.extended = true;
      timer.set(attempt, exchange.timing.reply());
    } else if (tentative != null) {
      finder.takeAllAsReply(attempt, tentative);
      // It may as well be the start of a late reply, whose rest is still to come.
      guard.keepQuiet(exchange.timing.timeout());
      end(attempt, attempt.replied(tentative, gap.lastByteAt()));
    } else {
      timedOut(attempt);
    }
  }

  private void timedOut(Attempt attempt) {
    connection.timedOut();
    attempt.exchange.counterSet.add(CounterSet.Count.TIMEOUTS);
    String late = lateReply ? "; bytes came after the last timeout, so try a longer `timeout`" : "";
    String cause = attempt.whySilent() + echo.remark(attempt) + late;
    lateReply = false;
    if (echo.mayHaveHiddenReplyTo(attempt)) {
      finder.mayHaveDroppedReply();
    }
    if (finder.clear("broken off") && numbered) {
      // The stream has lost its frame boundaries, and may have no checksum to find them by.
      reconnect();
    }
    giveUp(attempt, cause);
  }

  private void giveUp(Attempt attempt, String cause) {
    guard.unanswered(attempt);
    long waited = loop.nanoTime() - attempt.sending.nanos();
    end(attempt, new ExchangeResult.Silent(cause, attempt.flaw(), waited));
  }

  private void guardEnded() {
    connection.unused();
    load.set(!isIdle(), loop.nanoTime());
    freed.run();
  }

  private void end(Attempt attempt, ExchangeResult ending) {
    attempt.deadline.cancel();
    attempt.settling.cancel();
    outstanding.remove(attempt);
    if (ending instanceof ExchangeResult.Broadcast
        || (ending instanceof ExchangeResult.Replied replied
            && replied.outcome() instanceof Outcome.Answer)) {
      // Time beyond the timeout was a stall of the host, not use of the line.
      long used = Math.min(loop.nanoTime() - attempt.sending.nanos(), longestWait);
      // Waiting for a peer's next connection is part of what a request costs.
      long waited =
          Math.min(attempt.sending.nanos() - attempt.exchange.givenAt, 2 * ClosingPeer.MARGIN);
      load.usedWell(
          Math.max(silenceBefore(attempt.exchange.timing), waited) + used, loop.nanoTime());
    }
    if (release != null) {
      release.ended(attempt, ending);
    }
    attempt.showEnd(ending, traffic);
    report(attempt.exchange, ending);
  }

  private void report(Exchange exchange, ExchangeResult ending) {
    connection.unused();
    load.set(!isIdle(), loop.nanoTime());
    exchange.ended.accept(ending);
    freed.run();
  }
}
