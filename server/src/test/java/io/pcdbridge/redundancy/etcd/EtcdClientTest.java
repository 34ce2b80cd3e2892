package io.pcdbridge.redundancy.etcd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.host.TlsCredentials;
import io.pcdbridge.redundancy.Arbiter.KeyWrite;
import io.pcdbridge.redundancy.Arbiter.LeaseAnswer;
import io.pcdbridge.redundancy.Arbiter.Snapshot;
import io.pcdbridge.redundancy.Arbiter.Stored;
import io.pcdbridge.redundancy.EndpointHealth;
import io.pcdbridge.redundancy.EtcdModel;
import io.pcdbridge.redundancy.ImitatedEtcd;
import io.pcdbridge.settings.RedundancySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real sockets, but the client's timers run only when the test lets time pass. */
class EtcdClientTest {
  private final EtcdModel model = new EtcdModel(() -> 0);
  private final List<ImitatedEtcd> members =
      Stream.generate(() -> new ImitatedEtcd(model)).limit(3).toList();
  private final List<EtcdClient> clients = new ArrayList<>();
  private final TestLoop loop = new TestLoop();

  @AfterEach
  void close() {
    clients.forEach(EtcdClient::close);
    members.forEach(ImitatedEtcd::close);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void doesEachRequestAlsoASecondTime(boolean version36) {
    members.stream().filter(any -> version36).forEach(ImitatedEtcd::asVersion36);
    model.change(Map.of(), List.of(KeyWrite.put("/pcdbridge/site-b/active", "not ours", 0)));
    EtcdClient client = client("");
    long lease = Long.MAX_VALUE;
    List<KeyWrite> put = List.of(KeyWrite.put("active", "grün", lease));
    for (int i = 0; i < 2; i++) {
      await(client.grant(lease, 1));
      assertThat(await(client.change(Map.of("active", 0L), put)).keys())
          .isEqualTo(Map.of("active", new Stored("grün", 3, lease)));
    }
    Snapshot keys = await(client.read());
    assertThat(await(client.renew(lease))).isEqualTo(new LeaseAnswer(2, 2, 2, keys));
    assertThat(await(client.inspect(lease))).isEqualTo(new LeaseAnswer(2, 2, 2, keys));
    for (int i = 0; i < 2; i++) {
      await(client.revoke(lease));
    }
    assertThat(await(client.renew(lease)).exists()).isFalse();
    assertThat(await(client.inspect(lease)).snapshot().keys()).isEmpty();
    assertThatThrownBy(() -> await(client.change(Map.of(), put))).hasMessageContaining("has ended");
    assertThat(client.endpoints()).noneMatch(EndpointHealth::hasFailed);
    model.loseLeader();
    assertThatThrownBy(() -> await(client.renew(lease)))
        .hasMessageContaining("etcd has no majority");
  }

  @Test
  void aRenewalIsNotTrustedWhenTheMemberHasJustLearnedOfANewLeader() {
    EtcdClient client = client("");
    await(client.grant(7, 5));
    model.electLeader();
    assertThat(await(client.renew(7)).isFromLeader()).isFalse();
    assertThat(await(client.renew(7)).isFromLeader()).isTrue();
  }

  @Test
  void aRenewalThatOneMemberLeavesUnansweredMayStillArrive() {
    EtcdClient client = client("");
    await(client.grant(7, 5));
    await(client.renew(7));
    assertThat(client.mayBeRenewedLate(7)).isFalse();

    members.get(0).silent(true);
    CompletableFuture<LeaseAnswer> renewal = client.renew(7);
    loop.pass(Duration.ofMillis(150));
    await(renewal);
    Awaitility.await().atMost(Duration.ofMinutes(1)).until(members.get(0)::hasIgnoredARequest);
    loop.pass(Duration.ofSeconds(3));

    Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> client.mayBeRenewedLate(7));
    assertThat(client.mayBeRenewedLate(8)).isFalse();
  }

