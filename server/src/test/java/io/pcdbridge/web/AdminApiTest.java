package io.pcdbridge.web;

import static io.pcdbridge.web.WebFixture.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.pcdbridge.access.AuditLog;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.host.RecentLog;
import io.pcdbridge.host.RecentLog.Level;
import io.pcdbridge.opcua.security.TestCertificate;
import io.pcdbridge.runtime.reload.Reloader;
import io.pcdbridge.runtime.reload.Requester;
import io.pcdbridge.scan.Write;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.web.WebFixture.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The log, the audit trail, certificates, the waiting reload and telegrams, over HTTP. */
class AdminApiTest {
  private static final String PLANT =
      """
      channels = [ { name = lan, protocol = sbus, link = "udp://127.0.0.1:5050", devices = [
        { name = boiler, station = 3, tags = [ { name = Setpoint, address = R 1, access = rw } ] }
      ] } ]
      """;
  private static final WebFixture WEB = new WebFixture(WebFixture.USERS + PLANT);

  @AfterAll
  static void close() {
    WEB.close();
  }

  @ParameterizedTest
  @CsvSource({
    "log, viewer, 403",
    "log, operator, 200",
    "audit, operator, 403",
    "audit.csv, operator, 403",
    "certificates, viewer, 200",
    "log?level=loud, admin, 400",
    "log?after=-1, admin, 400",
    "log?from=soon, admin, 400",
    "audit?next=..%2F..%2Fkey, admin, 400",
    "audit?from=2026-03-02&to=2026-03-01, admin, 400",
    "telegrams?channel=wan, viewer, 404",
    "faults/x, viewer, 404"
  })
  void whoMayAskWhat(String path, String user, int status) {
    assertThat(WEB.get("/api/v1/" + path, as(user)).status()).isEqualTo(status);
  }

  @Test
  void theLogIsFilteredAndFollowed() {
    String log = "log?after=" + get("log?limit=1").get("written");
    RecentLog.ofProcess().add(Instant.EPOCH, Level.INFO, "Channel lan is up");
    RecentLog.ofProcess().add(Instant.now(), Level.WARN, "Device boiler is offline\nforged");
    RecentLog.ofProcess().add(Instant.now(), Level.ERROR, "boiler-2 of the plant");
    String offline = "Device boiler is offline\\nforged";

    assertThat(messages(log + "&device=boiler")).containsExactly(offline);
    assertThat(messages(log + "&channel=lan")).containsExactly(offline, "Channel lan is up");
    assertThat(messages(log + "&channel=lan&from=1h")).containsExactly(offline);
    assertThat(messages(log + "&text=BOILER&level=error")).containsExactly("boiler-2 of the plant");
    assertThat(get(log + "&limit=2").get("more").getAsBoolean()).isTrue();
    assertThat(messages("log?text=boiler&after=" + get(log).get("written"))).isEmpty();
  }

  @Test
  void theAuditTrailComesInPagesAndAsCsvWithoutFormulas() {
    for (String value : List.of("-5", "=1+1", "a,\"b\"")) {
      var event = new AuditLog.Event("write", "ns=2;s=boiler.Text", value, "Good");
      WEB.access.auditLog().record("@csv", "127.0.0.1", List.of(event));
    }

    JsonObject first = get("audit?user=csv&limit=2");
    assertThat(texts(first, "entries", "value")).containsExactly("a,\"b\"", "=1+1");
    JsonObject second = get("audit?user=csv&next=" + first.get("next").getAsString());
    assertThat(texts(second, "entries", "value")).containsExactly("-5");
    assertThat(second.get("next").isJsonNull()).isTrue();
    assertThat(WEB.get("/api/v1/audit.csv?user=csv", as("admin")).body())
        .contains(
            "time,user,address,action,tag,value,result\n",
            "Z,'@csv,127.0.0.1,write,boiler.Text,\"a,\"\"b\"\"\",Good\n",
            "boiler.Text,'=1+1,Good\n",
            "boiler.Text,-5,Good\n");
  }

  @Test
  void onlyAnAdminTrustsAndOnlyByTheWholeThumbprint() throws Exception {
    TestCertificate scada = refused(TestCertificate.selfSigned("scada"));
    String path = "certificates/trusted/" + scada.thumbprint();

    assertThat(ask("PUT", path, "operator", "").status()).isEqualTo(403);
    assertThat(ask("PUT", path.substring(0, path.length() - 1), "admin", "").status())
        .isEqualTo(400);
    assertThat(ask("PUT", "certificates/trusted/" + "0".repeat(40), "admin", "").status())
        .isEqualTo(404);
    refused(scada);
    String typed = scada.thumbprint().toUpperCase(Locale.ROOT).replaceAll("..(?=.)", "$0:");
    assertThat(ask("PUT", "certificates/trusted/" + typed, "admin", "").body())
        .contains("can connect now");
    WEB.trust.validateCertificateChain(List.of(scada.certificate()), TestCertificate.URI, null);

    assertThat(ask("DELETE", path, "admin", "").body()).contains("No longer trusted");
    refused(scada);
    ask("DELETE", "certificates/refused/" + scada.thumbprint(), "admin", "").json();
    assertThat(get("certificates").toString()).doesNotContain(scada.thumbprint());
    assertThat(WEB.auditLines())
        .filteredOn(line -> text(line, "value").startsWith(scada.thumbprint()))
        .map(line -> text(line, "user") + " " + text(line, "action") + " " + text(line, "result"))
        .containsExactly(
            "operator trust Bad_UserAccessDenied",
            "admin trust Good",
            "admin distrust Good",
            "admin forget Good");
  }

