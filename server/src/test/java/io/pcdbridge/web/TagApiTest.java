package io.pcdbridge.web;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.web.WebFixture.as;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Finding and reading tags. */
class TagApiTest {
  private static final List<String> ODD_NAMES =
      List.of("m3/h", "a//b", "Load 100%", "L1+L2", "Wärme.温度", "a%2Fb", "x?y#z;w", "{tag}");
  private static final int ALARMS = 1;
  private static WebFixture site;

  @BeforeAll
  static void start() {
    var odd = new StringBuilder();
    for (int i = 0; i < ODD_NAMES.size(); i++) {
      odd.append(
          "{ name = \"%s\", address = holding %d, access = rw }\n".formatted(ODD_NAMES.get(i), i));
    }
    site =
        new WebFixture(
            WebFixture.USERS
                + """
                channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
                  { name = d, station = 1, tags = [
                    { name = Heating.Supply, address = holding 0, type = int16, scale = 0.1, unit = "°C", invalid = 32767 }
                    { name = Heating.Mode, address = holding 1, write-address = holding 101, access = rw
                      min = 0, max = 1, states { 0 = Off, 1 = Auto }, alarm { when = 0 } }
                    { name = Energy, address = holding 10, type = uint64 }
                    { name = Power, address = holding 20, scale-exponent = holding 19 }
                    { name = Reset, address = coil 0, access = w } ] }
                  { name = odd, station = 2, tags = [%s] } ] }]
                """
                    .formatted(odd));
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @Test
  void listsSearchesAndDescribes() {
    assertThat(paths("under=d.Heating")).containsExactly("d.Heating.Supply", "d.Heating.Mode");
    assertThat(paths("under=d&offset=1&limit=2")).containsExactly("d.Heating.Mode", "d.Energy");
    assertThat(site.get("/api/v1/tags?limit=2").json().get("more").getAsBoolean()).isTrue();
    assertThat(paths("")).hasSize(5 + ODD_NAMES.size());
    assertThat(paths("search=holding+101")).containsExactly("d.Heating.Mode");
    assertThat(site.get("/api/v1/browse?folder=d").body())
        .contains("{\"path\":\"d.Heating\",\"name\":\"Heating\",\"beneath\":2,\"tag\":null}");
    assertThat(
            site.post(
                    "/api/v1/describe",
                    "{\"tags\":[\"d.Heating.Mode\",\"d.Heating.Supply\",\"x.y\"]}")
                .body())
        .contains(
            "\"access\":\"rw\",\"min\":0.0,\"max\":1.0,\"address\":\"holding 1\",\"writeAddress\":\"holding 101\"",
            "[{\"value\":0,\"name\":\"Off\"},{\"value\":1,\"name\":\"Auto\"}],\"history\":false,\"alarm\":true",
            "\"type\":\"int16\",\"valueType\":\"double\"",
            "\"scale\":\"0.1\"")
        .endsWith(",null]}");
  }

  @Test
  void aReadAsksTheDeviceUnlessAnOlderValueWillDo() {
    site.set("d", "Energy", 0xffff, 0xffff, 0xffff, 0xffff);
    assertThat(site.get("/api/v1/tags/d.Energy").body())
        .matches(
            "\\{\"value\":18446744073709551615,\"quality\":\"Good\",\"time\":\"[-\\dT:]+\\.\\d{3}Z\"}");
    site.set("d", "Energy", 0, 0, 0, 7);
    assertThat(read("d.Energy?maxAge=3600000").get("value").getAsString()).hasSize(20);
    assertThat(read("d.Energy").get("value").getAsInt()).isEqualTo(7);
    assertThat(read("d@holding%2013").get("value").getAsInt()).isEqualTo(7);
  }

  @Test
  void theRawValueIsWhatTheDeviceHoldsAlsoIfThatIsNoReading() {
    site.set("d", "Heating.Supply", 215, 1);
    site.ask("PUT /api/v1/tags/d.Reset", "{\"value\":true}", as("operator")).json();
    site.simulated("d")
        .set(site.device("d").config().tags().get("Power").address().area(), 19, 2, 15);
    String many =
        "{\"raw\":true,\"tags\":[\"d.Heating.Supply\",\"d.Heating.Mode\",\"d.Power\",\"d.Reset\",\"d.No\"]}";
    assertThat(site.post("/api/v1/read", many).body().replaceAll(",\"time\":\"[^\"]*\"", ""))
        .containsSubsequence(
            "{\"tag\":\"d.Heating.Supply\",\"value\":21.5,\"quality\":\"Good\",\"raw\":215,\"state\":null}",
            "\"value\":1,\"quality\":\"Good\",\"raw\":1,\"state\":\"Auto\"",
            "\"value\":1500.0,\"quality\":\"Good\",\"raw\":15,",
            "\"value\":null,\"quality\":\"Bad_NotReadable\",\"raw\":null",
            "{\"tag\":\"d.No\",\"value\":null,\"quality\":\"Bad_NodeIdUnknown\"}");

    site.set("d", "Heating.Supply", 32767);
    assertThat(read("d.Heating.Supply?raw").toString())
        .contains("\"value\":null", "SensorFailure", "\"raw\":32767");
    String shown =
        "{\"page\":\"p\",\"raw\":true,\"tags\":[\"d.Heating.Supply\",\"d.Heating.Mode\"]}";
    eventually()
        .untilAsserted(
            () ->
                assertThat(site.post("/api/values", shown).body())
                    .contains(
                        "\"raw\":\"32767\"", "\"plain\":\"1\",\"state\":\"Auto\",\"raw\":null"));
    site.post("/api/values", "{\"page\":\"p\",\"tags\":[]}").json();
    eventually().until(() -> site.device("d").status().watchedTags() == ALARMS);
  }

  @Test
  void everyNameReachesItsOwnTag() {
    for (int i = 0; i < ODD_NAMES.size(); i++) {
      String name = "odd." + URLEncoder.encode(ODD_NAMES.get(i), UTF_8).replace("+", "%20");
      site.ask("PUT /api/v1/tags/" + name, "{\"value\":" + (i + 1) + "}", as("operator")).json();
      assertThat(read("odd@holding%20" + i).get("value").getAsInt()).as(name).isEqualTo(i + 1);
    }
    // As people type them, and as curl then sends them.
    for (String name : List.of("m3/h", "a//b", "L1+L2", "Wärme.温度")) {
      assertThat(read("odd." + name).get("value").getAsInt())
          .as(name)
          .isEqualTo(ODD_NAMES.indexOf(name) + 1);
    }
    assertThat(paths("search=温度")).containsExactly("odd.Wärme.温度");
  }

  @Test
  void wrongRequestsNameTheirCause() {
    assertError("/api/v1/tags/D.Energy", 404, "no device has that name");
    assertError("/api/v1/tags/d.energy", 404, "none of that name");
    assertError("/api/v1/tags/d", 404, "DEVICE.TAG");
    assertError("/api/v1/tags/odd.Load%20100%", 400, "%25");
    assertError("/api/v1/tags/d.Energy?raw=maybe", 400, "`raw` is true or false");
    assertError("/api/v1/tags?limit=5001", 400, "`limit` is a whole number from 1 to 5000");
    assertError("/api/v1/tags?under=d.Heat", 404, "no device or folder");
    assertError("/api/v1/stream", 400, "Name the tags");
    assertError("/api/v1/nothing", 404, "openapi.json");
    assertThat(site.post("/api/v1/tags/d.Energy", "").head()).contains(" 405 ", "Allow: GET, PUT");
    assertThat(site.post("/api/v1/read", "{\"tags\":[1]}").body()).contains("`tags` takes text");
  }

  private static void assertError(String target, int status, String cause) {
    WebFixture.Reply reply = site.get(target);
    assertThat(reply.status()).as(target).isEqualTo(status);
    assertThat(reply.body()).startsWith("{\"error\":").contains(cause);
  }

  private static JsonObject read(String target) {
    return site.get("/api/v1/tags/" + target).json();
  }

  private static List<String> paths(String query) {
    return site.get("/api/v1/tags?" + query).json().getAsJsonArray("tags").asList().stream()
        .map(tag -> tag.getAsJsonObject().get("path").getAsString())
        .toList();
  }
}
