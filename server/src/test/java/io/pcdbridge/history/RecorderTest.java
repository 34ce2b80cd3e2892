package io.pcdbridge.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.settings.HistorySettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

/** The recorder's steps on a clock of the test's. Times in the texts count from the start. */
class RecorderTest {
  private static final long START = 1_800_000_000_000L;
  private static final long HOUR = 3_600_000;
  private static final TimeRange ALL = TimeRange.forwards(Long.MIN_VALUE, Long.MAX_VALUE);
  private static final HistorySettings SETTINGS = HistorySettings.off(Path.of("unused"));
  private static final Map<String, Tag> TAGS =
      new ConfigurationReader(Drivers.load())
          .parse(
              """
              channels = [{ name = line, protocol = modbus, link = "tcp://127.0.0.1:1", devices = [
                { name = d, station = 1, history = true, tags = [
                  { name = A, address = holding 1 }
                  { name = Band, address = holding 2, scale = 0.1, history.deadband = 0.1 }
                  { name = Row, address = holding 3, length = 2 }
                  { name = Huge, address = holding 5, type = uint64, history.deadband = 5 } ] } ] }]
              """,
              Path.of("site"))
          .plant()
          .devices()
          .get(0)
          .tags();

  private final List<TagUpdate> updates = new ArrayList<>();
  private long now = START;
  private long steady;
  private final Map<String, Object> inDevice = new HashMap<>();
  private String failure;
  private boolean full;
  private boolean endIsUnknown;
  private boolean wantsValues;
  private Runnable whileAppending = () -> {};
  private final ListStore store =
      new ListStore() {
        @Override
        public void append(HistoryBatch batch) {
          failIfAsked();
          if (full) {
            throw new HistoryException("the disk is full", null);
          }
          super.append(batch);
          whileAppending.run();
        }

        @Override
        public Set<TagPath> tagsWithValue() {
          if (endIsUnknown) {
            throw new HistoryException("the disk fails", null);
          }
          return super.tagsWithValue();
        }

        @Override
        public boolean needsPresentValues() {
          boolean wanted = wantsValues;
          wantsValues = false;
          return wanted;
        }
      };
  private LongSupplier activation;
  private Recorder recorder = start();

  @Test
  void aServerOfAPairRecordsOnlyWhileItIsActiveAndMarksNothingAfterAFreeze() {
    var role = new AtomicLong(Recorder.STANDBY);
    activation = role::get;
    recorder = start();
    each("A", 1);
    role.set(1);
    pass(1000);
    each("A", 2);

    role.set(Recorder.STANDBY);
    now += HOUR;
    steady += HOUR;
    each("A", Quality.NO_COMMUNICATION, 3);
    role.set(2);
    pass(6000);
    assertThat(stored("A"))
        .containsExactly("1250 1", "2000 2", "3000 Bad_Shutdown", (HOUR + 5250) + " 3");
  }

  @Test
  void changesAreStoredWithTheirQualityAndAStopLeavesAMark() {
    each("A", 1, 1, 2, Quality.NO_COMMUNICATION, Quality.NO_COMMUNICATION, 2);
    updates.add(update("A", new Sample(2, Quality.LAST_USABLE_VALUE, now), 0));
    pass(1000);
    recorder.finish();
    assertThat(stored("A"))
        .containsExactly(
            "0 1",
            "2000 2",
            "3000 Bad_NoCommunication",
            "5000 2",
            "6000 2 Uncertain_LastUsableValue",
            "7000 Bad_Shutdown");
    assertThat(recorder.status().samplesStored()).isEqualTo(6);
  }

  @Test
  void aDeadbandCountsFromTheValueLastStoredAndInDecimal() {
    each("Band", 21.5, 21.6, 21.4, 21.7, 21.8, Double.NaN, Double.NaN, 21.8);
    each("Row", new Integer[] {0, 0}, new Integer[] {0, 0}, new Integer[] {0, 6});
    each("Huge", Long.MAX_VALUE, Long.MIN_VALUE, 0L, -1L);
    assertThat(live("Band")).containsExactly("0 21.5", "3000 21.7", "5000 NaN", "7000 21.8");
    assertThat(live("Row")).containsExactly("8000 [0, 0]", "10000 [0, 6]");
    assertThat(live("Huge")).containsExactly("11000 " + Long.MAX_VALUE, "13000 0", "14000 -1");
  }

