package io.pcdbridge.opcua.alarm;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.opcua.UaClient.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.access.Role;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.opcua.security.SecuredServer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.FilterOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.junit.jupiter.api.Test;

class ConditionsTest {
  private static final NodeId LEVEL = node("@Alarm.pcd.T");
  private static final NodeId ACKNOWLEDGE = NodeIds.AcknowledgeableConditionType_Acknowledge;
  private static final NodeId REFRESH = NodeIds.ConditionType_ConditionRefresh;
  private static final NodeId REFRESH_2 = NodeIds.ConditionType_ConditionRefresh2;
  private static final LocalizedText SEEN = LocalizedText.english("seen");

  /** The simulator's registers are 0, so this alarm is raised by its first value. */
  private static final String TOO_LOW = "{ name = T, address = R 0, alarm { low = 20 } }";

  private final Rig rig = Rig.shared(plant("", ""));
  private final UaClient operator = rig.connect(Role.OPERATOR);

  @Test
  void anOperatorSeesAcknowledgesAndDisablesAnAlarm() throws Exception {
    var list = new AlarmList(operator, ofType(NodeIds.ConditionType));
    rig.reload(plant("", TOO_LOW));
    Monitor acknowledged = operator.monitor("@Acknowledged.@Alarm.pcd.T");
    Map<String, Object> raised = list.next();
    assertThat(raised)
        .containsEntry("ConditionId", LEVEL)
        .containsEntry("EventType", NodeIds.ExclusiveLevelAlarmType)
        .containsEntry("SourceNode", node("pcd.T"))
        .containsEntry("Message", "pcd.T is below its low limit of 20")
        .containsEntry("Retain", true)
        .containsEntry("BranchId", NodeId.NULL_VALUE)
        .containsEntry("ActiveState/Id", true)
        .containsEntry("AckedState/Id", false)
        .containsEntry("LimitState/CurrentState", "Low")
        .containsEntry("LowLimit", 20.0)
        .containsEntry("HighLimit", null);
    assertThat(operator.read("@State.@Alarm.pcd.T")).isEqualTo("Low");
    acknowledged.awaitLatest(false);

    Object id = raised.get("EventId");
    SecuredServer log = SecuredServer.shared();
    UaClient viewer = rig.connect(Role.VIEWER);
    assertThat(viewer.read(node("@Acknowledge.@Alarm.pcd.T"), AttributeId.UserExecutable))
        .isEqualTo(false);
    assertThat(
            List.of(
                call(viewer, LEVEL, ACKNOWLEDGE, id, SEEN),
                call(operator, LEVEL, ACKNOWLEDGE, ByteString.NULL_VALUE, SEEN),
                call(operator, LEVEL, ACKNOWLEDGE, id),
                call(operator, LEVEL, ACKNOWLEDGE, id, "no LocalizedText"),
                call(operator, LEVEL, NodeIds.AcknowledgeableConditionType_Confirm, id, SEEN),
                call(operator, LEVEL, node("@Acknowledge.@DeviceAlarm.pcd"), id, SEEN),
                call(operator, node("@DeviceAlarm.pcd"), ACKNOWLEDGE, id, SEEN),
                call(operator, LEVEL, node("@AddComment.@Alarm.pcd.T"), id, SEEN),
                call(operator, LEVEL, ACKNOWLEDGE, id, LocalizedText.NULL_VALUE),
                call(operator, LEVEL, ACKNOWLEDGE, id, SEEN)))
        .containsExactly(
            "Bad_UserAccessDenied",
            "Bad_EventIdUnknown",
            "Bad_ArgumentsMissing",
            "Bad_InvalidArgument",
            "Bad_MethodInvalid",
            "Bad_MethodInvalid",
            "Bad_EventIdUnknown",
            "Good",
            "Good",
            "Bad_ConditionBranchAlreadyAcked");
    assertThat(log.log())
        .contains("call of Acknowledge on ns=2;s=@Alarm.pcd.T failed: the EventId");
    assertThat(list.next(2).get(1))
        .containsEntry("AckedState/Id", true)
        .containsEntry("Comment", "seen")
        .containsEntry("ClientUserId", "OPERATOR");
    acknowledged.awaitLatest(true);

    assertThat(call(operator, LEVEL, NodeIds.ConditionType_Disable)).isEqualTo("Good");
    assertThat(list.next()).containsEntry("EnabledState/Id", false).containsEntry("Retain", false);
    assertThat(operator.read("@Active.@Alarm.pcd.T")).isEqualTo("Bad_ConditionDisabled");
    assertThat(call(operator, LEVEL, NodeIds.ConditionType_Enable)).isEqualTo("Good");
    assertThat(list.next()).containsEntry("AckedState/Id", false);

    rig.reload(plant("enabled = false", TOO_LOW));
    eventually()
        .until(() -> operator.read("@Active.@Alarm.pcd.T"), "Uncertain_LastUsableValue"::equals);
  }

