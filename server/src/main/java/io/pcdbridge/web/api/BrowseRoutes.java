package io.pcdbridge.web.api;

import io.pcdbridge.access.Role;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.web.api.TagCatalog.TagInfo;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.JsonFields;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.status.TagTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which tags there are, and what the configuration says of them. No device is asked. */
public final class BrowseRoutes {
  record TagList(List<TagInfo> tags, boolean more) {}

  record Folder(List<BrowseEntry> entries, boolean more) {}

  record BrowseEntry(String path, String name, int beneath, @Nullable TagInfo tag) {}

  private final LivePlant plant;
  private final TagTree tree;

  public BrowseRoutes(LivePlant plant) {
    this.plant = plant;
    tree = new TagTree(plant);
  }

  public List<Route> routes() {
    return List.of(
        Route.get(Route.API + "tags", Role.VIEWER, this::list),
        Route.get(Route.API + "browse", Role.VIEWER, this::browse),
        Route.query("POST", Route.API + "describe", Role.VIEWER, this::describe));
  }

  /** The empty path is the whole plant. */
  static void requireFolder(LivePlant plant, String path) {
    if (!path.isEmpty()
        && plant.device(path).isEmpty()
        && new TagTree(plant).members(path).findAny().isEmpty()) {
      throw new HttpError(
          404, "There is no device or folder `" + SafeText.shorten(path, 200) + "`.");
    }
  }

  private HttpReply list(HttpCall call) {
    String search = call.parameter("search");
    String under = call.parameter("under");
    if (search.length() > TagTree.LONGEST_SEARCH) {
      throw new HttpError(400, "`search` has at most " + TagTree.LONGEST_SEARCH + " characters.");
    }
    requireFolder(plant, under);
    Stream<TagTree.Found> found =
        search.isBlank()
            ? tree.all().filter(each -> each.tag().details().origin() == Tag.Origin.CONFIGURED)
            : tree.matching(search);
    var page =
        ListPage.of(
            call, found.filter(each -> under.isEmpty() || each.path().startsWith(under + ".")));
    var catalog = new TagCatalog(plant);
    return HttpReply.json(
        new TagList(
            page.items().stream().map(each -> catalog.describe(each.device(), each.tag())).toList(),
            page.more()));
  }

  private HttpReply browse(HttpCall call) {
    String folder = call.parameter("folder");
    requireFolder(plant, folder);
    var page = ListPage.of(call, tree.members(folder));
    var catalog = new TagCatalog(plant);
    List<BrowseEntry> entries =
        page.items().stream()
            .map(
                each ->
                    new BrowseEntry(
                        each.path(), each.name(), each.beneath(), info(catalog, each.path())))
            .toList();
    return HttpReply.json(new Folder(entries, page.more()));
  }

  private HttpReply describe(HttpCall call) {
    var catalog = new TagCatalog(plant);
    List<@Nullable TagInfo> tags = new ArrayList<>();
    for (String path : JsonFields.of(call.json(), "tags").texts("tags", ListPage.MOST)) {
      tags.add(info(catalog, path));
    }
    return HttpReply.json(Map.of("tags", tags));
  }

  private static @Nullable TagInfo info(TagCatalog catalog, String path) {
    return catalog
        .find(path)
        .map(found -> catalog.describe(found.device().config(), found.tag()))
        .orElse(null);
  }
}
