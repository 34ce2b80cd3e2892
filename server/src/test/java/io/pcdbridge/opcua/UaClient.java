package io.pcdbridge.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** A Milo client with short words for what tests do. A node is given by its text in namespace 2. */
public final class UaClient implements AutoCloseable {
  /** The fields of an event that tests look at. */
  public record Event(NodeId type, NodeId source, int severity, String message) {}

  /** With more, Milo's threads can swap two responses, and it then delivers the first twice. */
  private static final UInteger ONE_PUBLISH = uint(1);

  private final OpcUaClient milo;
  private OpcUaSubscription subscription;

  public UaClient(String url) {
    this(url, new AnonymousProvider());
  }

  public UaClient(String url, IdentityProvider identity) {
    milo =
        unchecked(
            () ->
                OpcUaClient.create(
                        url,
                        endpoints ->
                            endpoints.stream()
                                .filter(e -> e.getSecurityMode() == MessageSecurityMode.None)
                                .findFirst(),
                        transport -> {},
                        config ->
                            config
                                .setIdentityProvider(identity)
                                .setRequestTimeout(uint(60_000))
                                .setMaxPendingPublishRequests(ONE_PUBLISH))
                    .connect());
  }

  public static NodeId node(String text) {
    return new NodeId(2, text);
  }

  public static ReadValueId valueOf(String node) {
    return valueOf(node, null);
  }

  public static ReadValueId valueOf(String node, String indexRange) {
    return new ReadValueId(
        node(node), AttributeId.Value.uid(), indexRange, QualifiedName.NULL_VALUE);
  }

  public static WriteValue writing(String node, Object value) {
    return writing(node, null, value);
  }

  public static WriteValue writing(String node, String indexRange, Object value) {
    return new WriteValue(
        node(node), AttributeId.Value.uid(), indexRange, DataValue.valueOnly(new Variant(value)));
  }

  /** A status by its name, such as {@code Bad_NotWritable}. */
  public static String name(StatusCode status) {
    return status.isGood() ? "Good" : StatusCodes.lookup(status.value()).orElseThrow()[0];
  }

  /** The value if it is good, otherwise the name of the status. */
  public static Object shown(DataValue value) {
    return value.statusCode().isGood() ? value.value().value() : name(value.statusCode());
  }

  public OpcUaClient milo() {
    return milo;
  }

  /** For a request that Milo's client has no method for. A timeout hint of 0 is none. */
  public RequestHeader header(int returnDiagnostics, int timeoutHint) {
    RequestHeader usual =
        unchecked(() -> milo.newRequestHeader(milo.getSession().getAuthenticationToken()));
    return new RequestHeader(
        usual.getAuthenticationToken(),
        usual.getTimestamp(),
        usual.getRequestHandle(),
        uint(returnDiagnostics),
        null,
        uint(timeoutHint),
        null);
  }

  public DataValue read(ReadValueId id) {
    return unchecked(() -> milo.read(0, TimestampsToReturn.Both, List.of(id))).getResults()[0];
  }

  /** Asks the device, and gives the answer as {@link #shown}. */
  public Object read(String node) {
    return shown(read(valueOf(node)));
  }

