package io.pcdbridge.web;

import static io.pcdbridge.web.WebFixture.USERS;
import static io.pcdbridge.web.WebFixture.as;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.pcdbridge.web.WebFixture.Reply;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SessionApiTest {
  private static final String PAGE = "X-Requested-With: pcdbridge";
  private static final String CHANGE = "DELETE /api/v1/bad-tags/check";
  private static WebFixture site;

  @BeforeAll
  static void start() {
    site =
        new WebFixture(
            "web { anonymous = none, session-timeout = 1h, hosts = [plant.example.org] }");
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @BeforeEach
  void restoreUsers() {
    site.reload(USERS);
  }

  @Test
  void theLoginFormLoadsWithoutALoginAndProgramsAreStillChallenged() {
    Reply browser = site.get("/", "Accept: text/html,*/*");
    assertThat(browser.head()).contains(" 401 ", "text/html").doesNotContain("Basic");
    assertThat(browser.body()).contains("page.js");
    assertThat(site.get("/page.js").status()).isEqualTo(200);
    assertThat(site.get("/").head()).contains(" 401 ", "text/plain", "Basic realm");
    assertThat(site.get("/api/status", PAGE).head()).contains(" 401 ").doesNotContain("Basic");
    assertThat(site.get("/../openapi/tags.json").status()).isEqualTo(401);
    assertThat(who(PAGE).toString())
        .contains("\"user\":null,\"role\":\"none\"", "\"loginPossible\":true");
  }

  @Test
  void aSessionEndsAtItsTimeHoweverMuchItIsUsed() {
    String[] login = logIn("operator");
    site.advance(Duration.ofMinutes(50));
    assertThat(site.get("/api/status", login).status()).isEqualTo(200);
    assertThat(who(login).toString())
        .contains("\"mayWrite\":true", "\"mayAdminister\":false")
        .doesNotContain("token");
    site.advance(Duration.ofMinutes(10));
    assertThat(site.get("/api/status", login).head()).contains(" 401 ").doesNotContain("Basic");
  }

  @Test
  void theCookieAloneOnlyReadsAndALogoutEndsIt() {
    String[] login = logIn("admin");
    assertThat(site.get("/api/status", login[0]).status()).isEqualTo(200);
    assertThat(who(login[0]).get("mayWrite").getAsBoolean()).isFalse();
    assertThat(site.ask(CHANGE, "", login[0], logIn("viewer")[1]).status()).isEqualTo(401);
    assertThat(site.ask(CHANGE, "", login).status()).isEqualTo(200);
    assertThat(site.ask("DELETE /api/v1/session", "", login).head()).contains("Max-Age=0");
    assertThat(site.get("/api/status", login).status()).isEqualTo(401);
    assertThat(site.auditLines().toString()).containsSubsequence("\"login\"", "\"logout\"");
  }

  @Test
  void aReloadCountsAtOnce() {
    String[] operator = logIn("operator");
    String[] admin = logIn("admin");
    String[] viewer = logIn("viewer");
    String otherPassword =
        WebFixture.user("other", "admin").replace("name = other", "name = admin");
    site.reload(
        "server.users = [%s, %s]".formatted(WebFixture.user("operator", "viewer"), otherPassword));
    assertThat(site.ask(CHANGE, "", operator).status()).isEqualTo(403);
    assertThat(site.get("/api/status", operator).status()).isEqualTo(200);
    assertThat(site.get("/api/status", admin).status()).isEqualTo(401);
    assertThat(site.get("/api/status", viewer).status()).isEqualTo(401);
    site.reload(USERS);
    assertThat(site.get("/api/status", viewer).status()).as("ended for good").isEqualTo(401);
  }

  @Test
  void aUserHasOnlySoManySessionsAndPushesOutNobodyElse() {
    String[] other = logIn("admin");
    String[] oldest = logIn("viewer");
    IntStream.range(0, 32).forEach(more -> logIn("viewer"));
    assertThat(site.get("/api/status", oldest).status()).isEqualTo(401);
    assertThat(site.get("/api/status", other).status()).isEqualTo(200);
  }

  @Test
  void aWrongPasswordGivesNoCookie() {
    Reply reply = site.post("/api/v1/session", "{\"user\":\"admin\",\"password\":\"viewer\"}");
    assertThat(reply.head()).contains(" 401 ").doesNotContain("Set-Cookie", "Basic");
  }

  @Test
  void behindAProxyChangesNeedItsTls() {
    String client = "X-Forwarded-For: 192.0.2.7";
    String origin = "Origin: https://plant.example.org";
    assertThat(who(as("admin"), client).toString())
        .contains("\"mayAdminister\":false", "web.tls", "\"encrypted\":false");
    assertThat(site.ask(CHANGE, "", as("admin"), client).status()).isEqualTo(403);
    assertThat(site.auditLines().toString()).contains("192.0.2.7 via 127.0.0.1");
    String https = "X-Forwarded-Proto: https";
    assertThat(site.ask(CHANGE, "", as("admin"), https, origin, "Host: plant.example.org").status())
        .isEqualTo(200);
    assertThat(
            site.ask(CHANGE, "", as("admin"), https, origin, "Sec-Fetch-Site: same-origin")
                .status())
        .isEqualTo(200);
    assertThat(site.ask(CHANGE, "", as("admin"), https, origin).status()).isEqualTo(403);
  }

  /** Gives the headers of the cookie and of the token. */
  private static String[] logIn(String name) {
    Reply reply =
        site.post("/api/v1/session", "{\"user\":\"%s\",\"password\":\"%s\"}".formatted(name, name));
    assertThat(reply.header("Set-Cookie")).contains("HttpOnly", "SameSite=Strict");
    return new String[] {
      "Cookie: other=1; " + reply.header("Set-Cookie").split(";", -1)[0],
      "X-Session-Token: " + reply.json().get("token").getAsString()
    };
  }

  private static JsonObject who(String... headers) {
    return site.get("/api/v1/session", headers).json();
  }
}
