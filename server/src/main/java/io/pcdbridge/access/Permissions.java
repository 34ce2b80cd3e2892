package io.pcdbridge.access;

import java.util.Locale;

/** What one request may do. */
public record Permissions(Role role, boolean readOnly) {

  public boolean mayRead() {
    return role.includes(Role.VIEWER);
  }

  public boolean mayWrite() {
    return !readOnly && role.includes(Role.OPERATOR);
  }

  public boolean mayCall() {
    return !readOnly && role.includes(Role.ADMIN);
  }

  /** Why something that needs this role is refused. */
  public String denial(Role needed) {
    return readOnly
        ? "the server is set to read-only"
        : "this needs the role " + word(needed) + ", and the user's is " + word(role);
  }

  private static String word(Role role) {
    return role.name().toLowerCase(Locale.ROOT);
  }
}
