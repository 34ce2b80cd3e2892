package io.pcdbridge.core.link;

import io.pcdbridge.core.time.Loop;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a serial port for a loop. A read that waits cannot be woken, so while a drain is near it
 * looks for input in short steps instead.
 */
final class PortReader {
  private static final int PIECE_BYTES = 1024;
  private static final long STEP = Duration.ofMillis(1).toNanos();

  /** A little more than a read may take. */
  private static final long NEAR = Port.READ_WAIT.plusMillis(20).toNanos();

  private final Loop loop;
  private final boolean watchesCarrier;
  private final Queue<Runnable> drains = new ConcurrentLinkedQueue<>();
  private final byte[] buffer = new byte[PIECE_BYTES];
  private volatile @Nullable Thread thread;
  private volatile @Nullable Long drainAt;
  private volatile boolean handingOver;
  private volatile boolean carrier;
  private volatile boolean stopped;

  PortReader(Loop loop, boolean watchesCarrier) {
    this.loop = loop;
    this.watchesCarrier = watchesCarrier;
  }

  /** Reads on the calling thread until it is stopped. The receiver is called on the loop. */
  void run(Port port, Consumer<byte[]> receiver) throws IOException {
    thread = Thread.currentThread();
    while (!stopped) {
      carrier = watchesCarrier && port.carrier();
      Runnable drained = drains.poll();
      if (drained != null) {
        // Only what is there now, or a babbling line would never be drained.
        for (int left = port.unread(); left > 0 && !stopped; ) {
          left -= Math.max(1, pass(port, receiver));
        }
        loop.execute(drained);
      } else if (isDrainNear() && port.unread() == 0) {
        LockSupport.parkNanos(this, STEP);
      } else {
        pass(port, receiver);
      }
    }
  }

  void expectDrain(long delayNanos) {
    drainAt = loop.nanoTime() + delayNanos;
  }

  /** Runs {@code done} on the loop, after all that the port has received by now. */
  void drain(Runnable done) {
    drains.add(done);
    wake();
  }

  /** As it was at most a read ago. */
  boolean carrier() {
    return carrier;
  }

  void stop() {
    stopped = true;
    wake();
  }

  private boolean isDrainNear() {
    Long at = drainAt;
    return at != null && Math.abs(at - loop.nanoTime()) < NEAR;
  }

  /** Waits until the loop has had the piece, since that may make it announce a drain. */
  private int pass(Port port, Consumer<byte[]> receiver) throws IOException {
    int count = port.read(buffer);
    if (count > 0) {
      byte[] piece = Arrays.copyOf(buffer, count);
      handingOver = true;
      loop.execute(
          () -> {
            try {
              receiver.accept(piece);
            } finally {
              handingOver = false;
              wake();
            }
          });
      while (handingOver && !stopped) {
        LockSupport.park(this);
      }
    }
    return count;
  }

  private void wake() {
    Thread reading = thread;
    if (reading != null) {
      LockSupport.unpark(reading);
    }
  }
}
