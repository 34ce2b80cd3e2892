package io.pcdbridge.compatibility;

import static io.pcdbridge.compatibility.Fixtures.recorded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server on release 1's data directory shows its clients all that release 1 did. */
class Release1ServerTest {
  private static final Path DATA = Fixtures.ROOT.resolve("site/data");

  private static ServerProcess server;
  private static OpcUaView client;

  @BeforeAll
  @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  static void start(@TempDir Path scratch) throws Exception {
    server = new ServerProcess(scratch);
    client = new OpcUaView(server.endpoint, "trusted");
  }

  @AfterAll
  static void stop() throws Exception {
    try {
      if (client != null) {
        client.close();
      }
    } finally {
      if (server != null) {
        server.close();
      }
    }
  }

  @Test
  void theServerKeepsItsCertificate() throws Exception {
    assertThat(client.serverCertificate())
        .isEqualTo(Files.readAllBytes(DATA.resolve("server-certificate.der")));
  }

  @Test
  void theAuthorityAndItsRevocationListStillCount() throws Exception {
    new OpcUaView(server.endpoint, "issued").close();
    assertThatThrownBy(() -> new OpcUaView(server.endpoint, "revoked").close())
        .hasMessageContaining("Bad_SecurityChecksFailed");
  }

  @Test
  void noNodeIdIsLost() throws Exception {
    assertThat(client.nodes()).containsAll(recorded("node-ids"));
  }

  @Test
  void writesGiveTheSameRegistersAndContinueTheAuditLog() throws Exception {
    // A write fails until the channel has connected.
    eventually(() -> assertThat(client.values()).isEqualTo(recorded("values")));
    String earlier = Files.readString(DATA.resolve(ServerProcess.AUDIT_LOG));
    assertThat(Files.readString(server.data.resolve(ServerProcess.AUDIT_LOG)))
        .startsWith(earlier)
        .hasSizeGreaterThan(earlier.length());
  }

  @Test
  void noRouteMetricOrJsonKeyIsLost() throws Exception {
    client.values();
    var http = new HttpView(server);
    eventually(
        () -> {
          http.look();
          assertThat(http.routes).containsAll(recorded("routes"));
          assertThat(http.metrics).containsAll(recorded("metrics"));
          assertThat(http.jsonKeys).containsAll(recorded("json-keys"));
        });
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().atMost(Duration.ofSeconds(60)).pollInSameThread().untilAsserted(assertion);
  }
}
