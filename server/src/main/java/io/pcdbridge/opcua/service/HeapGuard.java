package io.pcdbridge.opcua.service;

import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Refuses new load early, so that the heap keeps room for the connected clients. */
final class HeapGuard {
  private static final long BETWEEN_COLLECTIONS_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final LongSupplier free;
  private final Runnable collect;
  private final LongSupplier nanos;
  private long collectedAt;
  private long left;

  HeapGuard(LongSupplier free, Runnable collect, LongSupplier nanos) {
    this.free = free;
    this.collect = collect;
    this.nanos = nanos;
    this.collectedAt = nanos.getAsLong() - BETWEEN_COLLECTIONS_NANOS;
  }

  static HeapGuard ofThisProcess() {
    Runtime java = Runtime.getRuntime();
    return new HeapGuard(
        () -> java.maxMemory() / 100 * 80 - (java.totalMemory() - java.freeMemory() - newest()),
        System::gc,
        System::nanoTime);
  }

  /**
   * What G1 has allocated since its last collection. That is mostly garbage, and G1 keeps it small
   * once the heap fills. Counting it would stop all scans for a full collection, and for nothing.
   */
  private static long newest() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getName().equals("G1 Eden Space"))
        .mapToLong(pool -> pool.getUsage().getUsed())
        .sum();
  }

  /** A heap that looks full may be full of garbage, which only a collection can tell. */
  synchronized boolean reserve(long bytes) {
    if (free.getAsLong() < bytes) {
      if (nanos.getAsLong() - collectedAt >= BETWEEN_COLLECTIONS_NANOS) {
        collect.run();
        collectedAt = nanos.getAsLong();
        left = free.getAsLong();
      }
      if (left < bytes) {
        return false;
      }
    }
    left -= bytes;
    return true;
  }
}
