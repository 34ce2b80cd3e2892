package io.pcdbridge.scan.line;

import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.LineRules;
import io.pcdbridge.scan.line.LinkTurns.Side;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A channel's way to its stations. It gives each exchange to the {@link LinkMaster} of the link in
 * use, which alone knows what has been learned of that link.
 */
public final class Line {
  /** How many reads are worth making while {@link #couldMistakeEchoOf}. Noise can spoil some. */
  public static final int READS_TO_FIND_ECHO = 2 * EchoDetector.REPLIES_FOR_PROOF;

  private final Loop loop;
  private final LineRules rules;
  private final LoadMeter load;
  private final SendNumbers numbers = new SendNumbers();
  private final LinkMaster first;

  /** Null without a backup link. */
  private final @Nullable LinkTurns turns;

  /** It asks {@code maySend} before each telegram, and runs {@code freed} when it may have room. */
  public Line(
      Channel channel,
      Links.Attachment attachment,
      CounterSet counterSet,
      TrafficTap traffic,
      BooleanSupplier maySend,
      Runnable freed) {
    loop = attachment.loop();
    rules = channel.rules();
    load = new LoadMeter(loop.nanoTime());
    var shared = new LineParts(counterSet, load, numbers, maySend, freed);
    turns =
        attachment.backup().isEmpty() ? null : new LinkTurns(channel, attachment, traffic, shared);
    first =
        turns == null
            ? new LinkMaster(channel, attachment, traffic, shared)
            : turns.master(Side.FIRST);
  }

  public Loop loop() {
    return loop;
  }

  public LineRules rules() {
    return rules;
  }

  public LoadMeter load() {
    return load;
  }

  /** Present if the channel has a backup link. */
  public Optional<LinkTurns> turns() {
    return Optional.ofNullable(turns);
  }

  /** Counts up whenever the channel goes from one link to the other. */
  public long linkChanges() {
    return turns == null ? 0 : turns.changes();
  }

  /** The number of the latest {@link SendStamp}. */
  public long sendings() {
    return numbers.sendings();
  }

  /**
   * Counts up whenever bytes are dropped on this link that may have been a late or damaged reply.
   */
  public long possibleReplies() {
    return inUse().possibleReplies();
  }

  /**
   * The longest that any request so far could have held the line, from the silence before it to its
   * timeout.
   */
  public long longestWait() {
    return Math.max(
        first.longestWait(), turns == null ? 0 : turns.master(Side.BACKUP).longestWait());
  }

  /** The longest from the sending of such a request to its reply. */
  public static long longestWait(Timing timing) {
    return Exchange.longestWait(timing);
  }

  /** How long the line must be silent before such a request. */
  public long silenceBefore(Timing timing) {
    return inUse().silenceBefore(timing);
  }

  public boolean isUp() {
    return inUse().isUp();
  }

  public boolean hasRoom() {
    return (turns == null || !turns.isHeld()) && inUse().hasRoom();
  }

  public boolean isIdle() {
    return (turns == null || turns.isAtRest()) && inUse().isIdle();
  }

  public boolean isFreeForAnotherMaster() {
    return (turns == null || turns.isAtRest()) && inUse().isFreeForAnotherMaster();
  }

  public int heldByGateway() {
    return inUse().heldByGateway();
  }

  /** Whether an echo of this telegram could pass for its reply, until some read has shown more. */
  public boolean couldMistakeEchoOf(Telegram<?> telegram) {
    return inUse().couldMistakeEchoOf(telegram);
  }

  /** Only while the line has room; a broadcast only while it is idle. */
  public void send(Exchange exchange) {
    inUse().send(exchange);
  }

  /**
   * Runs the task once no command that went unanswered can still leave this host. Only then may its
   * client be told that the outcome is unknown.
   */
  public void recallCommands(Runnable then) {
    inUse().recallCommands(then);
  }

  /** Drops at once all that has not left this host, on either link. */
  public void discardOutput() {
    first.link().discardOutput(() -> {});
    if (turns != null) {
      turns.link(Side.BACKUP).discardOutput(() -> {});
    }
  }

  /** See {@link Link#demand}. */
  public void demand(boolean wanted) {
    if (turns == null) {
      first.link().demand(wanted);
    } else {
      turns.demand(wanted);
    }
  }

  /** Of the link in use. */
  public void linkChanged(Link.State state) {
    inUse().linkChanged(state);
  }

  /** On a channel with one link. */
  public void received(byte[] bytes) {
    first.received(bytes);
  }

  /** A test of the other link has just ended. It makes polls slow, and not their values Bad. */
  public void pausedForTest(long nanos) {
    // Any time beyond that was a stall of the host.
    load.usedWell(Math.min(nanos, 4 * longestWait()), loop.nanoTime());
  }

  /** Asks the link for a new connection. */
  public void reconnect() {
    inUse().reconnect();
  }

  private LinkMaster inUse() {
    return turns == null ? first : turns.master(turns.inUse());
  }
}
