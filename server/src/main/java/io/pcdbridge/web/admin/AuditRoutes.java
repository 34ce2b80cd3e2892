package io.pcdbridge.web.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.access.AuditSettings;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.audit.AuditEntry;
import io.pcdbridge.access.audit.AuditFilter;
import io.pcdbridge.access.audit.AuditTrail;
import io.pcdbridge.access.audit.AuditTrail.Page;
import io.pcdbridge.access.audit.AuditTrail.Position;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.text.CsvOutput;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The audit trail. It tells who did what, so only an admin may read it. */
public final class AuditRoutes {
  private static final int USUAL_ENTRIES = 100;
  private static final int MOST_ENTRIES = 5000;
  private static final List<String> TITLES =
      List.of("time", "user", "address", "action", "tag", "value", "result");

  record Answer(List<AuditEntry> entries, @Nullable String next, int damagedLines) {}

  private final AuditTrail trail;

  public AuditRoutes(AuditSettings settings) {
    trail = new AuditTrail(settings);
  }

  public List<Route> routes() {
    return List.of(
        Route.get("/api/v1/audit", Role.ADMIN, this::page),
        Route.get("/api/v1/audit.csv", Role.ADMIN, this::csv));
  }

  private HttpReply page(HttpCall call) {
    int limit = call.integer("limit", 1, MOST_ENTRIES, USUAL_ENTRIES);
    String next = call.parameter("next");
    Optional<Position> before = Position.parse(next);
    if (before.isEmpty() && !next.isEmpty()) {
      throw new HttpError(400, "`next` must be as the previous page gave it.");
    }
    Page page = read(filter(call), before, limit);
    return HttpReply.json(
        new Answer(
            page.entries(), page.next().map(Position::toString).orElse(null), page.damagedLines()));
  }

  /** The first page is read before the answer begins, so that a fault can still be told. */
  private HttpReply csv(HttpCall call) {
    AuditFilter filter = filter(call);
    Page first = read(filter, Optional.empty(), MOST_ENTRIES);
    return HttpReply.streamed("text/csv; charset=utf-8", out -> writeCsv(filter, first, out))
        .with("Content-Disposition", "attachment; filename=\"audit.csv\"");
  }

  private void writeCsv(AuditFilter filter, Page first, OutputStream out) throws IOException {
    var text = new OutputStreamWriter(out, UTF_8);
    // Without the mark, Excel reads the file in the code page of Windows.
    text.write('\uFEFF');
    var csv = new CsvOutput(text);
    csv.row(TITLES);
    for (Page page = first; ; page = trail.read(filter, page.next(), MOST_ENTRIES)) {
      for (AuditEntry entry : page.entries()) {
        csv.row(
            List.of(
                entry.time().toString(),
                entry.user(),
                entry.address(),
                entry.action(),
                entry.tag(),
                entry.value(),
                entry.result()));
      }
      csv.flush();
      if (page.next().isEmpty()) {
        return;
      }
    }
  }

  private Page read(AuditFilter filter, Optional<Position> before, int limit) {
    try {
      return trail.read(filter, before, limit);
    } catch (IOException e) {
      throw new HttpError(500, "Cannot read the audit log: " + PrivateFiles.explain(e));
    }
  }

  private static AuditFilter filter(HttpCall call) {
    Filters.Period period = Filters.period(call);
    return new AuditFilter(
        Filters.text(call, "user"),
        Filters.text(call, "tag"),
        Filters.text(call, "action"),
        Filters.text(call, "outcome"),
        period.from(),
        period.to());
  }
}
