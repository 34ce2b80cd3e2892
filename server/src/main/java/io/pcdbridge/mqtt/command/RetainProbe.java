package io.pcdbridge.mqtt.command;

import io.pcdbridge.mqtt.IncomingMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Finds out whether commands were published with retain. MQTT 3.1.1 clears that flag for those who
 * are connected, but sends what is retained again after each SUBSCRIBE. So commands wait while we
 * subscribe again, and one that comes back is marked.
 */
public final class RetainProbe {
  /** Nothing marks the end of the retained messages, which follow the SUBACK. */
  static final long SETTLE_NANOS = Duration.ofMillis(100).toNanos();

  private final Supplier<CompletableFuture<Void>> subscribeAgain;
  private final List<IncomingMessage> held = new ArrayList<>();

  /** How many of the held commands the running probe is for; 0 if none runs. */
  private int probed;

  private CompletableFuture<Void> subscribed = new CompletableFuture<>();
  private boolean settling;
  private long settledAt;

  public RetainProbe(Supplier<CompletableFuture<Void>> subscribeAgain) {
    this.subscribeAgain = subscribeAgain;
  }

  public int size() {
    return held.size();
  }

  /** False for a retained message that no probe has asked for, which needs no holding. */
  public boolean take(IncomingMessage message) {
    if (message.retained()) {
      held.replaceAll(command -> isSame(command, message) ? command.asRetained() : command);
      return probed > 0;
    }
    held.add(message);
    startProbe();
    return true;
  }

  /** The commands whose probe has ended, in order. */
  public List<IncomingMessage> release(long now) {
    if (probed > 0 && !settling && subscribed.isDone()) {
      settling = true;
      settledAt = now + SETTLE_NANOS;
    }
    if (!settling || now - settledAt < 0) {
      return List.of();
    }
    List<IncomingMessage> ready = List.copyOf(held.subList(0, probed));
    held.subList(0, probed).clear();
    probed = 0;
    settling = false;
    startProbe();
    return ready;
  }

  /** What is left when the connection has ended. */
  public List<IncomingMessage> unproven() {
    return List.copyOf(held);
  }

  private void startProbe() {
    if (probed == 0 && !held.isEmpty()) {
      probed = held.size();
      subscribed = subscribeAgain.get();
    }
  }

  private static boolean isSame(IncomingMessage one, IncomingMessage other) {
    return one.topic().equals(other.topic()) && Arrays.equals(one.payload(), other.payload());
  }
}
