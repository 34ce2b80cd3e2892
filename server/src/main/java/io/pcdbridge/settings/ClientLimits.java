package io.pcdbridge.settings;

/**
 * The {@code server.limits} block: how much OPC UA clients may hold.
 *
 * @param perAddress connections, and also sessions, from one IP address
 */
public record ClientLimits(
    int connections,
    int sessions,
    int perAddress,
    int subscriptions,
    int subscriptionsPerSession,
    int monitoredItems,
    int monitoredItemsPerSession,
    int queueSize,
    int operationsPerCall) {
  public static final ClientLimits DEFAULT =
      new ClientLimits(2_000, 2_000, 1_000, 50_000, 5_000, 4_000_000, 2_000_000, 1_000, 50_000);
}
