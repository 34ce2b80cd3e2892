package io.pcdbridge.web.http;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Role;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * One method on one path, and who may use it. All rights are applied from this declaration before
 * the handler runs. A handler may block, and may throw {@link HttpError}.
 *
 * @param path a {@code {name}} stands for one segment, or in last place for all the rest
 * @param role the least role; {@code NONE} needs no login
 * @param attempt what the audit log says of a change that is refused
 */
public record Route(
    String method,
    String path,
    Role role,
    Set<Trait> traits,
    Function<HttpCall, HttpReply> handler,
    Function<HttpCall, List<AuditLog.Event>> attempt) {
  /** What the paths of the described API begin with. */
  public static final String API = "/api/v1/";

  /** The status that a refused change gets, in the answer and in the audit log. */
  public static final String DENIED = "Bad_UserAccessDenied";

  /** What else decides who may use a route. */
  public enum Trait {
    /** Subject to the rule for plain HTTP, and audited if refused. */
    CHANGES,
    /** Also needs {@code server.event-role}. */
    SHOWS_EVENTS,
    /** Open to all with {@code web.anonymous = metrics}. */
    METRICS,
    /** Takes any Host header. */
    ANY_HOST
  }

  public Route {
    if (traits.contains(Trait.CHANGES) && (method.equals("GET") || !role.includes(Role.OPERATOR))) {
      throw new IllegalArgumentException("a change needs an operator, and is no GET: " + path);
    }
  }

  public static Route get(String path, Role role, Function<HttpCall, HttpReply> handler) {
    return query("GET", path, role, handler);
  }

  /** A request that changes neither the plant nor the server, though it is no GET. */
  public static Route query(
      String method, String path, Role role, Function<HttpCall, HttpReply> handler) {
    return new Route(method, path, role, Set.of(), handler, Route::plainAttempt);
  }

  public static Route change(
      String method, String path, Role role, Function<HttpCall, HttpReply> handler) {
    return query(method, path, role, handler).with(Trait.CHANGES);
  }

  public Route with(Trait trait) {
    var more = new HashSet<>(traits);
    more.add(trait);
    return new Route(method, path, role, Set.copyOf(more), handler, attempt);
  }

  public Route auditedAs(Function<HttpCall, List<AuditLog.Event>> refused) {
    return new Route(method, path, role, traits, handler, refused);
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** The audit line of a refused request that is known only by its method and path. */
  public static List<AuditLog.Event> plainAttempt(HttpCall call) {
    return List.of(new AuditLog.Event("request", call.method() + " " + call.path(), "", DENIED));
  }
}
