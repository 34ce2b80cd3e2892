package io.pcdbridge.redundancy;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What a server knows of its pair. The texts may quote etcd or the partner, so they are untrusted.
 *
 * @param detail the cause in words, as in "etcd has no majority"
 * @param since when the role last changed
 * @param partner empty while no other server is known to run
 * @param warnings what an admin should mend: other tags, a third server, equal application URIs
 * @param endpoints in the order of the configuration
 */
public record PairStatus(
    Cause cause,
    String detail,
    Instant since,
    Optional<Partner> partner,
    List<String> warnings,
    List<EndpointHealth> endpoints) {

  /** Why the server has its role. */
  public enum Cause {
    NO_PAIR,
    HOLDS_LEASE,
    /** It has had no answer from etcd yet. */
    STARTING,
    PARTNER_HOLDS_LEASE,
    /** It has the lease or is about to, and waits until the last holder is surely silent. */
    TAKING_OVER,
    HANDING_OVER,
    /** It could not renew the lease in time, or the lease was taken away. */
    LEASE_LOST,
    /** etcd cannot be reached, has no majority, or refuses the login. */
    NO_ETCD,
    STOPPING
  }

  /**
   * The other server.
   *
   * @param endpointUrl the {@code partner} key, or else the URL that it gives for itself
   * @param active whether it holds the lease
   */
  public record Partner(
      String applicationUri, String endpointUrl, boolean active, boolean tagsDiffer) {}

  public PairRole role() {
    return switch (cause) {
      case NO_PAIR -> PairRole.SINGLE;
      case HOLDS_LEASE -> PairRole.ACTIVE;
      default -> PairRole.STANDBY;
    };
  }

  public boolean tagsDiffer() {
    return partner.filter(Partner::tagsDiffer).isPresent();
  }
}
