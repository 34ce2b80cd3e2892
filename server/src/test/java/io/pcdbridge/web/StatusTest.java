package io.pcdbridge.web;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.access.Role;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.history.HistoryStatus;
import io.pcdbridge.host.BrokerStatus;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.settings.ReloadState;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class StatusTest {
  private static final String PLANT =
      """
      channels = [{ name = lan, protocol = sbus, link = "udp://127.0.0.1:5050", timeout = %s, devices = [
        { name = boiler, station = 3, description = "<b>Kessel</b>", tags = [{ name = Supply, address = R 1 }] }
        { name = pump, station = 4 } ] }]
      """;

  @Test
  void tellsOfDevicesClientsAndTheConfiguration() {
    try (var site = new WebFixture(PLANT.formatted("30s"))) {
      site.clients.add(
          new ClientSession(
              "anna", Role.VIEWER, "127.0.0.1", "SCADA \"1\"", "s", "None", Instant.EPOCH, 1, 2));
      site.reload.set(
          new ReloadState(Instant.EPOCH, "plant.conf:3: wrong", List.of("server.port")));
      eventually().until(() -> text(device(site, 0), "state").equals("online"));

      JsonObject boiler = device(site, 0);
      assertThat(
              List.of("name", "description", "station", "tags", "hint").stream()
                  .map(key -> text(boiler, key)))
          .containsExactly("boiler", "<b>Kessel</b>", "station 3", "1", "");
      JsonObject status = site.get("/api/status").json();
      assertThat(status.get("clients").toString())
          .contains("\"role\":\"viewer\"", "\"SCADA \\\"1\\\"\"");
      assertThat(status.get("configuration").toString())
          .isEqualTo(
              "{\"loadedAt\":\"1970-01-01T00:00:00Z\",\"error\":\"plant.conf:3: wrong\",\"needRestart\":[\"server.port\"]}");
      eventually()
          .until(() -> site.get("/api/history").body().contains("\"channel\":\"lan\",\"load\":[0"));
    }
  }

  @Test
  void aSilentDeviceHasItsErrorAndAHint() {
    try (var site = new WebFixture(PLANT.formatted("50ms"))) {
      site.simulated("boiler").setRule((span, write) -> SimulatedDevice.Verdict.IGNORE);
      site.post("/api/values", "{\"page\":\"a\",\"tags\":[\"boiler.Supply\"]}");
      // One look for all three: a slow first reply can bring the device online for a moment.
      eventually()
          .untilAsserted(
              () -> {
                var device = device(site, 0);
                assertThat(text(device, "state")).isEqualTo("offline");
                assertThat(text(device, "lastError")).contains("no ");
                assertThat(text(device, "hint")).contains("Check");
              });
    }
  }

  @Test
  void aSubscribedTagThatIsBadIsAProblemOfItsDevice() {
    try (var site =
        new WebFixture(PLANT.formatted("30s").replace("R 1 }", "R 1, invalid = 99 }"))) {
      site.set("boiler", "Supply", 99);
      LiveDevice boiler = site.device("boiler");
      Tag supply = boiler.config().tags().get("Supply");
      List<Sample> heard = new CopyOnWriteArrayList<>();
      boiler.watchInBackground(supply, Duration.ofMillis(20), heard::add);
      eventually().until(() -> !heard.isEmpty());
      assertThat(text(device(site, 0), "badTags")).as("only looked at").isEqualTo("0");
      eventually().until(() -> text(site.get("/api/status").json(), "badTags").equals("1"));
      assertThat(site.get("/metrics").body()).contains("pcdbridge_bad_tags 1.0");

      boiler.watch(supply, Duration.ofMillis(20), heard::add);
      boiler.watch(supply, Duration.ofMillis(40), heard::add);
      // Not after a count of samples: a new watch hears the known value before it is listed.
      eventually()
          .untilAsserted(
              () ->
                  assertThat(text(device(site, 0), "hint"))
                      .isEqualTo("1 subscribed tag is Bad: Supply (Bad_SensorFailure)."));
      assertThat(site.get("/metrics").body())
          .contains("pcdbridge_device_bad_tags{channel=\"lan\",device=\"boiler\"} 1.0");

      site.set("boiler", "Supply", 21);
      eventually().until(() -> text(device(site, 0), "hint").isEmpty());
    }
  }

  @Test
  void aTagCountsOnceHoweverManyWatchIt() {
    try (var site = new WebFixture(PLANT.formatted("30s").replace("R 1 }", "R 1, scale = 0.1 }"))) {
      LiveDevice boiler = site.device("boiler");
      boiler.watch(boiler.config().tags().get("Supply"), Duration.ofSeconds(1), sample -> {});
      eventually()
          .until(
              () -> {
                site.post(
                    "/api/values", "{\"page\":\"a\",\"tags\":[\"boiler.Supply\"],\"raw\":true}");
                return boiler.status().watchedTags() == 3;
              });

      assertThat(text(device(site, 0), "polledTags")).isEqualTo("1");
      assertThat(site.get("/metrics").body())
          .contains("pcdbridge_device_watched_tags{channel=\"lan\",device=\"boiler\"} 1.0");
    }
  }

  @Test
  void tellsOfTheServicesProblemsAndOfTheHistory() {
    try (var site = new WebFixture("")) {
      assertThat(site.get("/metrics").body()).doesNotContain("pcdbridge_history_");
      site.problems.report(this, "Channel lan is not recorded.");
      site.history.set(
          new HistoryStatus(true, List.of("The disk is full."), 2, 30, 4, 5, 6, 7, 800));

      assertThat(site.get("/api/status").body())
          .contains(
              "\"problems\":[\"Channel lan is not recorded.\",\"The disk is full.\"]",
              "\"simulated\":false");
      assertThat(site.get("/metrics").body())
          .contains(
              "pcdbridge_service_problems 2.0",
              "pcdbridge_history_samples_stored_total 30.0",
              "pcdbridge_history_samples_lost_total 5.0",
              "pcdbridge_history_disk_bytes 800.0");
    }
  }

  @Test
  void countsAlarmsAndTellsOfBrokers() {
    String alarmed = PLANT.formatted("30s").replace("R 1 }", "R 1, alarm.high = 80 }");
    try (var site = new WebFixture(alarmed)) {
      assertThat(site.get("/metrics").body()).doesNotContain("pcdbridge_mqtt_");
      site.set("boiler", "Supply", 99);
      var away =
          new BrokerStatus(
              "i\"t",
              "tcp://127.0.0.1:1883",
              "json",
              BrokerStatus.State.OFFLINE,
              Instant.EPOCH,
              "connection refused",
              1,
              2,
              3,
              4,
              5,
              6,
              700,
              8,
              9);
      site.brokers.replace(List.of(() -> away));

      eventually()
          .untilAsserted(
              () ->
                  assertThat(site.get("/api/status").body())
                      .contains(
                          "\"alarms\":{\"active\":1,\"unacknowledged\":1}",
                          "\"state\":\"offline\"",
                          "\"backlog\":6"));
      assertThat(site.get("/metrics").body())
          .contains(
              "pcdbridge_alarms_active 1.0",
              "pcdbridge_alarms_unacknowledged 1.0",
              "pcdbridge_mqtt_online{broker=\"i\\\"t\"} 0.0",
              "pcdbridge_mqtt_backlog_changes{broker=\"i\\\"t\"} 6.0",
              "pcdbridge_mqtt_changes_lost_total{broker=\"i\\\"t\"} 5.0");
    }
  }

  @Test
  void showsTheTelegramsOfTheChannelAskedFor() {
    try (var site = new WebFixture(PLANT.formatted("30s"))) {
      assertThat(site.get("/api/telegrams?channel=other").status()).isEqualTo(404);
      site.set("boiler", "Supply", 0x01020A0B);
      eventually()
          .untilAsserted(
              () -> {
                site.get("/api/telegrams?channel=lan");
                LiveDevice boiler = site.device("boiler");
                boiler.read(boiler.config().configuredTags(), Duration.ZERO).join();
                assertThat(site.get("/api/telegrams?channel=lan").body())
                    .contains("01 02 0A 0B", "answer to ", "\"sent\":true");
              });
    }
  }

  @Test
  void everyFileThatThePageNamesIsServedUnderAStrictPolicy() {
    try (var site = new WebFixture("")) {
      assertThat(site.get("/").head())
          .contains("text/html", "default-src 'none'")
          .doesNotContain("unsafe");
      Pattern link = Pattern.compile("(?:src=|<link .*href=|from |import\\()\"([^\"]+)\"");
      List<URI> files = new ArrayList<>(List.of(URI.create("/index.html")));
      for (int i = 0; i < files.size(); i++) {
        WebFixture.Reply reply = site.get(files.get(i).getPath());
        assertThat(reply.status()).as(files.get(i).getPath()).isEqualTo(200);
        for (MatchResult found : link.matcher(reply.body()).results().toList()) {
          URI named = files.get(i).resolve(found.group(1));
          if (named.getPath().matches(".*\\.(js|css|svg)") && !files.contains(named)) {
            files.add(named);
          }
        }
      }
      assertThat(files).hasSizeGreaterThan(10);
      assertThat(site.get("/lib/uplot.js").body()).contains("uPlot");
    }
  }

  private static JsonObject device(WebFixture site, int index) {
    JsonObject channel =
        site.get("/api/status").json().getAsJsonArray("channels").get(0).getAsJsonObject();
    return channel.getAsJsonArray("devices").get(index).getAsJsonObject();
  }

  private static String text(JsonObject object, String key) {
    return object.get(key).getAsString();
  }
}
