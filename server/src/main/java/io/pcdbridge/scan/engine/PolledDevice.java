package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.line.Ending;
import io.pcdbridge.scan.line.Tally;
import io.pcdbridge.scan.plan.Block;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A device that speaks only when asked: its polls, Reads, writes and probes, and whose turn it is.
 */
final class PolledDevice extends DeviceWork implements Dialogue.Listener, Polling.Owner {

  private final Dialogue dialogue;
  private final Learning learning;
  private final BackgroundReads background;
  private final Polling polling;
  private final RefusalWatch refusals;
  private final Liveness liveness;
  private final ClientReads reads;
  private final Writer writer;

  /** What a client last asked of the device while it was offline. */
  private @Nullable Span lastAsked;

  private int writesSinceRead;
  private boolean pollIsOwed;

  PolledDevice(Seat seat) {
    super(seat);
    Device device = seat.config().get();
    Loop loop = wiring.loop();

    dialogue = new Dialogue(wiring.line(), wiring.health(), device, tally, health, image, this);
    learning = new Learning(device, dialogue, this::workingPolls, this::review);
    background = new BackgroundReads(loop, wiring.spareTime());
    refusals = new RefusalWatch(loop, dialogue, this::stale);
    polling =
        new Polling(
            wiring.timetable(), dialogue, watchers, learning, background, this, seat.phase());
    liveness = new Liveness(loop, health, dialogue, this::someWantedSpan, this::changed);
    reads = new ClientReads(loop, dialogue, image, learning);
    writer = new Writer(seat.config(), seat.inService(), dialogue, commands);
  }

  @Override
  DeviceStatus status() {
    return health.status(tally, watchers.count(), learning.shown());
  }

  @Override
  void serve(List<Watcher> open) {
    Image trusted = dialogue.inDoubt() ? null : image;
    List<Block> plan =
        Demand.plan(open, health.isDown(), trusted, learning, background, wiring.loop());
    watchers.set(open);
    polling.follow(plan);
  }

  @Override
  void read(List<Tag> tags, long maxAge, CompletableFuture<List<Sample>> future) {
    if (dialogue.deservesAnotherTry()) {
      reachable();
    }
    reads.add(tags, maxAge, future);
    if (health.isDown()) {
      tags.stream().findAny().ifPresent(this::asked);
      reads.failAll();
    }
    changed();
  }

  @Override
  void write(Call call, List<List<Change>> telegrams) {
    if (health.isDown()) {
      asked(telegrams.get(0).get(0).tag());
    }
    commands.add(
        call, telegrams.stream().map(each -> new WriteCommand(writer, call, each)).toList());
    changed();
  }

  @Override
  void send(Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<Ending> ended) {
    // There is no telling what a method changes.
    image.clear();
    dialogue.command(telegram, stillWanted, ended);
  }

  @Override
  public boolean wantsData() {
    return super.wantsData() || !reads.isEmpty();
  }

  /** A write has the device to itself, so that no read that left before it is answered after it. */
  @Override
  boolean startWrite() {
    if (dialogue.inFlight() > 0 || dialogue.hasFollowUp() || !gatewayHasRoom()) {
      return false;
    }
    if (!commands.isActive() && writesSinceRead >= WRITES_IN_A_ROW && startOwedRead()) {
      return true;
    }
    writesSinceRead += commands.isActive() ? 0 : 1;
    wiring.spareTime().clientServed();
    return super.startWrite();
  }

  /** A retry, a witness, or a client's Read. */
  boolean hasErrand() {
    return dialogue.hasFollowUp() || reads.wantsTurn();
  }

  boolean startErrand() {
    if (dialogue.hasFollowUp()) {
      boolean free = gatewayHasRoom() && (!dialogue.needsQuiet() || dialogue.inFlight() == 0);
      if (free) {
        dialogue.followUp();
      }
      return free;
    }
    boolean free = canRead();
    if (free) {
      startClientRead();
    }
    return free;
  }

  /** A probe, or a read that is made to learn something. */
  boolean hasChore() {
    return !isRetired() && (liveness.isDue() || (!health.isDown() && learning.hasQuestion()));
  }

