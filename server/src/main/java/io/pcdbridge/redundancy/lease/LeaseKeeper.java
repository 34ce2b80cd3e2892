package io.pcdbridge.redundancy.lease;

import static io.pcdbridge.redundancy.lease.LeaseTimes.ELECTION;
import static io.pcdbridge.redundancy.lease.LeaseTimes.POLL;
import static io.pcdbridge.redundancy.lease.LoopClock.LONG_AGO;
import static io.pcdbridge.redundancy.lease.LoopClock.NEVER;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.redundancy.Arbiter;
import io.pcdbridge.redundancy.Arbiter.LeaseAnswer;
import io.pcdbridge.redundancy.Arbiter.Snapshot;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.PairStatus.Cause;
import io.pcdbridge.redundancy.PlantControl;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.redundancy.lease.ActiveRole.Phase;
import io.pcdbridge.redundancy.lease.PairKeys.ParsedKey;
import io.pcdbridge.redundancy.lease.PairKeys.Transaction;
import io.pcdbridge.settings.RedundancySettings;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps this server's lease in etcd, and by it makes the server active or a standby. Any thread may
 * call. All work is done on the loop, with one request to etcd at a time, so that the answers come
 * in the order of etcd's changes.
 */
public final class LeaseKeeper implements Pair {
  private static final long SHORT_PAUSE = 50;
  private static final long LONG_PAUSE = 500;

  private final RedundancySettings settings;
  private final Arbiter arbiter;
  private final Loop loop;
  private final RandomGenerator random;
  private final LoopClock clock;
  private final StatusPublisher publisher;
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private volatile @Nullable Running running;
  private volatile boolean stopping;

  /** It is a standby, and asks nothing of etcd until it is started. */
  public LeaseKeeper(
      RedundancySettings settings, Arbiter arbiter, Loop loop, RandomGenerator random) {
    this.settings = settings;
    this.arbiter = arbiter;
    this.loop = loop;
    this.random = random;
    this.clock = new LoopClock(loop);
    this.publisher = new StatusPublisher(loop, arbiter.endpoints());
  }

  /** Call it once, when the server is ready to take over. */
  public void start(PlantControl plant, ServerIdentity identity, String tagDigest) {
    loop.execute(
        () -> {
          if (!stopping) {
            var started = new Running(plant, identity, tagDigest);
            running = started;
            started.step();
          }
        });
  }

  public void tagsChanged(String tagDigest) {
    onLoop(started -> started.tags = tagDigest, () -> {});
  }

  /**
   * Stands by and releases the lease. Completes when that is done, or etcd has failed to answer.
   */
  public CompletableFuture<Void> stop() {
    stopping = true;
    onLoop(started -> {}, () -> stopped.complete(null));
    return stopped;
  }

  @Override
  public boolean isActive() {
    Running started = running;
    return started != null && started.role.isActive();
  }

  @Override
  public PairStatus status() {
    return publisher.status();
  }

  @Override
  public Runnable listen(Consumer<PairStatus> listener) {
    return publisher.listen(listener);
  }

  @Override
  public CompletableFuture<HandoverOutcome> handOver(String cause) {
    var outcome = new CompletableFuture<HandoverOutcome>();
    Runnable refuse =
        () ->
            outcome.complete(
                new HandoverOutcome(
                    HandoverOutcome.Kind.NOT_ACTIVE, "this server is starting or stopping"));
    if (stopping) {
      refuse.run();
    } else {
      onLoop(started -> started.askForHandover(cause, outcome), refuse);
    }
    return outcome;
  }

  private void onLoop(Consumer<Running> task, Runnable ifNotRunning) {
    loop.execute(
        () -> {
          Running started = running;
          if (started == null || stopped.isDone()) {
            ifNotRunning.run();
          } else {
            task.accept(started);
            started.step();
          }
        });
  }

