package io.pcdbridge.simulation;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.plan.Block;
import io.pcdbridge.scan.plan.Lessons;
import io.pcdbridge.scan.plan.ReadPlans;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** What must hold once the faults have stopped. */
final class CalmChecks {
  private final Episode episode;
  private final Clients clients;

  CalmChecks(Episode episode) {
    this.episode = episode;
    clients = episode.clients;
  }

  /** What has not recovered yet, in words. */
  static List<String> whatIsAmiss(Episode episode) {
    List<String> amiss = new ArrayList<>();
    if (!episode.clients.isIdle()
        || episode.lineFaultyUntil() > episode.world.nanoTime() - 2 * episode.bound) {
      amiss.add("a request has no answer");
    }
    episode
        .clients
        .all()
        .filter(each -> !each.isRight())
        .forEach(each -> amiss.add(each.item + " is not right"));
    for (Controller controller : episode.controllers) {
      DeviceStatus status = episode.live(controller).status();
      if (!controller.isWell() || !status.online()) {
        amiss.add(controller.name + " is offline");
      }
      if (controller.servesAnyPlan() && !status.learned().isEmpty()) {
        amiss.add(controller.name + " " + status.learned());
      }
    }
    return amiss;
  }

  void run(long nanos) {
    planIsTheCheapest();
    nothingThatClientsDoHarmsTheOthers(nanos);
    everyDeviceTakesWrites();
  }

  private void planIsTheCheapest() {
    List<Controller> plain =
        episode.controllers.stream().filter(Controller::servesAnyPlan).toList();
    List<String> dearer;
    int rounds = 0;
    do {
      plain.forEach(controller -> controller.served = new HashSet<>());
      episode.runFor(6 * Episode.SECOND);
      dearer = new ArrayList<>();
      for (Controller controller : plain) {
        controller.served.removeAll(cheapestPlan(controller));
        // The probe of an idle device reads one cell.
        controller.served.removeIf(read -> read.start() == 0 || !isSubscribed(controller, read));
        if (!controller.served.isEmpty()) {
          dearer.add(controller.name + " " + controller.served);
        }
        controller.served = null;
      }
    } while (!dearer.isEmpty() && ++rounds < 200);
    List<String> left = dearer;
    episode.require(left.isEmpty(), () -> "the plan is not the cheapest: " + left);
  }

  private boolean isSubscribed(Controller controller, Span read) {
    return clients
        .all()
        .anyMatch(
            each -> each.item.controller() == controller && each.item.tag().span().overlaps(read));
  }

  private List<Span> cheapestPlan(Controller controller) {
    var plans =
        new ReadPlans(
            episode.channel().config().rules(),
            episode.live(controller).config(),
            new Lessons(lesson -> {}));
    NavigableMap<Long, List<Span>> wanted = new TreeMap<>();
    clients
        .all()
        .filter(each -> each.item.controller() == controller)
        .forEach(
            each ->
                wanted
                    .computeIfAbsent(each.interval, unused -> new ArrayList<>())
                    .addAll(plans.parts(each.item.tag())));
    return plans.repeated(wanted).stream().map(Block::span).toList();
  }

  /** Viewers read anything, and a page shows every variable of every device. */
  private void nothingThatClientsDoHarmsTheOthers(long nanos) {
    // With fewer attempts, one ignored request leaves no time to tell it from a dead device.
    boolean strict = episode.attempts >= 3;
    clients.all().forEach(each -> each.settled = strict && each.item.served());
    List<Watch> page = new ArrayList<>();
    for (Controller controller : episode.controllers) {
      LiveDevice device = episode.live(controller);
      controller.ignoredVariables = 0;
      device.config().tags().values().stream()
          .filter(tag -> tag.details().origin() == Tag.Origin.DRIVER)
          .forEach(
              tag -> page.add(device.watchInBackground(tag, Duration.ofSeconds(1), sample -> {})));
    }
    long end = episode.world.nanoTime() + nanos;
    episode.every(
        1000,
        () -> episode.world.nanoTime() < end,
        () -> {
          Controller controller = episode.pick(episode.controllers);
          if (clients.isIdle() && !controller.refusesBySilence()) {
            clients.read(controller);
          }
        });
    episode.runFor(nanos);
    int timeouts =
        episode.controllers.stream().mapToInt(controller -> controller.ignoredVariables).sum();
    episode.require(
        timeouts <= 2 || clients.all().noneMatch(each -> each.item.served()),
        () -> "looking at the page cost " + timeouts + " timeouts");
    page.forEach(Watch::close);
    clients.all().forEach(each -> each.settled = false);
    episode.runUntil(clients::isIdle);
  }

  private void everyDeviceTakesWrites() {
    for (Controller controller : episode.controllers) {
      for (String name : List.of("w1-0", "in-word", "bit0")) {
        episode.runUntil(() -> episode.live(controller).status().online());
        CompletableFuture<List<Result>> write =
            clients.write(controller, List.of(controller.named(name)));
        episode.runUntil(write::isDone);
        episode.require(
            write.join().stream().allMatch(Result.GOOD::equals),
            () -> "a write failed after the faults had stopped: " + write.join());
      }
    }
  }
}
