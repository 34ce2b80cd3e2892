package io.pcdbridge.mqtt.client;

import io.netty.channel.Channel;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.pcdbridge.mqtt.OutgoingMessage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What waits to be sent on one connection, and what waits to be confirmed. */
final class SendQueue {
  /** Publishes take the packet identifiers up to this one, in turn. */
  static final int LAST_ID = 32_768;

  private static final int MOST_IN_FLIGHT = 4096;
  private static final int ROOM = 5000;
  private static final int ROOM_BYTES = 4 << 20;

  private final Channel channel;
  private final Pings pings;
  private final Runnable onSent;
  private final int window;
  private final PublishWriter writer;
  private final WindowPause pause;
  private final Queue<OutgoingMessage> waiting = new ArrayDeque<>();
  private final Queue<Mark> unsentMarks = new ArrayDeque<>();
  private final Queue<Confirmation> confirmations = new ArrayDeque<>();

  /** The topic of each unacknowledged message, by its identifier. */
  private final @Nullable String[] inFlight = new String[LAST_ID];

  private long waitingBytes;
  private long added;

  // Counts of messages with QoS 1. All before the first unacknowledged one count as acknowledged.
  private long numbered;
  private long acknowledged;
  private long acknowledgedBefore;

  /** How many pings must be answered to confirm the last message with QoS 0. */
  private long pingsNeeded;

  /** A wish for a confirmation of the first so many messages. */
  private record Mark(long messages, CompletableFuture<Void> done) {}

  private record Confirmation(long acknowledgements, long pings, CompletableFuture<Void> done) {}

  SendQueue(Channel channel, boolean mqtt5, Pings pings, int receiveMaximum, Runnable onSent) {
    this.channel = channel;
    this.pings = pings;
    this.onSent = onSent;
    window = Math.min(MOST_IN_FLIGHT, receiveMaximum);
    writer = new PublishWriter(channel, mqtt5);
    pause = new WindowPause(window, LockSupport::parkNanos);
  }

  void add(OutgoingMessage message) {
    waiting.add(message);
    waitingBytes += message.payload().length;
    added++;
  }

  CompletableFuture<Void> confirm() {
    var done = new CompletableFuture<Void>();
    unsentMarks.add(new Mark(added, done));
    return done;
  }

  boolean hasRoom() {
    return waiting.size() < ROOM && waitingBytes < ROOM_BYTES;
  }

  boolean isHalfEmpty() {
    return waiting.size() < ROOM / 2 && waitingBytes < ROOM_BYTES / 2;
  }

  /** Whether a message was acknowledged since the last call, or none waits for that. */
  boolean hasProgressed() {
    boolean progressed = acknowledged > acknowledgedBefore || acknowledged == numbered;
    acknowledgedBefore = acknowledged;
    return progressed;
  }

  /** Sends what the socket and the broker's window take, and completes what is confirmed. */
  void send() {
    // Even one free place is filled at once. A broker without TCP_NODELAY holds back its further
    // acknowledgements until it hears from us, which would cost 40 ms for each window.
    long before = numbered;
    passMarks();
    while (!waiting.isEmpty() && channel.isWritable()) {
      if (waiting.element().qos() > 0 && isWindowFull()) {
        break;
      }
      write(waiting.remove());
      passMarks();
    }
    writer.finish();
    channel.flush();
    // A confirmation brings work, which takes the place of the pause.
    if (!completeConfirmed() && numbered > before && isWindowFull() && !waiting.isEmpty()) {
      pause.filledBy((int) (numbered - before), waiting.size());
    }
  }

  /** Returns whether there was anything to complete. */
  private boolean completeConfirmed() {
    boolean any = false;
    while (!confirmations.isEmpty()
        && confirmations.element().acknowledgements <= acknowledged
        && confirmations.element().pings <= pings.countAnswered()) {
      confirmations.remove().done.complete(null);
      any = true;
    }
    return any;
  }

  void ping() {
    writer.finish();
    pings.sent(System.nanoTime());
    channel.write(MqttMessage.PINGREQ, channel.voidPromise());
  }

  /** Returns the message's topic; null if no such message is in flight. */
  @Nullable String acknowledge(int id) {
    if (id < 1 || id > LAST_ID) {
      return null;
    }
    String topic = inFlight[id - 1];
    inFlight[id - 1] = null;
    while (acknowledged < numbered && inFlight[(int) (acknowledged % LAST_ID)] == null) {
      acknowledged++;
    }
    return topic;
  }

  void fail(Exception cause) {
    List<CompletableFuture<Void>> open = new ArrayList<>();
    confirmations.forEach(each -> open.add(each.done));
    unsentMarks.forEach(each -> open.add(each.done));
    confirmations.clear();
    unsentMarks.clear();
    waiting.clear();
    open.forEach(each -> each.completeExceptionally(cause));
  }

  private boolean isWindowFull() {
    return numbered - acknowledged >= window;
  }

  private void passMarks() {
    while (!unsentMarks.isEmpty() && unsentMarks.element().messages <= added - waiting.size()) {
      confirmations.add(new Confirmation(numbered, pingsNeeded, unsentMarks.remove().done));
      if (pingsNeeded > pings.countSent()) {
        ping();
      }
    }
  }

  private void write(OutgoingMessage message) {
    waitingBytes -= message.payload().length;
    int id = 0;
    if (message.qos() > 0) {
      id = (int) (numbered++ % LAST_ID) + 1;
      inFlight[id - 1] = message.topic();
    } else {
      pingsNeeded = pings.countSent() + 1;
    }
    writer.add(message, id);
    onSent.run();
  }
}