  /** The state of a keeper that has been started. */
  private final class Running {
    private final String self = HexFormat.of().toHexDigits(random.nextLong());
    private final PlantControl plant;
    private final ServerIdentity identity;
    private final ActiveRole role;
    private final ClaimRules rules;
    private final PartnerWatch partners = new PartnerWatch(settings, self);
    private final PendingHandover handover;

    private String tags;
    private long lease = Arbiter.NONE;
    private long nextLease = newLeaseId();
    private boolean asking;

    /** False after a request that failed, since it may have changed the keys. */
    private boolean keysAreFresh;

    private String fault = "";
    private long answeredAt = LONG_AGO;
    private long pauseUntil;
    private long renewAt;
    private long pollAt;
    private boolean failedToStop;
    private Loop.Timer timer = Loop.Timer.NONE;

    Running(PlantControl plant, ServerIdentity identity, String tags) {
      this.plant = plant;
      this.identity = identity;
      this.tags = tags;
      role = new ActiveRole(loop, clock, plant, this::step);
      rules = new ClaimRules(self, clock, role);
      handover = new PendingHandover(clock, role);
    }

    void askForHandover(String cause, CompletableFuture<HandoverOutcome> outcome) {
      handover.ask(cause, outcome);
      pollAt = clock.now();
    }

    /** Does what is due. It may be called at any time. */
    void step() {
      if (stopped.isDone()) {
        return;
      }
      timer.cancel();
      timer = clock.at(clock.now() + POLL, this::step);
      if (stopping) {
        role.giveUp(Cause.STOPPING, "this server stops");
      }
      if (!asking && stopping && !role.holdsClaim()) {
        leave();
      } else if (!asking) {
        long next = clock.now() < pauseUntil ? pauseUntil : askWhatIsDue();
        if (next < clock.now() + POLL) {
          timer.cancel();
          timer = clock.at(next, this::step);
        }
      }
      publish();
    }

    /** Gives the time of the next request, if none is made now. */
    private long askWhatIsDue() {
      long now = clock.now();
      Optional<Transaction> write = keysAreFresh ? dueWrite() : Optional.empty();
      boolean polls = !role.holdsClaim() || handover.needsPartnersLease();
      long next = polls ? Math.min(renewAt, pollAt) : renewAt;
      if (keysAreFresh && write.isEmpty() && lease != Arbiter.NONE) {
        fault = "";
        answeredAt = now;
      }
      if (write.isPresent()) {
        ask(arbiter.change(write.get().revisions(), write.get().writes()), this::saw);
      } else if (rules.release().isPresent()) {
        // A renewal would keep the partner waiting for a server that has stood by.
        ask(arbiter.read(), this::saw);
      } else if (lease == Arbiter.NONE) {
        ask(arbiter.grant(nextLease, settings.lease().toSeconds()), done -> granted());
      } else if (!keysAreFresh || (now >= next && next == renewAt)) {
        ask(arbiter.renew(lease), answer -> renewed(answer, now));
      } else if (now >= next) {
        poll();
      } else {
        return rules.nextWriteAt() > now ? Math.min(next, rules.nextWriteAt()) : next;
      }
      return NEVER;
    }

    private Optional<Transaction> dueWrite() {
      Optional<Transaction> release = rules.release();
      if (release.isPresent() || lease == Arbiter.NONE) {
        return release;
      }
      Presence own = presence();
      PairKeys keys = rules.keys();
      boolean announced =
          keys.presenceOf(self)
              .filter(key -> key.lease() == lease && key.value().equals(own))
              .isPresent();
      return announced ? rules.claim(own, lease) : Optional.of(keys.announce(self, own, lease));
    }

    private void poll() {
      pollAt = clock.now() + rules.pollInterval();
      Optional<ParsedKey<Claim>> claim = rules.othersClaim();
      Optional<ParsedKey<Presence>> partner = partners.partnerKey(presence());
      if (claim.isPresent()) {
        inspect(claim.get().lease(), answer -> rules.sawLease(claim.get(), answer));
      } else if (handover.needsPartnersLease() && partner.isPresent()) {
        inspect(partner.get().lease(), handover::sawPartnersLease);
      } else {
        ask(arbiter.read(), this::saw);
      }
    }

