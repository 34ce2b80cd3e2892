package io.pcdbridge.scan.engine.channel;

import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.engine.reading.BackgroundReads;
import io.pcdbridge.scan.engine.reading.ClientReads;
import io.pcdbridge.scan.engine.reading.DevicePolls;
import io.pcdbridge.scan.engine.reading.RefusalSearch;
import io.pcdbridge.scan.engine.reading.RefusedValuesExpiry;
import io.pcdbridge.scan.engine.reading.WatchedBlocks;
import io.pcdbridge.scan.engine.reading.Watcher;
import io.pcdbridge.scan.engine.request.CellCache;
import io.pcdbridge.scan.engine.request.CellSnapshot;
import io.pcdbridge.scan.engine.request.DeviceListener;
import io.pcdbridge.scan.engine.request.DeviceRequests;
import io.pcdbridge.scan.engine.request.LivenessProbe;
import io.pcdbridge.scan.engine.writing.PendingResults;
import io.pcdbridge.scan.engine.writing.TagWriteCommand;
import io.pcdbridge.scan.engine.writing.WriteContext;
import io.pcdbridge.scan.engine.writing.WritePart;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.FailedTelegram;
import io.pcdbridge.scan.plan.PollBlock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A device that speaks only when asked: its polls, Reads, writes and probes, and whose turn it is.
 */
final class PolledDevice extends ChannelDevice implements DeviceListener, DevicePolls.Owner {

  private final DeviceRequests requests;
  private final RefusalSearch search;
  private final BackgroundReads background;
  private final DevicePolls polls;
  private final RefusedValuesExpiry refusals;
  private final LivenessProbe liveness;
  private final ClientReads reads;
  private final WriteContext writer;

  /** If not, silence stops only its polls: each Read and write is still sent. */
  private final boolean probed;

  /** What a client last asked of the device while it was offline. */
  private @Nullable Span lastAsked;

  private int writesSinceRead;
  private boolean pollIsOwed;

  PolledDevice(Setup setup) {
    super(setup);
    Device device = setup.config().get();
    Loop loop = parts.loop();
    probed = device.polled().isProbed();
    requests =
        new DeviceRequests(parts.line(), parts.health(), device, counterSet, health, cache, this);
    search = new RefusalSearch(setup.config(), requests, this::workingPolls, this::review);
    background = new BackgroundReads(loop, parts.budget());
    refusals = new RefusedValuesExpiry(loop, requests, watchers, this::stale);
    polls =
        new DevicePolls(
            parts.timetable(), requests, watchers, search, background, this, setup.phase());
    liveness =
        new LivenessProbe(loop, probed, health, requests, this::someWantedSpan, this::changed);
    reads = new ClientReads(loop, requests, cache, search);
    writer = new WriteContext(setup.config(), setup.inService(), requests, commands);
  }

  @Override
  public DeviceStatus status() {
    return health.status(counterSet, watchers.count(), search.shown());
  }

  @Override
  void serve(List<Watcher> open) {
    CellCache trusted = requests.inDoubt() ? null : cache;
    List<PollBlock> plan =
        WatchedBlocks.plan(open, health.isDown(), trusted, search, background, parts.loop());
    watchers.set(open);
    polls.follow(plan);
  }

