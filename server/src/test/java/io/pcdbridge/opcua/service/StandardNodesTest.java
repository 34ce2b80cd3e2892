package io.pcdbridge.opcua.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.access.Role;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.opcua.model.Ids;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * What the server says of itself, and the units of the Core Server Facet that no other test has.
 */
class StandardNodesTest {
  private static final String CORE = "http://opcfoundation.org/UA-Profile/Server/CoreFacet";

  /** Milo answers these only while an admin has switched its diagnostics on. */
  private static final NodeId DIAGNOSTICS = NodeIds.Server_ServerDiagnostics;

  private static Rig rig;
  private static UaClient client;

  @BeforeAll
  static void start() {
    rig = Rig.shared("");
    client = rig.connect(Role.VIEWER);
  }

  @Test
  void aMemberOfATypeNamesItsModellingRuleButNotTheOtherWayRound() {
    NodeId member = NodeIds.ServerType_ServerArray;
    NodeId rule = NodeIds.ModellingRule_Mandatory;

    assertThat(client.browse(member, BrowseDirection.Forward, NodeIds.HasModellingRule))
        .singleElement()
        .matches(found -> rule.equalTo(found.getNodeId()));
    assertThat(client.browse(rule, BrowseDirection.Inverse, NodeIds.HasModellingRule))
        .noneMatch(found -> member.equalTo(found.getNodeId()));
  }

  @Test
  void aWalkFromObjectsFindsOnlyWhatWorks() throws UaException {
    List<NodeId> nodes = new ArrayList<>(List.of(NodeIds.ObjectsFolder));
    List<NodeId> methods = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      NodeId node = nodes.get(i);
      var nodeClass = NodeClass.from((Integer) client.read(node, AttributeId.NodeClass));
      if (nodeClass == NodeClass.Method) {
        methods.add(node);
      }
      List<ReadValueId> mandatory =
          mandatoryAttributes(nodeClass)
              .map(each -> new ReadValueId(node, each.uid(), null, QualifiedName.NULL_VALUE))
              .toList();
      assertThat(client.milo().read(0, TimestampsToReturn.Both, mandatory).getResults())
          .as("%s", node)
          .allMatch(value -> value.statusCode().isGood());
      if (!node.equals(DIAGNOSTICS)) {
        client.children(node).values().stream()
            .filter(child -> !nodes.contains(child))
            .forEach(nodes::add);
      }
    }

    assertThat(methods)
        .containsExactlyInAnyOrder(NodeIds.Server_GetMonitoredItems, NodeIds.Server_ResendData);
    assertThat(client.children(NodeIds.Server))
        .containsKeys(
            "ServerArray",
            "NamespaceArray",
            "ServerStatus",
            "ServiceLevel",
            "Auditing",
            "ServerCapabilities",
            "ServerDiagnostics",
            "VendorServerInfo",
            "ServerRedundancy")
        .doesNotContainKeys("ServerConfiguration", "PublishSubscribe", "ServerLog");
    assertThat(nodes).contains(NodeIds.HistoryServerCapabilities_AggregateFunctions);
    assertThat(client.read(NodeIds.TagVariables, AttributeId.BrowseName))
        .isEqualTo("Bad_NodeIdUnknown");
    assertThat(client.children(NodeIds.ConditionType)).containsKey("ConditionRefresh");
  }

  @Test
  void ourNamespacesAreDescribed() {
    Map<String, NodeId> namespaces = client.children(NodeIds.Server_Namespaces);
    for (String uri : List.of(Ids.TAGS_URI, Ids.TYPES_URI)) {
      Map<String, NodeId> properties = client.children(namespaces.get(uri));
      assertThat(properties)
          .containsOnlyKeys(
              "NamespaceUri",
              "NamespaceVersion",
              "NamespacePublicationDate",
              "IsNamespaceSubset",
              "StaticNodeIdTypes",
              "StaticNumericNodeIdRange",
              "StaticStringNodeIdPattern");
      assertThat(client.read(properties.get("NamespaceUri"), AttributeId.Value)).isEqualTo(uri);
    }

    Map<String, NodeId> types = client.children(namespaces.get(Ids.TYPES_URI));
    var published =
        (DateTime) client.read(types.get("NamespacePublicationDate"), AttributeId.Value);
    assertThat(Path.of("../nodesets/Pcdbridge.NodeSet2.xml"))
        .content()
        .contains(
            "Version=\"%s\" PublicationDate=\"%s\""
                .formatted(
                    client.read(types.get("NamespaceVersion"), AttributeId.Value),
                    published.getJavaInstant()));
  }

  @Test
  void noProfileIsClaimedBeyondTheCoreFacet() {
    var claimed =
        (String[])
            client.read(NodeIds.Server_ServerCapabilities_ServerProfileArray, AttributeId.Value);
    assertThat(claimed).filteredOn(uri -> uri.contains("UA-Profile/Server/")).containsExactly(CORE);
  }

  @Test
  void theServerFindsItself() throws Exception {
    var servers = (String[]) client.read(NodeIds.Server_ServerArray, AttributeId.Value);
    assertThat(DiscoveryClient.findServers(rig.server().endpointUrl()).get())
        .map(ApplicationDescription::getApplicationUri)
        .containsExactly(servers);
  }

  @Test
  void aRegisteredNodeCanBeRead() throws UaException {
    NodeId[] registered =
        client.milo().registerNodes(List.of(UaClient.node("@Devices"))).getRegisteredNodeIds();
    assertThat(client.read(registered[0], AttributeId.BrowseName))
        .isEqualTo(new QualifiedName(2, "Devices"));
    assertThat(
            client
                .milo()
                .unregisterNodes(List.of(registered))
                .getResponseHeader()
                .getServiceResult())
        .isEqualTo(StatusCode.GOOD);
  }

  private static Stream<AttributeId> mandatoryAttributes(NodeClass nodeClass) {
    return Stream.concat(
        Stream.of(AttributeId.NodeId, AttributeId.BrowseName, AttributeId.DisplayName),
        switch (nodeClass) {
          case Variable ->
              Stream.of(
                  AttributeId.Value,
                  AttributeId.DataType,
                  AttributeId.ValueRank,
                  AttributeId.AccessLevel,
                  AttributeId.UserAccessLevel,
                  AttributeId.Historizing);
          case Method -> Stream.of(AttributeId.Executable, AttributeId.UserExecutable);
          default -> Stream.of(AttributeId.EventNotifier);
        });
  }
}
