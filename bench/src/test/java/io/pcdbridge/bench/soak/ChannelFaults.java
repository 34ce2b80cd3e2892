package io.pcdbridge.bench.soak;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.util.ArrayDeque;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The faults of one channel. One is active at a time. */
final class ChannelFaults implements SimulatedLine.Between {
  /** What is wrong. */
  enum Fault {
    NONE,
    LOSS,
    DELAY,
    NOISE,
    /** The link stays open, and nothing comes back. */
    MUTE,
    UNPLUGGED,
    /** Unplugged and plugged in again at once. */
    DROPPED,
    /** One station is silent, while the others answer. */
    REBOOT
  }

  static final int TIMEOUT_MILLIS = 400;

  private static final int LONGEST_DELAY_MILLIS = 550;

  /**
   * An unnumbered reply that is later than two timeouts cannot be told from the next one. The rest
   * of them is for the way from the decision to send it into the port.
   */
  private static final long LATEST_NANOS = TimeUnit.MILLISECONDS.toNanos(2 * TIMEOUT_MILLIS - 100);

  private static final double CHANCE = 0.15;

  private final boolean checksummed;
  private final boolean numbered;
  private final AtomicInteger withheld = new AtomicInteger();
  private volatile @Nullable PseudoTerminal terminal;
  private volatile @Nullable RequestTimes arrivals;
  private volatile Fault fault = Fault.NONE;

  /** Without a checksum, as on Modbus TCP, a damaged frame is simply another frame. */
  ChannelFaults(boolean checksummed, boolean numbered) {
    this.numbered = numbered;
    this.checksummed = checksummed;
  }

  Fault fault() {
    return fault;
  }

  void set(Fault next) {
    fault = next;
  }

  /** Names the serial port through which the requests come, if there is one. */
  void behind(@Nullable PseudoTerminal port) {
    terminal = port;
  }

  /** The replies that were not sent, or not to their end, since they had become too late. */
  int withheld() {
    return withheld.get();
  }

  /** For a station: see {@link RequestTimes#writtenAfter}. */
  OptionalLong requestWrittenAfter() {
    return requireNonNull(arrivals).writtenAfter();
  }

  @Override
  public Simulator apply(Simulator stations, Loop loop) {
    if (arrivals != null) {
      arrivals.end();
    }
    var dates = new RequestTimes(loop);
    arrivals = dates;
    return toMaster -> {
      Consumer<byte[]> toStations =
          stations.connect(new Replies(loop, dates, bytes -> pass(bytes, toMaster)));
      return bytes -> {
        dates.note(terminal);
        pass(bytes, toStations);
      };
    };
  }

  private void pass(byte[] bytes, Consumer<byte[]> onward) {
    Random random = ThreadLocalRandom.current();
    if (fault == Fault.MUTE || strikes(Fault.LOSS)) {
      return;
    }
    byte[] arriving = bytes.clone();
    if (checksummed && strikes(Fault.NOISE)) {
      arriving[random.nextInt(arriving.length)] ^= (byte) (1 << random.nextInt(8));
    }
    onward.accept(arriving);
    if (checksummed && strikes(Fault.NOISE)) {
      byte[] garbage = new byte[random.nextInt(1, 20)];
      random.nextBytes(garbage);
      onward.accept(garbage);
    }
  }

  private boolean strikes(Fault kind) {
    return fault == kind && ThreadLocalRandom.current().nextDouble() < CHANCE;
  }

  /** Holds replies up now and then, keeps their pieces in order, and withholds the too late. */
  private final class Replies implements Consumer<byte[]> {
    private record Piece(byte[] bytes, OptionalLong askedAfter) {}

    private final Loop loop;
    private final RequestTimes dates;
    private final Consumer<byte[]> onward;
    private final Queue<Piece> held = new ArrayDeque<>();
    private boolean withholding;

    Replies(Loop loop, RequestTimes dates, Consumer<byte[]> onward) {
      this.dates = dates;
      this.loop = loop;
      this.onward = onward;
    }

    @Override
    public void accept(byte[] bytes) {
      held.add(new Piece(bytes, dates.writtenAfter()));
      if (held.size() > 1) {
        return;
      }
      if (strikes(Fault.DELAY)) {
        int millis = ThreadLocalRandom.current().nextInt(LONGEST_DELAY_MILLIS);
        loop.schedule(TimeUnit.MILLISECONDS.toNanos(millis), this::release);
      } else {
        release();
      }
    }

    private void release() {
      while (!held.isEmpty()) {
        Piece piece = held.remove();
        if (numbered || isInTime(piece)) {
          withholding = false;
          onward.accept(piece.bytes);
        } else if (!withholding) {
          withholding = true;
          withheld.incrementAndGet();
        }
      }
    }

    private boolean isInTime(Piece piece) {
      return piece.askedAfter.isPresent()
          && loop.nanoTime() - piece.askedAfter.getAsLong() < LATEST_NANOS;
    }
  }
}
