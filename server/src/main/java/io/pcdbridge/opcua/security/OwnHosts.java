package io.pcdbridge.opcua.security;

import io.pcdbridge.host.AdvertisedHost;
import io.pcdbridge.host.HostName;
import io.pcdbridge.settings.ServerSettings;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** The names under which the server offers itself. Finding them never waits for a name server. */
public final class OwnHosts {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String LOCALHOST = "localhost";

  private OwnHosts() {}

  /**
   * What {@code advertise} says, or else what leads to the bound socket. Addresses come first: a
   * client that came by none of these takes the first, and may be unable to resolve our name.
   */
  public static List<AdvertisedHost> advertised(ServerSettings settings) {
    if (!settings.advertise().isEmpty()) {
      return settings.advertise();
    }
    String bound = local(settings).host();
    List<String> hosts = new ArrayList<>();
    if (AdvertisedHost.isWildcard(settings.bind())) {
      hosts.addAll(addresses());
      hosts.addAll(List.of(HostName.get(), LOOPBACK, LOCALHOST));
    } else if (bound.equalsIgnoreCase(LOCALHOST) || bound.equals(LOOPBACK)) {
      hosts.addAll(List.of(bound, LOOPBACK, LOCALHOST));
    } else {
      hosts.addAll(
          List.of(bound, bound.startsWith("127.") || bound.equals("::1") ? bound : HostName.get()));
    }
    return hosts.stream().distinct().map(AdvertisedHost::new).toList();
  }

  /** The advertised hosts without their ports, as a certificate names them. */
  public static List<String> names(ServerSettings settings) {
    return advertised(settings).stream().map(AdvertisedHost::host).distinct().toList();
  }

  /** Where a client on this machine finds the socket. */
  public static AdvertisedHost local(ServerSettings settings) {
    return AdvertisedHost.local(settings.bind());
  }

  /** For a new certificate. Afterwards the certificate says, so a new host name changes nothing. */
  public static String applicationUri() {
    return "urn:" + HostName.get() + ":pcdbridge";
  }

  /** The same for a server of a pair, whose partner may have the same host name. */
  public static String uniqueApplicationUri() {
    return applicationUri() + ":" + UUID.randomUUID().toString().substring(0, 8);
  }

  /** IPv4 only: temporary IPv6 addresses would outdate the certificate within a day. */
  private static List<String> addresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
          .map(InetAddress::getHostAddress)
          .toList();
    } catch (SocketException noNetwork) {
      return List.of();
    }
  }
}
