package io.pcdbridge.history;

import io.pcdbridge.history.HistoryBatch.TagSample;
import io.pcdbridge.plant.TagPath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** What has been taken and is not yet stored. A batch stays here until the store has it. */
final class Backlog {
  private static final int SAMPLE_BYTES = 64;
  private static final int EVENT_BYTES = 1000;

  private record Weighed(HistoryBatch batch, long samplesBytes, long eventsBytes) {}

  private final long mostBytes;
  private final Deque<Weighed> ready = new ArrayDeque<>();
  private List<TagSample> samples = new ArrayList<>();
  private List<StoredEvent> events = new ArrayList<>();
  private long openSamplesBytes;
  private long openEventsBytes;
  private long samplesBytes;
  private long eventsBytes;
  private long samplesWaiting;
  private long recordedUntil;
  private long period = HistoryBatch.NO_PERIOD;

  /**
   * Events have a quarter as much room of their own, so that no flood of samples costs an alarm.
   */
  Backlog(long mostBytes, long now) {
    this.mostBytes = mostBytes;
    recordedUntil = now;
  }

  synchronized boolean isFull() {
    return samplesBytes >= mostBytes;
  }

  /** Well before it is full, so that the recording does not stop and start all the time. */
  synchronized boolean hasAmpleRoom() {
    return samplesBytes <= mostBytes / 2;
  }

  /** Also when it is full. */
  synchronized void add(TagSample sample) {
    Object value = sample.sample().value();
    int bytes = SAMPLE_BYTES + (value == null ? 0 : ValueBytes.weight(value));
    samples.add(sample);
    openSamplesBytes += bytes;
    samplesBytes += bytes;
    samplesWaiting++;
  }

  /** Returns false if there is no room. */
  synchronized boolean offer(StoredEvent event) {
    if (eventsBytes >= mostBytes / 4) {
      return false;
    }
    long bytes = (long) EVENT_BYTES + event.message().length();
    events.add(event);
    openEventsBytes += bytes;
    eventsBytes += bytes;
    return true;
  }

  /** All that happened up to this time has been added. A batch that is large ends here. */
  synchronized void completeUntil(long epochMillis) {
    recordedUntil = epochMillis;
    if (openSamplesBytes >= mostBytes / 4 || openEventsBytes >= mostBytes / 16) {
      endBatch();
    }
  }

  /** Even if it is empty, since it still tells how long the last samples have stayed true. */
  synchronized void endBatch() {
    var batch =
        new HistoryBatch(
            Collections.unmodifiableList(samples),
            Collections.unmodifiableList(events),
            recordedUntil,
            period);
    ready.add(new Weighed(batch, openSamplesBytes, openEventsBytes));
    samples = new ArrayList<>();
    events = new ArrayList<>();
    openSamplesBytes = 0;
    openEventsBytes = 0;
  }

  /** With a batch at once, by which a shared store learns that the partner's recording is over. */
  synchronized void beginPeriod(long epochMillis) {
    period = epochMillis;
    recordedUntil = epochMillis;
    endBatch();
  }

  synchronized void endPeriod(long epochMillis) {
    recordedUntil = epochMillis;
    endBatch();
    period = HistoryBatch.NO_PERIOD;
  }

  /** Goes before all that waits, and takes none of its room. */
  synchronized void addFirst(HistoryBatch marks) {
    ready.addFirst(new Weighed(marks, 0, 0));
    samplesWaiting += marks.samples().size();
  }

  synchronized boolean hasBatch() {
    return !ready.isEmpty();
  }

  synchronized boolean isEmpty() {
    return samplesBytes == 0 && eventsBytes == 0;
  }

  synchronized HistoryBatch firstBatch() {
    return ready.element().batch;
  }

  synchronized void removeFirstBatch() {
    Weighed stored = ready.remove();
    samplesBytes -= stored.samplesBytes;
    eventsBytes -= stored.eventsBytes;
    samplesWaiting -= stored.batch.samples().size();
  }

  synchronized long samplesWaiting() {
    return samplesWaiting;
  }

  synchronized long recordedUntil() {
    return recordedUntil;
  }

  /** In the order in which they were added. */
  List<StoredSample> samplesOf(TagPath tag, TimeRange range) {
    List<StoredSample> found = new ArrayList<>();
    forEachBatch(
        batch -> {
          for (TagSample each : batch.samples()) {
            if (range.contains(each.sample().epochMillis()) && each.path().equals(tag)) {
              found.add(each.sample());
            }
          }
        });
    return found;
  }

  List<StoredEvent> events(TimeRange range) {
    List<StoredEvent> found = new ArrayList<>();
    forEachBatch(
        batch ->
            batch.events().stream()
                .filter(event -> range.contains(event.epochMillis()))
                .forEach(found::add));
    return found;
  }

  /** The search runs outside the lock, so that readers do not hold up the recording. */
  private void forEachBatch(Consumer<HistoryBatch> search) {
    List<HistoryBatch> batches = new ArrayList<>();
    synchronized (this) {
      ready.forEach(each -> batches.add(each.batch));
      batches.add(
          new HistoryBatch(new ArrayList<>(samples), new ArrayList<>(events), recordedUntil));
    }
    batches.forEach(search);
  }
}
