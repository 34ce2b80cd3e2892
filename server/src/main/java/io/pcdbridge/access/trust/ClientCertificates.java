package io.pcdbridge.access.trust;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The certificates of the OPC UA clients. A change counts at once. Every method uses the disk, and
 * takes a whole thumbprint in lower case.
 */
public interface ClientCertificates {
  /**
   * A certificate with which a client could not connect.
   *
   * @param address of the last attempt; empty if that was before the server started
   * @param attempts since the server started
   * @param obstacle why trusting would not let the client in; empty if it would
   * @param trustable whether {@link #trust} takes it. One that is only out of date is taken, since
   *     the clock may be what is wrong
   */
  record Refused(
      ClientCertificate certificate,
      Instant time,
      String address,
      long attempts,
      String reason,
      String obstacle,
      boolean trustable) {}

  /**
   * A client's own certificate, or an authority that admits all those that it has signed.
   *
   * @param sessions how many would end if the trust were withdrawn
   * @param obstacle why it is refused all the same; or empty
   */
  record Trusted(
      ClientCertificate certificate,
      boolean authority,
      Instant since,
      int sessions,
      String obstacle) {}

  /** What a change did, in words for the admin. */
  record Decision(boolean done, ClientCertificate certificate, String message) {}

  /** The latest first. */
  List<Refused> refused() throws IOException;

  List<Trusted> trusted() throws IOException;

  /** Empty if no refused or trusted certificate has this thumbprint. */
  Optional<Decision> trust(String thumbprint) throws IOException;

  /** Empty if no trusted client or authority has this thumbprint. */
  Optional<Decision> withdraw(String thumbprint) throws IOException;

  /** Takes it off the list of the refused. Empty if it is not on it. */
  Optional<Decision> forget(String thumbprint) throws IOException;
}
