package io.pcdbridge.web;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.web.WebFixture.as;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.query.ListSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AlarmsApiTest {
  /** Each tag is 0 in a new simulator, and so in alarm. */
  private static final String PLANT =
      WebFixture.USERS
          + """
          channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
            { name = boiler, station = 1, tags = [
              { name = Level, address = holding 0, access = rw, alarm { low = 20 } }
              { name = Pump, address = coil 0, access = rw, alarm { when = false, severity = 900, message = "=The pump is off" } }
            ] } ] }]
          """;

  @Test
  void fromRaisedToWithdrawn() {
    try (var site = new WebFixture(WebFixture.USERS)) {
      site.recorded.turnOn(new ListRecording(new ListSource()));
      site.reload(PLANT);
      eventually().until(() -> alarms(site, "").size() == 2);
      JsonObject pump = alarms(site, "").get(0);
      JsonObject level = alarms(site, "").get(1);
      assertThat(pump.toString())
          .startsWith(
              """
              {"id":"@Alarm.boiler.Pump","alarmOf":"tag","state":"Active","active":true,\
              "acknowledged":false,"quality":"Good",""");
      assertThat(alarms(site, "?search=LOW+boiler")).containsExactly(level);
      assertThat(alarms(site, "?minSeverity=601")).containsExactly(pump);
      assertThat(site.get("/api/v1/alarms?limit=1").body())
          .endsWith(
              "\"more\":true,\"total\":2,\"active\":2,\"unacknowledged\":2,\"standby\":false}");

      assertThat(acknowledge(site, "viewer", pump).status()).isEqualTo(403);
      site.set("boiler", "Level", 50);
      eventually().until(() -> alarms(site, "?search=Level").toString().contains("Normal"));
      site.set("boiler", "Level", 0);
      eventually().until(() -> alarms(site, "?search=Level").toString().contains("\"Low\""));

      WebFixture.Reply partly = acknowledge(site, "operator", pump, level);
      assertThat(partly.status()).isEqualTo(409);
      assertThat(partly.body()).contains("Pump\",\"status\":\"Good\"", "raised again");
      assertThat(alarms(site, ""))
          .extracting(alarm -> text(alarm, "acknowledged", "user", "comment"))
          .containsExactly("true operator +seen", "false  ");
      assertThat(
              site.auditLines().stream()
                  .map(line -> text(line, "user", "action", "node", "result")))
          .containsExactly(
              "viewer acknowledge ns=2;s=@Alarm.boiler.Pump Bad_UserAccessDenied",
              "operator acknowledge ns=2;s=@Alarm.boiler.Pump Good",
              "operator acknowledge ns=2;s=@Alarm.boiler.Level Bad_EventIdUnknown");

      JsonObject raisedAgain = alarms(site, "").get(1);
      site.reload("server.read-only = true\n" + PLANT);
      assertThat(acknowledge(site, "operator", raisedAgain).body()).contains("read-only");
      site.reload(WebFixture.USERS);
      assertThat(changes(site, "Level")).containsExactly("withdrawn", "raised", "ended", "raised");
      assertThat(changes(site, "Pump")).containsExactly("withdrawn", "acknowledged", "raised");
      assertThat(site.get("/api/v1/events.csv?search=pump+off").body())
          .contains("boiler.Pump,STATE_ALARM,900,'=The pump is off,acknowledged,operator,'+seen\n");
    }
  }

  @Test
  void pagesOfEventsRightsAndErrors() {
    try (var site = new WebFixture(WebFixture.USERS)) {
      assertThat(site.get("/api/v1/events").body()).contains("The history is off");
      var store = new ListSource();
      site.recorded.turnOn(new ListRecording(store));
      for (int i = 0; i < 10; i++) {
        store.add(new StoredEvent("a" + i, 1000 + i / 4, "MESSAGE", "d", 500, "m" + i, Map.of()));
      }
      for (int limit : List.of(1, 3, 10)) {
        assertThat(events(site, "from=1970-01-01&limit=" + limit))
            .extracting(event -> text(event, "message"))
            .isEqualTo(IntStream.range(0, 10).mapToObj(i -> "m" + (9 - i)).toList());
      }
      assertThat(events(site, "from=1970-01-01&onlyAlarms")).isEmpty();
      assertThat(site.get("/api/v1/events?after=x").status()).isEqualTo(400);

      Map.of(
              "{\"alarms\":[]}", "is empty",
              "{\"alarms\":[{\"id\":\"@Alarm.a.B\"}]}", "`eventId`",
              "{\"alarms\":[{\"id\":\"a.B\",\"eventId\":\"1\"}]}", "is no `id`",
              "{\"alarms\":[{\"id\":\"@Alarm.a.B\",\"eventId\":\"1\"}]}", "no such alarm")
          .forEach(
              (body, words) ->
                  assertThat(post(site, "operator", body).body()).contains("\"error\"", words));

      site.reload("server.event-role = operator\n" + WebFixture.USERS);
      for (String route : List.of("alarms", "events", "events.csv")) {
        assertThat(site.get("/api/v1/" + route, as("viewer")).status()).isEqualTo(403);
        assertThat(site.get("/api/v1/" + route, as("operator")).status()).isEqualTo(200);
      }
    }
  }

  private static List<JsonObject> alarms(WebFixture site, String query) {
    return objects(site.get("/api/v1/alarms" + query).json().get("alarms"));
  }

  private static List<JsonObject> events(WebFixture site, String query) {
    var events = new ArrayList<JsonObject>();
    for (String next = "/api/v1/events?" + query; next != null; ) {
      JsonObject page = site.get(next).json();
      events.addAll(objects(page.get("events")));
      next = page.get("next").isJsonNull() ? null : page.get("next").getAsString();
    }
    return events;
  }

  /** Without the changes of quality, which a reload may bring. */
  private static List<String> changes(WebFixture site, String search) {
    return events(site, "to=9999-01-01&onlyAlarms&search=" + search).stream()
        .map(event -> text(event.getAsJsonObject("alarm"), "change"))
        .filter(change -> !change.equals("changed"))
        .toList();
  }

  private static WebFixture.Reply acknowledge(WebFixture site, String user, JsonObject... seen) {
    String named =
        Stream.of(seen)
            .map(
                each -> "{\"id\":%s,\"eventId\":%s}".formatted(each.get("id"), each.get("eventId")))
            .collect(Collectors.joining(","));
    return post(site, user, "{\"alarms\":[" + named + "],\"comment\":\"+seen\"}");
  }

  private static WebFixture.Reply post(WebFixture site, String user, String body) {
    return site.ask("POST /api/v1/alarms/acknowledge", body, as(user));
  }

  private static List<JsonObject> objects(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static String text(JsonObject object, String... names) {
    return Stream.of(names)
        .map(name -> object.get(name).getAsString())
        .collect(Collectors.joining(" "));
  }
}
