package io.pcdbridge.opcua.nodes;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.TagWriter;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.opcua.alarm.ConditionValues;
import io.pcdbridge.opcua.model.Ids;
import io.pcdbridge.opcua.model.NodeReference;
import io.pcdbridge.opcua.model.NodeView;
import io.pcdbridge.opcua.model.PlantModel;
import io.pcdbridge.opcua.security.SessionRights;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.engine.writing.WriteContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.ServiceOperationContext;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The plant in Milo's address space. Not one of its nodes is a Milo node. */
public final class PlantNamespace implements AddressSpaceFragment {
  private static final Logger LOG = LoggerFactory.getLogger(PlantNamespace.class);
  private static final AddressSpaceFilter OURS = SimpleAddressSpaceFilter.create(Ids::isOurs);

  /**
   * How long a write or call may wait for the line, if the client gives no timeout, and at most.
   */
  private static final Duration USUAL_PATIENCE = Duration.ofSeconds(10);

  private static final Duration MOST_PATIENCE = Duration.ofSeconds(60);

  private final PlantServer server;
  private final Events events;
  private final LivePlant plant;
  private final SessionRights access;
  private final TagWriter writer;
  private final ConditionValues conditions;
  private final Brokers brokers;
  private final MonitoredItems items;
  private volatile PlantSnapshot snapshot;

  public PlantNamespace(
      PlantServer server,
      LivePlant plant,
      SessionRights access,
      TagWriter writer,
      Alarms alarms,
      Brokers brokers,
      Pair pair) {
    events = new Events(server);
    conditions = new ConditionValues(alarms, access::eventRole);
    this.server = server;
    this.plant = plant;
    this.access = access;
    this.writer = writer;
    this.brokers = brokers;
    snapshot = PlantSnapshot.of(plant, access.readOnly(), conditions, brokers, pair);
    items =
        new MonitoredItems(
            snapshot,
            item -> access.permissions(Optional.of(item.getSession())),
            server.getConfig().getScheduledExecutorService(),
            MonitoredItems.MOST_RAW);
  }

  /** Must come before any other namespace is added, since clients rely on the indexes. */
  public synchronized void startup() {
    NamespaceTable namespaces = server.getNamespaceTable();
    if (namespaces.add(Ids.TAGS_URI).intValue() != Ids.TAGS
        || namespaces.add(Ids.TYPES_URI).intValue() != Ids.TYPES) {
      throw new IllegalStateException("another namespace has taken our index: " + namespaces);
    }
    server.getAddressSpaceManager().registerFirst(this);
    var views = new ViewServices(server, () -> snapshot);
    server.getConfig().getEndpoints().stream()
        .map(endpoint -> EndpointUtil.getPath(endpoint.getEndpointUrl()))
        .filter(path -> !path.endsWith("/discovery"))
        .forEach(path -> server.addServiceSet(path, views));
    items.follow(plant, this::renewSnapshot, this::announceChanges);
    events.start(plant, conditions.alarms(), access);
  }

  public synchronized void shutdown() {
    server.getAddressSpaceManager().unregister(this);
    items.close();
    events.close();
  }

  /** One of the plant's nodes, as it is now. */
  public @Nullable NodeView find(NodeId id) {
    return snapshot.model().find(id);
  }

  /** Runs on the reloading thread. */
  private PlantSnapshot renewSnapshot() {
    PlantSnapshot renewed =
        PlantSnapshot.of(plant, access.readOnly(), conditions, brokers, snapshot.pair());
    snapshot = renewed;
    return renewed;
  }

  private void announceChanges(PlantSnapshot before, PlantSnapshot after) {
    events.announceChanges(before.model(), after.model());
  }

  @Override
  public AddressSpaceFilter getFilter() {
    return OURS;
  }

  @Override
  public List<DataValue> read(
      ReadContext context, Double maxAge, TimestampsToReturn timestamps, List<ReadValueId> ids) {
    return guarded(
        () -> new Reads(snapshot, permissions(context)).read(ids, maxAge, timestamps),
        ids.size(),
        DataValues.bad(StatusCodes.Bad_InternalError));
  }