    private void inspect(long othersLease, Consumer<LeaseAnswer> then) {
      ask(
          arbiter.inspect(othersLease),
          answer -> {
            saw(answer.snapshot());
            then.accept(answer);
          });
    }

    /** One step of an orderly stop: close the links, release the claim, end the lease. */
    private void leave() {
      if (clock.now() < role.selfSilentAt()) {
        return;
      }
      Optional<Transaction> release = rules.release();
      if (failedToStop || (release.isEmpty() && (lease == Arbiter.NONE || hasLostEtcd()))) {
        timer.cancel();
        stopped.complete(null);
      } else if (!keysAreFresh) {
        ask(arbiter.read(), this::saw);
      } else if (release.isPresent()) {
        ask(arbiter.change(release.get().revisions(), release.get().writes()), this::saw);
      } else {
        ask(arbiter.revoke(lease), done -> lease = Arbiter.NONE);
      }
    }

    private <T> void ask(CompletableFuture<T> request, Consumer<T> then) {
      asking = true;
      boolean toStop = stopping && !role.holdsClaim();
      Answers.onLoop(
          loop,
          request,
          answer -> {
            asking = false;
            then.accept(answer);
            step();
          },
          failure -> {
            asking = false;
            failedToStop = toStop;
            failed(failure);
            step();
          });
    }

    private void failed(Throwable failure) {
      keysAreFresh = false;
      fault = String.valueOf(failure.getMessage());
      pauseUntil = clock.now() + (hasLostEtcd() && !role.holdsClaim() ? LONG_PAUSE : SHORT_PAUSE);
    }

    private void granted() {
      lease = nextLease;
      nextLease = newLeaseId();
      renewAt = clock.now();
      keysAreFresh = false;
      rules.forgetRenewals();
    }

    private void renewed(LeaseAnswer answer, long sentAt) {
      if (!answer.exists() && answer.isFromLeader()) {
        lease = Arbiter.NONE;
      }
      saw(answer.snapshot());
      boolean counts = rules.renewed(answer, lease, sentAt);
      renewAt =
          counts
              ? sentAt + LeaseTimes.renewalInterval(settings.lease().toMillis())
              : clock.now() + SHORT_PAUSE;
      // A renewal that arrives after this server has died would keep the partner waiting, so the
      // keys move to a new lease. Only now: no claim that names the old one can take effect later.
      if (counts && role.phase() == ActiveRole.Phase.ACTIVE && arbiter.mayBeRenewedLate(lease)) {
        lease = Arbiter.NONE;
      }
    }

    private void saw(Snapshot snapshot) {
      keysAreFresh = true;
      rules.saw(snapshot, presence());
      partners.saw(rules.keys(), clock.now());
    }

    /** A request may fail while etcd elects a leader, which is not worth a word. */
    private boolean hasLostEtcd() {
      return !fault.isEmpty() && clock.now() - answeredAt > ELECTION;
    }

    private void publish() {
      Reason reason = rules.reason();
      if (stopping) {
        reason = new Reason(Cause.STOPPING, "this server stops");
      } else if (hasLostEtcd() && role.phase() == Phase.STANDBY) {
        reason = new Reason(Cause.NO_ETCD, fault);
      }
      Presence own = presence();
      boolean known = reason.cause() != Cause.NO_ETCD;
      Optional<PairStatus.Partner> partner = partners.partner(own).filter(any -> known);
      publisher.publish(
          reason, partner, known ? partners.warnings(own) : List.of(), arbiter.endpoints());
      handover.settle(reason, partner.isPresent());
    }

    private Presence presence() {
      return new Presence(
          identity.applicationUri(),
          identity.endpointUrl(),
          tags,
          settings.lease().toMillis(),
          plant.longestReply().toMillis());
    }

    private long newLeaseId() {
      return random.nextLong(1, Long.MAX_VALUE);
    }
  }
}
