package io.pcdbridge.web.admin;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Role;
import io.pcdbridge.settings.Differences;
import io.pcdbridge.settings.Differences.KeyChange;
import io.pcdbridge.settings.ReloadControl;
import io.pcdbridge.settings.ReloadOutcome;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.JsonFields;
import io.pcdbridge.web.http.Route;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The change of the configuration that waits, and its confirmation. */
public final class ReloadRoutes {
  record State(
      Instant loadedAt, String error, List<String> needRestart, @Nullable Change waiting) {}

  /** Writable tags with the same change, as after a new station number. */
  record Meaning(List<String> tags, List<KeyChange> keys) {}

  record Change(
      String version,
      Instant since,
      String summary,
      List<Meaning> writableTags,
      List<Device> devices,
      List<String> settings) {
    static Change of(ReloadState.Waiting waiting) {
      Differences differences = waiting.differences();
      List<Meaning> meanings = new ArrayList<>();
      differences
          .writableTagsByChange()
          .forEach((keys, tags) -> meanings.add(new Meaning(tags, keys)));
      return new Change(
          waiting.version(),
          waiting.since(),
          differences.summary(),
          meanings,
          differences.devices().stream().map(Device::of).toList(),
          differences.settings());
    }
  }

  record Device(
      String name,
      String kind,
      List<KeyChange> keys,
      boolean otherKeys,
      List<String> addedTags,
      List<String> changedTags,
      List<String> removedTags) {
    static Device of(Differences.DeviceChange change) {
      return new Device(
          change.name(),
          Filters.word(change.kind()),
          change.keys(),
          change.otherKeys(),
          change.addedTags(),
          change.changedTags(),
          change.removedTags());
    }
  }

  record Applied(String version, String message, List<String> needRestart) {}

  private final Supplier<ReloadState> state;
  private final ReloadControl control;

  public ReloadRoutes(Supplier<ReloadState> state, ReloadControl control) {
    this.state = state;
    this.control = control;
  }

  public List<Route> routes() {
    return List.of(
        Route.get("/api/v1/reload", Role.VIEWER, call -> state()),
        Route.change("POST", "/api/v1/reload", Role.ADMIN, this::confirm)
            .auditedAs(call -> List.of(new AuditLog.Event("reload", "", "", Route.DENIED))));
  }

  private HttpReply state() {
    ReloadState now = state.get();
    return HttpReply.json(
        new State(
            now.loadedAt(),
            now.error(),
            now.needRestart(),
            now.waiting().map(Change::of).orElse(null)));
  }

  private HttpReply confirm(HttpCall call) {
    String version = JsonFields.of(call.json(), "version").text("version");
    if (!version.matches("[\\w-]{1,40}")) {
      throw new HttpError(400, "`version` must be that of the change that waits.");
    }
    ReloadOutcome outcome = control.confirm(version, call.caller().user(), call.caller().address());
    if (outcome.result() != ReloadOutcome.Result.APPLIED || !outcome.version().equals(version)) {
      throw new HttpError(
          outcome.result() == ReloadOutcome.Result.FAILED ? 500 : 409,
          "Version " + version + " was not applied: " + whyNot(outcome));
    }
    String message =
        "Version %s is applied: %s.".formatted(version, outcome.differences().summary());
    if (!outcome.needRestart().isEmpty()) {
      message +=
          " The change of %s takes effect only after a restart."
              .formatted(String.join(", ", outcome.needRestart()));
    }
    return HttpReply.json(new Applied(version, message, outcome.needRestart()));
  }

  private static String whyNot(ReloadOutcome outcome) {
    return switch (outcome.result()) {
      case WAITING ->
          "the files have changed since, and now version %s waits. Read its differences first"
              .formatted(outcome.version());
      case UP_TO_DATE -> "no change waits. The server runs what the files say";
      case APPLIED ->
          "no change waited. The files had changed, and `server.reload = auto` has applied them: "
              + outcome.differences().summary();
      case REFUSED -> "the files have a fault now, and nothing has changed. " + outcome.error();
      case FAILED -> outcome.error() + ". Nothing has changed";
    };
  }
}