  @Test
  void itSaysWhenTrustingWillNotHelp() throws Exception {
    TestCertificate weak = refused(TestCertificate.weak("weak"));
    TestCertificate old = refused(TestCertificate.expired("old"));
    assertThat(texts(get("certificates"), "refused", "obstacle"))
        .anyMatch(text -> text.contains("1024 bits"))
        .anyMatch(text -> text.contains("renew it"));

    assertThat(ask("PUT", "certificates/trusted/" + weak.thumbprint(), "admin", "").status())
        .isEqualTo(409);
    assertThat(ask("PUT", "certificates/trusted/" + old.thumbprint(), "admin", "").body())
        .contains("Trusted, but the server still refuses it");
    assertThat(get("certificates").get("trusted").toString()).doesNotContain(weak.thumbprint());
  }

  @Test
  void onlyTheVersionThatWasShownIsAppliedAndNoSecretIsShown(@TempDir Path directory)
      throws IOException {
    String confirming = "server.reload = confirm\n";
    Path file = Files.writeString(directory.resolve("plant.conf"), confirming + PLANT);
    var reader = new ConfigurationReader(Drivers.load());
    List<Configuration> applied = new ArrayList<>();
    var target =
        new Reloader.Target() {
          @Override
          public List<String> apply(Configuration configuration) {
            applied.add(configuration);
            return List.of();
          }

          @Override
          public void report(ReloadState state) {
            WEB.reload.set(state);
          }
        };
    try (var reloader =
        new Reloader(reader.read(file), Instant.now(), () -> reader.read(file), target)) {
      WEB.reloadControl =
          (version, user, from) -> reloader.confirm(version, new Requester(user, from));
      Files.writeString(file, confirming + WebFixture.USERS + PLANT.replace("R 1", "R 20"));
      reloader.readNow(new Requester("", ""));
      JsonObject shown = get("reload").getAsJsonObject("waiting");
      assertThat(shown.toString())
          .contains(
              "\"tags\":[\"boiler.Setpoint\"]",
              "\"before\":\"R 1\",\"after\":\"R 20\"",
              "server.users")
          .doesNotContain("argon2");

      Files.writeString(file, confirming + PLANT.replace("R 1", "R 300"));
      Reply late = confirm(shown);
      assertThat(late.status()).isEqualTo(409);
      assertThat(late.body()).contains("the files have changed since");
      assertThat(applied).isEmpty();

      assertThat(text(confirm(get("reload").getAsJsonObject("waiting")).json(), "message"))
          .endsWith("is applied: changed boiler.");
      assertThat(applied).hasSize(1);
    }
  }

  @Test
  void theTelegramsOfAFailedWriteAreThereThoughNobodyWasLooking() {
    WEB.simulated("boiler").setRule((span, write) -> write ? Verdict.REFUSE : Verdict.ACCEPT);
    var write = new Write(WEB.device("boiler").config().tags().get("Setpoint"), 7);
    WEB.device("boiler").write(List.of(write), Duration.ofMinutes(1)).join();
    await().until(() -> get("faults?device=boiler").toString().contains("failed-write"));

    JsonObject faults = get("faults?channel=lan");
    String id =
        texts(faults, "faults", "id").get(texts(faults, "faults", "kind").indexOf("failed-write"));
    JsonObject before = get("faults/" + id).getAsJsonObject("first");
    assertThat(text(before, "cause")).startsWith("Setpoint: the device refused the write");
    assertThat(texts(before, "telegrams", "meaning").get(1)).isEqualTo("station 3: write R 1");
    assertThat(texts(before, "telegrams", "bytes").get(1)).contains("03 0E 05 00 01 00 00 00 07");
    assertThat(texts(get("faults?device=other"), "faults", "id")).isEmpty();
  }

  private static TestCertificate refused(TestCertificate client) {
    assertThatThrownBy(
            () -> WEB.trust.validateCertificateChain(List.of(client.certificate()), null, null))
        .hasMessageContaining("does not trust");
    return client;
  }

  private static Reply confirm(JsonObject waiting) {
    return ask("POST", "reload", "admin", "{\"version\":" + waiting.get("version") + "}");
  }

  private static Reply ask(String method, String path, String user, String body) {
    return WEB.ask(method + " /api/v1/" + path, body, as(user), "Content-Type: application/json");
  }

  private static JsonObject get(String path) {
    return WEB.get("/api/v1/" + path, as("admin")).json();
  }

  private static List<String> messages(String path) {
    return texts(get(path), "lines", "message");
  }

  private static List<String> texts(JsonObject answer, String list, String field) {
    return answer.getAsJsonArray(list).asList().stream().map(each -> text(each, field)).toList();
  }

  private static String text(JsonElement object, String field) {
    return object.getAsJsonObject().get(field).getAsString();
  }
}
