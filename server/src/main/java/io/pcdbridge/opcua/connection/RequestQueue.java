package io.pcdbridge.opcua.connection;

import io.netty.channel.Channel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one connection, on its event loop. Milo gives each request a thread, so only so
 * many run at once. While more wait, or answers pile up unread, the socket is not read: a greedy
 * client slows itself down and nobody else.
 */
final class RequestQueue {
  private static final int MOST_RUNNING = 256;
  private static final int MOST_RUNNING_BEFORE_LOGIN = 1;
  private static final int MOST_WAITING_PUBLISHES = 10_000;

  private record Waiting(
      ServiceRequestContext context,
      UaRequestMessageType request,
      CompletableFuture<UaResponseMessageType> response) {}

  private final Channel channel;
  private final ServerApplicationContext milo;
  private final Queue<Waiting> waiting = new ArrayDeque<>();
  private final AtomicInteger publishes = new AtomicInteger();
  private final WriteOrder writes;
  private final BooleanSupplier loggedIn;
  private int running;

  RequestQueue(Channel channel, ServerApplicationContext milo, BooleanSupplier loggedIn) {
    this.loggedIn = loggedIn;
    this.channel = channel;
    this.milo = milo;
    this.writes = new WriteOrder(channel);
  }

  CompletableFuture<UaResponseMessageType> submit(
      ServiceRequestContext context, UaRequestMessageType request) {
    var response = new CompletableFuture<UaResponseMessageType>();
    waiting.add(new Waiting(context, request, response));
    advance();
    return response;
  }

  void advance() {
    int mostRunning = loggedIn.getAsBoolean() ? MOST_RUNNING : MOST_RUNNING_BEFORE_LOGIN;
    while (!waiting.isEmpty() && running < mostRunning && channel.isWritable()) {
      start(waiting.remove());
    }
    channel.config().setAutoRead(waiting.isEmpty() && channel.isWritable());
  }

  /** The client has gone, and its waiting writes must not be carried out. */
  void abandon() {
    while (!waiting.isEmpty()) {
      waiting
          .remove()
          .response
          .completeExceptionally(new UaException(StatusCodes.Bad_ConnectionClosed));
    }
  }

  static <T> BiConsumer<T, @Nullable Throwable> completing(CompletableFuture<T> future) {
    return (value, failure) -> {
      if (failure == null) {
        future.complete(value);
      } else {
        future.completeExceptionally(failure);
      }
    };
  }

  private void start(Waiting next) {
    Supplier<CompletableFuture<UaResponseMessageType>> serve =
        () -> milo.handleServiceRequest(next.context, next.request);
    // A Publish waits without a thread. Before a login it has nothing to wait for.
    if (next.request instanceof PublishRequest && loggedIn.getAsBoolean()) {
      CompletableFuture<UaResponseMessageType> served =
          publishes.incrementAndGet() > MOST_WAITING_PUBLISHES
              ? CompletableFuture.failedFuture(
                  new UaException(StatusCodes.Bad_TooManyPublishRequests))
              : serve.get();
      served
          .whenComplete((response, failure) -> publishes.decrementAndGet())
          .whenComplete(completing(next.response));
      return;
    }
    running++;
    (next.request instanceof WriteRequest ? writes.inTurn(serve) : serve.get())
        .whenComplete(completing(next.response))
        .whenCompleteAsync((response, failure) -> finished(), channel.eventLoop());
  }

  private void finished() {
    running--;
    advance();
  }
}
