package io.pcdbridge.web;

import static io.pcdbridge.web.http.HttpReply.escapedJson;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import io.pcdbridge.access.Role;
import io.pcdbridge.web.api.BadTagList;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.status.DisplayedTags;
import io.pcdbridge.web.status.RecentStatistics;
import io.pcdbridge.web.status.TagTree;
import io.pcdbridge.web.status.Telegrams;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The status page's own JSON: what is under {@code /api}, but not under {@code /api/v1}. */
final class PageRoutes {
  private static final int LONGEST_PAGE_ID = 64;
  private static final Gson JSON = new Gson();

  record Wanted(@Nullable String page, @Nullable List<String> tags, boolean raw) {}

  private final StatusReport status;
  private final RecentStatistics history;
  private final TagTree tree;
  private final DisplayedTags screens;
  private final Telegrams telegrams;

  PageRoutes(WebSources sources, boolean simulated, BadTagList badTags) {
    history = new RecentStatistics(sources.plant());
    status = new StatusReport(sources, simulated, history, badTags);
    tree = new TagTree(sources.plant());
    screens = new DisplayedTags(sources.plant());
    telegrams = new Telegrams(sources.plant());
  }

  void eachSecond() {
    screens.age();
    telegrams.age();
    history.record();
  }

  List<Route> routes() {
    return List.of(
        Route.get("/api/status", Role.VIEWER, any -> status.status()),
        Route.get("/api/history", Role.VIEWER, any -> history()),
        Route.get("/api/tags", Role.VIEWER, this::tags),
        Route.get("/api/telegrams", Role.VIEWER, this::telegrams),
        Route.query("POST", "/api/values", Role.VIEWER, this::values));
  }

  Telegrams telegrams() {
    return telegrams;
  }

  private HttpReply history() {
    return escapedJson(Map.of("charts", history.charts()));
  }

  private HttpReply tags(HttpCall request) {
    String offset = request.parameter("offset");
    String search = request.parameter("search");
    if (!offset.matches("\\d{0,9}") || search.length() > TagTree.LONGEST_SEARCH) {
      return HttpReply.text(
          400,
          "`offset` is a number from 0, and `search` has at most "
              + TagTree.LONGEST_SEARCH
              + " characters.");
    }
    int from = offset.isEmpty() ? 0 : Integer.parseInt(offset);
    return escapedJson(
        search.isBlank()
            ? tree.folder(request.parameter("folder"), from)
            : tree.search(search, from));
  }

  /**
   * A browser lets no foreign site post JSON, so none can make us poll a device or dial a modem.
   */
  private HttpReply values(HttpCall request) {
    if (!request
        .header("Content-Type")
        .toLowerCase(Locale.ROOT)
        .matches("application/json\\s*(;.*)?")) {
      return HttpReply.text(415, "Send Content-Type: application/json.");
    }
    Wanted wanted = wanted(request.body());
    String page = wanted.page;
    List<String> tags = wanted.tags;
    if (page == null
        || page.length() > LONGEST_PAGE_ID
        || tags == null
        || tags.size() > DisplayedTags.MOST_TAGS
        || tags.contains(null)) {
      return HttpReply.text(
          400,
          "Send {\"page\": \"ANY-ID\", \"tags\": [\"device.tag\"]}, with an id of at most %d characters and at most %d tags."
              .formatted(LONGEST_PAGE_ID, DisplayedTags.MOST_TAGS));
    }
    return screens
        .show(page, tags, wanted.raw)
        .map(values -> escapedJson(Map.of("values", values)))
        .orElseGet(
            () ->
                HttpReply.text(
                    429, DisplayedTags.MOST_PAGES + " pages show live values already; close one."));
  }

  private HttpReply telegrams(HttpCall request) {
    return telegrams
        .last(request.parameter("channel"))
        .map(last -> escapedJson(Map.of("telegrams", last)))
        .orElseGet(() -> HttpReply.text(404, "`channel` names no channel."));
  }

  private static Wanted wanted(String body) {
    var nothing = new Wanted(null, null, false);
    try {
      return Objects.requireNonNullElse(JSON.fromJson(body, Wanted.class), nothing);
    } catch (JsonParseException e) {
      return nothing;
    }
  }
}
