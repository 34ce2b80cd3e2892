package io.pcdbridge.config;

import io.pcdbridge.access.PasswordHash;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import io.pcdbridge.config.source.Section;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads {@code server.users}. */
final class UserReader {
  enum Granted {
    VIEWER,
    OPERATOR,
    ADMIN
  }

  private UserReader() {}

  static List<User> readAll(List<Section> entries) {
    List<User> users = new ArrayList<>();
    Set<String> names = new HashSet<>();
    Set<X509Certificate> certificates = new HashSet<>();
    for (Section entry : entries) {
      User user = read(entry);
      if (!user.name().isBlank() && !names.add(user.name())) {
        entry.fault("name", "there is already a user `" + user.name() + "`; rename or remove one");
      }
      if (user.certificate().isPresent() && !certificates.add(user.certificate().get())) {
        entry.fault("certificate", "another user has this certificate; each needs their own");
      }
      users.add(user);
    }
    return List.copyOf(users);
  }

  private static User read(Section entry) {
    String name = entry.text("name").orElse("");
    if (name.isBlank() || name.length() > User.LONGEST_NAME) {
      entry.fault("name", "a user needs a `name` of 1 to " + User.LONGEST_NAME + " characters");
    } else if (name.equalsIgnoreCase(User.ANONYMOUS)) {
      entry.fault(
          "name", "`anonymous` is kept for clients that do not log in; choose another name");
    }

    if (entry.text("password-hash").isEmpty() && entry.text("certificate").isEmpty()) {
      entry.fault(
          "name", "a user needs a `password-hash` (from `pcdbridge passwd`) or a `certificate`");
    }
    return new User(
        name,
        Role.valueOf(entry.choice("role", Granted.class).orElse(Granted.VIEWER).name()),
        entry.parsed("password-hash", PasswordHash::parse),
        entry.content("certificate").flatMap(bytes -> certificate(entry, bytes)));
  }

  private static Optional<X509Certificate> certificate(Section entry, byte[] bytes) {
    try {
      return Optional.of(
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(bytes)));
    } catch (CertificateException e) {
      entry.fault("certificate", "this file is not an X.509 certificate in PEM or DER form");
      return Optional.empty();
    }
  }
}
