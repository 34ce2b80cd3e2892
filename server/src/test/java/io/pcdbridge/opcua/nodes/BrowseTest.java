package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.UaClient.name;
import static io.pcdbridge.opcua.UaClient.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrowseTest {
  private static final String ODD = "Süd <1> & \"2\" @ 50%/h;s=x";

  private static UaClient client;

  @BeforeAll
  static void start() {
    client = Rig.shared(TestPlants.USUAL).connect();
  }

  @Test
  void tagsAreInNamespaceTwo() throws UaException {
    assertThat(client.milo().readNamespaceTable().get(2)).isEqualTo("urn:pcdbridge:tags");
  }

  @Test
  void dotsMakeFoldersInTheOrderOfTheConfiguration() {
    Map<String, NodeId> objects = client.children(NodeIds.ObjectsFolder);
    assertThat(client.children(objects.get("Devices")).keySet())
        .containsExactly("boiler", "meter", "sealed");
    assertThat(client.children(objects.get("Channels")).keySet())
        .containsExactly("plant.lan", "meters");
    assertThat(client.children(node("boiler")).keySet())
        .containsSubsequence("Heating", "Level", "Pump", "Curve", ODD)
        .contains("_pcd", "_status");
    assertThat(client.children(node("boiler.Heating")).values())
        .containsExactly(node("boiler.Heating.Supply"), node("boiler.Heating.Setpoint"));
  }

  @Test
  void aTagMayAlsoBeAFolder() {
    assertThat(client.read(node("boiler.Pump"), AttributeId.NodeClass))
        .isEqualTo(NodeClass.Variable.getValue());
    assertThat(client.children(node("boiler.Pump")).keySet()).containsExactly("Hours", "Motor");
    assertThat(client.children(node("boiler.Pump.Motor")).keySet()).containsExactly("Hot");
  }

  @Test
  void everyNodeIsFoundOnceAndLeadsBackToItsParentByBrowseAndByPath() throws UaException {
    var seen = new HashSet<NodeId>();
    var parents = new ArrayDeque<>(List.of(node("@Devices"), node("@Channels")));
    while (!parents.isEmpty()) {
      NodeId parent = parents.pop();
      for (var child :
          client.browse(parent, BrowseDirection.Forward, NodeIds.HierarchicalReferences)) {
        NodeId id = child.getNodeId().toNodeId(null).orElseThrow();
        assertThat(seen.add(id)).as("%s is new", id).isTrue();
        assertThat(client.browse(id, BrowseDirection.Inverse, NodeId.NULL_VALUE))
            .singleElement()
            .returns(parent.expanded(), ReferenceDescription::getNodeId)
            .returns(child.getReferenceTypeId(), ReferenceDescription::getReferenceTypeId);
        assertThat(follow(parent, false, child.getBrowseName())).isEqualTo(id);
        parents.push(id);
      }
    }
    assertThat(seen)
        .contains(
            node("boiler." + ODD),
            node("boiler.Level.EURange"),
            node("@EURange.boiler.Level"),
            node("@Channels.plant%2Elan.Load"));
  }

  @Test
  void pathsCrossBetweenStandardNodesAndOurs() throws UaException {
    assertThat(
            follow(
                NodeIds.RootFolder,
                false,
                names("0:Objects", "2:Devices", "2:boiler", "2:Heating", "2:Supply")))
        .isEqualTo(node("boiler.Heating.Supply"));
    assertThat(follow(node("boiler"), true, names("2:Devices", "0:Objects", "0:Root")))
        .isEqualTo(NodeIds.RootFolder);
    assertThat(follow(NodeIds.ObjectsFolder, false, names("0:Server", "0:ServerStatus")))
        .isEqualTo(NodeIds.Server_ServerStatus);
    assertThat(follow(node("boiler"), false, names("2:Heating.Supply"))).isEqualTo("Bad_NoMatch");
    assertThat(follow(node("boiler"), false, names("1:Heating"))).isEqualTo("Bad_NoMatch");
    assertThat(follow(node("@Devices"), false, names("2:boiler@R1"))).isEqualTo("Bad_NoMatch");
    assertThat(follow(node("nobody"), false, names("2:Heating"))).isEqualTo("Bad_NodeIdUnknown");
  }

  @Test
  void filtersByReferenceTypeAndNodeClass() throws UaException {
    NodeId pcd = node("boiler._pcd");
    assertThat(names(browse(pcd, NodeIds.HasComponent, false, NodeClass.Method.getValue())))
        .containsExactly("SetClock", "TriggerXob");
    assertThat(names(browse(pcd, NodeIds.HierarchicalReferences, false, 0))).isEmpty();
    assertThat(names(browse(pcd, NodeIds.NonHierarchicalReferences, true, 0)))
        .containsExactly("FolderType");
  }

  @Test
  void aFaultyDescriptionDoesNotDisturbItsNeighbours() throws UaException {
    NodeId noType = new NodeId(0, 999_999);
    List<BrowseResult> results =
        client
            .milo()
            .browse(
                List.of(
                    forward(node("boiler"), noType, true, 0),
                    forward(NodeIds.Server, noType, true, 0),
                    forward(node("boiler.Nothing"), NodeId.NULL_VALUE, true, 0),
                    forward(NodeIds.ObjectsFolder, NodeIds.Organizes, true, 0)));
    assertThat(results.stream().map(result -> name(result.getStatusCode())))
        .containsExactly(
            "Bad_ReferenceTypeIdInvalid",
            "Bad_ReferenceTypeIdInvalid",
            "Bad_NodeIdUnknown",
            "Good");
    assertThat(names(results.get(3))).contains("Server", "Devices");
  }

  @Test
  void pagesThroughContinuationPointsAndReleasesThem() throws UaException {
    OpcUaClient milo = client.milo();
    var noView = new ViewDescription(NodeId.NULL_VALUE, DateTime.NULL_VALUE, uint(0));
    var wanted = List.of(forward(node("boiler._status"), NodeIds.HasComponent, true, 0));
    BrowseResult first = milo.browse(noView, uint(2), wanted).getResults()[0];
    List<ByteString> point = List.of(first.getContinuationPoint());

    assertThat(names(first)).containsExactly("Online", "LastError");
    assertThat(names(milo.browseNext(false, point).getResults()[0]))
        .containsExactly("LastResponse", "RoundTripTime");
    milo.browseNext(true, point);
    assertThat(name(milo.browseNext(false, point).getResults()[0].getStatusCode()))
        .isEqualTo("Bad_ContinuationPointInvalid");
  }

  @Test
  void aWideRequestNeedsNoContinuationPointsWhileItFitsAMessage() throws UaException {
    var wanted =
        new ArrayList<>(
            Collections.nCopies(
                999, forward(node("boiler.Heating"), NodeIds.HasComponent, true, 0)));
    wanted.add(forward(node("meter._modbus"), NodeIds.HasComponent, true, 0));
    assertThat(client.milo().browse(wanted))
        .allMatch(
            result -> result.getStatusCode().isGood() && result.getContinuationPoint().isNull());
  }

  @Test
  void registeredNodesCanBeRead() throws UaException {
    NodeId registered =
        client.milo().registerNodes(List.of(node("boiler.Level"))).getRegisteredNodeIds()[0];
    assertThat(client.read(registered, AttributeId.Value)).isEqualTo(0);
  }

  @ParameterizedTest
  @CsvSource({
    "boiler, PcdType",
    "meter, ModbusDeviceType",
    "@Channels.meters, ChannelType",
    "boiler.Heating, FolderType",
    "boiler.Heating.Supply, AnalogUnitType",
    "boiler.Heating.Setpoint, AnalogItemType",
    "boiler.Pump, BaseDataVariableType",
    "@EURange.boiler.Level, PropertyType"
  })
  void nodesHaveTheirTypes(String id, String type) throws UaException {
    assertThat(names(browse(node(id), NodeIds.HasTypeDefinition, false, 0))).containsExactly(type);
  }

  @Test
  void eachDriverOffersWhatItsTypeDeclares() {
    Map<String, NodeId> objectTypes = client.children(NodeIds.BaseObjectType);
    NodeId deviceType = objectTypes.get("DeviceType");
    Map<String, NodeId> subtypes = client.children(deviceType);

    assertAgree(client.children(deviceType).get("_status"), node("meter._status"));
    assertAgree(client.children(subtypes.get("PcdType")).get("_pcd"), node("boiler._pcd"));
    assertAgree(
        client.children(subtypes.get("ModbusDeviceType")).get("_modbus"), node("meter._modbus"));
    assertAgree(objectTypes.get("ChannelType"), node("@Channels.plant%2Elan"));
    assertAgree(objectTypes.get("ChannelType"), node("@Channels.meters"));
  }

  private static void assertAgree(NodeId declaration, NodeId instance) {
    Map<String, NodeId> declared = client.children(declaration);
    Map<String, NodeId> offered = client.children(instance);
    assertThat(declared).containsKeys(offered.keySet().toArray(String[]::new));
    declared.forEach(
        (name, id) -> {
          if (offered.containsKey(name)) {
            assertThat(signature(offered.get(name))).as(name).isEqualTo(signature(id));
          } else {
            assertThat(client.browse(id, BrowseDirection.Forward, NodeIds.HasModellingRule))
                .as(name)
                .singleElement()
                .returns(
                    NodeIds.ModellingRule_Optional.expanded(), ReferenceDescription::getNodeId);
          }
        });
  }

  private static List<Object> signature(NodeId member) {
    var signature = new ArrayList<>();
    for (var attribute :
        List.of(
            AttributeId.BrowseName,
            AttributeId.NodeClass,
            AttributeId.DataType,
            AttributeId.ValueRank)) {
      signature.add(client.read(member, attribute));
    }
    NodeId arguments = client.children(member).get("InputArguments");
    if (arguments != null) {
      for (var encoded : (ExtensionObject[]) client.read(arguments, AttributeId.Value)) {
        var argument = (Argument) encoded.decode(client.milo().getStaticEncodingContext());
        signature.add(List.of(argument.getName(), argument.getDataType(), argument.getValueRank()));
      }
    }
    return signature;
  }

  /** The target, or the name of the status. */
  private static Object follow(NodeId start, boolean inverse, QualifiedName... names)
      throws UaException {
    RelativePathElement[] elements =
        Stream.of(names)
            .map(
                name ->
                    new RelativePathElement(NodeIds.HierarchicalReferences, inverse, true, name))
            .toArray(RelativePathElement[]::new);
    var path = new BrowsePath(start, new RelativePath(elements));
    BrowsePathResult result = client.milo().translateBrowsePaths(List.of(path)).getResults()[0];
    return result.getStatusCode().isGood()
        ? result.getTargets()[0].getTargetId().toNodeId(null).orElseThrow()
        : name(result.getStatusCode());
  }

  private static QualifiedName[] names(String... names) {
    return Stream.of(names).map(QualifiedName::parse).toArray(QualifiedName[]::new);
  }

  private static List<String> names(BrowseResult result) {
    return Stream.of(result.getReferences()).map(r -> r.getBrowseName().name()).toList();
  }

  private static BrowseResult browse(NodeId node, NodeId type, boolean subtypes, int classes)
      throws UaException {
    return client.milo().browse(forward(node, type, subtypes, classes));
  }

  private static BrowseDescription forward(
      NodeId node, NodeId type, boolean subtypes, int classes) {
    return new BrowseDescription(
        node, BrowseDirection.Forward, type, subtypes, uint(classes), uint(63));
  }
}
