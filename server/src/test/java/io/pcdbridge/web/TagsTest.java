package io.pcdbridge.web;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import io.pcdbridge.web.status.DisplayedTags;
import io.pcdbridge.web.status.TagTree;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TagsTest {
  private static final String PLANT =
      """
      channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
        { name = meter, station = 1, tags = [%s] } ] }]
      """;
  private static final String TAGS =
      """
      { name = Pump, address = coil 0, access = rw }
      { name = Pump.Hours, address = holding 10, type = uint64 }
      { name = "Wärme.Vorlauf", address = holding 0, scale = 0.1, unit = "°C", description = "Supply of the house" }
      { name = Pumpkin, address = holding 20, length = 2 }
      """;

  @Test
  void foldersAndSearch() {
    try (var site = new WebFixture(PLANT.formatted(TAGS))) {
      assertThat(paths(site, "")).containsExactly("meter");
      assertThat(paths(site, "folder=meter"))
          .containsSubsequence("meter.Pump", "meter.Wärme", "meter.Pumpkin");
      assertThat(site.get("/api/tags?folder=meter").json().toString())
          .contains(
              "\"beneath\":1,\"tag\":{\"nodeId\":\"ns=2;s=meter.Pump\",\"address\":\"coil 0\",\"type\":\"boolean\"");
      assertThat(paths(site, "folder=meter.Pump")).containsExactly("meter.Pump.Hours");
      assertThat(paths(site, "folder=gone.away")).isEmpty();

      for (String search :
          List.of("WARME", "w%C3%A4rme+house", "40001", "holding+0", "ns%3D2%3Bs%3Dmeter.W")) {
        assertThat(paths(site, "search=" + search))
            .as(search)
            .containsExactly("meter.Wärme.Vorlauf");
      }
      assertThat(paths(site, "search=holding+12")).containsExactly("meter.Pump.Hours");
      assertThat(site.get("/api/tags?offset=-1").status()).isEqualTo(400);
    }
  }

  @Test
  void longListsComeInPages() {
    String tags =
        IntStream.range(0, TagTree.PAGE + 1)
            .mapToObj(i -> "{ name = Many.T%d, address = holding %d }\n".formatted(i, i))
            .collect(Collectors.joining());
    try (var site = new WebFixture(PLANT.formatted(tags))) {
      for (String query : List.of("folder=meter.Many", "search=many")) {
        assertThat(paths(site, query)).hasSize(TagTree.PAGE);
        assertThat(site.get("/api/tags?" + query).body()).endsWith("\"more\":true}");
        assertThat(paths(site, query + "&offset=" + TagTree.PAGE))
            .containsExactly("meter.Many.T" + TagTree.PAGE);
      }
    }
  }

  @Test
  void tagsOnScreenArePolledAndFollowAReload() {
    try (var site = new WebFixture(PLANT.formatted(TAGS))) {
      site.set("meter", "Pump.Hours", 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF);
      site.set("meter", "Wärme.Vorlauf", 703);
      site.set("meter", "Pumpkin", 1, 2);
      awaitValues(
          site,
          List.of("meter.Pump.Hours", "meter.Wärme.Vorlauf", "meter.Pumpkin", "meter"),
          "\"18446744073709551615\" Good",
          "\"70.3\" Good",
          "\"[1, 2]\" Good",
          "null Bad_NodeIdUnknown");

      site.reload(PLANT.formatted("{ name = Pumpkin, address = holding 30 }"));
      site.set("meter", "Pumpkin", 7);
      awaitValues(
          site,
          List.of("meter.Pump.Hours", "meter.Pumpkin"),
          "null Bad_NodeIdUnknown",
          "\"7\" Good");
      show(site, "page", List.of());
      eventually().until(() -> site.device("meter").status().watchedTags() == 0);
    }
  }

  @Test
  void statesAreShownByNameAndWriteOnlyTagsAreNotPolled() {
    String tags =
        """
        { name = Mode, address = holding 0, states { 0 = Off, 1 = Auto } }
        { name = Reset, address = holding 1, access = w }
        """;
    try (var site = new WebFixture(PLANT.formatted(tags))) {
      site.set("meter", "Mode", 1);
      awaitValues(
          site, List.of("meter.Mode", "meter.Reset"), "\"Auto (1)\" Good", "null Bad_NotReadable");
      assertThat(site.device("meter").status().watchedTags()).isEqualTo(1);
    }
  }

  @Test
  void theLeaseOfAVanishedPageRunsOutAndMakesRoom() {
    try (var site = new WebFixture(PLANT.formatted(TAGS))) {
      var screens = new DisplayedTags(site.engine);
      List<String> tags = List.of("meter.Pump");
      IntStream.range(0, DisplayedTags.MOST_PAGES)
          .forEach(page -> screens.show("page" + page, tags, false));
      eventually().until(() -> site.device("meter").status().watchedTags() > 0);
      screens.age();
      assertThat(screens.show("one more", tags, false)).isEmpty();
      assertThat(screens.show("page0", tags, false)).isPresent();

      IntStream.range(0, 10).forEach(second -> screens.age());
      eventually().until(() -> site.device("meter").status().watchedTags() == 0);
      assertThat(screens.show("one more", tags, false)).isPresent();
    }
  }

  @Test
  void demandTakesOnlyWellFormedJson() {
    try (var site = new WebFixture("")) {
      assertThat(site.get("/api/values").status()).isEqualTo(405);
      assertThat(
              site.ask("POST /api/values", "{}", "Content-Type: text/plain; application/json")
                  .status())
          .isEqualTo(415);
      for (String body :
          List.of(
              "",
              "[",
              "{}",
              "7",
              "{\"page\":\"a\",\"tags\":[null]}",
              "{\"page\":{},\"tags\":[]}")) {
        assertThat(site.post("/api/values", body).status()).as(body).isEqualTo(400);
      }
      assertThat(show(site, "page", Collections.nCopies(DisplayedTags.MOST_TAGS + 1, "a.b")).body())
          .contains("at most 200 tags");
    }
  }

  private static void awaitValues(WebFixture site, List<String> tags, String... expected) {
    eventually()
        .untilAsserted(
            () ->
                assertThat(show(site, "page", tags).json().getAsJsonArray("values"))
                    .map(JsonElement::getAsJsonObject)
                    .map(
                        reading ->
                            reading.get("value") + " " + reading.get("quality").getAsString())
                    .containsExactly(expected));
  }

  private static WebFixture.Reply show(WebFixture site, String page, List<String> tags) {
    return site.post("/api/values", new Gson().toJson(Map.of("page", page, "tags", tags)));
  }

  private static List<String> paths(WebFixture site, String query) {
    return site.get("/api/tags?" + query).json().getAsJsonArray("entries").asList().stream()
        .map(entry -> entry.getAsJsonObject().get("path").getAsString())
        .toList();
  }
}
