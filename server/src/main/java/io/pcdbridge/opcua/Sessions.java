package io.pcdbridge.opcua;

import io.pcdbridge.access.AccessRules;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.access.Role;
import io.pcdbridge.opcua.security.ClientTrust;
import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.opcua.security.Rights;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The activated sessions: lists them, and ends those whose user or certificate is no longer
 * accepted.
 */
final class Sessions {
  private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);

  private final SessionManager manager;
  private final Rights rights;

  Sessions(SessionManager manager, Rights rights) {
    this.manager = manager;
    this.rights = rights;
  }

  List<Session> active() {
    return manager.getAllSessions().stream()
        .filter(session -> session.getIdentity() != null)
        .toList();
  }

  List<ClientSession> clients() {
    return active().stream()
        .map(this::client)
        .sorted(Comparator.comparing(ClientSession::since))
        .toList();
  }

  /** Monitored items are checked only when they are made, so a session cannot outlive its role. */
  void endDemoted(AccessRules before) {
    for (Session session : active()) {
      if (!rights.role(session).includes(Rights.roleUnder(before, session))) {
        end(session, "its user's rights or credentials have changed");
      }
    }
  }

  void endUnwanted(ClientTrust trust) {
    List<Session> active = active();
    trust
        .distrusted(active)
        .forEach(session -> end(session, "its certificate is no longer trusted"));
    // A login that was under way while the settings changed.
    active.stream()
        .filter(session -> rights.role(session) == Role.NONE)
        .forEach(session -> end(session, "its user is gone"));
  }

  void end(List<Session> ending, String why) {
    active().stream().filter(ending::contains).forEach(session -> end(session, why));
  }

  private void end(Session session, String why) {
    LOG.info(
        "ended the session of {} at {}: {}",
        ClientWarnings.quote(Rights.userName(session)),
        Rights.address(session),
        why);
    manager.killSession(session.getSessionId(), true);
  }

  private ClientSession client(Session session) {
    List<Subscription> subscriptions = session.getSubscriptionManager().getSubscriptions();
    return new ClientSession(
        Rights.userName(session),
        rights.role(session),
        Rights.address(session),
        Objects.requireNonNullElse(session.getClientDescription().getApplicationName().text(), ""),
        Objects.requireNonNullElse(session.getSessionName(), ""),
        session.getSecurityConfiguration().getSecurityPolicy().name(),
        session.getConnectionTime().getJavaInstant(),
        subscriptions.size(),
        subscriptions.stream().mapToInt(each -> each.getMonitoredItemCount().intValue()).sum());
  }
}
