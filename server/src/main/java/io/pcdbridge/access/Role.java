package io.pcdbridge.access;

/** What a user may do. Each role includes those before it. */
public enum Role {
  NONE,
  /** Browses, reads and subscribes. */
  VIEWER,
  /** Also writes. */
  OPERATOR,
  /** Also calls methods that act on a device. */
  ADMIN;

  public boolean includes(Role other) {
    return compareTo(other) >= 0;
  }
}
