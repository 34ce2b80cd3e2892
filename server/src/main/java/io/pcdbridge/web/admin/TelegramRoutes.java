package io.pcdbridge.web.admin;

import io.pcdbridge.access.Role;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.traffic.FaultArchive;
import io.pcdbridge.scan.traffic.FaultSeries;
import io.pcdbridge.scan.traffic.FaultSeries.Excerpt;
import io.pcdbridge.scan.traffic.KeptFrame;
import io.pcdbridge.scan.traffic.RecentFrames;
import io.pcdbridge.text.ValueText;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.status.Telegrams;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A channel's telegrams as they pass, and those that were kept from before a fault. */
public final class TelegramRoutes {
  record Frame(long number, Instant time, String kind, String bytes, int length, String meaning) {
    static Frame of(long number, Trace trace) {
      return new Frame(
          number,
          Instant.ofEpochMilli(trace.epochMillis()),
          Filters.word(trace.kind()),
          hex(trace.bytes()),
          trace.bytes().length,
          trace.meaning());
    }

    static Frame of(long number, KeptFrame kept) {
      return new Frame(
          number,
          Instant.ofEpochMilli(kept.epochMillis()),
          Filters.word(kept.kind()),
          hex(kept.bytes()),
          kept.length(),
          kept.meaning());
    }
  }

  record Fault(
      long id,
      String channel,
      String device,
      String kind,
      String cause,
      long count,
      Instant first,
      Instant last) {
    static Fault of(FaultSeries series) {
      return new Fault(
          series.id(),
          series.likeness().channel(),
          series.likeness().device(),
          Filters.word(series.likeness().kind()),
          series.first().cause(),
          series.count(),
          Instant.ofEpochMilli(series.first().epochMillis()),
          Instant.ofEpochMilli(series.lastMillis()));
    }
  }

  record Faults(List<Fault> faults, long notKept) {}

  record Before(Instant time, String cause, List<Frame> telegrams) {
    static Before of(Excerpt excerpt) {
      List<Frame> frames = new ArrayList<>();
      for (int i = excerpt.frames().size(); i > 0; i--) {
        frames.add(Frame.of(i, excerpt.frames().get(i - 1)));
      }
      return new Before(Instant.ofEpochMilli(excerpt.epochMillis()), excerpt.cause(), frames);
    }
  }

  record Details(Fault fault, Before first, @Nullable Before latest) {}

  private final Telegrams live;
  private final FaultArchive archive;

  public TelegramRoutes(Telegrams live, FaultArchive archive) {
    this.live = live;
    this.archive = archive;
  }

  public List<Route> routes() {
    return List.of(
        Route.get("/api/v1/telegrams", Role.VIEWER, this::live),
        Route.get("/api/v1/faults", Role.VIEWER, this::faults),
        Route.get("/api/v1/faults/{id}", Role.VIEWER, this::details));
  }

  private static String hex(byte[] bytes) {
    return ValueText.hex(Arrays.copyOf(bytes, Math.min(bytes.length, RecentFrames.LONGEST_FRAME)));
  }

  private HttpReply live(HttpCall call) {
    return live.last(Filters.text(call, "channel"), Frame::of)
        .map(frames -> HttpReply.json(Map.of("telegrams", frames)))
        .orElseThrow(() -> new HttpError(404, "`channel` names no channel."));
  }

  private HttpReply faults(HttpCall call) {
    String channel = Filters.text(call, "channel");
    String device = Filters.text(call, "device");
    List<Fault> faults =
        archive.series().stream()
            .map(Fault::of)
            .filter(fault -> channel.isEmpty() || fault.channel.equals(channel))
            .filter(fault -> device.isEmpty() || fault.device.equals(device))
            .toList();
    return HttpReply.json(new Faults(faults, archive.notKept()));
  }

  private HttpReply details(HttpCall call) {
    FaultSeries series =
        Optional.of(call.pathParameter("id"))
            .filter(id -> id.matches("\\d{1,18}"))
            .flatMap(id -> archive.series(Long.parseLong(id)))
            .orElseThrow(
                () ->
                    new HttpError(404, "No such fault is kept; newer ones may have replaced it."));
    boolean single = series.latest().equals(series.first());
    return HttpReply.json(
        new Details(
            Fault.of(series),
            Before.of(series.first()),
            single ? null : Before.of(series.latest())));
  }
}