  boolean startChore() {
    boolean free =
        canRead() && !dialogue.hasFollowUp() && (!health.isDown() || dialogue.inFlight() == 0);
    if (free && liveness.isDue()) {
      liveness.probe();
    } else if (free) {
      learning.ask();
    }
    return free;
  }

  @Override
  public void cutOff(String cause) {
    super.cutOff(cause);
    dialogue.abandon();
    changed();
  }

  @Override
  void tryAgain() {
    liveness.probeNow();
  }

  @Override
  public void expireOverdue(long time) {
    polling.expireOverdue(time);
  }

  @Override
  void expireUnconfirmed(long nanos) {
    polling.expireUnconfirmed(nanos);
  }

  @Override
  void broadcastComing() {
    super.broadcastComing();
    dialogue.askAfresh();
  }

  @Override
  void retire() {
    super.retire();
    polling.follow(List.of());
    dialogue.close();
    reads.failAll();
    liveness.close();
    refusals.clear();
    learning.close();
    changed();
  }

  @Override
  public void replied(Snapshot snapshot, long scanInterval) {
    refusals.clear();
    watchers.deliver(snapshot, image.put(snapshot), scanInterval);
    reads.offer(snapshot);
    learning.answered(snapshot.span(), scanInterval == 0);
  }

  @Override
  public void cameOnline() {
    learning.forget();
    liveness.cameOnline();
    commands.accept();
    review();
  }

  @Override
  public void wentOffline() {
    super.wentOffline();
    refusals.clear();
    polling.follow(List.of());
    reads.failAll();
    refuseCommands();
    liveness.wentOffline();
  }

  @Override
  public void stale() {
    watchers.expireAll();
    // So that the values come back with the next reply, and not only after their interval.
    review();
  }

  @Override
  public void overran() {
    tally.add(Tally.Count.OVERRUNS);
    wiring.health().overrun();
  }

  @Override
  public void refusedWorkingPoll(long timeLeft, Supplier<List<Span>> otherWorkingPolls) {
    refusals.refused(timeLeft, otherWorkingPolls);
  }

  /**
   * The turns that the scheduler keeps from writes may all go to other devices, or to reading back,
   * so a device that is written to without end sees to its own polls and Reads, by turns.
   */
  private boolean startOwedRead() {
    pollIsOwed = !pollIsOwed;
    if ((pollIsOwed || !reads.wantsTurn()) && polling.startMostUrgent()) {
      return true;
    }
    boolean waiting = reads.wantsTurn();
    if (waiting) {
      startClientRead();
    }
    return waiting;
  }

  private List<Span> workingPolls() {
    return polling.working();
  }

  @Override
  public void pollStarted(Block block) {
    writesSinceRead = 0;
    if (!block.background()) {
      wiring.spareTime().clientServed();
    }
  }

  private void startClientRead() {
    writesSinceRead = 0;
    wiring.spareTime().clientServed();
    reads.takeTurn();
    changed();
  }

  @Override
  public boolean canRead() {
    boolean writeWaits =
        commands.isActive()
            || (commands.wantsTurn() && (dialogue.inFlight() > 0 || dialogue.hasFollowUp()));
    return !dialogue.needsQuiet() && !writeWaits && gatewayHasRoom();
  }

  private boolean gatewayHasRoom() {
    return !isBehindGateway() || wiring.health().gatewayHasRoom();
  }

  private void asked(Tag tag) {
    lastAsked = learning.plans().parts(tag).get(0);
  }

  private @Nullable Span someWantedSpan(int turn) {
    List<Watcher> all = watchers.all();
    if (all.isEmpty() || (lastAsked != null && turn % 3 == 2)) {
      return lastAsked;
    }
    // A stride, because wrong addresses tend to lie together.
    Tag tag = all.get((int) (turn * 7919L % all.size())).tag();
    Span span = learning.plans().parts(tag).get(0);
    return learning.isHole(span) ? dialogue.lastAnswered() : span;
  }
}
