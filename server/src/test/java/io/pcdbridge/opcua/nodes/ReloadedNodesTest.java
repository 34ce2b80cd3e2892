package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.opcua.UaClient.node;
import static io.pcdbridge.opcua.UaClient.valueOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.Test;

class ReloadedNodesTest {
  private static final String STAYS = "{ name = Stays, address = R 1 }\n";
  private static final String MOVES = "{ name = Moves, address = R 2 }\n";

  private final Rig rig = Rig.shared(TestPlants.pcd("", STAYS + MOVES));
  private final UaClient client = rig.connect();

  @Test
  void aSubscribedTagFollowsItsAddressAndItsNeighbourHasNoGap() {
    rig.set("pcd", "R 1", 10, 20, 30);
    Monitor stays = client.monitor("pcd.Stays");
    Monitor moves = client.monitor("pcd.Moves");
    stays.awaitLatest(10);
    moves.awaitLatest(20);

    rig.reload(TestPlants.pcd("", STAYS + MOVES.replace("R 2", "R 3")));
    moves.awaitLatest(30);
    rig.set("pcd", "R 1", 11);
    stays.awaitLatest(11);

    assertThat(moves.seen()).containsExactly(20, "Bad_WaitingForInitialData", 30);
    assertThat(stays.seen()).containsExactly(10, 11);
  }

  @Test
  void aRemovedTagIsUnknownUntilItComesBack() {
    Monitor moves = client.monitor("pcd.Moves");
    moves.awaitLatest(0);

    rig.reload(TestPlants.pcd("", STAYS));
    assertThat(client.read("pcd.Moves")).isEqualTo("Bad_NodeIdUnknown");
    assertThat(client.children(node("pcd"))).containsKey("Stays").doesNotContainKey("Moves");
    moves.awaitLatest("Bad_NodeIdUnknown");

    rig.set("pcd", "R 2", 5);
    rig.reload(TestPlants.pcd("", STAYS + MOVES));
    moves.awaitLatest(5);
  }

  @Test
  void itemsFollowADeviceThatIsReplacedOrRemoved() {
    Monitor tag = client.monitor("pcd.Stays");
    Monitor raw = client.monitor("pcd@R1");
    Monitor online = client.monitor("pcd._status.Online");
    online.awaitLatest(true);

    rig.reload(TestPlants.pcd("max-words = 8", STAYS));
    rig.set("pcd", "R 1", 7);
    tag.awaitLatest(7);
    raw.awaitLatest(7);

    rig.reload("channels = []");
    List.of(tag, raw, online).forEach(monitor -> monitor.awaitLatest("Bad_NodeIdUnknown"));
  }

  @Test
  void aNewRangeIsAnnouncedAndMovesThePercentDeadband() {
    String level = "{ name = Level, address = R 5, min = 0, max = %d }";
    rig.reload(TestPlants.pcd("", level.formatted(1000)));
    var filter = SubscriptionTest.deadband(DeadbandType.Percent, 10);
    Monitor monitor =
        client.monitor(List.of(valueOf("pcd.Level")), item -> item.setFilter(filter)).get(0);
    monitor.awaitLatest(0);

    rig.reload(TestPlants.pcd("", level.formatted(10)));
    eventually()
        .until(
            () ->
                monitor.values().stream().anyMatch(value -> value.statusCode().value() == 0x4000));
    for (int value : new int[] {2, 4}) {
      rig.set("pcd", "R 5", value);
      monitor.awaitLatest(value);
    }
  }

  @Test
  void aModelChangeEventNamesTheDevice() {
    var changes =
        new SimpleAttributeOperand(
            NodeIds.GeneralModelChangeEventType,
            new QualifiedName[] {new QualifiedName(0, "Changes")},
            AttributeId.Value.uid(),
            null);
    var filter = new EventFilter(new SimpleAttributeOperand[] {changes}, new ContentFilter(null));
    var item = OpcUaMonitoredItem.newEventItem(NodeIds.Server, filter);
    var affected = new CopyOnWriteArrayList<NodeId>();
    item.setEventValueListener(
        (unused, fields) -> {
          for (var encoded : (ExtensionObject[]) fields[0].value()) {
            var change =
                (ModelChangeStructureDataType)
                    encoded.decode(client.milo().getStaticEncodingContext());
            affected.add(change.getAffected());
          }
        });
    client.subscription().addMonitoredItem(item);
    client.subscription().createMonitoredItems();

    rig.reload(TestPlants.pcd("", STAYS));
    eventually().untilAsserted(() -> assertThat(affected).containsExactly(node("pcd")));
  }
}
