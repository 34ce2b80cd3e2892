package io.pcdbridge.redundancy.etcd;

import com.google.gson.JsonObject;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.host.StartException;
import io.pcdbridge.redundancy.Arbiter;
import io.pcdbridge.redundancy.EndpointHealth;
import io.pcdbridge.settings.RedundancySettings;
import java.net.http.HttpClient;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The arbiter of one pair, on an etcd cluster. */
final class EtcdClient implements Arbiter, AutoCloseable {
  private static final String NO_LEASE = "lease not found";

  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            var thread = new Thread(task, "etcd");
            thread.setDaemon(true);
            return thread;
          });
  private final Loop loop;
  private final EtcdJson json;
  private final EtcdMembers members;
  private final Set<Long> withUnansweredRenewal = ConcurrentHashMap.newKeySet();

  EtcdClient(RedundancySettings pair, Loop loop) {
    RedundancySettings.Etcd settings = pair.etcd();
    this.loop = loop;
    String prefix = "/pcdbridge/" + pair.name() + "/";
    json = new EtcdJson(prefix);
    HttpClient http = httpClient(settings);
    var faults = new EtcdFaults(settings, prefix);
    members =
        new EtcdMembers(
            settings.endpoints().stream()
                .map(url -> new EtcdMember(url, settings, http, faults))
                .toList(),
            // A short lease leaves less time to find a member that answers.
            Duration.ofMillis(Math.min(150, pair.lease().toMillis() / 30)),
            loop,
            threads);
  }

  /** From now on {@link #endpoints} is up to date also for the members that are not needed. */
  void watchMembers() {
    loop.execute(() -> members.keepProbing(this::read));
  }

  @Override
  public CompletableFuture<Void> grant(long lease, long seconds) {
    return ensure("lease/grant", EtcdJson.grant(lease, seconds), "lease already exists");
  }

  @Override
  public CompletableFuture<Void> revoke(long lease) {
    return ensure("lease/revoke", EtcdJson.lease(lease), NO_LEASE);
  }

  @Override
  public CompletableFuture<Snapshot> read() {
    return members.ask(this::read);
  }

  private Snapshot read(EtcdMember member) throws InterruptedException {
    return json.ofRange(member.post("kv/range", json.range()));
  }

  @Override
  public CompletableFuture<LeaseAnswer> renew(long lease) {
    EtcdMembers.Request<LeaseAnswer> renewal = aboutLease("lease/keepalive", lease, "TTL");
    return members.ask(
        member -> {
          try {
            return renewal.of(member);
          } catch (InterruptedException givenUp) {
            withUnansweredRenewal.add(lease);
            throw givenUp;
          }
        });
  }

  @Override
  public boolean mayBeRenewedLate(long lease) {
    withUnansweredRenewal.removeIf(earlier -> earlier != lease);
    return withUnansweredRenewal.contains(lease);
  }

  @Override
  public CompletableFuture<LeaseAnswer> inspect(long lease) {
    return members.ask(aboutLease("lease/timetolive", lease, "grantedTTL"));
  }

  @Override
  public CompletableFuture<Snapshot> change(Map<String, Long> revisions, List<KeyWrite> changes) {
    JsonObject request = json.transaction(revisions, changes);
    return askUnless(NO_LEASE, member -> json.ofTransaction(member.post("kv/txn", request)))
        .thenApply(
            keys -> keys.orElseThrow(() -> new EtcdException("our lease in etcd has ended")));
  }

  @Override
  public List<EndpointHealth> endpoints() {
    return members.health();
  }

  /** Java 17 cannot close an HTTP client. Its thread ends once nothing refers to it. */
  @Override
  public void close() {
    threads.shutdownNow();
  }

  private EtcdMembers.Request<LeaseAnswer> aboutLease(
      String path, long lease, String grantedField) {
    return member -> {
      // The answer's own term may be one that the member learned of while it waited.
      long termBefore = member.term();
      JsonObject answer = member.post(path, EtcdJson.lease(lease));
      return new LeaseAnswer(
          EtcdJson.number(answer, grantedField),
          EtcdJson.number(answer, "TTL"),
          Math.min(termBefore, EtcdJson.term(answer)),
          read(member));
    };
  }

  private CompletableFuture<Void> ensure(String path, JsonObject request, String doneAlready) {
    return askUnless(doneAlready, member -> member.post(path, request)).thenAccept(answer -> {});
  }

  /** Empty if etcd refuses with these words, which is the answer of a sound member. */
  private <T> CompletableFuture<Optional<T>> askUnless(
      String words, EtcdMembers.Request<T> request) {
    return members.ask(
        member -> {
          try {
            return Optional.of(request.of(member));
          } catch (EtcdException e) {
            if (e.says(words)) {
              return Optional.empty();
            }
            throw e;
          }
        });
  }

  private HttpClient httpClient(RedundancySettings.Etcd settings) {
    try {
      return HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .executor(threads)
          .sslContext(settings.certificates().context())
          .build();
    } catch (GeneralSecurityException e) {
      throw new StartException("cannot use the certificates for etcd: " + e.getMessage(), e);
    }
  }
}
