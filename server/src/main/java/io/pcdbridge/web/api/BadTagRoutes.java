package io.pcdbridge.web.api;

import io.pcdbridge.access.Role;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.StatusNames;
import io.pcdbridge.web.api.TagCatalog.TagInfo;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The list of bad tags, and the check that reads all tags once. */
public final class BadTagRoutes {
  private static final String PATH = Route.API + "bad-tags";

  record BadTag(String path, String quality, String source, @Nullable Instant time, TagInfo tag) {}

  record BadTagPage(
      List<BadTag> tags,
      boolean more,
      int count,
      int configured,
      int unread,
      TagCheck.@Nullable Progress check) {}

  private final LivePlant plant;
  private final BadTagList list;

  public BadTagRoutes(LivePlant plant, BadTagList list) {
    this.plant = plant;
    this.list = list;
  }

  /** A viewer may read every tag anyway. Only an operator may take the findings from others. */
  public List<Route> routes() {
    return List.of(
        Route.get(PATH, Role.VIEWER, this::page),
        Route.query(
            "POST",
            PATH + "/check",
            Role.VIEWER,
            any -> HttpReply.json(list.startCheck()).withStatus(202)),
        Route.change(
            "DELETE",
            PATH + "/check",
            Role.OPERATOR,
            any -> HttpReply.json(Map.of("stopped", list.stopCheck()))));
  }

  private HttpReply page(HttpCall call) {
    // First, so that "finished" never comes with a list that is not.
    TagCheck.Progress check = list.progress().orElse(null);
    BadTagList.Survey survey = list.survey();
    var page = ListPage.of(call, survey.faults().stream());
    var catalog = new TagCatalog(plant);
    return HttpReply.json(
        new BadTagPage(
            page.items().stream().map(fault -> describe(catalog, fault)).toList(),
            page.more(),
            survey.faults().size(),
            survey.configured(),
            survey.unread(),
            check));
  }

  private static BadTag describe(TagCatalog catalog, BadTagList.Fault fault) {
    TagInfo tag = catalog.describe(fault.device(), fault.tag());
    String source = fault.time() == null ? "polled" : "check";
    return new BadTag(tag.path(), StatusNames.of(fault.quality()), source, fault.time(), tag);
  }
}
