package io.pcdbridge.opcua.service;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Keeps each Publish response within a message, and bounds those kept for Republish. */
final class SubscriptionServices extends DefaultSubscriptionServiceSet {
  /** Milo would keep 1024, of up to megabytes each, for a client that never acknowledges. */
  private static final int MOST_UNACKNOWLEDGED = 100;

  private final OpcUaServer server;
  private final PublishSizes sizes;

  SubscriptionServices(OpcUaServer server, PublishSizes sizes) {
    super(server);
    this.server = server;
    this.sizes = sizes;
  }

  @Override
  public CreateSubscriptionResponse onCreateSubscription(
      ServiceRequestContext context, CreateSubscriptionRequest request) throws UaException {
    CreateSubscriptionResponse response = super.onCreateSubscription(context, request);
    subscription(response.getSubscriptionId()).ifPresent(sizes::clamp);
    return response;
  }

  @Override
  public ModifySubscriptionResponse onModifySubscription(
      ServiceRequestContext context, ModifySubscriptionRequest request) throws UaException {
    Subscription subscription =
        UaServiceSets.sessionOf(server, context, request)
            .getSubscriptionManager()
            .getSubscription(request.getSubscriptionId());
    if (subscription == null) {
      return super.onModifySubscription(context, request);
    }
    // Milo publishes under this lock, so it never acts on the client's number.
    synchronized (subscription) {
      ModifySubscriptionResponse response = super.onModifySubscription(context, request);
      sizes.clamp(subscription);
      return response;
    }
  }

  @Override
  public CompletableFuture<PublishResponse> onPublish(
      ServiceRequestContext context, PublishRequest request) {
    return super.onPublish(context, request).thenApply(this::forgetOldest);
  }

  private PublishResponse forgetOldest(PublishResponse response) {
    UInteger[] kept = response.getAvailableSequenceNumbers();
    if (kept == null || kept.length <= MOST_UNACKNOWLEDGED) {
      return response;
    }
    int surplus = kept.length - MOST_UNACKNOWLEDGED;
    subscription(response.getSubscriptionId())
        .ifPresent(
            subscription -> Stream.of(kept).limit(surplus).forEach(subscription::acknowledge));
    return new PublishResponse(
        response.getResponseHeader(),
        response.getSubscriptionId(),
        Arrays.copyOfRange(kept, surplus, kept.length),
        response.getMoreNotifications(),
        response.getNotificationMessage(),
        response.getResults(),
        response.getDiagnosticInfos());
  }

  private Optional<Subscription> subscription(UInteger id) {
    return Optional.ofNullable(server.getSubscriptions().get(id));
  }
}
