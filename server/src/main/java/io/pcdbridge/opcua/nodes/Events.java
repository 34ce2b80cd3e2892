package io.pcdbridge.opcua.nodes;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.opcua.model.Ids;
import io.pcdbridge.scan.PlantEvent;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves the plant's events, in order, and off the channels' threads: Milo makes a node for each.
 */
final class Events implements Consumer<PlantEvent> {
  private static final Logger LOG = LoggerFactory.getLogger(Events.class);
  private static final int MOST_WAITING = 10_000;

  private final OpcUaServer server;
  private final EventSubscribers subscribers;
  private final AtomicBoolean overflowed = new AtomicBoolean();
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MOST_WAITING),
          task -> new Thread(task, "events"),
          (task, pool) -> dropped(pool));

  Events(OpcUaServer server, EventSubscribers subscribers) {
    this.server = server;
    this.subscribers = subscribers;
  }

  /** An event with the fields that all have. Delete it once it has been fired. */
  static BaseEventTypeNode create(OpcUaServer server, NodeId type, String message, int severity)
      throws UaException {
    BaseEventTypeNode event =
        server.getEventFactory().createEvent(new NodeId(1, UUID.randomUUID()), type);
    event.setEventId(NonceUtil.generateNonce(16));
    event.setEventType(type);
    event.setSourceNode(NodeIds.Server);
    event.setSourceName("Server");
    event.setTime(DateTime.now());
    event.setReceiveTime(DateTime.now());
    event.setMessage(LocalizedText.english(message));
    event.setSeverity(ushort(severity));
    return event;
  }

  @Override
  public void accept(PlantEvent event) {
    inTurn(() -> fire(event));
  }

  /** Fires some event after those that are waiting, if anyone listens. */
  void inTurn(Runnable firing) {
    if (!subscribers.isEmpty()) {
      thread.execute(firing);
    }
  }

  void close() {
    thread.shutdownNow();
  }

  private void fire(PlantEvent happened) {
    PlantEvent.Kind kind = happened.kind();
    try {
      NodeId type = kind.isFault() ? NodeIds.DeviceFailureEventType : NodeIds.SystemEventType;
      BaseEventTypeNode event = create(server, type, happened.message(), severity(kind));
      try {
        event.setSourceNode(
            kind.concernsChannel() ? Ids.channel(happened.source()) : Ids.of(happened.source()));
        event.setSourceName(happened.source());
        event.setTime(new DateTime(Instant.ofEpochMilli(happened.epochMillis())));
        subscribers.firePlantEvent(event);
      } finally {
        event.delete();
      }
    } catch (UaException | RuntimeException e) {
      LOG.error("an event could not be served", e);
    }
  }

  /** Each kind has a severity of its own, by which a client can tell them apart. */
  private static int severity(PlantEvent.Kind kind) {
    return switch (kind) {
      case CHANNEL_DOWN -> 900;
      case DEVICE_OFFLINE -> 800;
      case PROGRAM_STOPPED -> 700;
      case MESSAGE -> 500;
      case CHANNEL_UP -> 190;
      case DEVICE_ONLINE -> 180;
      case PROGRAM_RUNNING -> 170;
    };
  }

  private void dropped(ThreadPoolExecutor pool) {
    if (!pool.isShutdown() && overflowed.compareAndSet(false, true)) {
      LOG.warn("events come faster than they can be served, and some are lost");
    }
  }
}
