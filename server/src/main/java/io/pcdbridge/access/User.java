package io.pcdbridge.access;

import java.security.cert.X509Certificate;
import java.util.Optional;

/** An entry of {@code server.users}, who logs in by password, by certificate or by either. */
public record User(
    String name,
    Role role,
    Optional<PasswordHash> passwordHash,
    Optional<X509Certificate> certificate) {
  /** What logs call a client that did not log in. No user may have this name. */
  public static final String ANONYMOUS = "anonymous";

  public static final int LONGEST_NAME = 128;

  /** Whether a login as {@code other} would also have been accepted for this user. */
  public boolean hasCredentialsOf(User other) {
    return (other.passwordHash.isEmpty() || passwordHash.equals(other.passwordHash))
        && (other.certificate.isEmpty() || certificate.equals(other.certificate));
  }
}
