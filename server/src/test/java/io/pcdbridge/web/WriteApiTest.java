package io.pcdbridge.web;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.web.WebFixture.as;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.web.WebFixture.Reply;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WriteApiTest {
  private static final int REFUSING = 5;
  private static final int FAILING = 6;
  private static final String PLANT =
      """
      channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
        { name = d, station = 1, tags = [
          { name = Setpoint, address = holding 0, scale = 0.1, access = rw, min = 20, max = 80 }
          { name = Mode, address = holding 2, access = rw, states { 0 = Off, 1 = Auto } }
          { name = Supply, address = holding 3 }
          { name = Locked, address = holding 5, access = rw }
          { name = Bit, address = holding 5.1, access = rw }
          { name = Command, address = holding 6, access = w } ] }
        { name = off, station = 2, enabled = false, tags = [ { name = A, address = holding 0, access = rw } ] } ] }]
      """;

  /** The address of each write that reached the device. */
  private final List<Integer> sent = new CopyOnWriteArrayList<>();

  private volatile CompletableFuture<?> held = CompletableFuture.allOf();
  private WebFixture site;

  @BeforeEach
  void start() {
    site = new WebFixture(PLANT + WebFixture.USERS);
    site.simulated("d")
        .setRule(
            (span, write) -> {
              if (write) {
                sent.add(span.start());
                held.join();
              }
              return switch (span.start()) {
                case REFUSING -> Verdict.REFUSE;
                case FAILING -> Verdict.FAIL;
                default -> Verdict.ACCEPT;
              };
            });
  }

  @AfterEach
  void stop() {
    held.complete(null);
    site.close();
  }

  @Test
  void eachEndIsToldApartAndAudited() {
    assertThat(put("d.Setpoint", "{\"value\":22}").body())
        .isEqualTo("{\"status\":\"Good\",\"outcome\":\"written\",\"message\":\"Written.\"}");
    assertThat(site.get("/api/v1/tags/d@holding%200").json().get("value").getAsInt())
        .isEqualTo(220);
    assertThat(site.auditLines().get(0).toString())
        .endsWith(
            "\"user\":\"operator\",\"address\":\"127.0.0.1\",\"action\":\"write\","
                + "\"node\":\"ns=2;s=d.Setpoint\",\"value\":\"22\",\"result\":\"Good\"}");

    assertEnd("d.Mode", "\"Auto\"", "200 Good written");
    assertEnd("d.Setpoint", "90", "400 Bad_OutOfRange not-sent");
    assertEnd("d.Setpoint", "true", "400 Bad_TypeMismatch not-sent");
    assertEnd("d.Supply", "1", "403 Bad_NotWritable not-sent");
    assertEnd("d.Nothing", "1", "404 Bad_NodeIdUnknown not-sent");
    assertEnd("off.A", "1", "503 Bad_OutOfService not-sent");
    assertEnd("d.Locked", "1", "422 Bad_DeviceFailure refused");
    assertEnd("d.Bit", "true", "503 Bad_DeviceFailure not-sent");
    assertEnd("d.Command", "1", "409 Bad_Timeout unknown");
    assertThat(sent).containsExactly(0, 2, REFUSING, FAILING);
    assertThat(put("d.Command", "{\"value\":1}").body())
        .contains("unknown")
        .doesNotContain("Read the tag");
  }

  @Test
  void statesThatDifferOnlyInCaseNeedTheirExactName() {
    site.reload(PLANT.replace("0 = Off, 1 = Auto", "0 = mW, 1 = MW") + WebFixture.USERS);
    assertEnd("d.Mode", "\"mw\"", "400 Bad_TypeMismatch not-sent");
    assertEnd("d.Mode", "\"MW\"", "200 Good written");
    assertThat(site.get("/api/v1/tags/d.Mode").json().get("value").getAsInt()).isEqualTo(1);
  }

  @Test
  void aBodyThatIsNotExactlyRightSendsNothing() {
    for (String body :
        List.of(
            "",
            "22",
            "{}",
            "{\"value\":null}",
            "{value:22}",
            "{\"value\":22,5}",
            "{\"value\":22}{",
            "{\"value\":22,\"value\":30}",
            "{\"value\":22,\"raw\":true}",
            "{\"value\":NaN}",
            "{\"value\":1e999999999}",
            "{\"value\":" + "[".repeat(50_000),
            "{\"value\":22,\"id\":\"\"}",
            "{\"value\":22,\"version\":\"\"}",
            "{\"value\":22,\"timeout\":0}",
            "{\"value\":22,\"timeout\":300001}",
            "{\"value\":22,\"timeout\":-1}")) {
      assertThat(end(put("d.Setpoint", body))).as(body).matches("400 Bad_\\w+ not-sent");
    }
    String body = "{\"value\":22,\"id\":\"a\"}";
    assertThat(put("d.Setpoint?version=1", body).body()).contains("not-sent", "in the body");
    assertThat(put("d.Setpoint", body, "If-Match: \"1\"").body()).contains("not-sent", "`version`");
    assertThat(put("d.Setpoint", body, "Idempotency-Key: b").body()).contains("not-sent", "differ");
    assertThat(sent).isEmpty();
  }

  @Test
  void manyAreWrittenInOrderAndOneFailureIsNo200() {
    String writes =
        "{\"writes\":[{\"tag\":\"d.Mode\",\"value\":1},{\"tag\":\"%s\",\"value\":25},{\"tag\":\"d.Mode\",\"value\":0}]}";
    assertThat(
            site.ask("POST /api/v1/write", writes.formatted("d.Setpoint"), as("operator")).status())
        .isEqualTo(200);
    assertThat(sent).containsExactly(2, 0, 2);
    Reply reply = site.ask("POST /api/v1/write", writes.formatted("d.Locked"), as("operator"));
    assertThat(reply.status()).isEqualTo(409);
    assertThat(reply.body()).containsSubsequence("1 of 3", "written", "refused", "written");
  }

  @Test
  void aClientThatLeavesAndAsksAgainCausesOneWrite() throws IOException {
    String body = "{\"value\":30,\"id\":\"one\"}";
    held = new CompletableFuture<>();
    try (var leaving = new Socket("127.0.0.1", site.port)) {
      String request =
          "PUT /api/v1/tags/d.Setpoint HTTP/1.1\r\nHost: localhost\r\n%s\r\nContent-Length: %d\r\n\r\n%s";
      leaving
          .getOutputStream()
          .write(request.formatted(as("operator"), body.length(), body).getBytes(UTF_8));
      eventually().until(() -> !sent.isEmpty());
    }
    var again = CompletableFuture.supplyAsync(() -> put("d.Setpoint", body));
    held.complete(null);
    assertThat(again.join().json().toString())
        .contains("\"Good\"", "\"id\":\"one\",\"repeated\":true");
    assertThat(put("d.Setpoint", body.replace("30", "31")).body())
        .contains("not-sent", "another request");
    assertThat(sent).hasSize(1);
    assertThat(site.auditLines()).hasSize(1);

    assertThat(site.ask("PUT /api/v1/tags/d.Setpoint", body, as("admin")).body())
        .doesNotContain("repeated");
    site.advance(Duration.ofMinutes(10));
    assertThat(put("d.Setpoint", body).body()).doesNotContain("repeated");
    assertThat(sent).hasSize(3);
  }

  @Test
  void aWriteThatIsUnderWayWhenTheServerStopsGetsItsAnswer() {
    held = new CompletableFuture<>();
    var answer = CompletableFuture.supplyAsync(() -> put("d.Setpoint", "{\"value\":30}"));
    eventually().until(() -> !sent.isEmpty());
    site.server.beginToStop();
    assertThat(site.get("/healthz").status()).isEqualTo(503);
    site.engine.close();
    assertThat(end(answer.join())).isEqualTo("409 Bad_Timeout unknown");
    assertThat(answer.join().body()).contains("Read the tag");
    assertThat(site.auditLines()).hasSize(1);
  }

  @Test
  void anIdCoversAnUnknownOutcomeButNotWhatWasNeverSent() {
    for (int i = 0; i < 2; i++) {
      assertThat(put("d.Command", "{\"value\":1}", "Idempotency-Key: a").status()).isEqualTo(409);
      assertThat(put("off.A", "{\"value\":1}", "Idempotency-Key: b").body())
          .doesNotContain("repeated");
    }
    assertThat(sent).containsExactly(FAILING);
  }

  @Test
  void aWriteThatWasMeantForAnotherVersionOfItsTagIsNotSent() {
    String body = "{\"value\":22,\"version\":%s}".formatted(version("d.Setpoint"));
    assertThat(put("d.Setpoint", body).status()).isEqualTo(200);
    site.reload(PLANT.replace("0.1", "0.01") + WebFixture.USERS);
    assertThat(end(put("d.Setpoint", body))).isEqualTo("412 Bad_InvalidState not-sent");
  }

  @Test
  void rightsAreThoseOfOpcUaAndARefusalIsAudited() {
    String line = "PUT /api/v1/tags/d.Setpoint";
    assertThat(end(site.ask(line, "{\"value\":23}", as("viewer"))))
        .isEqualTo("403 Bad_UserAccessDenied not-sent");
    assertThat(site.auditLines().get(0).toString())
        .contains(
            "\"viewer\"",
            "\"node\":\"ns=2;s=d.Setpoint\",\"value\":\"23\",\"result\":\"Bad_UserAccessDenied\"");
    site.reload(PLANT + WebFixture.USERS + "server.anonymous = operator, server.read-only = true");
    assertThat(site.ask(line, "{\"value\":23}").head())
        .contains(" 401 ", "WWW-Authenticate: Basic");
    assertThat(put("d.Setpoint", "{\"value\":23}").body())
        .contains("Bad_UserAccessDenied", "read-only");
  }

  @Test
  void theDemoIsOpenFromAnywhereButNotToOtherSites() {
    try (var demo = new WebFixture(PLANT, usual -> WebSettings.ofDemo("127.0.0.1", 0))) {
      String line = "PUT /api/v1/tags/d.Setpoint";
      assertThat(demo.ask(line, "{\"value\":23}", "X-Forwarded-For: 192.0.2.7").status())
          .isEqualTo(200);
      assertThat(demo.ask(line, "{\"value\":23}", "Origin: http://other.example").status())
          .isEqualTo(403);
    }
    try (var simulation = new WebFixture(PLANT, WebSettings::ofSimulation)) {
      assertThat(simulation.ask("PUT /api/v1/tags/d.Setpoint", "{\"value\":23}").status())
          .isEqualTo(401);
    }
  }

  private String version(String tag) {
    JsonObject found = site.post("/api/v1/describe", "{\"tags\":[\"" + tag + "\"]}").json();
    return found.getAsJsonArray("tags").get(0).getAsJsonObject().get("version").toString();
  }

  private void assertEnd(String tag, String value, String expected) {
    assertThat(end(put(tag, "{\"value\":" + value + "}"))).isEqualTo(expected);
    List<JsonObject> audit = site.auditLines();
    assertThat(audit.get(audit.size() - 1).toString()).contains(tag, expected.split(" ", -1)[1]);
  }

  private static String end(Reply reply) {
    JsonObject answer = JsonParser.parseString(reply.body()).getAsJsonObject();
    return reply.status()
        + " "
        + answer.get("status").getAsString()
        + " "
        + answer.get("outcome").getAsString();
  }

  /** With the content type that curl sends unless it is told another. */
  private Reply put(String tag, String body) {
    return put(tag, body, "Content-Type: application/x-www-form-urlencoded");
  }

  private Reply put(String tag, String body, String header) {
    return site.ask("PUT /api/v1/tags/" + tag, body, as("operator"), header);
  }
}
