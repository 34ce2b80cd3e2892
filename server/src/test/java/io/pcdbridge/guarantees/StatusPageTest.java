package io.pcdbridge.guarantees;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.web.WebFixture;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Looking at the status page costs the clients of a line nothing that they notice. */
class StatusPageTest {
  private static final Duration TIMEOUT = Duration.ofMillis(200);
  private static final int SCANS = 30;

  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();
  private final ScriptedDevice device = new ScriptedDevice();
  private final HttpClient browser =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Test
  void aDeviceThatIgnoresDiagnosticsCostsOneTimeoutInFifty() {
    device.follow(
        (request, reply) -> {
          if (request.function() == 3) {
            reply.accept(device.carryOut(request));
          }
        });
    UaClient scada =
        plant.online(
            plant.serial(Framings.rtu(device)).address(),
            "baud = 115200, timeout = %dms".formatted(TIMEOUT.toMillis()),
            "tags = [ { name = V, address = holding 10, type = int32 } ]");
    scada.monitor("d.V").awaitLatest(0);
    List<String> diagnostics =
        scada.children(UaClient.node("d._modbus")).keySet().stream()
            .map(name -> "d._modbus." + name)
            .toList();

    long start = System.nanoTime();
    try (var page = new WebFixture(plant.rig().engine())) {
      eventually()
          .pollInterval(Duration.ofMillis(100))
          .until(
              () -> {
                show(page, diagnostics);
                return scansSinceTheFirstDiagnostic() >= SCANS;
              });
    }

    List<ScriptedRequest> ignored =
        device.requests.stream().filter(each -> each.function() != 3).toList();
    long pauses = (System.nanoTime() - start) / TIMEOUT.multipliedBy(50).toNanos();
    assertThat(ignored).hasSizeLessThanOrEqualTo(1 + (int) pauses);
  }

  private long scansSinceTheFirstDiagnostic() {
    return device.requests.stream()
        .dropWhile(request -> request.function() == 3)
        .filter(request -> request.reads(10))
        .count();
  }

  private void show(WebFixture page, List<String> tags) throws Exception {
    String body = new Gson().toJson(Map.of("page", "search", "tags", tags));
    HttpResponse<String> response =
        browser.send(
            HttpRequest.newBuilder(URI.create(page.url()).resolve("/api/values"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
  }
}
