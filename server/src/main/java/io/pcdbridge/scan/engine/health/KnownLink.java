package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.LinkTurns.Side;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of one of a channel's two links: its state, and what its tests have shown. */
final class KnownLink {
  private static final long TEST_SHIFT = Duration.ofMillis(370).toNanos();

  final Side side;

  /** The channel as it would be with this link alone. */
  final Channel channel;

  private Link.State state = Link.State.OPENING;
  private String stateCause = "";

  /** It stays until a test is answered, since a link that opens may still be mute. */
  private String fault = "";

  /** Those that have answered since the last failure, the longest ago first. */
  private final Set<MonitoredDevice> reached = new LinkedHashSet<>();

  private long soundSince;
  private @Nullable MonitoredDevice missed;
  private int failures;
  private boolean wasCutShort;
  private boolean wasOnlyDown;

  KnownLink(Side side, Channel channel) {
    this.side = side;
    this.channel = channel;
  }

  LinkAddress address() {
    return channel.link().address();
  }

  Link.State state() {
    return state;
  }

  String stateCause() {
    return stateCause;
  }

  boolean isDown() {
    return state == Link.State.DOWN;
  }

  /** Whether it is open, or opens as soon as it is given a request. */
  boolean isReady() {
    return state == Link.State.UP || state == Link.State.IDLE;
  }

  boolean dialsUp() {
    return channel.link().modem().isPresent();
  }

  /** Empty if none is known. */
  String fault() {
    return fault;
  }

  boolean hasFailedATest() {
    return failures > 0;
  }

  /** Keeps tests from meeting, each time, a station that is busy at regular times. */
  long shiftOfNextTest() {
    return failures % 3 * TEST_SHIFT;
  }

  boolean hasAnswered() {
    return !reached.isEmpty();
  }

  /** Whether its fault is that it did not open. Where no test follows, that ends when it opens. */
  boolean wasOnlyDown() {
    return wasOnlyDown;
  }

  void changed(Link.State next, String cause) {
    state = next;
    stateCause = cause;
    if (isDown()) {
      startOver(cause);
    }
  }

  /** Forgets all tests. */
  void startOver(String knownFault) {
    fault = isDown() ? stateCause : knownFault;
    wasOnlyDown = isDown();
    reached.clear();
    missed = null;
    failures = 0;
  }

  void tested(MonitoredDevice station, ExchangeResult ending, long now) {
    String failure = LinkTests.failure(station, ending);
    // Some peers close their connection after each reply, which is learned by meeting it.
    boolean cutShort = ending.silence() != null && state == Link.State.OPENING;
    boolean excused = cutShort && !wasCutShort;
    wasCutShort = cutShort;
    if (LinkTests.passes(station, ending)) {
      answered(station, now);
    } else if (failure != null && !excused) {
      missed = station;
      failures = Math.min(failures + 1, Short.MAX_VALUE);
      boolean broken = !fault.isEmpty() || failures >= Math.max(2, channel.rules().attempts());
      if (broken && !isDown()) {
        fault = failure;
      }
      // A station may be busy now and then on a sound link, so a few refusals cost no new wait.
      if (broken || ending.silence() != null) {
        reached.clear();
      }
    }
  }

  void answered(MonitoredDevice station, long now) {
    soundSince = reached.isEmpty() ? now : soundSince;
    reached.remove(station);
    reached.add(station);
    missed = null;
    failures = 0;
    fault = "";
  }

  /** Those that it has yet to reach, and first one that it has missed. If none is left, any one. */
  List<MonitoredDevice> toBeAsked(List<MonitoredDevice> online) {
    reached.retainAll(Set.copyOf(online));
    List<MonitoredDevice> rest = new ArrayList<>(online);
    rest.removeAll(reached);
    if (missed != null && online.contains(missed)) {
      rest.remove(missed);
      rest.add(0, missed);
    }
    return rest.isEmpty() ? reached.stream().limit(1).toList() : rest;
  }

  /** Whether it has reached all these stations, and has failed no test for so long. */
  boolean isSoundFor(long nanos, List<MonitoredDevice> online, long now) {
    return isReady()
        && !hasFailedATest()
        && !reached.isEmpty()
        && reached.containsAll(online)
        && now - soundSince >= nanos;
  }
}
