package io.pcdbridge.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class AccountsTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  /** Made by another implementation: the argon2 program of the algorithm's authors. */
  private static final PasswordHash FOREIGN =
      PasswordHash.parse(
          "$argon2id$v=19$m=64,t=3,p=2$cGNkYnJpZGdlLXNhbHQ$nSXavQNTlc2VmCzXrlUuaSRPxaAarGt1OjIcR+FbdrI");

  private final List<Long> pauses = new CopyOnWriteArrayList<>();
  private final AtomicLong now = new AtomicLong();
  private final LoginThrottle throttle = new LoginThrottle(now::get, pauses::add);

  @Test
  void aHashFromElsewhereIsUnderstood() {
    assertThat(Passwords.matches("Kessel-Süd", FOREIGN)).isTrue();
    assertThat(Passwords.matches("Kessel-Sud", FOREIGN)).isFalse();
  }

  @Test
  void aProvenPasswordDoesNotOutliveItsHash() {
    var accounts = new Accounts(List.of(user(FOREIGN)));
    User loggedIn = accounts.logIn("otto", "Kessel-Süd", HERE).orElseThrow();
    assertThat(accounts.logIn("otto", "Kessel-Süd", HERE)).isPresent();

    accounts.replace(List.of(user(new PasswordHash(8, 1, 1, FOREIGN.salt(), FOREIGN.digest()))));

    assertThat(accounts.logIn("otto", "Kessel-Süd", HERE)).isEmpty();
    assertThat(accounts.roleOf(loggedIn)).isEqualTo(Role.NONE);
  }

  @Test
  void pausesDoubleUpToALimitAndAreForgotten() throws Exception {
    for (int i = 0; i < 6; i++) {
      assertThat(throttle.attempt(HERE, "otto", () -> false)).isFalse();
    }
    assertThat(throttle.attempt(HERE, "otto", () -> true)).isTrue();
    throttle.attempt(HERE, "vera", () -> false);
    throttle.attempt(InetAddress.getByName("127.0.0.2"), "otto", () -> false);
    now.addAndGet(TimeUnit.MINUTES.toNanos(16));
    throttle.attempt(HERE, "otto", () -> false);

    assertThat(pauses).containsExactly(250L, 500L, 1000L, 2000L, 4000L, 4000L, 250L, 250L, 250L);
  }

  @Test
  void aParallelGuessWaitsOutThePauseButAnotherNameDoesNot() throws Exception {
    var pausing = new CountDownLatch(1);
    var release = new CountDownLatch(1);
    var slow =
        new LoginThrottle(
            now::get,
            millis -> {
              pausing.countDown();
              release.await();
            });
    var checks = new AtomicInteger();
    Runnable guess =
        () -> {
          try {
            slow.attempt(HERE, "otto", () -> checks.incrementAndGet() < 0);
          } catch (InterruptedException e) {
            throw new AssertionError(e);
          }
        };
    new Thread(guess).start();
    pausing.await();
    var second = new Thread(guess);
    second.start();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> second.getState() == Thread.State.TIMED_WAITING);

    assertThat(slow.attempt(HERE, "vera", () -> true)).isTrue();
    assertThat(checks).hasValue(1);
    release.countDown();
    second.join();
    assertThat(checks).hasValue(2);
  }

  @Test
  void onlySoManySourcesAreRemembered() throws Exception {
    for (int i = 0; i <= LoginThrottle.MOST_REMEMBERED; i++) {
      throttle.attempt(HERE, "name " + i, () -> false);
    }
    pauses.clear();

    throttle.attempt(HERE, "name " + LoginThrottle.MOST_REMEMBERED, () -> false);
    throttle.attempt(HERE, "name 0", () -> false);

    assertThat(pauses).containsExactly(500L, 250L);
  }

  private static User user(PasswordHash hash) {
    return new User("otto", Role.OPERATOR, Optional.of(hash), Optional.empty());
  }
}
