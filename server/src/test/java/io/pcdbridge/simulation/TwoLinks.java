package io.pcdbridge.simulation;

import static io.pcdbridge.simulation.SimulationRun.SECOND;

import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.PlantEvent;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;

/** The backup link of a run: the faults of either link, and what must hold between the two. */
final class TwoLinks {
  private enum Fault {
    NONE,
    DOWN,
    /** It is open, and nothing passes. */
    MUTE,
    /** Its requests are carried out, and it receives nothing. */
    DEAF
  }

  /** One of the two ways to the stations. It outlasts the links, which a reload makes anew. */
  private final class Way {
    final String name;
    VirtualLink link;
    Fault fault = Fault.NONE;
    long askedAt = -SimulationRun.FAULTY_TIME;
    boolean answered;
    boolean askedByReplacedChannel;

    /** Until then what it has caused is on the wire, or on its way to the other link. */
    long busyUntil;

    Way(String name) {
      this.name = name;
    }

    Way other() {
      return this == first ? second : first;
    }

    void set(Fault next) {
      fault = next;
      link.deaf = next == Fault.DEAF || next == Fault.MUTE;
      link.unplug(next == Fault.DOWN);
    }
  }

  final Transport backup;

  /** Whether the backup's adapter has one, which is not as on the first link. */
  final boolean echo;

  private final SimulationRun run;
  private final Random random;
  private final boolean sharedWire;
  private final Way first = new Way("first link");
  private final Way second = new Way("backup link");
  private final String times;
  private Way lastUsed = first;
  private long timeout;
  private long struckAt = -1;
  private boolean toldOnBackup;
  private boolean settled;

  TwoLinks(SimulationRun run) {
    this.run = run;
    random = run.random;
    backup = run.pick(run.transport.withSameFraming());
    echo = !backup.numbered() && random.nextInt(3) == 0;
    sharedWire = !backup.numbered() && random.nextInt(3) > 0;
    times =
        "failback-after = %dms, backup-test = %ds"
            .formatted(300 + random.nextInt(10_000), 1 + random.nextInt(20));
  }

  @Override
  public String toString() {
    return "backup %s, shared wire %b, echo %b, %s".formatted(backup, sharedWire, echo, times);
  }

  String channelKeys() {
    return "\n" + backup.asBackup(run.habits.linkKeys(backup)) + times;
  }

  Object lastUsed() {
    return lastUsed;
  }

  /** Silence at a test says nothing against a device, since it may be the link's. */
  boolean isTesting() {
    return lastUsed != inUse();
  }

  /** The last time at which the link in use had one of these faults. */
  long faultyUntil() {
    return inUse().fault == Fault.NONE ? struckAt : run.world.nanoTime();
  }

  void meddleWith(List<VirtualLink> links, long shortestTimeout) {
    timeout = shortestTimeout;
    toldOnBackup = false;
    for (Way way : List.of(first, second)) {
      VirtualLink link = links.get(way == first ? 0 : 1);
      way.link = link;
      way.set(way.fault);
      UnaryOperator<byte[]> requests = link.onRequest;
      link.onRequest =
          request -> {
            asked(way, request);
            way.askedByReplacedChannel = link != way.link;
            return way.fault == Fault.MUTE ? null : requests.apply(request);
          };
      link.onWire = reply -> replied(way, reply);
    }
  }

  /** Breaks a link for up to 40 s, and returns that in words. */
  String strike() {
    Way way = random.nextInt(3) == 0 ? second : first;
    if (way.fault != Fault.NONE) {
      return "the " + way.name + " is still broken";
    }
    long nanos = (long) (40 * SECOND * Math.pow(random.nextDouble(), 2));
    set(way, run.pick(List.of(Fault.DOWN, Fault.MUTE, Fault.DEAF)));
    run.world.schedule(
        nanos,
        () -> {
          if (run.hasFaults()) {
            set(way, Fault.NONE);
          }
        });
    return "the %s is %s for %d ms".formatted(way.name, way.fault, nanos / 1_000_000);
  }

  /** In many runs one link stays broken for good, which must cost nothing. */
  void endFaults() {
    Way broken = random.nextInt(3) == 0 ? second : first;
    set(broken.other(), Fault.NONE);
    set(broken, random.nextBoolean() ? Fault.NONE : run.pick(List.of(Fault.values())));
    run.note("from now on the " + broken.name + " has the fault " + broken.fault);
  }

  Optional<String> whatIsAmiss() {
    BackupStatus status = run.channel().status().backup().orElseThrow();
    boolean broken = inUse().other().fault != Fault.NONE;
    // A channel that a reload has replaced may have told of a last change of its own.
    if (status.inUse() != (first.fault != Fault.NONE)
        || status.unusedFault().isEmpty() == broken
        || (status.changes() > 0 && status.inUse() != toldOnBackup)) {
      return Optional.of(
          "the links are %s and %s, but %s".formatted(first.fault, second.fault, status));
    }
    return Optional.empty();
  }

  void expectNoMoreChanges() {
    settled = true;
  }

  void told(PlantEvent event) {
    run.note(event.message());
    boolean onBackup = event.kind() == PlantEvent.Kind.ON_BACKUP_LINK;
    if (onBackup || event.kind() == PlantEvent.Kind.ON_FIRST_LINK) {
      run.require(!settled, () -> "with no new fault: " + event.message());
      toldOnBackup = onBackup;
      struckAt = run.world.nanoTime();
    }
  }

  private void set(Way way, Fault fault) {
    struckAt = run.world.nanoTime();
    way.set(fault);
  }

  private Way inUse() {
    return run.channel().status().isOnBackup() ? second : first;
  }

  private void asked(Way way, byte[] request) {
    long now = run.world.nanoTime();
    Way other = way.other();
    // Where replies are numbered, a reload does not wait for those of the channel before.
    run.require(
        (now >= other.busyUntil && (other.answered || now - other.askedAt >= timeout))
            || (backup.numbered()
                && (other.askedByReplacedChannel
                    || run.reloadedSince(other.askedAt - 2 * run.bound))),
        () -> "a request on the " + way.name + " met an exchange on the other");
    run.ledger.sent(request, way);
    lastUsed = way;
    way.askedAt = now;
    way.answered = false;
    if (way.fault != Fault.MUTE) {
      passToOther(way, request);
    }
  }

  private void replied(Way way, byte[] bytes) {
    run.require(
        backup.numbered() || lastUsed == way,
        () -> "a reply on the " + way.name + " met a request on the other");
    way.answered = true;
    passToOther(way, bytes);
  }

  /** The other link may be nearly a timeout slower, but the promise ends at twice the timeout. */
  private void passToOther(Way way, byte[] bytes) {
    if (sharedWire) {
      long now = run.world.nanoTime();
      long latest = Math.max(0, way.askedAt + 19 * timeout / 10 - now);
      long delay =
          Math.min(latest, (long) (0.9 * timeout * random.nextDouble()))
              + way.link.wireTime(bytes.length);
      way.busyUntil = Math.max(way.busyUntil, now + delay);
      run.world.schedule(delay, () -> way.other().link.overhear(bytes));
    }
  }
}