  @Test
  void allIsStoredWithinFiveSecondsAndARound() {
    each("A", 1);
    pass(4250);
    assertThat(stored("A")).containsExactly("0 1");
    pass(5000);
    assertThat(store.recordedUntil()).isGreaterThanOrEqualTo(now - 5000);
  }

  @Test
  void aCrashIsMarkedWhereTheRecordingEnded() {
    each("A", 1);
    each("Band", Quality.NO_COMMUNICATION);
    pass(6000);
    long until = store.recordedUntil() - START;
    now += HOUR;
    recorder = start();
    each("A", 1);
    assertThat(live("A")).containsExactly("0 1", (until + 1) + " Bad_DataLost", "3608000 1");
    assertThat(live("Band")).containsExactly("1000 Bad_NoCommunication");
  }

  @Test
  void aCrashIsMarkedForReadsWhileTheDiskIsFullOrTheyFail() {
    each("A", 1);
    pass(6000);
    String mark = (store.recordedUntil() - START + 1) + " Bad_DataLost";
    now += HOUR;
    full = true;
    endIsUnknown = true;
    recorder = start();
    each("A", 2);
    assertThatThrownBy(() -> live("A")).hasMessageContaining("the disk fails");
    endIsUnknown = false;
    pass(5000);
    assertThat(live("A")).containsExactly("0 1", mark, "3607000 2");
    full = false;
    pass(10_000);
    assertThat(stored("A")).containsExactly("0 1", mark, "3607000 2");
  }

  @Test
  void aStoreThatAsksGetsThePresentValuesOnce() {
    each("A", 1);
    wantsValues = true;
    pass(20_000);
    assertThat(stored("A")).containsExactly("0 1", "5500 1");
  }

  @Test
  void afterAStandstillOnlyANewReadCountsAndTheDiskIsNotBlamed() {
    each("A", 1);
    List<String> problems = new ArrayList<>();
    whileAppending =
        () -> {
          whileAppending = () -> {};
          updates.add(update("A", new Sample(2, Quality.GOOD, now + 10), 0));
          now += 15_000;
          steady += 15_000;
          recorder.collect();
          problems.addAll(recorder.status().problems());
          // The reply to a request from before.
          updates.add(update("A", new Sample(3, Quality.GOOD, now - 14_900), 0));
          inDevice.put("A", 4);
        };
    pass(8000);
    assertThat(live("A")).containsExactly("0 1", "5260 2", "6250 Bad_DataLost", "21250 4");
    assertThat(problems).isEmpty();
  }

  @Test
  void aDeviceThatDoesNotAnswerAfterAStepAheadLeavesTheGapOpen() {
    each("A", 1);
    inDevice.clear();
    updates.add(update("A", new Sample(2, Quality.GOOD, now), 0));
    now += HOUR;
    pass(5000);
    assertThat(live("A")).containsExactly("0 1", "1000 2", "1250 Bad_DataLost");
  }

  @Test
  void eachMarkOfAnExcursionIsFollowedByTheValueWhenItsTimeComes() {
    each("A", 1);
    for (long ahead : List.of(30_000L, 24 * HOUR)) {
      now += ahead;
      pass(4000);
      now -= ahead;
      pass(3000);
    }
    pass(30_000);
    assertThat(live("A")).containsSequence("35250 Bad_DataLost", "35500 1");
  }

  @Test
  void aTagThatComesBackWithAnEarlierTimeStillFollowsItsMark() {
    each("A", 1);
    updates.add(
        new TagUpdate(path("A"), null, new Sample(null, Quality.CONFIGURATION_ERROR, now), 0));
    recorder.collect();
    assertThat(recorder.status().tags()).isZero();
    updates.add(update("A", new Sample(1, Quality.GOOD, now - 400), 0));
    assertThat(live("A")).containsExactly("0 1", "1000 Bad_Shutdown", "1001 1");
  }

