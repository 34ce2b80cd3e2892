package io.pcdbridge.web.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.Caller;
import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.web.http.HttpCall;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds out who sends a request, by its session or by HTTP Basic, and what they may do now. */
final class WebLogins {
  private static final Logger LOG = LoggerFactory.getLogger(WebLogins.class);
  private static final String BASIC = "Basic ";
  private static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

  private final AccessControl access;
  private final PageSessions sessions;
  private final Role anonymous;
  private long warnedAt = System.nanoTime() - QUIET_NANOS;

  WebLogins(AccessControl access, PageSessions sessions, Role anonymous) {
    this.access = access;
    this.sessions = sessions;
    this.anonymous = anonymous;
  }

  /** With the port in it, since tunnels to several servers all end at localhost. */
  static String cookieName(HttpCall call) {
    return "pcdbridge-session" + OwnSite.port(call);
  }

  /** Whether a challenge for Basic would make a browser lay its own dialog over the page. */
  static boolean isFromPage(HttpCall call) {
    return call.header("X-Requested-With").equals("pcdbridge")
        || cookies(call).findAny().isPresent();
  }

  Role anonymous() {
    return anonymous;
  }

  /** Blocks after a wrong password. */
  Visitor identify(HttpCall call) {
    Optional<PageSessions.PageSession> session = session(call);
    if (session.isPresent()) {
      return new Visitor.BySession(
          session.get(), session.get().hasToken(call.header("X-Session-Token")));
    }
    String[] login = credentials(call.header("Authorization")).split(":", 2);
    if (login.length < 2 || anonymous.includes(Role.OPERATOR)) {
      return new Visitor.Anonymous();
    }
    return logIn(login[0], login[1], call.from())
        .<Visitor>map(Visitor.ByPassword::new)
        .orElseGet(() -> isFromPage(call) ? new Visitor.Anonymous() : new Visitor.Refused());
  }

  Optional<PageSessions.PageSession> session(HttpCall call) {
    return cookies(call).map(sessions::find).flatMap(Optional::stream).findFirst();
  }

  /** Shares its throttle with OPC UA, and so blocks after a wrong password. */
  Optional<User> logIn(String name, String password, InetAddress from) {
    Optional<User> user = access.accounts().logIn(name, password, from);
    if (user.isEmpty()) {
      warnOfRefusal(name, from);
    }
    return user;
  }

  /** Empty also if the login has ended since the visitor was identified. */
  Optional<User> user(Visitor visitor) {
    if (visitor instanceof Visitor.BySession known) {
      return sessions.find(known.session().cookie()).map(PageSessions.PageSession::user);
    }
    return visitor instanceof Visitor.ByPassword known
            && access.accounts().roleOf(known.user()) != Role.NONE
        ? Optional.of(known.user())
        : Optional.empty();
  }

  Caller caller(Visitor visitor, ClientPath path) {
    Optional<User> user = user(visitor);
    return new Caller(
        user.map(User::name).orElse(User.ANONYMOUS),
        path.address(),
        new Permissions(
            user.map(access.accounts()::roleOf).orElse(anonymous), access.rules().readOnly()));
  }

  private synchronized void warnOfRefusal(String name, InetAddress from) {
    if (System.nanoTime() - warnedAt >= QUIET_NANOS) {
      warnedAt = System.nanoTime();
      LOG.warn(
          "a web login from {} had a wrong name or password, for {}; no more are logged for a minute",
          from.getHostAddress(),
          SafeText.json(SafeText.shorten(name, User.LONGEST_NAME)));
    }
  }

  private static Stream<String> cookies(HttpCall call) {
    String prefix = cookieName(call) + "=";
    return Stream.of(call.header("Cookie").split("[;,]"))
        .map(String::strip)
        .filter(cookie -> cookie.startsWith(prefix))
        .map(cookie -> cookie.substring(prefix.length()));
  }

  private static String credentials(String header) {
    try {
      return header.regionMatches(true, 0, BASIC, 0, BASIC.length())
          ? new String(Base64.getDecoder().decode(header.substring(BASIC.length()).strip()), UTF_8)
          : "";
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }
}
