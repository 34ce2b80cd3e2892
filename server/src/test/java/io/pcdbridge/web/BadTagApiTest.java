package io.pcdbridge.web;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Watch;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BadTagApiTest {
  private static final String PLANT =
      """
      channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
        { name = d, station = 1, tags = [
          { name = Fine, address = holding 0 }, { name = Wrong, address = holding 1 }
          { name = Sensor, address = holding 2, invalid = 99 }, { name = Last, address = holding 3 }
          { name = Command, address = coil 9, access = w } ] }
        { name = off, station = 2, enabled = false, tags = [ { name = A, address = holding 0 } ] } ] }]
      """;

  @Test
  void aCheckFindsWhatNobodyPollsAndUnreadTagsAreNeverTakenForGood() {
    try (var site = new WebFixture(PLANT + WebFixture.USERS)) {
      site.set("d", "Sensor", 99);
      site.simulated("d")
          .setRule(
              (span, write) ->
                  span.start() <= 1 && span.end() > 1 ? Verdict.REFUSE : Verdict.ACCEPT);
      assertThat(list(site, "").toString())
          .contains("\"count\":0,\"configured\":5,\"unread\":5,\"check\":null");

      // While a client polls, background reads are at their most careful.
      Watch client = watch(site.device("d"), "Fine");
      eventually().until(() -> list(site, "").get("unread").getAsInt() == 4);
      assertThat(site.post("/api/v1/bad-tags/check", "").status()).isEqualTo(202);
      eventually().until(() -> state(site).equals("finished"));
      client.close();
      assertThat(faults(site, ""))
          .containsExactly(
              "d.Wrong Bad_ConfigurationError check", "d.Sensor Bad_SensorFailure check");
      assertThat(list(site, "limit=1").toString())
          .contains("\"more\":true,\"count\":2,\"configured\":5,\"unread\":1")
          .contains("\"total\":5,\"read\":4,\"skipped\":1,\"bad\":2");
      assertThat(faults(site, "offset=1")).hasSize(1);
      eventually().until(() -> site.device("d").status().watchedTags() == 0);

      Watch sensor = watch(site.device("d"), "Sensor");
      eventually().until(() -> faults(site, "").contains("d.Sensor Bad_SensorFailure polled"));
      site.set("d", "Sensor", 20);
      eventually().until(() -> faults(site, "").size() == 1);
      sensor.close();
      assertThat(faults(site, "")).as("mended for good").hasSize(1);

      site.reload(PLANT.replace("holding 1 ", "holding 7 ") + WebFixture.USERS);
      assertThat(state(site)).isEqualTo("outdated");
      assertThat(list(site, "").toString()).contains("\"count\":0,\"configured\":5,\"unread\":5");

      site.ask("DELETE /api/v1/bad-tags/check", "", WebFixture.as("operator")).json();
      assertThat(list(site, "").get("check").isJsonNull()).isTrue();
    }
  }

  @Test
  void aNewCheckTakesAFindingAwayOnlyByReadingItsTag() {
    var held = new CompletableFuture<Verdict>();
    try (var site = new WebFixture(PLANT + WebFixture.USERS)) {
      site.set("d", "Sensor", 99);
      site.post("/api/v1/bad-tags/check", "");
      eventually().until(() -> state(site).equals("finished"));

      site.set("d", "Sensor", 20);
      site.simulated("d").setRule((span, write) -> held.join());
      try {
        // At first, a check may end at once on the values in memory.
        eventually().until(() -> afterNewCheck(site).contains("running"));
        assertThat(afterNewCheck(site)).contains("\"count\":1,\"configured\":5,\"unread\":1");
      } finally {
        held.complete(Verdict.ACCEPT);
      }
      eventually().until(() -> afterNewCheck(site).contains("\"count\":0"));
    }
  }

  private static String afterNewCheck(WebFixture site) {
    site.post("/api/v1/bad-tags/check", "");
    return list(site, "").toString();
  }

  private static Watch watch(LiveDevice device, String tag) {
    return device.watch(device.config().tags().get(tag), Duration.ofMillis(20), sample -> {});
  }

  private static JsonObject list(WebFixture site, String query) {
    return site.get("/api/v1/bad-tags?" + query).json();
  }

  private static String state(WebFixture site) {
    return list(site, "").getAsJsonObject("check").get("state").getAsString();
  }

  private static List<String> faults(WebFixture site, String query) {
    return list(site, query).getAsJsonArray("tags").asList().stream()
        .map(each -> each.getAsJsonObject())
        .map(
            each ->
                String.join(
                    " ",
                    each.get("path").getAsString(),
                    each.get("quality").getAsString(),
                    each.get("source").getAsString()))
        .toList();
  }
}
