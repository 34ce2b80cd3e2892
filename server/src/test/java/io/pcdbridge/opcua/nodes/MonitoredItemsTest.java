package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.opcua.alarm.ConditionValues;
import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What would take a client too many items, or too long, to show. */
class MonitoredItemsTest {
  private final Rig rig = Rig.shared(TestPlants.pcd("", "{ name = Level, address = R 1 }"));
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final MonitoredItems items =
      new MonitoredItems(
          PlantSnapshot.of(
              rig.engine(),
              false,
              new ConditionValues(rig.alarms(), () -> Role.VIEWER),
              new Brokers(),
              Pair.SINGLE),
          item -> new Permissions(Role.VIEWER, false),
          timer,
          2);

  private static final class Item extends MonitoredDataItem {
    Item(String node) {
      super(
          null,
          null,
          uint(1),
          uint(1),
          UaClient.valueOf(node),
          MonitoringMode.Reporting,
          TimestampsToReturn.Both,
          uint(1),
          10,
          uint(1),
          true);
      setFilter(DEFAULT_FILTER);
    }

    void await(Object expected) {
      eventually()
          .until(() -> getLastValue() != null && expected.equals(UaClient.shown(getLastValue())));
    }
  }

  @AfterEach
  void stop() {
    items.close();
    timer.shutdownNow();
  }

  @Test
  void rawAddressesAreBoundedAndTagsAreNot() {
    var first = new Item("pcd@R1");
    var surplus = new Item("pcd@R3");
    var tag = new Item("pcd.Level");
    items.add(List.of(first, new Item("pcd@R2"), surplus, tag));
    items.refresh(List.of(first));
    first.await(0);
    tag.await(0);
    surplus.await("Bad_TooManyMonitoredItems");

    items.remove(List.of(first));
    var later = new Item("pcd@R4");
    items.add(List.of(later));
    later.await(0);
  }

  @Test
  void anItemOfASlowDeviceSaysThatItWaits() {
    var release = new CompletableFuture<Void>();
    rig.simulated("pcd").observe((span, cells, write) -> release.join());
    var item = new Item("pcd.Level");
    try {
      items.add(List.of(item));
      item.await("Bad_WaitingForInitialData");
    } finally {
      release.complete(null);
    }
    item.await(0);
  }

  @Test
  void aValueUnderWayDoesNotOverwriteTheNewsOfARemoval() {
    var item = new Item("pcd.Level");
    LiveDevice pcd = rig.engine().device("pcd").orElseThrow();
    var old =
        new TagFeed(
            item, pcd, new NodeContent.OfTag(pcd.config(), pcd.config().tags().get("Level")));
    old.silence();
    item.setValue(DataValues.bad(StatusCodes.Bad_NodeIdUnknown));
    old.accept(new Sample(1, Quality.GOOD, 0));
    item.await("Bad_NodeIdUnknown");
  }
}