  public Object read(NodeId node, AttributeId attribute) {
    return shown(read(new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE)));
  }

  /** The name of the status. */
  public String write(String node, Object value) {
    return write(writing(node, value)).get(0);
  }

  public List<String> write(WriteValue... values) {
    StatusCode[] results = unchecked(() -> milo.write(List.of(values))).getResults();
    return Stream.of(results).map(UaClient::name).toList();
  }

  /** Calls the method {@code object.method}, and gives the name of the status. */
  public String call(String object, String method, Object... arguments) {
    CallMethodRequest request = calling(object, method, arguments);
    return name(unchecked(() -> milo.call(List.of(request))).getResults()[0].getStatusCode());
  }

  public static CallMethodRequest calling(String object, String method, Object... arguments) {
    return new CallMethodRequest(
        node(object),
        node(object + "." + method),
        Stream.of(arguments).map(Variant::new).toArray(Variant[]::new));
  }

  /** All references of a type and its subtypes, through any continuation points. */
  public List<ReferenceDescription> browse(NodeId node, BrowseDirection direction, NodeId type) {
    var all = new BrowseDescription(node, direction, type, true, uint(0), uint(63));
    BrowseResult page = unchecked(() -> milo.browse(all));
    var references = new ArrayList<>(List.of(page.getReferences()));
    while (page.getContinuationPoint().isNotNull()) {
      List<ByteString> next = List.of(page.getContinuationPoint());
      page = unchecked(() -> milo.browseNext(false, next)).getResults()[0];
      references.addAll(List.of(page.getReferences()));
    }
    return references;
  }

  /** A node's children by their browse names, in order. */
  public Map<String, NodeId> children(NodeId node) {
    var children = new LinkedHashMap<String, NodeId>();
    for (var child : browse(node, BrowseDirection.Forward, NodeIds.HierarchicalReferences)) {
      children.put(child.getBrowseName().name(), child.getNodeId().toNodeId(null).orElseThrow());
    }
    return children;
  }

  /** The client's one subscription, which publishes every 10 ms. */
  public synchronized OpcUaSubscription subscription() {
    if (subscription == null) {
      subscription = new OpcUaSubscription(milo, 10);
      unchecked(
          () -> {
            subscription.create();
            return null;
          });
    }
    return subscription;
  }

  /** Subscribes to the Server object's events, which then gather in the list. */
  public List<Event> events() {
    SimpleAttributeOperand[] fields =
        Stream.of("EventType", "SourceNode", "Severity", "Message")
            .map(
                name ->
                    new SimpleAttributeOperand(
                        NodeIds.BaseEventType,
                        new QualifiedName[] {new QualifiedName(0, name)},
                        AttributeId.Value.uid(),
                        null))
            .toArray(SimpleAttributeOperand[]::new);
    var item =
        OpcUaMonitoredItem.newEventItem(
            NodeIds.Server, new EventFilter(fields, new ContentFilter(null)));
    List<Event> events = new CopyOnWriteArrayList<>();
    item.setQueueSize(uint(100));
    item.setEventValueListener(
        (unused, values) ->
            events.add(
                new Event(
                    (NodeId) values[0].value(),
                    (NodeId) values[1].value(),
                    ((Number) values[2].value()).intValue(),
                    ((LocalizedText) values[3].value()).text())));
    subscription().addMonitoredItem(item);
    subscription().createMonitoredItems(item::equals);
    return events;
  }

  /** Subscribes as fast as the server grants. */
  public Monitor monitor(String node) {
    return monitor(List.of(valueOf(node)), item -> {}).get(0);
  }

  /** Creates the items in one request. One that is refused has its status in the item. */
  public List<Monitor> monitor(List<ReadValueId> ids, Consumer<OpcUaMonitoredItem> parameters) {
    var monitors = new ArrayList<Monitor>();
    for (ReadValueId id : ids) {
      var monitor = new Monitor(new OpcUaMonitoredItem(id), new CopyOnWriteArrayList<>());
      monitor.item().setSamplingInterval(0);
      monitor.item().setQueueSize(uint(100));
      monitor.item().setDataValueListener((item, value) -> monitor.values().add(value));
      parameters.accept(monitor.item());
      subscription().addMonitoredItem(monitor.item());
      monitors.add(monitor);
    }
    List<OpcUaMonitoredItem> fresh = monitors.stream().map(Monitor::item).toList();
    subscription().createMonitoredItems(new HashSet<>(fresh)::contains);
    return monitors;
  }

  @Override
  public void close() {
    unchecked(milo::disconnect);
  }

  private static <T> T unchecked(Callable<T> request) {
    try {
      return request.call();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