  @Test
  void updatesThatTheQueueDroppedLeaveAMark() {
    each("A", 1);
    updates.add(update("A", new Sample(1, Quality.GOOD, now), 3));
    assertThat(live("A")).containsExactly("0 1", "1 Bad_DataLost", "1000 1");
    assertThat(recorder.status().samplesLost()).isEqualTo(3);
  }

  @Test
  void aStepAheadLeavesAGap() {
    each("A", 1);
    now += HOUR;
    pass(2000);
    assertThat(live("A")).containsExactly("0 1", "1250 Bad_DataLost", "3602250 1");
  }

  @Test
  void aStepBackKeepsBothPassesAndTheLaterValueCountsAfterThem() {
    each("A", 1, 2);
    now -= 10_000;
    pass(1000);
    each("A", 3);
    pass(20_000);
    assertThat(live("A"))
        .containsExactly("-7750 2", "-7000 3", "0 1", "1000 2", "2250 Bad_DataLost", "2500 3");
  }

  @Test
  void aReplyToARequestFromBeforeAStepBackCountsAtTheNewTime() {
    each("A", 1);
    now -= HOUR;
    pass(1000);
    updates.add(update("A", new Sample(2, Quality.GOOD, START + 900), 0));
    assertThat(live("A")).startsWith("-3598750 1", "-3598000 2");
  }

  @Test
  void aStartWithTheClockBehindDoesNotLeaveTheOldMarkAsTheLastWord() {
    each("A", 1);
    recorder.finish();
    now -= 10_000;
    recorder = start();
    each("A", 2);
    pass(20_000);
    assertThat(live("A")).containsExactly("-9000 2", "0 1", "1000 Bad_Shutdown", "1250 2");
  }

  @Test
  void aProcessThatStoodStillLeavesAGap() {
    each("A", 1);
    now += HOUR;
    steady += HOUR;
    recorder.collect();
    each("A", Quality.NO_COMMUNICATION, 1);
    assertThat(live("A"))
        .containsExactly("0 1", "2000 Bad_DataLost", "3601000 Bad_NoCommunication", "3602000 1");
  }

  @Test
  void whileTheDiskIsFullSamplesWaitThenAGapIsMarkedAndItRecovers() {
    failure = "the disk is full";
    for (int i = 0; i < 500; i++) {
      each("A", i);
    }
    assertThat(recorder.status().problems())
        .hasSize(2)
        .contains("the history cannot be stored: the disk is full");
    long waiting = recorder.status().samplesWaiting();
    assertThat(waiting).isBetween(100L, 120L);

    failure = null;
    pass(20_000);
    assertThat(stored("A"))
        .hasSize((int) waiting + 1)
        .startsWith("0 0", "1000 1")
        .endsWith((waiting - 1) * 1000 + " Bad_DataLost", "499000 499");
    assertThat(recorder.status().samplesLost()).isEqualTo(500 - waiting);
    assertThat(recorder.status().problems()).isEmpty();
  }

  @Test
  void aStoreThatCannotBeOpenedIsTriedAgain() {
    failure = "no such disk";
    each("A", 1);
    assertThatThrownBy(() -> live("A")).hasMessageContaining("no such disk");
    failure = null;
    pass(11_000);
    assertThat(stored("A")).containsExactly("0 1");
  }

  @Test
  void aSlowDiskIsShownWhileTheCollectingGoesOn() {
    each("A", 1);
    List<String> problems = new ArrayList<>();
    whileAppending =
        () -> {
          whileAppending = () -> {};
          for (int i = 0; i < 20; i++) {
            now += 1000;
            steady += 1000;
            updates.add(update("A", new Sample(i + 2, Quality.GOOD, now), 0));
            recorder.collect();
          }
          problems.addAll(recorder.status().problems());
        };
    pass(11_000);
    assertThat(problems).containsExactly("the disk is slow: storing the history has taken 20 s");
    assertThat(stored("A")).hasSize(21);
    assertThat(recorder.status().problems()).isEmpty();
  }

