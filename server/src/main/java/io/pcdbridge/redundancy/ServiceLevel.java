package io.pcdbridge.redundancy;

/** OPC UA's measure of how well a server can serve. A client prefers the higher one. */
public enum ServiceLevel {
  ACTIVE(255),

  /** It could take over. */
  STANDBY(100),

  /** A standby that does not reach etcd. */
  NO_DATA(1),

  /** It is stopping. */
  MAINTENANCE(0);

  private final int number;

  ServiceLevel(int number) {
    this.number = number;
  }

  public static ServiceLevel of(PairStatus status) {
    return switch (status.cause()) {
      case NO_PAIR, HOLDS_LEASE -> ACTIVE;
      case PARTNER_HOLDS_LEASE, TAKING_OVER, HANDING_OVER -> STANDBY;
      case STARTING, LEASE_LOST, NO_ETCD -> NO_DATA;
      case STOPPING -> MAINTENANCE;
    };
  }

  public int number() {
    return number;
  }
}