  @Test
  void aRefreshRepeatsTheEventsForItsOwnItemsAloneAndMarksThemPastAnyFilter() throws UaException {
    var bystander = new AlarmList(operator, ofType(NodeIds.ConditionType));
    rig.reload(plant("", TOO_LOW));
    Map<String, Object> raised = bystander.next();
    UaClient viewer = rig.connect(Role.VIEWER);
    var all = new AlarmList(viewer);
    var inactive =
        new AlarmList(
            viewer,
            element(FilterOperator.Equals, AlarmList.field("ActiveState/Id"), literal(false)));

    assertThat(refresh(viewer, REFRESH, subscription(viewer))).isEqualTo("Good");
    List<Map<String, Object>> repeated = all.next(3);
    assertThat(repeated.get(0)).containsEntry("EventType", NodeIds.RefreshStartEventType);
    assertThat(repeated.get(1)).isEqualTo(raised);
    assertThat(repeated.get(2)).containsEntry("EventType", NodeIds.RefreshEndEventType);
    assertThat(inactive.next(2)).containsExactly(repeated.get(0), repeated.get(2));

    assertThat(refresh(viewer, REFRESH_2, subscription(viewer), inactive.id())).isEqualTo("Good");
    assertThat(inactive.next(2)).hasSize(2);
    call(operator, LEVEL, ACKNOWLEDGE, raised.get("EventId"), SEEN);
    assertThat(List.of(all.next(), bystander.next()))
        .allSatisfy(event -> assertThat(event).containsEntry("AckedState/Id", true));

    assertThat(refresh(viewer, REFRESH, subscription(operator))).isEqualTo("Bad_UserAccessDenied");
    assertThat(refresh(viewer, REFRESH, uint(0))).isEqualTo("Bad_SubscriptionIdInvalid");
    assertThat(refresh(viewer, REFRESH, "1")).isEqualTo("Bad_InvalidArgument");
    assertThat(refresh(viewer, REFRESH_2, subscription(viewer), uint(999)))
        .isEqualTo("Bad_MonitoredItemIdInvalid");

    assertThat(viewer.read(REFRESH, AttributeId.UserExecutable)).isEqualTo(true);
    rig.applyServer("event-role = operator");
    assertThat(viewer.read(REFRESH, AttributeId.UserExecutable)).isEqualTo(false);
    assertThat(refresh(viewer, REFRESH, subscription(viewer))).isEqualTo("Bad_UserAccessDenied");
    assertThat(viewer.read("@Comment.@Alarm.pcd.T")).isEqualTo("Bad_UserAccessDenied");
  }

  @Test
  void aClientThatRegainsTheRightToEventsIsToldToRefresh() throws UaException {
    var entitled = new AlarmList(operator, ofType(NodeIds.ConditionType));
    var viewer = new AlarmList(rig.connect(Role.VIEWER), ofType(NodeIds.ConditionType));
    rig.reload(plant("", TOO_LOW) + "server.event-role = operator");
    call(operator, LEVEL, ACKNOWLEDGE, entitled.next().get("EventId"), SEEN);
    entitled.next();

    rig.applyServer("event-role = viewer");
    assertThat(viewer.next()).containsEntry("EventType", NodeIds.RefreshRequiredEventType);
  }

  @Test
  void moreAlarmsThanAnItemsQueueHoldsAllArrive() throws UaException {
    var list = new AlarmList(operator, ofType(NodeIds.ConditionType));
    rig.reload(
        plant(
            "timeout = 30s",
            IntStream.range(0, 2100)
                .mapToObj(i -> TOO_LOW.replace("= T,", "= T" + i + ","))
                .collect(Collectors.joining("\n"))));
    List<Map<String, Object>> raised = list.next(2100);
    assertThat(raised.stream().map(event -> event.get("ConditionId")).distinct()).hasSize(2100);

    refresh(operator, REFRESH, subscription(operator));
    assertThat(new HashSet<>(list.next(2102).subList(1, 2101))).isEqualTo(new HashSet<>(raised));
  }

