package io.pcdbridge.web;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Role;
import io.pcdbridge.host.RecentLog;
import io.pcdbridge.web.admin.AdminSources;
import io.pcdbridge.web.admin.AuditRoutes;
import io.pcdbridge.web.admin.ClientRoutes;
import io.pcdbridge.web.admin.LogRoutes;
import io.pcdbridge.web.admin.PairRoutes;
import io.pcdbridge.web.admin.ReloadRoutes;
import io.pcdbridge.web.admin.TelegramRoutes;
import io.pcdbridge.web.alarm.AlarmRoutes;
import io.pcdbridge.web.alarm.EventRoutes;
import io.pcdbridge.web.api.BadTagList;
import io.pcdbridge.web.api.BadTagRoutes;
import io.pcdbridge.web.api.BrowseRoutes;
import io.pcdbridge.web.api.ReadRoutes;
import io.pcdbridge.web.api.StreamRoutes;
import io.pcdbridge.web.api.WriteRoutes;
import io.pcdbridge.web.history.HistoryAnswers;
import io.pcdbridge.web.history.HistoryRoutes;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.login.RequestGuard;
import java.util.ArrayList;
import java.util.List;

/** All that is under {@code /api/v1}. An area is some routes, and their part of the description. */
final class ApiRoutes {
  private final List<String> parts = new ArrayList<>();
  private final List<Route> routes = new ArrayList<>();

  ApiRoutes(WebSources sources, RequestGuard guard, PageRoutes page, BadTagList badTags) {
    add("common", List.of(Route.get(Route.API + "openapi.json", Role.VIEWER, any -> describe())));
    add("session", guard.sessionRoutes());
    add("browse", new BrowseRoutes(sources.plant()).routes());
    add("tags", new ReadRoutes(sources.plant(), sources.clock()).routes());
    add(
        "writes",
        new WriteRoutes(sources.plant(), sources.access().writer(), sources.clock()).routes());
    add("bad-tags", new BadTagRoutes(sources.plant(), badTags).routes());
    add("stream", new StreamRoutes(sources.plant(), sources.clock()).routes());
    addAdminAreas(sources, page);
    var history = new HistoryAnswers(sources.recorded());
    add("history", new HistoryRoutes(sources.plant(), history, sources.clock()).routes());
    add("alarms", new AlarmRoutes(sources.alarms()).routes());
    routes.addAll(new EventRoutes(history, sources.clock()).routes());
  }

  List<Route> routes() {
    return List.copyOf(routes);
  }

  private void addAdminAreas(WebSources sources, PageRoutes page) {
    AdminSources admin = sources.admin();
    AuditLog audit = sources.access().auditLog();
    add("log", new LogRoutes(RecentLog.ofProcess(), sources.plant()).routes());
    add("audit", new AuditRoutes(audit.settings()).routes());
    add("clients", new ClientRoutes(sources.clients(), admin.certificates(), audit).routes());
    add("reload", new ReloadRoutes(sources.reload(), admin.reload()).routes());
    add("redundancy", new PairRoutes(sources.pair(), audit).routes());
    add("telegrams", new TelegramRoutes(page.telegrams(), admin.faults()).routes());
  }

  private void add(String part, List<Route> ofArea) {
    parts.add(part);
    routes.addAll(ofArea);
  }

  private HttpReply describe() {
    return HttpReply.json(OpenApiDescription.join(parts, routes));
  }
}
