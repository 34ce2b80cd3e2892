package io.pcdbridge.web.login;

import com.google.gson.JsonObject;
import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import io.pcdbridge.settings.WebSecurity.WritesWithoutTls;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.JsonFields;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.http.WebJson;
import io.pcdbridge.web.login.PageSessions.PageSession;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The page's login and logout, and what it may offer its user. */
public final class SessionRoutes {
  /** A 401 must name a scheme. For one that it does not know, a browser shows no dialog. */
  public static final String CHALLENGE = "Session realm=\"pcdbridge\"";

  private static final String PATH = Route.API + "session";

  record SessionAnswer(
      @Nullable String user,
      Role role,
      boolean mayWrite,
      boolean mayOperate,
      boolean mayAdminister,
      String whyNot,
      boolean readOnly,
      boolean loginPossible,
      boolean encrypted,
      @Nullable Instant expires) {}

  private final AccessControl access;
  private final WebLogins logins;
  private final PageSessions sessions;
  private final WritesWithoutTls rule;

  SessionRoutes(
      AccessControl access, WebLogins logins, PageSessions sessions, WritesWithoutTls rule) {
    this.access = access;
    this.logins = logins;
    this.sessions = sessions;
    this.rule = rule;
  }

  List<Route> routes() {
    return List.of(
        Route.get(PATH, Role.NONE, call -> HttpReply.json(describe(call, logins.identify(call)))),
        Route.query("POST", PATH, Role.NONE, this::logIn),
        Route.query("DELETE", PATH, Role.NONE, this::logOut));
  }

  private HttpReply logIn(HttpCall call) {
    var form = JsonFields.of(call.json(), "user", "password");
    Optional<User> user = logins.logIn(form.text("user"), form.text("password"), call.from());
    if (user.isEmpty()) {
      String cause =
          access.accounts().hasPasswords()
              ? "The name or the password is wrong."
              : RequestGuard.NO_OPERATOR;
      return HttpReply.error(PATH, 401, cause).with("WWW-Authenticate", CHALLENGE);
    }
    logins.session(call).ifPresent(sessions::end);
    PageSession session = sessions.open(user.get());
    audit(call, session, "login");
    JsonObject answer =
        WebJson.tree(describe(call, new Visitor.BySession(session, true))).getAsJsonObject();
    answer.addProperty("token", session.token());
    return HttpReply.json(answer).with("Set-Cookie", cookie(call, session.cookie()));
  }

  private HttpReply logOut(HttpCall call) {
    Optional<PageSession> session = logins.session(call);
    if (session.isPresent()) {
      sessions.end(session.get());
      audit(call, session.get(), "logout");
    }
    return HttpReply.json(describe(call, new Visitor.Anonymous()))
        .with("Set-Cookie", cookie(call, "") + "; Max-Age=0");
  }

  private void audit(HttpCall call, PageSession session, String action) {
    access
        .auditLog()
        .record(
            session.user().name(),
            ClientPath.of(call).address(),
            List.of(new AuditLog.Event(action, "", "", "Good")));
  }

  private static String cookie(HttpCall call, String value) {
    return "%s=%s; Path=/; HttpOnly; SameSite=Strict%s"
        .formatted(
            WebLogins.cookieName(call), value, ClientPath.of(call).https() ? "; Secure" : "");
  }

  private SessionAnswer describe(HttpCall call, Visitor visitor) {
    ClientPath path = ClientPath.of(call);
    Permissions permissions = logins.caller(visitor, path).permissions();
    Role role = permissions.role();
    Optional<User> user = logins.user(visitor);
    Optional<String> barred =
        visitor instanceof Visitor.BySession known && !known.hasToken()
            ? Optional.of(RequestGuard.NO_TOKEN)
            : path.objection(rule);
    return new SessionAnswer(
        user.map(User::name).orElse(null),
        role,
        permissions.mayWrite() && barred.isEmpty(),
        role.includes(Role.OPERATOR) && barred.isEmpty(),
        role.includes(Role.ADMIN) && barred.isEmpty(),
        permissions.mayWrite() ? barred.orElse("") : whyNoWrites(permissions, user.isPresent()),
        permissions.readOnly(),
        access.accounts().hasPasswords(),
        path.https() || path.local(),
        visitor instanceof Visitor.BySession known ? known.session().expires() : null);
  }

  private String whyNoWrites(Permissions permissions, boolean loggedIn) {
    if (loggedIn || permissions.readOnly()) {
      return "Not allowed: " + permissions.denial(Role.OPERATOR) + ".";
    }
    return access.accounts().hasPasswords()
        ? "Log in as an operator to write."
        : RequestGuard.NO_OPERATOR;
  }
}
