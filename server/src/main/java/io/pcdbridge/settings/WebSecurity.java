package io.pcdbridge.settings;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The keys of the {@code web} block that protect logins and changes.
 *
 * @param certificate empty for that of the OPC UA server
 * @param open whether changes need no login. No key sets it: it is for the demo alone
 */
public record WebSecurity(
    boolean tls,
    Optional<PemFiles> certificate,
    WritesWithoutTls writesWithoutTls,
    Duration sessionTimeout,
    boolean open) {
  public static final WebSecurity DEFAULT =
      new WebSecurity(
          false, Optional.empty(), WritesWithoutTls.LOOPBACK, Duration.ofHours(8), false);

  /** Through a container's published port, nobody comes from loopback. */
  static final WebSecurity OPEN =
      new WebSecurity(
          false, Optional.empty(), WritesWithoutTls.ANYWHERE, DEFAULT.sessionTimeout, true);

  /** From where writes and other changes are taken over plain HTTP. */
  public enum WritesWithoutTls {
    NOWHERE,
    LOOPBACK,
    ANYWHERE
  }

  /** A certificate with its issuers, and its key. They may be one file. */
  public record PemFiles(Path certificate, Path key) {}
}
