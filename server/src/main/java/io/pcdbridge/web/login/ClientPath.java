package io.pcdbridge.web.login;

import io.netty.util.NetUtil;
import io.pcdbridge.settings.WebSecurity.WritesWithoutTls;
import io.pcdbridge.web.http.HttpCall;
import java.net.InetAddress;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * How a request has travelled. A proxy on this machine makes every client come from loopback, so
 * what it says of its own client counts. Nobody else's word does.
 *
 * @param address for the audit log
 * @param local whether it was sent on this machine
 * @param https whether the client used TLS, to this server or to a proxy on this machine
 */
record ClientPath(String address, boolean local, boolean https) {
  static ClientPath of(HttpCall call) {
    return of(call.from(), call.tls(), call::header);
  }

  static ClientPath of(InetAddress peer, boolean tls, UnaryOperator<String> headers) {
    String address = peer.getHostAddress();
    boolean proxied =
        Stream.of("Forwarded", "X-Forwarded-For", "X-Forwarded-Proto", "X-Real-IP", "Via")
            .anyMatch(name -> !headers.apply(name).isEmpty());
    if (!peer.isLoopbackAddress() || !proxied) {
      return new ClientPath(address, peer.isLoopbackAddress(), tls);
    }
    String client = last(headers.apply("X-Forwarded-For"));
    String scheme = last(headers.apply("X-Forwarded-Proto"));
    boolean https =
        scheme.isEmpty()
            ? tls || last(headers.apply("Forwarded")).matches("(.*;)?proto=\"?https\"?(;.*)?")
            : scheme.equals("https");
    boolean named = NetUtil.createByteArrayFromIpAddressString(client) != null;
    return new ClientPath(named ? client + " via " + address : address, false, https);
  }

  /** Why nothing may be changed by this way; empty if it may. */
  Optional<String> objection(WritesWithoutTls rule) {
    if (https || rule == WritesWithoutTls.ANYWHERE) {
      return Optional.empty();
    }
    if (rule == WritesWithoutTls.NOWHERE) {
      return Optional.of("Changes need HTTPS, because of `web.writes-without-tls = nowhere`.");
    }
    return local
        ? Optional.empty()
        : Optional.of(
            "Without TLS, changes are taken only from the server's own machine. Set `web.tls = true`, "
                + "or `web.writes-without-tls = anywhere` on a network that you trust. "
                + "A proxy with TLS on that machine must send X-Forwarded-Proto: https.");
  }

  /** The nearest proxy adds its word last. What stands before it may be the client's own. */
  private static String last(String list) {
    return list.substring(list.lastIndexOf(',') + 1).strip().toLowerCase(Locale.ROOT);
  }
}
