package io.pcdbridge.mqtt.forward;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.host.Problems;
import io.pcdbridge.mqtt.ChangeSink;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A forwarder on real files, with a virtual clock and a broker in a list. Its changes count from 1,
 * and go round five tags.
 */
final class ForwarderRig implements AutoCloseable {
  static final int TAGS = 5;

  enum Kind {
    LIVE,
    HISTORICAL,
    PRESENT
  }

  record Message(Kind kind, long number) {}

  final Problems problems = new Problems();

  /** What the broker has got. */
  final List<Message> arrived = new ArrayList<>();

  Path directory;
  long diskBytes = 1 << 24;
  long memoryBytes = 1 << 24;
  Duration hold = Duration.ZERO;
  boolean diskHangs;
  TagPath removedTag;
  DiskForwarder forwarder;
  Connection connection;
  long produced;

  private final Deque<Runnable> brokerThread = new ArrayDeque<>();
  private final Deque<Runnable> diskThread = new ArrayDeque<>();
  private final Map<TagPath, Long> present = new HashMap<>();
  private boolean closing;
  private long now;

  ForwarderRig(Path directory) {
    this.directory = directory;
  }

  ForwarderRig start() {
    forwarder =
        new DiskForwarder(
            new DiskForwarder.Limits("it", directory, diskBytes, memoryBytes, hold),
            problems,
            brokerThread::add,
            this::giveToDisk,
            () -> now);
    forwarder.work();
    runThreads();
    return this;
  }

  static ValueChange change(long number) {
    return new ValueChange(
        TagPath.of("boiler", "Tag" + number % TAGS), ValueType.INT64, number, Quality.GOOD, number);
  }

  static List<Long> range(long first, long last) {
    return LongStream.rangeClosed(first, last).boxed().toList();
  }

  void produce(int count) {
    for (int left = count; left > 0; left -= 1000) {
      List<ValueChange> changes =
          IntStream.range(0, Math.min(left, 1000)).mapToObj(i -> change(++produced)).toList();
      changes.forEach(change -> present.put(change.path(), change.epochMillis()));
      forwarder.add(changes);
    }
  }

  /** So many changes reach the disk as one write. */
  void store(int count) {
    produce(count);
    pass(2100);
  }

  void connect() {
    connection = new Connection();
    forwarder.online(connection);
  }

  /** What is on the line is lost. */
  void cut() {
    if (connection != null) {
      connection.onTheLine.forEach(send -> send.arrival.completeExceptionally(new IOException()));
      connection = null;
      forwarder.offline();
    }
  }

  void pass(int millis) {
    for (int i = 0; i < millis; i += 50) {
      now += Duration.ofMillis(50).toNanos();
      if (connection != null) {
        connection.deliver();
      }
      forwarder.work();
      runThreads();
    }
  }

  /** Goes on with a copy of the files as they are now. */
  void killAndRestart() throws IOException {
    Path copy = Files.createTempDirectory(directory.getParent(), "after-kill");
    for (Path file : files("")) {
      // Closing any handle of the lock file would end the lock.
      if (!file.endsWith("lock")) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    close();
    directory = copy;
    start();
  }

  List<Long> numbers(Kind... kinds) {
    return arrived.stream()
        .filter(message -> List.of(kinds).contains(message.kind))
        .map(Message::number)
        .toList();
  }

  List<Path> files(String ending) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  @Override
  public void close() {
    if (forwarder != null) {
      cut();
      closing = true;
      forwarder.close();
      closing = false;
    }
  }

  private void giveToDisk(Runnable task) {
    diskThread.add(task);
    while (closing && !diskThread.isEmpty()) {
      diskThread.remove().run();
    }
  }

  private void runThreads() {
    while (!brokerThread.isEmpty() || (!diskHangs && !diskThread.isEmpty())) {
      (brokerThread.isEmpty() ? diskThread : brokerThread).remove().run();
    }
  }

  private record Send(List<Message> messages, CompletableFuture<Void> arrival) {}

  final class Connection implements ChangeSink {
    /** How many messages the line carries in 50 ms. */
    int speed = Integer.MAX_VALUE / 2;

    int room = 5000;
    boolean started;

    private final Deque<Send> onTheLine = new ArrayDeque<>();
    private int carried;

    int waiting() {
      return onTheLine.stream().mapToInt(send -> send.messages.size()).sum();
    }

    @Override
    public boolean hasRoom() {
      return waiting() < room;
    }

    @Override
    public void startLive() {
      if (started) {
        throw new AssertionError("started twice");
      }
      started = true;
      republish(present.keySet());
    }

    @Override
    public CompletableFuture<Void> live(List<ValueChange> changes) {
      if (!started) {
        throw new AssertionError("live before the start");
      }
      return send(Kind.LIVE, changes.stream().map(this::numberOf));
    }

    @Override
    public boolean accepts(ValueChange old) {
      return !old.path().equals(removedTag);
    }

    @Override
    public CompletableFuture<Void> historical(List<ValueChange> changes) {
      return send(Kind.HISTORICAL, changes.stream().map(this::numberOf));
    }

    @Override
    public void republish(Collection<TagPath> paths) {
      send(Kind.PRESENT, paths.stream().filter(present::containsKey).map(present::get)).isDone();
    }

    private long numberOf(ValueChange change) {
      if (!change.equals(change(change.epochMillis()))) {
        throw new AssertionError("never produced: " + change);
      }
      return change.epochMillis();
    }

    private CompletableFuture<Void> send(Kind kind, Stream<Long> numbers) {
      var send =
          new Send(
              numbers.map(each -> new Message(kind, each)).toList(), new CompletableFuture<>());
      onTheLine.add(send);
      return send.arrival;
    }

    private void deliver() {
      carried += speed;
      while (!onTheLine.isEmpty() && onTheLine.getFirst().messages.size() <= carried) {
        Send send = onTheLine.removeFirst();
        carried -= send.messages.size();
        arrived.addAll(send.messages);
        send.arrival.complete(null);
      }
      carried = onTheLine.isEmpty() ? 0 : carried;
    }
  }
}
