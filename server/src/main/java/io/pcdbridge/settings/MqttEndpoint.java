package io.pcdbridge.settings;

import io.pcdbridge.host.HostName;
import io.pcdbridge.host.TlsCredentials;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * How to reach a broker and log in. Its text is the URL, and holds no secret.
 *
 * @param host a name or an address, without brackets
 * @param user empty for none, as is the password
 */
public record MqttEndpoint(
    String host,
    int port,
    Optional<TlsCredentials> tls,
    Version version,
    String clientId,
    Duration keepAlive,
    String user,
    String password) {

  private static final Set<String> LOOPBACK = Set.of("localhost", "127.0.0.1", "::1");

  public enum Version {
    /** MQTT 5, or 3.1.1 if the broker answers that it does not know 5. */
    AUTO,
    V3_1_1,
    V5
  }

  /** For the entry with this name, unless it has a {@code client-id}. */
  public static String usualClientId(String entry) {
    return "pcdbridge-" + HostName.get() + "-" + entry;
  }

  /**
   * Both servers of a pair take one client id. So the broker ends the old connection, and sends its
   * will, before it accepts the new one.
   */
  MqttEndpoint inPair(String pair, String entry) {
    String id =
        clientId.equals(usualClientId(entry)) ? "pcdbridge-" + pair + "-" + entry : clientId;
    return new MqttEndpoint(host, port, tls, version, id, keepAlive, user, password);
  }

  public String url() {
    return (tls.isPresent() ? "ssl://" : "tcp://")
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port;
  }

  /** The same text for entries that surely reach the same broker. */
  public String broker() {
    return (LOOPBACK.contains(host) ? "localhost" : host) + " port " + port;
  }

  @Override
  public String toString() {
    return url();
  }
}
