package io.pcdbridge.opcua.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.opcua.model.Ids;
import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.opcua.security.Rights;
import io.pcdbridge.settings.ClientLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/** Bounds monitored items by call, by queue and by the heap. Milo bounds only their number. */
final class ItemServices extends DefaultMonitoredItemServiceSet {
  /**
   * Roughly what an item takes on the heap, and each place in its queue, which Milo makes at once.
   */
  private static final long ITEM_BYTES = 600;

  private static final long PLACE_BYTES = 4;

  private static final UShort TAGS = UShort.valueOf(Ids.TAGS);

  private final OpcUaServer server;
  private final ClientLimits limits;
  private final PublishSizes sizes;
  private final ClientWarnings clientWarnings;
  private final HeapGuard heap = HeapGuard.ofThisProcess();

  ItemServices(
      OpcUaServer server, ClientLimits limits, PublishSizes sizes, ClientWarnings clientWarnings) {
    super(server);
    this.server = server;
    this.limits = limits;
    this.sizes = sizes;
    this.clientWarnings = clientWarnings;
  }

  @Override
  public CreateMonitoredItemsResponse onCreateMonitoredItems(
      ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
    Subscription subscription = subscription(context, request, request.getSubscriptionId());
    MonitoredItemCreateRequest[] items =
        withinLimit(request.getItemsToCreate())
            .map(
                item ->
                    new MonitoredItemCreateRequest(
                        lean(item.getItemToMonitor()),
                        item.getMonitoringMode(),
                        capped(item.getRequestedParameters())))
            .toArray(MonitoredItemCreateRequest[]::new);
    prepare(
        subscription,
        Stream.of(items)
            .map(item -> expected(item.getItemToMonitor(), item.getRequestedParameters()))
            .toList(),
        ITEM_BYTES);
    return super.onCreateMonitoredItems(
        context,
        new CreateMonitoredItemsRequest(
            request.getRequestHeader(),
            request.getSubscriptionId(),
            request.getTimestampsToReturn(),
            items));
  }

  @Override
  public ModifyMonitoredItemsResponse onModifyMonitoredItems(
      ServiceRequestContext context, ModifyMonitoredItemsRequest request) throws UaException {
    Subscription subscription = subscription(context, request, request.getSubscriptionId());
    MonitoredItemModifyRequest[] items =
        withinLimit(request.getItemsToModify())
            .map(
                item ->
                    new MonitoredItemModifyRequest(
                        item.getMonitoredItemId(), capped(item.getRequestedParameters())))
            .toArray(MonitoredItemModifyRequest[]::new);
    List<PublishSizes.Item> growing = new ArrayList<>();
    for (MonitoredItemModifyRequest item : items) {
      BaseMonitoredItem<?> present =
          subscription.getMonitoredItems().get(item.getMonitoredItemId());
      if (present != null
          && item.getRequestedParameters().getQueueSize().longValue() > present.getQueueSize()) {
        growing.add(expected(present.getReadValueId(), item.getRequestedParameters()));
      }
    }
    prepare(subscription, growing, 0);
    return super.onModifyMonitoredItems(
        context,
        new ModifyMonitoredItemsRequest(
            request.getRequestHeader(),
            request.getSubscriptionId(),
            request.getTimestampsToReturn(),
            items));
  }

  private void prepare(Subscription subscription, List<PublishSizes.Item> items, long bytesEach)
      throws UaException {
    if (items.isEmpty()) {
      return;
    }
    if (!heap.reserve(
        items.stream().mapToLong(item -> bytesEach + PLACE_BYTES * item.queueSize()).sum())) {
      clientWarnings.warn(
          "refused monitored items to "
              + Rights.address(subscription.getSession())
              + ": the heap is nearly full; raise -Xmx in JAVA_OPTS");
      throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
    }
    sizes.expect(subscription, items);
  }

  private Subscription subscription(
      ServiceRequestContext context, UaRequestMessageType request, UInteger id) throws UaException {
    Subscription subscription =
        UaServiceSets.sessionOf(server, context, request)
            .getSubscriptionManager()
            .getSubscription(id);
    if (subscription == null) {
      throw new UaException(StatusCodes.Bad_SubscriptionIdInvalid);
    }
    return subscription;
  }

  private <T> Stream<T> withinLimit(T @Nullable [] items) throws UaException {
    if (items != null && items.length > limits.operationsPerCall()) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    return items == null ? Stream.empty() : Stream.of(items);
  }

  /** An item keeps its id, of which the decoder makes even the usual parts anew each time. */
  private static ReadValueId lean(ReadValueId id) {
    NodeId node = id.getNodeId();
    return TAGS.equals(node.getNamespaceIndex())
            && node.getIdentifier() instanceof String text
            && QualifiedName.NULL_VALUE.equals(id.getDataEncoding())
        ? new ReadValueId(
            new NodeId(TAGS, text),
            id.getAttributeId(),
            id.getIndexRange(),
            QualifiedName.NULL_VALUE)
        : id;
  }

  private MonitoringParameters capped(MonitoringParameters asked) {
    return asked.getQueueSize().longValue() <= limits.queueSize()
        ? asked
        : new MonitoringParameters(
            asked.getClientHandle(),
            asked.getSamplingInterval(),
            asked.getFilter(),
            uint(limits.queueSize()),
            asked.getDiscardOldest());
  }

  private static PublishSizes.Item expected(ReadValueId id, MonitoringParameters parameters) {
    return new PublishSizes.Item(id, parameters.getQueueSize().longValue());
  }
}
