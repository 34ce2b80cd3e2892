package io.pcdbridge.web.login;

import io.netty.util.NetUtil;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells requests for this server, and from its own page, from those that another site causes. */
final class OwnSite {
  private static final Pattern HOST =
      Pattern.compile("(?:(\\w[\\w.-]{0,252}?)\\.?|\\[([\\p{XDigit}:.]+)])(?::(\\d{1,5}))?");
  private static final Pattern ORIGIN = Pattern.compile("(https?)://([^/]+).*");

  private final boolean onLoopback;
  private final Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  OwnSite(WebSettings settings, boolean onLoopback, List<String> ownNames) {
    this.onLoopback = onLoopback;
    names.addAll(List.of("localhost", settings.bind()));
    names.addAll(ownNames);
    names.addAll(settings.hosts());
  }

  /** The port as the browser knows it; empty for the usual one. */
  static String port(HttpCall call) {
    Matcher host = HOST.matcher(call.header("Host"));
    return host.matches() ? Objects.requireNonNullElse(host.group(3), "") : "";
  }

  void checkHost(HttpCall call) {
    Matcher host = HOST.matcher(call.header("Host"));
    if (!host.matches()) {
      throw new HttpError(400, "The request needs one valid Host header.");
    }
    String name = name(host);
    if (!isOurs(name)) {
      throw new HttpError(
          403,
          "This server does not answer to the name %s. If that name is its own, add it to the configuration: web { hosts = [\"%s\"] }"
              .formatted(name, name));
    }
  }

  /**
   * A browser names the origin of each request that is no GET, and a page cannot hide that. So a
   * request without these headers is a program's, which has no login but its own.
   */
  boolean isForeign(HttpCall call) {
    String site = call.header("Sec-Fetch-Site");
    if (site.equals("cross-site") || site.equals("same-site")) {
      return true;
    }
    String origin = call.header("Origin");
    if (origin.isEmpty() && site.isEmpty()) {
      origin = call.header("Referer");
    }
    if (origin.isEmpty()) {
      return false;
    }
    Matcher parts = ORIGIN.matcher(origin);
    if (!parts.matches()) {
      return true;
    }
    if (parts.group(2).equalsIgnoreCase(call.header("Host"))) {
      return call.tls() && parts.group(1).equals("http");
    }
    // A proxy has changed the Host header, but the browser vouches for the page.
    Matcher host = HOST.matcher(parts.group(2));
    return !(site.equals("same-origin") && host.matches() && isOurs(name(host)));
  }

  private static String name(Matcher host) {
    return Objects.requireNonNullElse(host.group(1), host.group(2));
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
}
