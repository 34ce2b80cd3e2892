package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.access.Passwords;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import io.pcdbridge.settings.WebSettings;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AccessTest {
  private static final String PASSWORD = "grün:1";
  private static final User ANNA =
      new User("anna", Role.VIEWER, Optional.of(Passwords.hash(PASSWORD)), Optional.empty());

  @Test
  void onLoopbackOnlyOurOwnNamesAreServed() {
    try (var site = new WebFixture("web.hosts = [\"Proxy.example.org\"]")) {
      for (String host :
          List.of(
              "localhost:9",
              "LOCALHOST.",
              "127.0.0.1",
              "[::1]:80",
              "gateway",
              "proxy.example.org:443")) {
        assertThat(site.get("/metrics", "Host: " + host).status()).as(host).isEqualTo(200);
      }
      for (String host :
          List.of(
              "other.example", "localhost.other.example", "127.0.0.1.other.example", "192.0.2.1")) {
        WebFixture.Reply reply = site.get("/metrics", "Host: " + host);
        assertThat(reply.status()).as(host).isEqualTo(403);
        assertThat(reply.body()).contains("hosts = [\"" + host + "\"]");
      }
      assertThat(site.get("/", "Host: <b>").status()).isEqualTo(400);
      assertThat(site.get("/", "Host: localhost", "Host: other.example").status()).isEqualTo(400);
      assertThat(site.send("GET / HTTP/1.0\r\n\r\n").status()).isEqualTo(400);
      assertThat(site.get("/healthz", "Host: other.example").body()).isEqualTo("ok\n");
    }
  }

  @Test
  void beyondLoopbackALoginIsNeededAndFollowsTheUsers() {
    try (var site = new WebFixture("web.bind = \"0.0.0.0\"")) {
      assertThat(site.get("/healthz").status()).isEqualTo(200);
      assertThat(site.get("/").body()).contains("pcdbridge passwd");

      site.accounts.replace(List.of(ANNA));
      for (String path :
          List.of("/", "/metrics", "/api/status", "/api/tags", "/healthz/../metrics")) {
        assertThat(site.get(path).head()).as(path).contains(" 401 ", "WWW-Authenticate: Basic");
      }
      assertThat(site.get("/metrics", login("anna:wrong")).status()).isEqualTo(401);
      assertThat(site.get("/metrics", "Authorization: Basic ???").status()).isEqualTo(401);
      String right = login("anna:" + PASSWORD);
      assertThat(site.get("/metrics", right).status()).isEqualTo(200);
      assertThat(site.get("/metrics", right, "Host: 192.0.2.1:18080").status()).isEqualTo(200);
      assertThat(site.get("/metrics", right, "Host: other.example").status()).isEqualTo(403);

      site.accounts.replace(List.of());
      assertThat(site.get("/metrics", right).status()).isEqualTo(401);
    }
  }

  @Test
  void metricsCanBeOpenWhileThePageIsNot() {
    try (var site = new WebFixture("web.anonymous = metrics")) {
      assertThat(site.get("/metrics").status()).isEqualTo(200);
      assertThat(site.get("/api/status").status()).isEqualTo(401);
    }
  }

  @Test
  void wrongRequestsAreRefusedWithTheirCause() {
    try (var site = new WebFixture("")) {
      assertThat(site.get("/nothing").status()).isEqualTo(404);
      assertThat(site.ask("DELETE /metrics", "").head()).contains(" 405 ", "Allow: GET");
      assertThat(site.get("/%zz").status()).isEqualTo(400);
      assertThat(site.send("GET /" + "x".repeat(8200)).status()).isEqualTo(414);
      assertThat(
              site.send("POST / HTTP/1.1\r\nConnection: close\r\nContent-Length: 9999999\r\n\r\n")
                  .status())
          .isEqualTo(413);
      assertThat(site.get("/", "Cookie: " + "x".repeat(17_000)).status()).isEqualTo(431);
      assertThat(site.get("/metrics/").status()).isEqualTo(404);
      assertThat(site.get("/api/tags", login("nobody:needs it")).status()).isEqualTo(200);
      assertThat(site.ask("HEAD /healthz", "").body()).isEmpty();
    }
  }

  @Test
  void aPortInUseNamesTheCauseAndTheMend() {
    try (var site = new WebFixture("")) {
      var taken = new WebSettings(true, "127.0.0.1", site.port);
      assertThatThrownBy(() -> WebServer.start(taken, site.sources, Optional.empty()))
          .hasMessageContainingAll("port " + site.port, "in use", "`web.port`");
    }
  }

  private static String login(String credentials) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
  }
}
