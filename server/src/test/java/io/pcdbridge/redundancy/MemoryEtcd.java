package io.pcdbridge.redundancy;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.redundancy.EtcdModel.LeaseTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** An {@link EtcdModel} behind a network that runs on one loop, with faults for each client. */
public final class MemoryEtcd {
  public static final Duration TIMEOUT = Duration.ofMillis(2500);

  /** As the real client asks again while nobody answers. */
  private static final Duration RETRY = Duration.ofMillis(150);

  private final Loop world;
  private final EtcdModel model;

  public MemoryEtcd(Loop world) {
    this.world = world;
    this.model = new EtcdModel(world::nanoTime);
  }

  /** For faults of the cluster: its leader, its keys and its data. */
  public EtcdModel model() {
    return model;
  }

  /** There is no leader for this long, and then a new one. Call it on the loop. */
  public void election(Duration time) {
    model.loseLeader();
    world.schedule(time.toNanos(), model::electLeader);
  }

  public Client client() {
    return new Client();
  }

  /** One server's way to etcd. */
  public final class Client implements Arbiter {
    private LongSupplier delayNanos = () -> 1_000_000;
    private boolean cutOff;
    private boolean losesAnswers;
    private long deposedTerm;
    private long unanswered;

    private Client() {}

    /** Asked for each request and each answer. What takes longer than the timeout still arrives. */
    public void delay(LongSupplier nanos) {
      delayNanos = nanos;
    }

    public void cutOff(boolean cut) {
      cutOff = cut;
    }

    /** Requests take effect, and then time out. */
    public void loseAnswers(boolean lose) {
      losesAnswers = lose;
    }

    /**
     * Questions about leases go to the leader of this earlier term. It confirms each renewal to no
     * effect, and takes all other leases for run down. 0 ends that.
     */
    public void askDeposedLeader(long term) {
      deposedTerm = term;
    }

    @Override
    public CompletableFuture<Void> grant(long lease, long seconds) {
      return ask(() -> model.grant(lease, seconds)).thenAccept(made -> {});
    }

    @Override
    public CompletableFuture<Void> revoke(long lease) {
      return ask(() -> model.revoke(lease)).thenAccept(ended -> {});
    }

    @Override
    public CompletableFuture<Snapshot> read() {
      return ask(model::read);
    }

    @Override
    public CompletableFuture<LeaseAnswer> renew(long lease) {
      return ask(() -> answer(deposedTerm == 0 ? model.renew(lease) : model.timeToLive(lease)))
          .whenComplete((answer, failure) -> unanswered = failure == null ? unanswered : lease);
    }

    @Override
    public boolean mayBeRenewedLate(long lease) {
      return lease == unanswered;
    }

    @Override
    public CompletableFuture<LeaseAnswer> inspect(long lease) {
      return ask(
          () -> {
            LeaseTime time = model.timeToLive(lease);
            return answer(deposedTerm == 0 ? time : new LeaseTime(time.granted(), 0));
          });
    }

    @Override
    public CompletableFuture<Snapshot> change(Map<String, Long> revisions, List<KeyWrite> changes) {
      return ask(() -> model.change(revisions, changes));
    }

    @Override
    public List<EndpointHealth> endpoints() {
      return List.of(new EndpointHealth("memory", ""));
    }

    private LeaseAnswer answer(LeaseTime time) {
      Snapshot keys = model.read();
      long term = deposedTerm == 0 ? keys.term() : deposedTerm;
      return new LeaseAnswer(time.granted(), time.left(), term, keys);
    }

    private <T> CompletableFuture<T> ask(Supplier<T> request) {
      var outcome = new CompletableFuture<T>();
      world.execute(
          () -> {
            world.schedule(
                TIMEOUT.toNanos(),
                () -> outcome.completeExceptionally(new IllegalStateException("etcd is silent")));
            send(request, outcome);
          });
      return outcome;
    }

    private <T> void send(Supplier<T> request, CompletableFuture<T> outcome) {
      if (!outcome.isDone()) {
        world.schedule(delayNanos.getAsLong(), () -> arrive(request, outcome));
      }
    }

    private <T> void arrive(Supplier<T> request, CompletableFuture<T> outcome) {
      if (cutOff || !model.hasLeader()) {
        world.schedule(RETRY.toNanos(), () -> send(request, outcome));
        return;
      }
      try {
        T answer = request.get();
        if (!losesAnswers) {
          world.schedule(delayNanos.getAsLong(), () -> outcome.complete(answer));
        }
      } catch (IllegalStateException e) {
        outcome.completeExceptionally(e);
      }
    }
  }
}