  @Override
  public void read(List<Tag> tags, long maxAge, CompletableFuture<List<Sample>> future) {
    if (requests.deservesAnotherTry() || isSilentUnprobed()) {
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
  public void write(PendingResults call, List<List<WritePart>> telegrams) {
    boolean firstWish = lastAsked == null;
    if (health.isDown() || !health.everHeard()) {
      asked(telegrams.get(0).get(0).tag());
    }
    if (firstWish && lastAsked != null && requests.deservesAnotherTry()) {
      // It may ignore only the driver's probe. This write fails, but the next need not.
      liveness.probeWantedNow();
    }
    commands.add(
        call, telegrams.stream().map(each -> new TagWriteCommand(writer, call, each)).toList());
    changed();
  }

  @Override
  void send(Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<ExchangeResult> ended) {
    // There is no telling what a method changes.
    cache.clear();
    requests.command(telegram, stillWanted, ended);
  }

  @Override
  public boolean wantsData() {
    return super.wantsData() || !reads.isEmpty();
  }

  /** A write has the device to itself, so that no read that left before it is answered after it. */
  @Override
  boolean startWrite() {
    if (!requests.isAtRest() || !gatewayHasRoom()) {
      return false;
    }
    if (!commands.isActive() && writesSinceRead >= WRITES_IN_A_ROW && startOwedRead()) {
      return true;
    }
    writesSinceRead += commands.isActive() ? 0 : 1;
    parts.budget().clientServed();
    return super.startWrite();
  }

  boolean hasFollowUp() {
    return requests.hasFollowUp();
  }

  /** A retry, a known-good read, or a client's Read. */
  boolean hasUrgentRead() {
    return requests.hasFollowUp() || reads.wantsTurn();
  }

  boolean startUrgentRead() {
    if (requests.hasFollowUp()) {
      boolean free = gatewayHasRoom() && (!requests.needsQuiet() || requests.inFlight() == 0);
      if (free && commands.wantsTurn() && requests.inDoubt() && requests.mayIgnoreAllReads()) {
        // A write must not wait for retries that are most likely in vain.
        requests.giveUp();
      } else if (free) {
        requests.followUp();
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
  boolean hasProbeOrTest() {
    return !isRetired() && (liveness.isDue() || (!health.isDown() && search.hasTestRead()));
  }

  boolean startProbeOrTest() {
    boolean free =
        canRead() && !requests.hasFollowUp() && (!health.isDown() || requests.inFlight() == 0);
    if (free && liveness.isDue()) {
      liveness.probe();
    } else if (free) {
      search.ask();
    }
    return free;
  }

  @Override
  public void cutOff(String cause) {
    super.cutOff(cause);
    requests.abandon();
    changed();
  }

  @Override
  void tryAgain() {
    liveness.probeNow();
  }

  /** By turns the read that it last answered, and one that a client wants. */
  @Override
  public @Nullable Telegram<?> linkTest(int turn) {
    if (isRetired() || (!probed && watchers.count() == 0)) {
      return null;
    }
    Span span = turn % 2 == 0 ? requests.lastAnswered() : someWantedSpan(turn / 2);
    Span asked = span == null && !probed ? someWantedSpan(0) : span;
    PolledStation station = writer.device().get().polled();
    if (asked == null) {
      return probed ? FailedTelegram.unless(station::probe) : null;
    }
    return FailedTelegram.unless(() -> station.read(asked));
  }

  @Override
  public boolean isInDoubt() {
    return requests.inDoubt();
  }

  @Override
  public boolean hasCommands() {
    return !commands.isEmpty();
  }

  @Override
  public boolean hasRetries() {
    return requests.inFlight() == 0 && !requests.isAtRest();
  }

  @Override
  public void probeSoon() {
    liveness.probeNow();
    changed();
  }

  @Override
  public void expireOverdue(long time) {
    polls.expireOverdue(time);
  }

  @Override
  public void expireUnconfirmed(long nanos) {
    polls.expireUnconfirmed(nanos);
  }

  @Override
  public void broadcastComing() {
    super.broadcastComing();
    requests.askAfresh();
  }

  @Override
  public void retire() {
    super.retire();
    polls.follow(List.of());
    requests.close();
    reads.failAll();
    liveness.close();
    refusals.clear();
    search.close();
    changed();
  }

  @Override
  public void replied(CellSnapshot snapshot, long scanInterval) {
    refusals.clear();
    watchers.deliver(snapshot, cache.put(snapshot), scanInterval);
    reads.offer(snapshot);
    search.answered(snapshot.span(), scanInterval == 0);
  }

  @Override
  public void cameOnline() {
    search.forget();
    liveness.cameOnline();
    commands.accept();
    review();
  }

  @Override
  public void wentOffline() {
    super.wentOffline();
    refusals.clear();
    polls.follow(List.of());
    reads.failAll();
    if (!isSilentUnprobed()) {
      refuseCommands();
    }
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
    counterSet.add(CounterSet.Count.OVERRUNS);
    parts.health().overrun();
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
    if ((pollIsOwed || !reads.wantsTurn()) && polls.startMostUrgent()) {
      return true;
    }
    boolean waiting = reads.wantsTurn();
    if (waiting) {
      startClientRead();
    }
    return waiting;
  }

  private List<Span> workingPolls() {
    return polls.working();
  }

  @Override
  public void pollStarted(PollBlock block) {
    writesSinceRead = 0;
    if (!block.background()) {
      parts.budget().clientServed();
    }
  }

  private void startClientRead() {
    writesSinceRead = 0;
    parts.budget().clientServed();
    reads.takeTurn();
    changed();
  }

  @Override
  public boolean canRead() {
    boolean writeWaits = commands.isActive() || (commands.wantsTurn() && !requests.isAtRest());
    return !requests.needsQuiet() && !writeWaits && gatewayHasRoom();
  }

  private boolean gatewayHasRoom() {
    return !isBehindGateway() || parts.health().gatewayHasRoom();
  }

  private boolean isSilentUnprobed() {
    return !probed && health.state() == DeviceStatus.State.SILENT;
  }

  private void asked(Tag tag) {
    if (probed && tag.details().readable()) {
      lastAsked = search.plans().parts(tag).get(0);
    }
  }

  private @Nullable Span someWantedSpan(int turn) {
    List<Watcher> all = watchers.all();
    if (all.isEmpty() || (lastAsked != null && turn % 3 == 2)) {
      return lastAsked;
    }
    // A stride, because wrong addresses tend to lie together.
    Tag tag = all.get((int) (turn * 7919L % all.size())).tag();
    Span span = search.plans().parts(tag).get(0);
    return search.isHole(span) ? requests.lastAnswered() : span;
  }
}
