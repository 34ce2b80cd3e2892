package io.pcdbridge.web.api;

import static java.util.stream.Collectors.toCollection;

import io.pcdbridge.access.Role;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.TagSubscription;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.status.TagTree;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Opens streams of changes, and bounds how many there are. */
public final class StreamRoutes {
  static final int MOST_STREAMS = 32;
  private static final int MOST_TAGS = 200_000;
  private static final int MOST_FOLDERS = 100;
  private static final int QUEUE = 10_000;
  private static final String FULL =
      "At most %d streams with %d tags in all may be open. Close one, or ask for fewer tags."
          .formatted(MOST_STREAMS, MOST_TAGS);

  /** Named tags, and those in some folders. The folder with the empty path holds all. */
  private record Selection(Set<TagPath> named, List<String> folders, Duration interval) {
    boolean isInFolder(TagPath path, Tag tag) {
      String text = path.toString();
      return tag.details().readable()
          && !named.contains(path)
          && folders.stream().anyMatch(folder -> folder.isEmpty() || text.startsWith(folder + "."));
    }
  }

  private final LivePlant plant;
  private final Clock clock;
  private int openStreams;
  private long openTags;

  public StreamRoutes(LivePlant plant, Clock clock) {
    this.plant = plant;
    this.clock = clock;
  }

  public List<Route> routes() {
    return List.of(Route.get(Route.API + "stream", Role.VIEWER, this::open));
  }

  private HttpReply open(HttpCall call) {
    Selection selection = selection(call);
    long size = size(selection);
    if (!hasRoom(size)) {
      throw new HttpError(429, FULL);
    }
    return HttpReply.streamed(
            "text/event-stream", out -> serve(new TagStream(call, out, clock), selection, size))
        // Or nginx would hold the events back.
        .with("X-Accel-Buffering", "no");
  }

  private void serve(TagStream stream, Selection selection, long size) throws IOException {
    if (!enter(size)) {
      stream.end(FULL);
      return;
    }
    Duration interval = selection.interval;
    try (var named = TagSubscription.of(plant, selection.named, interval, QUEUE, clock)) {
      if (selection.folders.isEmpty()) {
        stream.follow(List.of(named));
        return;
      }
      int queue = (int) Math.max(QUEUE, size);
      try (var rest =
          TagSubscription.matching(plant, selection::isInFolder, interval, queue, clock)) {
        stream.follow(List.of(named, rest));
      }
    } finally {
      leave(size);
    }
  }

  private Selection selection(HttpCall call) {
    var catalog = new TagCatalog(plant);
    Set<TagPath> named =
        call.parameters("tag").stream()
            .map(catalog::require)
            .map(found -> TagPath.of(found.device().config(), found.tag()))
            .collect(toCollection(LinkedHashSet::new));
    List<String> folders = call.parameters("under");
    if (named.isEmpty() && folders.isEmpty()) {
      throw new HttpError(400, "Name the tags, as in ?tag=boiler.Supply or ?under=boiler.");
    }
    if (folders.size() > MOST_FOLDERS) {
      throw new HttpError(400, "`under` may be given at most " + MOST_FOLDERS + " times.");
    }
    folders.forEach(folder -> BrowseRoutes.requireFolder(plant, folder));
    return new Selection(
        named, folders, Duration.ofMillis(call.integer("interval", 50, 3_600_000, 1000)));
  }

  private long size(Selection selection) {
    if (selection.folders.isEmpty()) {
      return selection.named.size();
    }
    return selection.named.size()
        + new TagTree(plant)
            .all()
            .filter(each -> each.tag().details().origin() == Tag.Origin.CONFIGURED)
            .filter(each -> selection.isInFolder(TagPath.of(each.device(), each.tag()), each.tag()))
            .count();
  }

  private synchronized boolean hasRoom(long size) {
    return openStreams < MOST_STREAMS && openTags + size <= MOST_TAGS;
  }

  private synchronized boolean enter(long size) {
    if (!hasRoom(size)) {
      return false;
    }
    openStreams++;
    openTags += size;
    return true;
  }

  private synchronized void leave(long size) {
    openStreams--;
    openTags -= size;
  }
}
