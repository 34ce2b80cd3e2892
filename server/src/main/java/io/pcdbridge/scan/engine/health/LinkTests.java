package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.LinkTurns;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends the reads that show whether a link reaches the stations. Only while the line is held. */
final class LinkTests {
  /** A read, and the station that is to answer it. */
  record Test(MonitoredDevice station, Telegram<?> read) {}

  private final Loop loop;
  private final LinkTurns turns;
  private final int attempts;
  private final Collection<? extends MonitoredDevice> devices;

  /** How many reads of a search have gone unanswered. The next search goes on from there. */
  private int misses;

  LinkTests(
      Loop loop, LinkTurns turns, int attempts, Collection<? extends MonitoredDevice> devices) {
    this.loop = loop;
    this.turns = turns;
    this.attempts = attempts;
    this.devices = devices;
  }

  boolean arePossible() {
    return testable().findAny().isPresent();
  }

  /** The stations that answer on the link in use, and can be asked on the other. */
  List<MonitoredDevice> online() {
    return testable().filter(each -> each.health().state() == DeviceStatus.State.ONLINE).toList();
  }

  /** A test delays what waits, and a write or a retry can least afford that. */
  boolean wouldDisturb() {
    return devices.stream()
        .anyMatch(device -> device.hasCommands() || device.isInDoubt() || device.hasRetries());
  }

  /** Asks the stations that the link has yet to reach, until one fails or a timeout has passed. */
  void round(KnownLink link, Runnable done) {
    askEach(link, link.toBeAsked(online()).iterator(), 0, done);
  }

  /**
   * Looks for any station that answers, beginning with the one that was heard last.
   *
   * @param afresh whether it is the first search for this cause, which tries hardest
   */
  void search(KnownLink link, boolean afresh, Consumer<Optional<Test>> done) {
    misses = afresh ? 0 : misses;
    searchOn(link, afresh ? attempts : fewReads(), (station, ending) -> isAnswer(ending), done);
  }

  /** As a later {@link #search}, but for a link that is to replace one that works. */
  void searchForPass(KnownLink link, Consumer<Optional<Test>> done) {
    searchOn(link, fewReads(), LinkTests::passes, done);
  }

  void send(KnownLink link, Test test, Consumer<ExchangeResult> ended) {
    turns.test(link.side, test.read, ended);
  }

  /** A refusal counts, since it has come the same way as an answer. */
  static boolean isAnswer(ExchangeResult ending) {
    return ending instanceof ExchangeResult.Replied && ending.silence() == null;
  }

  /** Whether the station replies as well as on the link in use. */
  static boolean passes(MonitoredDevice station, ExchangeResult ending) {
    return ending instanceof ExchangeResult.Replied && failure(station, ending) == null;
  }

  /**
   * Silence, or a refusal that the station does not give on the link in use. A gateway that has
   * lost its line, or a controller on standby, may refuse everything.
   */
  static @Nullable String failure(MonitoredDevice station, ExchangeResult ending) {
    if (ending instanceof ExchangeResult.Replied replied
        && replied.outcome() instanceof Outcome.Refused<?> refused
        && !station.health().isUsual(refused.refusal())) {
      return refused.cause();
    }
    return ending.silence();
  }

  private int fewReads() {
    return (int) Math.min(attempts, testable().count());
  }

  private void askEach(KnownLink link, Iterator<MonitoredDevice> rest, long spent, Runnable done) {
    MonitoredDevice station = rest.hasNext() ? rest.next() : null;
    Telegram<?> read = station == null ? null : station.linkTest(0);
    if (station == null || read == null || spent >= read.timing().timeout()) {
      done.run();
      return;
    }
    send(
        link,
        new Test(station, read),
        ending -> {
          link.tested(station, ending, loop.nanoTime());
          if (passes(station, ending) && ending instanceof ExchangeResult.Replied replied) {
            askEach(link, rest, spent + replied.roundTripNanos(), done);
          } else {
            // It may be the station that has failed, and not the link.
            station.probeSoon();
            done.run();
          }
        });
  }

  private void searchOn(
      KnownLink link,
      int readsLeft,
      BiPredicate<MonitoredDevice, ExchangeResult> willDo,
      Consumer<Optional<Test>> done) {
    List<MonitoredDevice> stations =
        testable().sorted(Comparator.comparingLong(each -> -each.health().heardAt())).toList();
    if (stations.isEmpty() || readsLeft == 0 || link.isDown()) {
      done.accept(Optional.empty());
      return;
    }
    MonitoredDevice station = stations.get(misses % stations.size());
    Telegram<?> read = station.linkTest(misses / stations.size());
    var test = new Test(station, read != null ? read : Objects.requireNonNull(station.linkTest(0)));
    send(
        link,
        test,
        ending -> {
          if (willDo.test(station, ending)) {
            done.accept(Optional.of(test));
          } else {
            misses = (misses + 1) & Integer.MAX_VALUE;
            searchOn(link, readsLeft - 1, willDo, done);
          }
        });
  }

  private Stream<MonitoredDevice> testable() {
    return devices.stream()
        .<MonitoredDevice>map(device -> device)
        .filter(device -> device.linkTest(0) != null);
  }
}