  @Test
  void aSilentMemberIsNotWaitedOutAndADeadOneNotWaitedFor() {
    members.get(0).silent(true);
    members.get(1).close();
    EtcdClient client = client("");
    CompletableFuture<Snapshot> read = client.read();
    loop.pass(Duration.ofMillis(150));
    await(read);
    await(client.read());
    loop.pass(Duration.ofSeconds(3));
    assertThat(client.endpoints())
        .extracting(EndpointHealth::fault)
        .containsExactly(
            "it gives no answer in time",
            "the connection is refused; check that etcd runs, and its port",
            "");
  }

  @Test
  void logsInAgainWhenTheTokenHasEndedOrLoginsWereTurnedOn() {
    EtcdClient client = client("secret");
    await(client.read());
    for (int logins = 1; logins <= 2; logins++) {
      members.get(0).requirePassword("secret");
      await(client.read());
      await(client.read());
      assertThat(members.get(0).logins()).isEqualTo(logins);
    }
  }

  @Test
  void aRefusedLoginIsNamedWithoutThePassword() {
    members.forEach(member -> member.requirePassword("right"));
    assertThatThrownBy(() -> await(client("wrong").read()))
        .hasMessageContaining("refuses the user gateway or its password")
        .hasMessageNotContaining("wrong");
    assertThatThrownBy(() -> await(client("").read())).hasMessageContaining("it wants a login");
  }

  @Test
  void aMemberWhoseFirstAnswerIsARefusalIsNotOfAnotherCluster() {
    EtcdClient client = client("");
    await(client.grant(7, 5));
    members.get(0).close();
    await(client.grant(7, 5));
    assertThat(client.endpoints().get(1).healthy()).isTrue();
  }

  @Test
  void membersOfDifferentClustersServeOnlyAsAMajority() {
    members.get(0).cluster("1");
    members.get(1).cluster("2");
    members.get(2).cluster("3");
    EtcdClient client = client("");
    client.watchMembers();
    loop.runUntil(
        () -> client.endpoints().stream().allMatch(each -> each.healthy() || each.hasFailed()));
    assertThatThrownBy(() -> await(client.read())).hasMessageContaining("different clusters");
    members.get(2).cluster("2");
    assertThat(await(client.read()).cluster()).isEqualTo("2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "<html>", "{}", "{\"header\":7}"})
  void anotherServersAnswerIsNotTakenForAnEmptyEtcd(String answer) {
    members.forEach(member -> member.rewriteAnswers(any -> answer));
    assertThatThrownBy(() -> await(client("").read())).hasMessageContaining("not that of etcd");
  }

  private EtcdClient client(String password) {
    var etcd =
        new RedundancySettings.Etcd(
            members.stream().map(ImitatedEtcd::url).toList(),
            TlsCredentials.NONE,
            password.isEmpty() ? "" : "gateway",
            password);
    var settings =
        new RedundancySettings(
            "site",
            etcd,
            RedundancySettings.USUAL_LEASE,
            Optional.empty(),
            RedundancySettings.StandbyClients.ACCEPT,
            Optional.empty());
    clients.add(new EtcdClient(settings, loop));
    return clients.get(clients.size() - 1);
  }

  private <T> T await(CompletableFuture<T> future) {
    loop.runUntil(future::isDone);
    return future.join();
  }

  /** Takes tasks from any thread, and runs them on the test's. */
  private static final class TestLoop implements Loop {
    private final VirtualLoop time = new VirtualLoop();
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();

    void runUntil(BooleanSupplier condition) {
      try {
        while (!condition.getAsBoolean()) {
          Runnable task = tasks.poll(1, TimeUnit.MINUTES);
          assertThat(task).as("an answer").isNotNull();
          task.run();
        }
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    void pass(Duration duration) {
      runUntil(tasks::isEmpty);
      time.advance(duration);
    }

    @Override
    public void execute(Runnable task) {
      tasks.add(task);
    }

    @Override
    public Timer schedule(long delayNanos, Runnable task) {
      return time.schedule(delayNanos, task);
    }

    @Override
    public long nanoTime() {
      return time.nanoTime();
    }

    @Override
    public long epochMillis() {
      return time.epochMillis();
    }
  }
}
