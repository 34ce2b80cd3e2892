package io.pcdbridge.simulation.pair;

import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.sim.Simulator;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/**
 * The way from both servers to the stations, and the judge of whether two masters overlap on it.
 * Where replies have no number, every open link hears each of them, as on RS-485.
 */
final class SharedWire {
  private static final long NETWORK_NANOS = 100_000;

  /** The share of the replies that is lost. */
  double loss;

  long telegrams;

  /** Those that a stalled process let out after its successor had begun. */
  long strays;

  private final PairRun run;
  private final Simulator stations;
  private final CharacterFormat format;
  private final List<PairLink> open = new ArrayList<>();
  private int newestTerm;
  private long requestsFreeAt;
  private long repliesFreeAt;

  /** From a stray telegram until the line has next been idle, a reply may be anybody's. */
  private final List<long[]> confusions = new ArrayList<>();

  SharedWire(PairRun run, Simulator stations, CharacterFormat format) {
    this.run = run;
    this.stations = stations;
    this.format = format;
  }

  /** The number of the latest activation, of either server, under which a telegram has gone out. */
  int newestTerm() {
    return newestTerm;
  }

  /** Whether a stray telegram or its aftermath touched the time from then until now. */
  boolean wasConfusedSince(long time) {
    return !confusions.isEmpty() && confusions.get(confusions.size() - 1)[1] >= time;
  }

  boolean wasConfusedAt(long time) {
    return confusions.stream().anyMatch(span -> span[0] <= time && time <= span[1]);
  }

  /** Gives the way to the stations for one connection. */
  Consumer<byte[]> connect(PairLink link) {
    if (!open.contains(link)) {
      open.add(link);
    }
    int connection = link.connection();
    return stations.connect(reply -> replied(link, connection, reply));
  }

  void disconnect(PairLink link) {
    open.remove(link);
  }

  /** {@code stalled} if the process stood still between its last check and this moment. */
  void send(PairLink from, Consumer<byte[]> connection, byte[] request, boolean stalled) {
    long now = run.world.nanoTime();
    telegrams++;
    run.note(() -> from + " sends " + HexFormat.of().formatHex(request));
    if (stalled && !from.holdsLease()) {
      // Its reply may meet the successor's first request, even if that has yet to come.
      strays += from.term < newestTerm ? 1 : 0;
      from.sentStray = true;
      confusions.add(new long[] {now - run.longestReply, now + run.longestReply});
    } else {
      run.require(from.term >= newestTerm, () -> from + " sent after its successor had begun");
    }
    if (wasConfusedSince(now) && isBusy(now) && !run.transport.numbered()) {
      // It has taken a reply one request too early, and so its own is still on the way.
      confusions.add(new long[] {now, now + run.longestReply});
    }
    newestTerm = Math.max(newestTerm, from.term);
    requestsFreeAt =
        (run.transport.numbered() ? now : Math.max(now, requestsFreeAt)) + wireTime(request);
    run.world.schedule(requestsFreeAt - now, () -> connection.accept(request));
  }

  private void replied(PairLink asker, int connection, byte[] reply) {
    long now = run.world.nanoTime();
    boolean shared = !run.transport.numbered();
    if (run.random.nextDouble() < loss) {
      return;
    }
    repliesFreeAt = Math.max(now, repliesFreeAt) + wireTime(reply);
    run.world.schedule(
        repliesFreeAt - now,
        () -> {
          run.note(() -> "a reply to " + asker + ": " + HexFormat.of().formatHex(reply));
          run.require(
              asker.term >= newestTerm
                  || asker.sentStray
                  || wasConfusedSince(now)
                  || !(shared || run.transport.hasGateway()),
              () -> "a reply to " + asker + " came after its successor had begun");
          if (shared) {
            List.copyOf(open).forEach(link -> link.hear(link.connection(), reply));
          } else {
            asker.hear(connection, reply);
          }
        });
  }

  private boolean isBusy(long now) {
    return Math.max(run.stations.answerUntil(), Math.max(requestsFreeAt, repliesFreeAt)) > now;
  }

  private long wireTime(byte[] bytes) {
    return run.transport.numbered() ? NETWORK_NANOS : format.nanos(bytes.length);
  }
}
