package io.pcdbridge.host;

import io.netty.util.NetUtil;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name or address by which clients reach the server.
 *
 * @param host without brackets, also for IPv6
 * @param port empty for the port that the server listens on
 */
public record AdvertisedHost(String host, OptionalInt port) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?:opc\\.tcp://)?(?:(\\w[\\w.-]{0,252})|\\[([\\p{XDigit}:.]+)])(?::(\\d{1,5}))?/?");

  public AdvertisedHost(String host) {
    this(host, OptionalInt.empty());
  }

  public static AdvertisedHost parse(String text) {
    String plain = text.strip();
    Matcher parts =
        FORM.matcher(
            NetUtil.isValidIpV6Address(plain) && !plain.startsWith("[")
                ? "[" + plain + "]"
                : plain);
    if (parts.matches() && (parts.group(2) == null || NetUtil.isValidIpV6Address(parts.group(2)))) {
      String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
      if (isWildcard(host)) {
        throw new IllegalArgumentException(
            "no client can connect to `"
                + host
                + "`; `advertise` takes the names and addresses that clients use");
      }
      if (parts.group(3) == null) {
        return new AdvertisedHost(host);
      }
      int port = Integer.parseInt(parts.group(3));
      if (port >= 1 && port <= 65535) {
        return new AdvertisedHost(host, OptionalInt.of(port));
      }
    }
    throw new IllegalArgumentException(
        "`advertise` takes HOST or HOST:PORT, such as gateway.example.org or \"192.0.2.7:14840\", not `"
            + text
            + "`");
  }

  /** Where a client on this machine finds a socket that is bound to {@code bind}. */
  public static AdvertisedHost local(String bind) {
    byte[] address = NetUtil.createByteArrayFromIpAddressString(bind);
    return new AdvertisedHost(
        isWildcard(bind)
            ? "127.0.0.1"
            : address == null ? bind : NetUtil.bytesToIpAddress(address));
  }

  /** Whether this is 0.0.0.0 or its IPv6 twin, which stand for every address of the machine. */
  public static boolean isWildcard(String host) {
    byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
    return address != null && Arrays.equals(address, new byte[address.length]);
  }

  /** The host as a URL spells it. */
  public String inUrl() {
    return host.contains(":") ? "[" + host + "]" : host;
  }

  public String url(int listeningPort) {
    return "opc.tcp://" + inUrl() + ":" + port.orElse(listeningPort);
  }
}
