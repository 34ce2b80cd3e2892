package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import io.pcdbridge.access.Accounts;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.settings.WebSettings.Anonymous;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the Host header and the login of each request. */
final class RequestGuard {
  static final String NO_USER =
      "The status page needs a login, and no user has a password yet. Run `pcdbridge passwd`, and put the hash it prints into the configuration: "
          + "server { users = [ { name = service, password-hash = \"HASH\", role = viewer } ] }";

  private static final Logger LOG = LoggerFactory.getLogger(RequestGuard.class);
  private static final Pattern HOST =
      Pattern.compile("(?:(\\w[\\w.-]{0,252}?)\\.?|\\[([\\p{XDigit}:.]+)])(?::\\d{1,5})?");
  private static final String BASIC = "Basic ";
  private static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

  private final Accounts accounts;
  private final boolean onLoopback;
  private final Anonymous anonymous;
  private final Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private long warnedAt = System.nanoTime() - QUIET_NANOS;

  RequestGuard(WebSettings settings, boolean onLoopback, WebSources sources) {
    this.onLoopback = onLoopback;
    accounts = sources.accounts();
    anonymous = settings.anonymous().orElse(onLoopback ? Anonymous.VIEWER : Anonymous.NONE);
    names.addAll(List.of("localhost", settings.bind()));
    names.addAll(sources.ownNames());
    names.addAll(settings.hosts());
  }

  boolean shutsOutEverybody() {
    return anonymous != Anonymous.VIEWER && !accounts.hasPasswords();
  }

  /**
   * Empty if the request may pass. Blocks after a wrong password.
   *
   * @param needed what anonymous clients must be granted for this request to need no login
   */
  Optional<HttpReply> refusal(HttpCall request, Anonymous needed) {
    Matcher host = HOST.matcher(request.header("Host"));
    if (!host.matches()) {
      return Optional.of(HttpReply.text(400, "The request needs one valid Host header."));
    }
    String name = Objects.requireNonNullElse(host.group(1), host.group(2));
    if (!isOurs(name)) {
      return Optional.of(
          HttpReply.text(
              403,
              "This server does not answer to the name %s. If that name is its own, add it to the configuration: web { hosts = [\"%s\"] }"
                  .formatted(name, name)));
    }
    if (anonymous.compareTo(needed) >= 0 || logsIn(request)) {
      return Optional.empty();
    }
    return Optional.of(
        accounts.hasPasswords()
            ? HttpReply.text(401, "Log in with the name and password of one of `server.users`.")
                .with("WWW-Authenticate", "Basic realm=\"pcdbridge\", charset=\"UTF-8\"")
            : HttpReply.text(401, NO_USER));
  }

  /**
   * A foreign site can point a name of its own at us, but not an address. So beyond loopback any
   * address will do, such as that of a container's host, which we cannot know.
   */
  private boolean isOurs(String host) {
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(host);
    return names.contains(host)
        || (address != null && (!onLoopback || address.isLoopbackAddress()));
  }

  private boolean logsIn(HttpCall request) {
    String[] login = credentials(request.header("Authorization")).split(":", 2);
    if (login.length < 2) {
      return false;
    }
    Optional<User> user = accounts.logIn(login[0], login[1], request.from());
    if (user.isEmpty()) {
      warnOfRefusal(request.from());
    }
    return user.filter(known -> known.role().includes(Role.VIEWER)).isPresent();
  }

  private synchronized void warnOfRefusal(InetAddress from) {
    if (System.nanoTime() - warnedAt >= QUIET_NANOS) {
      warnedAt = System.nanoTime();
      LOG.warn(
          "a web login from {} had a wrong name or password; no more are logged for a minute",
          from.getHostAddress());
    }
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
