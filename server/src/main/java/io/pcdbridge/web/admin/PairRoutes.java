package io.pcdbridge.web.admin;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Role;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.Handovers;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import java.util.List;

/** The role of this server in its pair, and the handover. */
public final class PairRoutes {
  private record Done(String status, String message) {}

  private record Failed(String status, String error) {}

  private final Pair pair;
  private final AuditLog audit;

  public PairRoutes(Pair pair, AuditLog audit) {
    this.pair = pair;
    this.audit = audit;
  }

  public List<Route> routes() {
    return List.of(
        Route.get(
            "/api/v1/redundancy", Role.VIEWER, any -> HttpReply.json(PairReport.of(pair.status()))),
        Route.change("POST", "/api/v1/redundancy/handover", Role.ADMIN, this::handOver)
            .auditedAs(any -> List.of(new AuditLog.Event(Handovers.ACTION, "", "", Route.DENIED))));
  }

  private HttpReply handOver(HttpCall call) {
    HandoverOutcome outcome =
        Handovers.ask(pair, audit, call.caller().user(), call.caller().address());
    String status = Handovers.status(outcome);
    return outcome.done()
        ? HttpReply.json(new Done(status, outcome.message()))
        : HttpReply.json(new Failed(status, outcome.message())).withStatus(409);
  }
}
