package io.pcdbridge.web;

import static io.pcdbridge.web.WebFixture.as;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.pcdbridge.web.DescribedApi.Operation;
import io.pcdbridge.web.WebFixture.Reply;
import io.pcdbridge.web.http.Route;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Walks the description, and so covers each route that is added. */
class OpenApiTest {
  /** The operations that are no GET, and yet change nothing. Think twice before you add one. */
  private static final Set<String> HARMLESS =
      Set.of(
          "POST /api/v1/session",
          "DELETE /api/v1/session",
          "POST /api/v1/describe",
          "POST /api/v1/read",
          "POST /api/v1/bad-tags/check");

  private static final AtomicInteger WRITES = new AtomicInteger();
  private static WebFixture site;
  private static DescribedApi api;

  @BeforeAll
  static void start() {
    site =
        new WebFixture(
            WebFixture.USERS
                + """
                channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
                  { name = boiler, station = 1, tags = [
                    { name = Heating.Supply, address = holding 0, scale = 0.1, alarm { low = 5 } }
                    { name = Heating.Setpoint, address = holding 1, access = rw, min = 20, max = 80 } ] } ] }]
                """);
    site.simulated("boiler").observe((span, cells, write) -> WRITES.addAndGet(write ? 1 : 0));
    api = new DescribedApi(site.get("/api/v1/openapi.json").json());
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @Test
  void everyRouteIsDescribedAndEveryOperationIsARoute() {
    assertThat(api.operations.stream().map(Operation::toString))
        .containsExactlyInAnyOrderElementsOf(
            site.routes().stream()
                .filter(route -> route.path().startsWith(Route.API))
                .map(route -> route.method() + " " + route.path())
                .toList());
    assertThat(api.operations.stream().map(each -> each.spec().get("operationId").getAsString()))
        .doesNotHaveDuplicates();
    assertThat(references(api.whole).map(api::resolve).toList()).hasSizeGreaterThan(50);
  }

  @Test
  void eachExampleFitsItsSchemaAndGetsAnAnswerThatIsDescribed() {
    for (Operation operation : api.operations) {
      if (operation.request() != null) {
        api.assertFits(operation.toString(), operation.request().get("schema"), operation.body());
      }
      Reply reply = ask(operation, as("admin"));
      assertThat(operation.spec().getAsJsonObject("responses").keySet())
          .as(operation + ": " + reply.body())
          .contains(String.valueOf(reply.status()));
      assertThat(reply.status()).as(operation + ": " + reply.body()).isNotIn(400, 403);
    }
  }

  @Test
  void allThatIsNoGetCountsAsAChangeUnlessItIsKnownToBeNone() {
    assertThat(api.operations)
        .filteredOn(each -> !each.method().equals("GET") && !each.changes())
        .map(Operation::toString)
        .containsExactlyInAnyOrderElementsOf(HARMLESS);
    assertThat(site.routes())
        .filteredOn(route -> !route.path().startsWith(Route.API) && !route.method().equals("GET"))
        .map(Route::path)
        .containsExactly("/api/values");
  }

  @Test
  void aViewerAStrangerAndAForeignSiteChangeNothingOnAnyRoute() {
    Reply login = site.post("/api/v1/session", "{\"user\":\"admin\",\"password\":\"admin\"}");
    String cookie = "Cookie: " + login.header("Set-Cookie").split(";", -1)[0];
    String token = "X-Session-Token: " + login.json().get("token").getAsString();
    String otherPort = "Origin: http://127.0.0.1:" + (site.port - 1);
    int writes = WRITES.get();
    int audited = site.auditLines().size();

    for (Operation operation : api.operations) {
      if (!operation.path().endsWith("/session")) {
        assertRefusedIfAChange(operation, 401);
        assertRefusedIfAChange(operation, 403, as("viewer"));
        assertRefusedIfAChange(operation, 401, cookie);
        assertRefusedIfAChange(operation, 403, as("admin"), "X-Forwarded-For: 192.0.2.7");
      }
      if (operation.role().equals("admin")) {
        assertThat(ask(operation, as("operator")).status()).as(operation.toString()).isEqualTo(403);
      }
      for (String foreign :
          List.of(
              "Origin: https://other.example",
              "Origin: null",
              otherPort,
              "Sec-Fetch-Site: same-site")) {
        assertThat(
                List.of(
                    ask(operation, as("admin"), foreign), ask(operation, cookie, token, foreign)))
            .as(operation + " with " + foreign)
            .allMatch(reply -> reply.status() == 403 && !reply.head().contains("Access-Control"));
      }
    }

    assertThat(WRITES).hasValue(writes);
    assertThat(
            site.auditLines().stream().skip(audited).map(line -> line.get("result").getAsString()))
        .containsOnly("Bad_UserAccessDenied");
    String ownPage = "Origin: http://127.0.0.1:" + site.port;
    site.ask("PUT /api/v1/tags/boiler.Heating.Setpoint", "{\"value\":22}", cookie, token, ownPage)
        .json();
    assertThat(WRITES).as("the same login from the page itself").hasValue(writes + 1);
  }

  @Test
  void withoutAnonymousAccessOnlyTheSessionAnswersAStranger() {
    try (var closed = new WebFixture(WebFixture.USERS + "web.anonymous = none")) {
      assertThat(api.operations)
          .filteredOn(each -> !each.path().endsWith("/session"))
          .allMatch(each -> closed.ask(each.line(), each.body()).status() == 401);
    }
  }

  private static void assertRefusedIfAChange(Operation operation, int status, String... headers) {
    Reply reply = ask(operation, headers);
    if (operation.changes()) {
      assertThat(reply.status()).as(operation + " with " + List.of(headers)).isEqualTo(status);
    }
  }

  private static Reply ask(Operation operation, String... headers) {
    // A stream would never end.
    boolean endless = operation.spec().toString().contains("text/event-stream");
    return site.ask(
        endless ? operation.line().replace("GET", "HEAD") : operation.line(),
        operation.body(),
        headers);
  }

  private static Stream<JsonObject> references(JsonElement element) {
    if (element instanceof JsonObject object) {
      return object.has("$ref")
          ? Stream.of(object)
          : object.asMap().values().stream().flatMap(OpenApiTest::references);
    }
    return element.isJsonArray()
        ? element.getAsJsonArray().asList().stream().flatMap(OpenApiTest::references)
        : Stream.empty();
  }
}
