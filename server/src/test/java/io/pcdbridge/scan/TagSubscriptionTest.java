package io.pcdbridge.scan;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.Rig;
import io.pcdbridge.plant.TagPath;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TagSubscriptionTest {
  private static final Duration INTERVAL = Duration.ofMillis(10);
  private static final String A = "{ name = A, address = R 1 }";
  private static final String B = "{ name = B, address = R 2 }";

  private final Rig rig = Rig.shared(plant("", A));
  private final List<String> seen = new ArrayList<>();
  private TagSubscription subscription;

  @BeforeEach
  void fill() {
    rig.set("pcd", "R 1", 10, 20, 30);
  }

  @AfterEach
  void close() {
    subscription.close();
  }

  @Test
  void aPathFollowsItsTagThroughReloads() {
    subscription = of("pcd.B");
    await("pcd.B is missing");
    rig.reload(plant("", A + "," + B));
    await("pcd.B=20");
    rig.reload(plant("", "{ name = B, address = R 3 }"));
    await("pcd.B=30");
    rig.reload(plant("", A));
    await("pcd.B is missing");
  }

  @Test
  void aPathMovesToTheDeviceThatReplacesItsOwn() {
    subscription = of("pcd@R1");
    await("pcd@R1=10");
    rig.reload(plant("max-words = 4", A));
    rig.set("pcd", "R 1", 11);
    await("pcd@R1=11");
  }

  @Test
  void aReloadRepeatsNothingForAnUnchangedPath() {
    subscription = of("pcd.None", "pcd.A");
    await("pcd.A=10");
    rig.reload(plant("", A + "," + B));
    rig.set("pcd", "R 1", 11);
    await("pcd.A=11");
    assertThat(seen).containsExactly("pcd.None is missing", "pcd.A=10", "pcd.A=11");
  }

  @Test
  void aFilterIsAppliedAgainAtEachReload() {
    subscription =
        TagSubscription.matching(
            rig.engine(),
            (path, tag) -> tag.details().unit().isEmpty(),
            INTERVAL,
            100,
            Clock.systemUTC());
    await("pcd.A=10");
    rig.reload(plant("", "{ name = A, address = R 1, unit = K }," + B));
    await("pcd.B=20");
    assertThat(seen).containsExactly("pcd.A=10", "pcd.A is missing", "pcd.B=20");
  }

  @Test
  void closingEndsThePollingAlsoAfterAReload() throws InterruptedException {
    subscription = of("pcd.A");
    await("pcd.A=10");
    subscription.close();
    eventually().until(() -> rig.engine().device("pcd").orElseThrow().status().watchedTags() == 0);
    rig.reload(plant("", B));
    assertThat(subscription.take(1)).isEmpty();
  }

  private TagSubscription of(String... paths) {
    return TagSubscription.of(
        rig.engine(),
        Stream.of(paths).map(path -> TagPath.parse(path).orElseThrow()).toList(),
        INTERVAL,
        100,
        Clock.systemUTC());
  }

  private void await(String newest) {
    eventually()
        .until(
            () -> {
              subscription.poll(100).stream()
                  .filter(
                      update -> update.tag() == null || update.sample().quality() == Quality.GOOD)
                  .forEach(
                      update ->
                          seen.add(
                              update.path()
                                  + (update.tag() == null
                                      ? " is missing"
                                      : "=" + update.sample().value())));
              return !seen.isEmpty() && seen.get(seen.size() - 1).equals(newest);
            });
  }

  private static String plant(String deviceKeys, String tags) {
    return """
        channels = [{ name = lan, protocol = sbus, link = "udp://simulator", timeout = 30s
          devices = [{ name = pcd, station = 1, tags = [%s]
                       %s }] }]
        """
        .formatted(tags, deviceKeys);
  }
}