  @Override
  public List<StatusCode> write(WriteContext context, List<WriteValue> values) {
    List<OperationResult> results =
        guarded(
            () ->
                new Writes(snapshot, writer, server.clientValues())
                    .write(access.caller(context.getSession()), values, patience(context)),
            values.size(),
            OperationResult.OUR_FAULT);
    OperationResult.logFailures(
        "write to", results, i -> values.get(i).getNodeId().toParseableString());
    Map<WriteValue, DiagnosticInfo> causes = context.getDiagnosticsContext().getDiagnosticsMap();
    for (int i = 0; i < results.size(); i++) {
      if (results.get(i).status().isBad()) {
        causes.put(values.get(i), DiagnosticInfos.carrying(results.get(i).cause()));
      }
    }
    return results.stream().map(OperationResult::status).toList();
  }

  @Override
  public List<CallMethodResult> call(CallContext context, List<CallMethodRequest> requests) {
    List<Calls.Ended> calls =
        guarded(
            () ->
                new Calls(snapshot, access.caller(context.getSession()), server.clientValues())
                    .call(requests, patience(context)),
            requests.size(),
            new Calls.Ended(OperationResult.OUR_FAULT));
    List<OperationResult> results = calls.stream().map(Calls.Ended::result).toList();
    OperationResult.logFailures("call of", results, i -> ConditionCalls.name(requests.get(i)));
    return List.copyOf(calls);
  }

  /** Milo comes here to find the type and range of a node. Clients use {@link ViewServices}. */
  @Override
  public List<ReferenceResult> browse(
      BrowseContext context, ViewDescription description, List<NodeId> ids) {
    PlantModel model = snapshot.model();
    var results = new ArrayList<ReferenceResult>();
    for (NodeId id : ids) {
      NodeView view = model.find(id);
      results.add(
          view == null ? ReferenceResult.unknown() : references(id, model.edges(view).stream()));
    }
    return results;
  }

  @Override
  public ReferenceResult.ReferenceList gather(
      BrowseContext context, ViewDescription description, NodeId id) {
    return references(id, snapshot.model().childrenOfStandard(id).stream().map(NodeReference::to));
  }

  private static ReferenceResult.ReferenceList references(
      NodeId source, Stream<NodeReference> edges) {
    return ReferenceResult.of(
        edges
            .map(
                edge ->
                    new Reference(source, edge.type(), edge.target().expanded(), edge.forward()))
            .toList());
  }

  /** Milo has raised the interval to the node's MinimumSamplingInterval already. */
  @Override
  public RevisedDataItemParameters onCreateDataItem(
      ReadValueId id, Double interval, UInteger queueSize) {
    return new RevisedDataItemParameters(interval.isNaN() ? 1000 : interval, queueSize);
  }

  @Override
  public RevisedDataItemParameters onModifyDataItem(
      ReadValueId id, Double interval, UInteger queueSize) {
    return onCreateDataItem(id, interval, queueSize);
  }

  @Override
  public void onDataItemsCreated(List<DataItem> created) {
    items.add(created);
    // A subscription that ended a moment ago has reported these as deleted already.
    if (!server.getSubscriptions().containsKey(created.get(0).getSubscriptionId())) {
      items.remove(created);
    }
  }

  @Override
  public void onDataItemsModified(List<DataItem> modified) {
    items.refresh(modified);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> changed) {
    items.refresh(changed);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> deleted) {
    items.remove(deleted);
  }

  private Permissions permissions(ServiceOperationContext<?> context) {
    return access.permissions(context.getSession());
  }

  private static Duration patience(ServiceOperationContext<?> context) {
    long hint = context.getTimeoutHint().longValue();
    return hint == 0 ? USUAL_PATIENCE : Duration.ofMillis(Math.min(hint, MOST_PATIENCE.toMillis()));
  }

  /** Milo sends no response at all when an address space throws. */
  private static <T> List<T> guarded(Supplier<List<T>> service, int operations, T failure) {
    try {
      return service.get();
    } catch (RuntimeException e) {
      LOG.error("a request failed by a fault in pcdbridge", e);
      return Collections.nCopies(operations, failure);
    }
  }
}
