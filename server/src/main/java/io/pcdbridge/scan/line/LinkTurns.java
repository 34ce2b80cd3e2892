package io.pcdbridge.scan.line;

import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.traffic.FaultKind;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a channel's two links take turns, so that never both have a request or a reply under way.
 * The link in use has the turn, except between {@link #hold} and {@link #resumeOn}.
 */
public final class LinkTurns {
  /** One of the two links. */
  public enum Side {
    FIRST,
    BACKUP;

    public Side other() {
      return this == FIRST ? BACKUP : FIRST;
    }
  }

  private final Channel channel;
  private final Loop loop;
  private final LinkMaster first;
  private final LinkMaster backup;
  private final boolean serialFraming;
  private final Runnable freed;

  /** Tests are not the channel's requests, nor their timeouts the channel's. */
  private final CounterSet testCounts = new CounterSet(null);

  private Side inUse = Side.FIRST;
  private Side turn = Side.FIRST;
  private long changes;
  private boolean sharedWire;
  private boolean wanted;
  private boolean held;
  private boolean ended;
  private @Nullable Runnable whenIdle;

  LinkTurns(Channel channel, Links.Attachment links, TrafficTap traffic, LineParts shared) {
    this.channel = channel;
    loop = links.loop();
    serialFraming = !channel.protocol().madeForNetworks();
    freed = shared.freed();
    LineParts watched = shared.withFreed(this::masterFreed);
    first = new LinkMaster(channel, links, new MarkingTap(Side.FIRST, traffic), watched);
    backup =
        new LinkMaster(
            channel.onBackupLink().orElseThrow(),
            new Links.Attachment(links.backup().orElseThrow(), loop),
            new MarkingTap(Side.BACKUP, traffic),
            watched);
  }

  public void open(Side side, Link.Listener listener) {
    master(side).open(channel, listener);
  }

  public Side inUse() {
    return inUse;
  }

  Link link(Side side) {
    return master(side).link();
  }

  /** For the link that is not in use. The other's changes go to {@link Line#linkChanged}. */
  public void unusedLinkChanged(Link.State state) {
    master(inUse.other()).linkChanged(state);
  }

  public void received(Side side, byte[] bytes) {
    // On a shared wire a link also hears all that the other one carries.
    if (side == turn || !serialFraming) {
      master(side).received(bytes);
    } else {
      sharedWire = true;
    }
  }

  /** Lets the channel start no request, and runs the task once those under way have ended. */
  public void hold(Runnable then) {
    held = true;
    onceIdle(then);
  }

  /** Sends a read on either link, during a hold. */
  public void test(Side side, Telegram<?> read, Consumer<ExchangeResult> ended) {
    LinkMaster master = master(side);
    Consumer<ExchangeResult> renewIfMute =
        ending -> {
          if (ending instanceof ExchangeResult.Silent) {
            master.reconnect();
          }
          ended.accept(ending);
        };
    giveTurn(
        side, () -> master.send(new Exchange(read, false, testCounts, () -> true, renewIfMute)));
  }

  /** Ends a hold. The task runs when that link is in use, before the channel's next request. */
  public void resumeOn(Side side, Runnable before) {
    Runnable resume =
        () -> {
          if (side != inUse) {
            link(inUse).demand(false);
            link(side).demand(wanted);
            inUse = side;
            changes++;
          }
          before.run();
          held = false;
          freed.run();
        };
    if (sharedWire && side == turn && side != inUse) {
      // After a network's outage TCP delivers old copies. If the test took one, its reply is to
      // come.
      onceIdle(() -> master(side).releaseWireTo(master(side), () -> onceIdle(resume)));
    } else {
      giveTurn(side, resume);
    }
  }

  /**
   * Keeps the hold for good, and leaves the wire fit for a channel that begins on the first link.
   */
  public void end() {
    giveTurn(
        Side.FIRST,
        () -> {
          ended = true;
          freed.run();
        });
  }

  void demand(boolean now) {
    wanted = now;
    link(inUse).demand(now);
  }

  boolean isHeld() {
    return held;
  }

  boolean isAtRest() {
    return !held || ended;
  }

  long changes() {
    return changes;
  }

  LinkMaster master(Side side) {
    return side == Side.FIRST ? first : backup;
  }

  private void masterFreed() {
    checkIdle();
    freed.run();
  }

  /** In a turn of its own, since a master may be in the middle of a step. */
  private void checkIdle() {
    if (whenIdle != null) {
      loop.execute(
          () -> {
            Runnable task = whenIdle;
            if (task != null && master(turn).isIdle()) {
              whenIdle = null;
              task.run();
            }
          });
    }
  }

  private void onceIdle(Runnable task) {
    whenIdle = task;
    checkIdle();
  }

  private void giveTurn(Side side, Runnable then) {
    Runnable handOver =
        () ->
            master(turn)
                .releaseWireTo(
                    master(side),
                    () -> {
                      turn = side;
                      onceIdle(then);
                    });
    onceIdle(side == turn ? then : handOver);
  }

  /** Shows which frames are those of a test. Their timeouts are no fault of a device. */
  private final class MarkingTap implements TrafficTap {
    private final Side side;
    private final TrafficTap traffic;
    private final String mark;

    MarkingTap(Side side, TrafficTap traffic) {
      this.side = side;
      this.traffic = traffic;
      mark = side == Side.FIRST ? " (test of the first link)" : " (test of the backup link)";
    }

    @Override
    public void passed(
        Trace.Kind kind, byte[] source, int from, int length, Supplier<String> meaning) {
      traffic.passed(
          kind, source, from, length, side == inUse ? meaning : () -> meaning.get() + mark);
    }

    @Override
    public void droppedMore(byte[] source, int from, int length, String cause, String causeOfAll) {
      traffic.droppedMore(source, from, length, cause, causeOfAll);
    }

    @Override
    public void fault(FaultKind kind, String device, String cause) {
      if (side == inUse) {
        traffic.fault(kind, device, cause);
      }
    }

    @Override
    public void heard(String device) {
      if (side == inUse) {
        traffic.heard(device);
      }
    }
  }
}
