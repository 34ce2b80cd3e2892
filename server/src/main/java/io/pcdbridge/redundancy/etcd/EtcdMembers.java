package io.pcdbridge.redundancy.etcd;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.redundancy.EndpointHealth;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets each request answered by whichever member can. The one that answered last is asked first. It
 * is never waited out: after a moment the next is asked too, and so on in a circle, since a member
 * that has passed a request on to a lost leader may well answer a second one. So every request must
 * be harmless if it is done twice. The state is the loop's; the requests block other threads.
 */
final class EtcdMembers {
  private static final Logger LOG = LoggerFactory.getLogger(EtcdMembers.class);
  private static final Duration TIMEOUT = Duration.ofMillis(2500);
  private static final Duration BETWEEN_PROBES = Duration.ofSeconds(2);

  /** Bounds the threads, also where one cannot be interrupted, as in the search for a name. */
  private static final int MOST_AT_ONCE = 20;

  private final List<Member> members;
  private final Duration beforeNext;
  private final Loop loop;
  private final ExecutorService threads;
  private int first;
  private long attempts;

  /** What to ask of one member. */
  interface Request<T> {
    T of(EtcdMember member) throws InterruptedException;
  }

  private static final class Member {
    final EtcdMember etcd;
    final AtomicInteger busyThreads = new AtomicInteger();
    volatile String fault = EndpointHealth.NOT_ASKED;
    long faultOfAttempt;
    boolean askedLately;

    Member(EtcdMember etcd) {
      this.etcd = etcd;
    }
  }

  EtcdMembers(List<EtcdMember> members, Duration beforeNext, Loop loop, ExecutorService threads) {
    this.members = members.stream().map(Member::new).toList();
    this.beforeNext = beforeNext;
    this.loop = loop;
    this.threads = threads;
  }

  List<EndpointHealth> health() {
    return members.stream().map(each -> new EndpointHealth(each.etcd.url(), each.fault)).toList();
  }

  <T> CompletableFuture<T> ask(Request<T> request) {
    var race = new Race<>(request);
    loop.execute(race::start);
    return race.outcome;
  }

  /** From now on asks each idle member now and then, so that its loss is known in time. */
  void keepProbing(Request<?> probe) {
    for (Member member : members) {
      if (!member.askedLately && member.busyThreads.get() == 0) {
        attempt(member, probe, answer -> {}, fault -> {});
      }
      member.askedLately = false;
    }
    loop.schedule(BETWEEN_PROBES.toNanos(), () -> keepProbing(probe));
  }

  /** Calls one of the two on the loop, within the timeout. */
  private <T> void attempt(
      Member member, Request<T> request, Consumer<T> answered, Consumer<EtcdException> failed) {
    member.askedLately = true;
    new Attempt<>(member, request, answered, failed).start();
  }

  /** Two servers that reach different clusters would both be active. */
  private boolean isOfOurCluster(Member member) {
    String cluster = member.etcd.cluster();
    List<String> known =
        members.stream().map(each -> each.etcd.cluster()).filter(id -> !id.isEmpty()).toList();
    long same = known.stream().filter(cluster::equals).count();
    // A refusal, such as that of a second grant, names no cluster.
    return cluster.isEmpty() || same == known.size() || 2 * same > members.size();
  }

  /** One request to one member. */
  private final class Attempt<T> {
    private final long number = ++attempts;
    private final Member member;
    private final Request<T> request;
    private final Consumer<T> answered;
    private final Consumer<EtcdException> failed;
    private Loop.Timer timer = Loop.Timer.NONE;
    private boolean ended;

    Attempt(
        Member member, Request<T> request, Consumer<T> answered, Consumer<EtcdException> failed) {
      this.member = member;
      this.request = request;
      this.answered = answered;
      this.failed = failed;
    }

    void start() {
      if (member.busyThreads.get() >= MOST_AT_ONCE) {
        loop.execute(() -> fail(new EtcdException(EtcdFaults.SILENT)));
        return;
      }
      try {
        Future<?> running = threads.submit(this::run);
        timer =
            loop.schedule(
                TIMEOUT.toNanos(),
                () -> {
                  running.cancel(true);
                  fail(new EtcdException(EtcdFaults.SILENT));
                });
      } catch (RejectedExecutionException | OutOfMemoryError e) {
        loop.execute(() -> fail(new EtcdException("this server cannot start a thread to ask it")));
      }
    }

    private void run() {
      member.busyThreads.incrementAndGet();
      try {
        T answer = request.of(member.etcd);
        loop.execute(() -> succeed(answer));
      } catch (EtcdException e) {
        loop.execute(() -> fail(e));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (RuntimeException e) {
        LOG.debug("cannot use the answer of {}", member.etcd.url(), e);
        loop.execute(() -> fail(new EtcdException(EtcdFaults.NOT_ETCD)));
      } finally {
        member.busyThreads.decrementAndGet();
      }
    }

    private void succeed(T answer) {
      if (!isOfOurCluster(member)) {
        fail(new EtcdException(EtcdFaults.OTHER_CLUSTER));
      } else if (end("")) {
        answered.accept(answer);
      }
    }

    private void fail(EtcdException fault) {
      if (end(fault.text())) {
        failed.accept(fault);
      }
    }

    private boolean end(String fault) {
      if (ended) {
        return false;
      }
      ended = true;
      timer.cancel();
      if (number > member.faultOfAttempt) {
        member.faultOfAttempt = number;
        member.fault = fault;
      }
      return true;
    }
  }

  /** One request, to as many members as it takes. */
  private final class Race<T> {
    private final CompletableFuture<T> outcome = new CompletableFuture<>();
    private final Map<Member, String> faults = new HashMap<>();
    private final Request<T> request;
    private Loop.Timer next = Loop.Timer.NONE;
    private Loop.Timer deadline = Loop.Timer.NONE;
    private int from;
    private int asked;

    Race(Request<T> request) {
      this.request = request;
    }

    void start() {
      from = first;
      deadline = loop.schedule(TIMEOUT.toNanos(), this::giveUp);
      askNext();
    }

    private void askNext() {
      next.cancel();
      next = loop.schedule(beforeNext.toNanos(), this::askNext);
      int index = (from + asked++) % members.size();
      Member member = members.get(index);
      attempt(member, request, answer -> answered(index, answer), fault -> failed(member, fault));
    }

    private void answered(int index, T answer) {
      if (end()) {
        first = index;
        outcome.complete(answer);
      }
    }

    private void failed(Member member, EtcdException fault) {
      faults.put(member, fault.text());
      if (faults.size() == members.size()) {
        giveUp();
      } else if (!outcome.isDone() && asked < members.size()) {
        askNext();
      }
    }

    private void giveUp() {
      if (end()) {
        List<EndpointHealth> causes = new ArrayList<>();
        for (Member member : members) {
          String fault = faults.getOrDefault(member, EtcdFaults.SILENT);
          causes.add(new EndpointHealth(member.etcd.url(), fault));
        }
        outcome.completeExceptionally(new EtcdException(EtcdFaults.ofAll(causes)));
      }
    }

    private boolean end() {
      next.cancel();
      deadline.cancel();
      return !outcome.isDone();
    }
  }
}
