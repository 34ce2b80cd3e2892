package io.pcdbridge.simulation;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Write;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What clients do at random, and the checks on the answers that they get. */
final class Clients {
  private static final long MILLI = 1_000_000;
  private static final int MOST_SUBSCRIPTIONS = 16;
  private static final int MOST_PENDING = 6;
  private static final int[] INTERVALS = {200, 500, 1000, 1000, 5000};

  final List<Subscription> subscriptions = new ArrayList<>();
  private final List<Subscription> bulk = new ArrayList<>();
  private final Episode episode;
  private final Random random;
  private int pending;

  Clients(Episode episode) {
    this.episode = episode;
    random = episode.random;
  }

  boolean isIdle() {
    return pending == 0;
  }

  boolean hasRoom() {
    return pending < MOST_PENDING;
  }

  /** About how many reads a round of all subscriptions takes. */
  int load() {
    return 2 * subscriptions.size() + bulk.size() / 4;
  }

  Stream<Subscription> all() {
    return Stream.concat(subscriptions.stream(), bulk.stream());
  }

  void subscribeToBulk(Controller controller) {
    controller.bulk.forEach(item -> bulk.add(new Subscription(episode, item, 2000 * MILLI)));
  }

  void subscribeOrLeave(Controller controller) {
    if (random.nextInt(MOST_SUBSCRIPTIONS) < subscriptions.size() - MOST_SUBSCRIPTIONS / 2
        || subscriptions.size() >= MOST_SUBSCRIPTIONS) {
      subscriptions.remove(random.nextInt(subscriptions.size())).close();
      return;
    }
    // Seldom as fast as the line goes, or those polls would be nearly all the traffic.
    long interval =
        random.nextInt(100) == 0 ? 0 : INTERVALS[random.nextInt(INTERVALS.length)] * MILLI;
    subscriptions.add(new Subscription(episode, episode.pick(controller.items), interval));
  }

  /** Writes a few neighbours in one request. */
  void write(Controller controller) {
    int first = random.nextInt(controller.items.size());
    int end = Math.min(controller.items.size(), first + 1 + random.nextInt(3));
    write(controller, controller.items.subList(first, end));
  }

  CompletableFuture<List<Result>> write(Controller controller, List<Item> items) {
    LiveDevice device = episode.live(controller);
    List<Write> writes = new ArrayList<>();
    List<List<WriteLedger.Entry>> entries = new ArrayList<>();
    for (Item item : items) {
      Point first = item.points().get(0);
      boolean bit = first.value() instanceof Boolean;
      // A bit has too few values to tell two open writes apart.
      if (item.tag().details().writable()
          && !(bit && episode.ledger.isOpen(controller.name, first))) {
        Object value = randomValue(item);
        writes.add(new Write(item.in(device), value));
        List<Object> elements = item.elements(value);
        entries.add(
            IntStream.range(0, elements.size())
                .mapToObj(
                    i ->
                        episode.ledger.submitted(
                            controller.name, item.points().get(i), elements.get(i)))
                .toList());
      }
    }
    return track(
        device.write(writes, patience()),
        results ->
            IntStream.range(0, results.size())
                .forEach(i -> episode.ledger.told(entries.get(i), results.get(i).quality())));
  }

  void callMethod(Controller controller) {
    LiveDevice device = episode.live(controller);
    List<Method> methods = device.config().station().methods();
    if (!methods.isEmpty() && !episode.ledger.isOpen(controller.name, null)) {
      var entry = episode.ledger.submitted(controller.name, null, null);
      track(
          device.call(methods.get(0), List.of(LocalDateTime.of(2026, 1, 1, 0, 0)), patience()),
          result -> episode.ledger.told(List.of(entry), result.quality()));
    }
  }

  void broadcast() {
    LiveChannel channel = episode.channel();
    int value = 1 + random.nextInt(0xFFFF);
    List<WriteLedger.Entry> entries = new ArrayList<>();
    for (Controller controller : episode.controllers) {
      entries.add(episode.ledger.submitted(controller.name, controller.common, value));
    }
    entries.forEach(entry -> entry.broadcast = true);
    track(
        channel.call(
            channel.config().protocol().methods().get(0),
            List.of(episode.way.word(Controller.COMMON), new Integer[] {value}),
            patience()),
        result -> entries.forEach(entry -> episode.ledger.told(List.of(entry), result.quality())));
  }

  /** Reads tags and raw addresses. */
  void read(Controller controller) {
    List<Item> items =
        Stream.generate(
                () -> episode.pick(random.nextInt(3) == 0 ? controller.raw : controller.items))
            .limit(1 + random.nextInt(3))
            .toList();
    long maxAge = random.nextBoolean() ? 0 : random.nextInt(5000);
    long oldest = episode.world.epochMillis() - maxAge;
    List<long[]> floors =
        items.stream()
            .map(item -> item.points().stream().mapToLong(point -> point.floor).toArray())
            .toList();
    LiveDevice device = episode.live(controller);
    track(
        device.read(
            items.stream().map(item -> item.in(device)).toList(), Duration.ofMillis(maxAge)),
        samples -> {
          for (int i = 0; i < items.size(); i++) {
            Item item = items.get(i);
            Sample sample = samples.get(i);
            if (sample.quality() == Quality.GOOD) {
              episode.require(
                  sample.epochMillis() >= oldest,
                  () -> "a Read of " + item + " is older than its maxAge");
              checkGood(item, sample, floors.get(i));
            }
          }
        });
  }

  /**
   * The device must have held each element at or after its timestamp, and at or after its floor.
   * The floors then rise to that moment.
   */
  void checkGood(Item item, Sample sample, long[] floors) {
    long now = episode.world.nanoTime();
    long stamped = episode.nanosOf(sample.epochMillis());
    episode.require(stamped <= now, () -> item + " has a timestamp in the future");
    List<Object> elements = item.elements(sample.value());
    for (int i = 0; i < floors.length; i++) {
      Point point = item.points().get(i);
      Object value = elements.get(i);
      long held = point.firstHeld(value, Math.max(stamped, floors[i]));
      episode.require(
          held >= 0,
          () ->
              item
                  + (point.firstHeld(value, 0) < 0
                      ? " was shown as good with a value that it never held"
                      : point.firstHeld(value, stamped) < 0
                          ? " is older than its timestamp"
                          : " went back in time"));
      floors[i] = Math.max(floors[i], held);
      point.floor = Math.max(point.floor, held);
    }
  }

  private Duration patience() {
    return episode.isStorming() ? Duration.ofMillis(random.nextInt(10_000)) : VirtualPlant.PATIENCE;
  }

  private Object randomValue(Item item) {
    if (item.points().get(0).value() instanceof Boolean) {
      return item.tag().name().equals("command") || random.nextBoolean();
    }
    int length = item.tag().codec().length();
    return length > 0
        ? random.ints(length).boxed().toArray(Integer[]::new)
        : (Object) random.nextInt();
  }

  private <T> CompletableFuture<T> track(CompletableFuture<T> request, Consumer<T> check) {
    pending++;
    request
        .thenAccept(check)
        .whenComplete(
            (nothing, failure) -> {
              pending--;
              episode.require(failure == null, () -> "a check failed: " + failure);
            });
    return request;
  }
}