  @Test
  void withoutAlarmKeysOnlyAFilterThatAsksForConditionsGetsThem() throws UaException {
    List<UaClient.Event> plain = operator.events();
    var list = new AlarmList(operator, ofType(NodeIds.ConditionType));
    rig.simulated("pcd").setRule((span, write) -> SimulatedDevice.Verdict.IGNORE);
    rig.reload(plant("timeout = 20ms", ""));
    operator.read("pcd@R0");

    assertThat(list.next())
        .containsEntry("ConditionId", node("@DeviceAlarm.pcd"))
        .containsEntry("EventType", NodeIds.SystemOffNormalAlarmType)
        .containsEntry("SourceNode", node("pcd"));
    refresh(operator, REFRESH, subscription(operator));
    eventually()
        .untilAsserted(
            () ->
                assertThat(plain)
                    .extracting(UaClient.Event::type)
                    .containsExactly(
                        NodeIds.DeviceFailureEventType,
                        NodeIds.RefreshStartEventType,
                        NodeIds.RefreshEndEventType));
    assertThat(operator.children(NodeIds.ObjectsFolder)).doesNotContainKey("Alarms");
    assertThat(operator.read("@Active.@DeviceAlarm.pcd")).isEqualTo(true);
  }

  @Test
  void conditionsAreBrowsedFromObjectsAndFromTheirSources() {
    List<UaClient.Event> plain = operator.events();
    rig.reload(plant("", TOO_LOW + "\n{ name = T.Active, address = F 0, alarm { when = true } }"));
    Map<String, NodeId> folders =
        operator.children(operator.children(NodeIds.ObjectsFolder).get("Alarms"));
    assertThat(operator.children(folders.get("Tags")).values())
        .containsExactly(LEVEL, node("@Alarm.pcd.T.Active"));
    assertThat(operator.children(folders.get("Channels")))
        .isEqualTo(Map.of("plant.lan", node("@ChannelAlarm.plant.lan")));
    assertThat(conditionReferences(node("pcd.T"), BrowseDirection.Forward)).containsExactly(LEVEL);
    assertThat(conditionReferences(node("@ChannelAlarm.plant.lan"), BrowseDirection.Inverse))
        .containsExactly(node("@Channels.plant%2Elan"));

    eventually()
        .until(
            () -> plain.stream().anyMatch(e -> e.type().equals(NodeIds.ExclusiveLevelAlarmType)));
    assertThat(operator.children(LEVEL)).containsKey("LowLimit").doesNotContainKey("HighLimit");
    assertThat(below(LEVEL).map(id -> operator.read(id, AttributeId.Value)))
        .hasSizeGreaterThan(40)
        .filteredOn(value -> value instanceof String text && text.startsWith("Bad_"))
        .as("four methods and the LimitState have no value")
        .hasSize(5);
    assertThat(operator.read("@Alarm.pcd.None")).isEqualTo("Bad_NodeIdUnknown");
  }

  private Stream<NodeId> below(NodeId parent) {
    return operator.children(parent).values().stream()
        .flatMap(child -> Stream.concat(Stream.of(child), below(child)));
  }

  private Stream<NodeId> conditionReferences(NodeId node, BrowseDirection direction) {
    return operator.browse(node, direction, NodeIds.HasCondition).stream()
        .map(reference -> reference.getNodeId().toNodeId(null).orElseThrow());
  }

  private static String plant(String deviceKeys, String tags) {
    return """
        channels = [ { name = plant.lan, protocol = sbus, link = "udp://simulator"
          devices = [ { name = pcd, station = 1, tags = [ %s ]
            %s } ] } ]
        """
        .formatted(tags, deviceKeys);
  }

  private static ContentFilterElement ofType(NodeId type) {
    return element(FilterOperator.OfType, literal(type));
  }

  private static LiteralOperand literal(Object value) {
    return new LiteralOperand(new Variant(value));
  }

  private static ContentFilterElement element(FilterOperator operator, FilterOperand... operands) {
    return new ContentFilterElement(
        operator, ExtensionObject.encodeArray(DefaultEncodingContext.INSTANCE, operands));
  }

  private static UInteger subscription(UaClient client) {
    return client.subscription().getSubscriptionId().orElseThrow();
  }

  private static String refresh(UaClient client, NodeId method, Object... arguments)
      throws UaException {
    return call(client, NodeIds.ConditionType, method, arguments);
  }

  private static String call(UaClient client, NodeId object, NodeId method, Object... arguments)
      throws UaException {
    var request =
        new CallMethodRequest(
            object, method, Stream.of(arguments).map(Variant::new).toArray(Variant[]::new));
    return UaClient.name(client.milo().call(List.of(request)).getResults()[0].getStatusCode());
  }
}
