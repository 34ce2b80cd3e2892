package io.pcdbridge.redundancy;

/** What a server does in its pair. */
public enum PairRole {
  /** It is not one of a pair, and always serves the plant. */
  SINGLE,
  ACTIVE,
  STANDBY
}
