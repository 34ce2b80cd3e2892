package io.pcdbridge.settings;

import io.pcdbridge.host.TlsCredentials;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The {@code redundancy} block. Its text holds no secret.
 *
 * @param name the same on both servers of a pair, and different for each pair that shares an etcd
 * @param lease whole seconds
 * @param partner the other server's OPC UA URL as clients reach it; empty to take the one that the
 *     partner gives for itself
 * @param handoverAfter how long the active server may reach no device; empty if for ever
 */
public record RedundancySettings(
    String name,
    Etcd etcd,
    Duration lease,
    Optional<String> partner,
    StandbyClients standbyClients,
    Optional<Duration> handoverAfter) {
  public static final Duration USUAL_LEASE = Duration.ofSeconds(5);

  /** What the standby does with OPC UA clients. */
  public enum StandbyClients {
    ACCEPT,
    REFUSE
  }

  /**
   * How to reach etcd and log in.
   *
   * @param endpoints each as scheme, host and port
   * @param user empty for none, as is the password
   */
  public record Etcd(
      List<URI> endpoints, TlsCredentials certificates, String user, String password) {

    /** With no certificates and no login. */
    public static Etcd at(List<URI> endpoints) {
      return new Etcd(endpoints, TlsCredentials.NONE, "", "");
    }

    @Override
    public String toString() {
      return endpoints.toString();
    }
  }
}
