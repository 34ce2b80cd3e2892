package io.pcdbridge.web.login;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.Caller;
import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.settings.WebSecurity;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.settings.WebSettings.Anonymous;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.http.Route.Trait;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/**
 * The one place that decides whether a request reaches its handler. It checks the Host header, the
 * origin, the login, the role and the rule for plain HTTP, as the {@link Route} declares.
 */
public final class RequestGuard {
  public static final String NO_USER =
      "The status page needs a login, and no user has a password yet. Run `pcdbridge passwd`, and put the hash it prints into the configuration: "
          + "server { users = [ { name = service, password-hash = \"HASH\", role = viewer } ] }";
  static final String NO_OPERATOR =
      "This needs a login, and no user has a password yet. Run `pcdbridge passwd`, and put the hash it prints into the configuration: "
          + "server { users = [ { name = service, password-hash = \"HASH\", role = operator } ] }";
  static final String NO_TOKEN = "This browser's login is good for reading only. Log in again.";

  private final AccessControl access;
  private final WebSecurity security;
  private final Anonymous anonymous;
  private final OwnSite site;
  private final PageSessions sessions;
  private final WebLogins logins;

  /** The clock is the one by which sessions expire. */
  public RequestGuard(
      WebSettings settings,
      boolean onLoopback,
      List<String> ownNames,
      AccessControl access,
      Clock clock) {
    this.access = access;
    security = settings.security();
    anonymous = settings.anonymous().orElse(onLoopback ? Anonymous.VIEWER : Anonymous.NONE);
    site = new OwnSite(settings, onLoopback, ownNames);
    sessions = new PageSessions(access.accounts(), security.sessionTimeout(), clock);
    Role reading = anonymous == Anonymous.VIEWER ? Role.VIEWER : Role.NONE;
    Role open = onLoopback ? Role.ADMIN : Role.OPERATOR;
    logins = new WebLogins(access, sessions, security.open() ? open : reading);
  }

  public List<Route> sessionRoutes() {
    return new SessionRoutes(access, logins, sessions, security.writesWithoutTls()).routes();
  }

  public boolean shutsOutEverybody() {
    return anonymous != Anonymous.VIEWER && !access.accounts().hasPasswords();
  }

  public void dropEndedSessions() {
    sessions.dropEnded();
  }

  /**
   * Answers with the route's handler, or with a refusal. Blocks after a wrong password.
   *
   * @param atPath the routes of the request's path
   */
  public HttpReply answer(HttpCall call, List<Route> atPath) {
    Route route =
        atPath.stream()
            .filter(each -> each.method().equals(call.method()))
            .findAny()
            .orElseGet(() -> missing(atPath));
    if (!route.has(Trait.ANY_HOST)) {
      site.checkHost(call);
    }
    boolean inApi = call.path().startsWith(Route.API);
    // Also for a GET, which may make us ask a device or dial a modem.
    if ((inApi || route.has(Trait.CHANGES)) && site.isForeign(call)) {
      return refusal(
          call,
          route,
          403,
          "The request comes from another web site. Behind a proxy, pass on the Host header.");
    }
    if (route.role() == Role.NONE || (route.has(Trait.METRICS) && anonymous != Anonymous.NONE)) {
      return route.handler().apply(call);
    }
    // Outside the API, a password that is not needed is not looked at.
    boolean open = !inApi && logins.anonymous().includes(route.role());
    return admit(call, route, open ? new Visitor.Anonymous() : logins.identify(call));
  }

  private HttpReply admit(HttpCall call, Route route, Visitor visitor) {
    ClientPath path = ClientPath.of(call);
    Caller caller = logins.caller(visitor, path);
    Optional<HttpReply> refusal = objection(call, route, visitor, caller, path);
    if (refusal.isEmpty()) {
      return route.handler().apply(call.by(() -> logins.caller(visitor, path)));
    }
    // Strangers are left out, or they could push the real lines out of the log.
    if (route.has(Trait.CHANGES) && caller.permissions().mayRead()) {
      access.auditLog().record(caller.user(), caller.address(), route.attempt().apply(call));
    }
    return refusal.get();
  }

  private Optional<HttpReply> objection(
      HttpCall call, Route route, Visitor visitor, Caller caller, ClientPath path) {
    Role role = caller.permissions().role();
    Role needed = leastRole(route);
    boolean stranger = logins.user(visitor).isEmpty();
    if (visitor instanceof Visitor.Refused || (stranger && !role.includes(needed))) {
      return Optional.of(askForLogin(call, route, visitor));
    }
    if (!role.includes(needed)) {
      String denial = new Permissions(role, false).denial(needed);
      return Optional.of(refusal(call, route, 403, "Not allowed: " + denial + "."));
    }
    if (!route.has(Trait.CHANGES)) {
      return Optional.empty();
    }
    if (visitor instanceof Visitor.BySession session && !session.hasToken()) {
      return Optional.of(challenge(call, refusal(call, route, 401, NO_TOKEN)));
    }
    return path.objection(security.writesWithoutTls()).map(why -> refusal(call, route, 403, why));
  }

  private Role leastRole(Route route) {
    Role events = access.rules().eventRole();
    return route.has(Trait.SHOWS_EVENTS) && events.includes(route.role()) ? events : route.role();
  }

  private HttpReply askForLogin(HttpCall call, Route route, Visitor visitor) {
    if (!access.accounts().hasPasswords()) {
      return refusal(call, route, 401, route.role() == Role.VIEWER ? NO_USER : NO_OPERATOR);
    }
    String words =
        visitor instanceof Visitor.Refused && call.path().startsWith(Route.API)
            ? "The name or the password is wrong."
            : "Log in with the name and password of one of `server.users`.";
    return challenge(call, refusal(call, route, 401, words));
  }

  private static HttpReply challenge(HttpCall call, HttpReply refusal) {
    return refusal.with(
        "WWW-Authenticate",
        WebLogins.isFromPage(call)
            ? SessionRoutes.CHALLENGE
            : "Basic realm=\"pcdbridge\", charset=\"UTF-8\"");
  }

  private static HttpReply refusal(HttpCall call, Route route, int status, String cause) {
    if (!route.has(Trait.CHANGES)) {
      return HttpReply.error(call.path(), status, cause);
    }
    var answer = new JsonObject();
    answer.addProperty("status", Route.DENIED);
    answer.addProperty("outcome", "not-sent");
    answer.addProperty("error", cause);
    return HttpReply.json(answer).withStatus(status);
  }

  /** A wrong path or method is told only to those who may see the path. */
  private static Route missing(List<Route> atPath) {
    if (atPath.isEmpty()) {
      return Route.get("", Role.VIEWER, RequestGuard::notFound);
    }
    String allowed = atPath.stream().map(Route::method).sorted().collect(joining(", "));
    Route like = atPath.get(0);
    Route wrongMethod =
        Route.get(
            like.path(),
            like.role() == Role.NONE ? Role.NONE : Role.VIEWER,
            call ->
                HttpReply.error(call.path(), 405, "This address takes " + allowed + " only.")
                    .with("Allow", allowed));
    for (Trait trait : List.of(Trait.ANY_HOST, Trait.METRICS)) {
      wrongMethod = like.has(trait) ? wrongMethod.with(trait) : wrongMethod;
    }
    return wrongMethod;
  }

  private static HttpReply notFound(HttpCall call) {
    throw new HttpError(
        404,
        call.path().startsWith(Route.API)
            ? "There is no such route. " + Route.API + "openapi.json lists them."
            : "There is no such page. Try /, /metrics, /healthz or /api/status.");
  }
}