  @Test
  void whatIsBeingStoredIsReadOnceInBothDirections() {
    each("A", 1, 2);
    var event = StoredEvent.of(new PlantEvent(PlantEvent.Kind.MESSAGE, "d", "one", now));
    var other = StoredEvent.of(new PlantEvent(PlantEvent.Kind.MESSAGE, "d", "two", now));
    recorder.record(event);
    List<List<?>> reads = new ArrayList<>();
    whileAppending =
        () -> {
          whileAppending = () -> {};
          recorder.record(other);
          updates.add(update("A", new Sample(3, Quality.GOOD, now), 0));
          for (TimeRange range : List.of(ALL, TimeRange.backwards(0, Long.MAX_VALUE))) {
            List<Object> found = new ArrayList<>();
            recorder.source().samples(path("A"), range, sample -> found.add(sample.value()));
            recorder.source().events(range, found::add);
            reads.add(found);
          }
        };
    pass(5000);
    assertThat(reads)
        .containsExactly(List.of(1, 2, 3, event, other), List.of(3, 2, 1, other, event));
  }

  @Test
  void eventsAreBoundedTooAndAReloadReachesTheStore() {
    failure = "the disk is full";
    var event = StoredEvent.of(new PlantEvent(PlantEvent.Kind.MESSAGE, "d", "hello", now));
    Collections.nCopies(100, event).forEach(recorder::record);
    pass(1000);
    failure = null;
    recorder.apply(
        new HistorySettings(true, Path.of(""), Duration.ofHours(1), 1, Optional.empty()));
    pass(11_000);
    HistoryStatus status = recorder.status();
    assertThat(status.eventsStored()).isPositive().isLessThan(10);
    assertThat(status.eventsLost()).isEqualTo(100 - status.eventsStored());
    assertThat(store.keep).isEqualTo(Duration.ofHours(1));
  }

  private Recorder start() {
    return new Recorder(
        SETTINGS,
        settings -> {
          failIfAsked();
          return store;
        },
        () -> {
          List<TagUpdate> taken = List.copyOf(updates);
          updates.clear();
          return taken;
        },
        () ->
            inDevice.forEach(
                (tag, value) -> updates.add(update(tag, new Sample(value, Quality.GOOD, now), 0))),
        new Recorder.Clocks(() -> now, () -> steady),
        10_000,
        activation);
  }

  private void failIfAsked() {
    if (failure != null) {
      throw new HistoryException(failure, null);
    }
  }

  /** Values or Bad qualities, a second apart. */
  private void each(String tag, Object... values) {
    for (Object value : values) {
      Sample sample =
          value instanceof Quality bad
              ? new Sample(null, bad, now)
              : new Sample(value, Quality.GOOD, now);
      updates.add(update(tag, sample, 0));
      inDevice.compute(tag, (name, before) -> sample.value());
      pass(1000);
    }
  }

  private void pass(long millis) {
    for (long passed = 0; passed < millis; passed += 250) {
      now += 250;
      steady += 250;
      recorder.collect();
      recorder.write();
    }
  }

  private static TagUpdate update(String tag, Sample sample, long lost) {
    return new TagUpdate(path(tag), TAGS.get(tag), sample, lost);
  }

  private static TagPath path(String tag) {
    return TagPath.of("d", tag);
  }

  private List<String> stored(String tag) {
    return texts(store, tag);
  }

  private List<String> live(String tag) {
    return texts(recorder.source(), tag);
  }

  private static List<String> texts(HistorySource source, String tag) {
    List<String> texts = new ArrayList<>();
    source.samples(path(tag), ALL, sample -> texts.add(text(sample)));
    return texts;
  }

  private static String text(StoredSample sample) {
    Object value = sample.value();
    return (sample.epochMillis() - START)
        + (value == null
            ? ""
            : " " + (value instanceof Object[] row ? Arrays.toString(row) : value))
        + (sample.status() == 0 ? "" : " " + StatusCodeNumbers.name(sample.status()));
  }
}
