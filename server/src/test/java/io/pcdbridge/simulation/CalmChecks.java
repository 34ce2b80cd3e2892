package io.pcdbridge.simulation;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.plan.DeviceReadPlanner;
import io.pcdbridge.scan.plan.LearnedLimits;
import io.pcdbridge.scan.plan.PollBlock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** What must hold once the faults have stopped. */
final class CalmChecks {
  private final SimulationRun run;
  private final RandomClients clients;

  CalmChecks(SimulationRun run) {
    this.run = run;
    clients = run.clients;
  }

  /** What has not recovered yet, in words. */
  static List<String> whatIsAmiss(SimulationRun run) {
    List<String> amiss = new ArrayList<>();
    long now = run.world.nanoTime();
    // Connections never stop being renewed with a peer that closes, or a mute link that is tested.
    boolean renews = run.habits.closes() || run.twoLinks.isPresent();
    boolean quiet =
        run.lineFaultyUntil() <= now - 2 * run.bound
            || (renews && now > SimulationRun.FAULTY_TIME + 60 * SimulationRun.SECOND);
    if (!quiet) {
      amiss.add("the line still has faults");
    }
    if (!run.clients.isIdle()) {
      amiss.add("a request has no answer");
    }
    run.clients
        .all()
        .filter(each -> !each.isRight())
        .forEach(each -> amiss.add(each.item + " is not right"));
    for (FaultyDevice controller : run.controllers) {
      DeviceStatus status = run.live(controller).status();
      if (!controller.isWell()
          || !(status.online() || controller.name.equals(run.habits.unprobed))) {
        amiss.add(controller.name + " is offline");
      }
      if (controller.servesAnyPlan() && !status.learned().isEmpty()) {
        amiss.add(controller.name + " " + status.learned());
      }
    }
    run.twoLinks.ifPresent(links -> links.whatIsAmiss().ifPresent(amiss::add));
    return amiss;
  }

  void run(long nanos) {
    run.twoLinks.ifPresent(TwoLinks::expectNoMoreChanges);
    planIsTheCheapest();
    // On an overloaded line, polls are still late by the timeouts of the recovery.
    run.runFor(nanos);
    nothingThatClientsDoHarmsTheOthers(nanos);
    everyDeviceTakesWrites();
  }

  private void planIsTheCheapest() {
    List<FaultyDevice> plain =
        run.controllers.stream().filter(FaultyDevice::servesAnyPlan).toList();
    List<String> dearer;
    int rounds = 0;
    do {
      plain.forEach(controller -> controller.served = new HashSet<>());
      run.runFor(6 * SimulationRun.SECOND);
      dearer = new ArrayList<>();
      for (FaultyDevice controller : plain) {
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
    run.require(left.isEmpty(), () -> "the plan is not the cheapest: " + left);
  }

  private boolean isSubscribed(FaultyDevice controller, Span read) {
    return clients
        .all()
        .anyMatch(
            each -> each.item.controller() == controller && each.item.tag().span().overlaps(read));
  }

  private List<Span> cheapestPlan(FaultyDevice controller) {
    var plans =
        new DeviceReadPlanner(
            run.channel().config().rules(),
            run.live(controller).config(),
            new LearnedLimits(lesson -> {}));
    NavigableMap<Long, List<Span>> wanted = new TreeMap<>();
    clients
        .all()
        .filter(each -> each.item.controller() == controller && each.item.served())
        .forEach(
            each ->
                wanted
                    .computeIfAbsent(each.interval, unused -> new ArrayList<>())
                    .addAll(plans.parts(each.item.tag())));
    return plans.repeated(wanted).stream().map(PollBlock::span).toList();
  }

  /** Viewers read and watch anything, and a page shows every variable of every device. */
  private void nothingThatClientsDoHarmsTheOthers(long nanos) {
    // With fewer attempts, one ignored request leaves no time to tell it from a dead device.
    boolean strict = run.attempts >= 3;
    clients
        .all()
        .forEach(
            each ->
                each.settled =
                    strict && each.item.served() && !mayExceedBound(each.item.controller()));
    List<Watch> page = new ArrayList<>();
    for (FaultyDevice controller : run.controllers) {
      LiveDevice device = run.live(controller);
      controller.ignoredVariables = 0;
      device.config().tags().values().stream()
          .filter(tag -> tag.details().origin() == Tag.Origin.DRIVER)
          .forEach(
              tag -> page.add(device.watchInBackground(tag, Duration.ofSeconds(1), sample -> {})));
    }
    long end = run.world.nanoTime() + nanos;
    run.every(
        1000,
        () -> run.world.nanoTime() < end,
        () -> {
          FaultyDevice controller = run.pick(run.controllers);
          if (clients.isIdle() && !controller.refusesBySilence()) {
            if (run.random.nextBoolean()) {
              clients.read(controller);
            } else {
              clients.viewRawAddress(controller);
            }
          }
        });
    run.runFor(nanos);
    int timeouts =
        run.controllers.stream().mapToInt(controller -> controller.ignoredVariables).sum();
    run.require(
        timeouts <= 2 || clients.all().noneMatch(each -> each.item.served()),
        () -> "looking at the page cost " + timeouts + " timeouts");
    page.forEach(Watch::close);
    clients.dismissViewers();
    clients.all().forEach(each -> each.settled = false);
    run.runUntil(clients::isIdle);
  }

  /** A busy spell and an ignored request together take longer than the bound of these runs. */
  private boolean mayExceedBound(FaultyDevice controller) {
    return run.habits.isBusyAtTimes(controller)
        && run.controllers.stream().anyMatch(FaultyDevice::ignoresSomething);
  }

  private void everyDeviceTakesWrites() {
    for (FaultyDevice controller : run.controllers) {
      for (String name : List.of("w1-0", "in-word", "bit0", "field", "moved")) {
        run.runUntil(
            () ->
                run.live(controller).status().online()
                    || controller.name.equals(run.habits.unprobed));
        CompletableFuture<List<Result>> write =
            clients.write(controller, List.of(controller.named(name)));
        run.runUntil(write::isDone);
        run.require(
            write.join().stream().allMatch(Result.GOOD::equals),
            () -> "a write failed after the faults had stopped: " + write.join());
      }
    }
  }
}
