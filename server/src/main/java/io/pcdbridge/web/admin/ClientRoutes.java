package io.pcdbridge.web.admin;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Caller;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.trust.ClientCertificate;
import io.pcdbridge.access.trust.ClientCertificates;
import io.pcdbridge.access.trust.ClientCertificates.Decision;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sessions of OPC UA clients, and which certificates they may use. */
public final class ClientRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(ClientRoutes.class);

  record Lists(
      List<ClientCertificates.Refused> refused, List<ClientCertificates.Trusted> trusted) {}

  record Done(ClientCertificate certificate, String message) {}

  private interface Change {
    Optional<Decision> make(String thumbprint) throws IOException;
  }

  private final Supplier<List<ClientSession>> sessions;
  private final ClientCertificates certificates;
  private final AuditLog audit;

  public ClientRoutes(
      Supplier<List<ClientSession>> sessions, ClientCertificates certificates, AuditLog audit) {
    this.sessions = sessions;
    this.certificates = certificates;
    this.audit = audit;
  }

  public List<Route> routes() {
    return List.of(
        Route.get(
            "/api/v1/clients",
            Role.VIEWER,
            call -> HttpReply.json(Map.of("sessions", sessions.get()))),
        Route.get("/api/v1/certificates", Role.VIEWER, call -> lists()),
        change("PUT", "trusted", "trust", certificates::trust),
        change("DELETE", "trusted", "distrust", certificates::withdraw),
        change("DELETE", "refused", "forget", certificates::forget));
  }

  private Route change(String method, String list, String action, Change change) {
    String path = "/api/v1/certificates/" + list + "/{thumbprint}";
    return Route.change(method, path, Role.ADMIN, call -> decide(call, action, change))
        .auditedAs(
            call ->
                List.of(
                    new AuditLog.Event(
                        action, "", call.pathParameter("thumbprint"), Route.DENIED)));
  }

  private HttpReply lists() {
    try {
      return HttpReply.json(new Lists(certificates.refused(), certificates.trusted()));
    } catch (IOException e) {
      throw new HttpError(500, "Cannot read the certificates: " + PrivateFiles.explain(e));
    }
  }

  private HttpReply decide(HttpCall call, String action, Change change) {
    Caller caller = call.caller();
    String thumbprint = thumbprint(call);
    Optional<Decision> found;
    try {
      found = change.make(thumbprint);
    } catch (IOException e) {
      audit(caller, action, thumbprint, "Bad_InternalError");
      throw new HttpError(500, "Cannot change the certificates: " + PrivateFiles.explain(e));
    }
    if (found.isEmpty()) {
      audit(caller, action, thumbprint, "Bad_NotFound");
      throw new HttpError(404, "The list has no certificate with the thumbprint " + thumbprint);
    }
    Decision decision = found.get();
    String what = thumbprint + " " + decision.certificate().subject();
    audit(caller, action, what, decision.done() ? "Good" : "Bad_CertificateInvalid");
    if (!decision.done()) {
      throw new HttpError(409, decision.message());
    }
    LOG.info("certificate {}, decided by {}: {}", what, caller.user(), decision.message());
    return HttpReply.json(new Done(decision.certificate(), decision.message()));
  }

  /** Clients show it in capitals, or with colons. Its start alone could be another's too. */
  private static String thumbprint(HttpCall call) {
    String digits = call.pathParameter("thumbprint").replaceAll("[: ]", "");
    if (!digits.matches("\\p{XDigit}{40}")) {
      throw new HttpError(400, "Give the whole thumbprint, which has 40 hexadecimal digits.");
    }
    return digits.toLowerCase(Locale.ROOT);
  }

  private void audit(Caller caller, String action, String value, String result) {
    audit.record(
        caller.user(), caller.address(), List.of(new AuditLog.Event(action, "", value, result)));
  }
}
