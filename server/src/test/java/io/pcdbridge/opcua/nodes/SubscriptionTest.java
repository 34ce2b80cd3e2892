package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.opcua.UaClient.name;
import static io.pcdbridge.opcua.UaClient.node;
import static io.pcdbridge.opcua.UaClient.valueOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.access.Role;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubscriptionTest {
  private final Rig rig = Rig.shared(TestPlants.USUAL);
  private final UaClient client = rig.connect();

  @Test
  void valuesAndQualitiesFollowTheDevice() {
    rig.set("meter", "holding 10", 0x4148, 0);
    Monitor real = client.monitor("meter.Real");
    real.awaitLatest(12.5f);
    rig.set("meter", "holding 10", 0x7FC0, 0);
    real.awaitLatest("Bad_SensorFailure");
    rig.set("meter", "holding 10", 0, 0);
    real.awaitLatest(0f);
    assertThat(real.seen()).hasSize(3);
  }

  @Test
  void theSamplingIntervalIsNoFasterThanTheTagAllowsAndCanBeModified() {
    Monitor slow = client.monitor("boiler.Slow");
    assertThat(slow.item().getRevisedSamplingInterval()).contains(2000.0);

    Monitor level = monitor("boiler.Level", item -> item.setSamplingInterval(3_600_000));
    level.awaitLatest(0);
    rig.set("boiler", "R 102", 1);
    level.item().setSamplingInterval(1);
    client.subscription().modifyMonitoredItems();
    assertThat(level.item().getRevisedSamplingInterval()).contains(10.0);
    level.awaitLatest(1);
    rig.set("boiler", "R 102", 2);
    level.awaitLatest(2);
  }

  @ParameterizedTest
  @CsvSource({"Absolute, 10", "Percent, 5"})
  void aDeadbandHoldsBackSmallChanges(DeadbandType type, double deadband) {
    Monitor every = client.monitor("boiler.Level");
    Monitor large = monitor("boiler.Level", item -> item.setFilter(deadband(type, deadband)));
    large.awaitLatest(0);
    for (int level : new int[] {6, 10, 11, 20, 22}) {
      rig.set("boiler", "R 102", level);
      every.awaitLatest(level);
      if (level % 11 == 0) {
        large.awaitLatest(level);
      }
    }
    assertThat(large.seen()).containsExactly(0, 11, 22);
  }

  @Test
  void aPercentDeadbandNeedsARange() {
    Monitor supply =
        monitor("boiler.Heating.Supply", item -> item.setFilter(deadband(DeadbandType.Percent, 5)));
    assertThat(name(supply.item().getCreateResult().orElseThrow()))
        .isEqualTo("Bad_MonitoredItemFilterUnsupported");
  }

  @Test
  void anIndexRangeReportsOnlyChangesOfItsElements() {
    Monitor whole = client.monitor("boiler.Curve");
    Monitor part = client.monitor(List.of(valueOf("boiler.Curve", "1:2")), item -> {}).get(0);
    part.awaitLatest(new Integer[] {0, 0});
    rig.set("boiler", "R 110", 5);
    whole.awaitLatest(new Integer[] {5, 0, 0, 0});
    rig.set("boiler", "R 112", 6);
    part.awaitLatest(new Integer[] {0, 6});
    assertThat(part.seen()).hasSize(2);
  }

  @Test
  void aDisabledOrDeletedItemIsNoDemandAndEnablingSendsTheValueAgain() {
    Monitor level = client.monitor("boiler.Level");
    level.awaitLatest(0);
    client.subscription().setMonitoringMode(MonitoringMode.Disabled, List.of(level.item()));
    awaitWatched(0);

    client.subscription().setMonitoringMode(MonitoringMode.Reporting, List.of(level.item()));
    eventually()
        .untilAsserted(
            () ->
                assertThat(level.values().stream().map(UaClient::shown))
                    .filteredOn(Integer.class::isInstance)
                    .containsExactly(0, 0));
    awaitWatched(1);

    client.subscription().removeMonitoredItem(level.item());
    client.subscription().deleteMonitoredItems();
    awaitWatched(0);
  }

  @Test
  void aSamplingItemQueuesUntilItReports() {
    Monitor witness = client.monitor("boiler.Level");
    Monitor level = client.monitor("boiler.Level");
    level.awaitLatest(0);
    client.subscription().setMonitoringMode(MonitoringMode.Sampling, List.of(level.item()));
    rig.set("boiler", "R 102", 1);
    witness.awaitLatest(1);
    assertThat(level.seen()).containsExactly(0);
    client.subscription().setMonitoringMode(MonitoringMode.Reporting, List.of(level.item()));
    level.awaitLatest(1);
  }

  @Test
  void statusAndOtherAttributesAreSubscribedWithoutAskingTheDevice() {
    var dataType = new ReadValueId(node("boiler.Level"), AttributeId.DataType.uid(), null, null);
    client.monitor(List.of(dataType), item -> {}).get(0).awaitLatest(NodeIds.Int32);
    Monitor watched = client.monitor("boiler._status.WatchedTags");
    watched.awaitLatest(uint(0));
    client.monitor("boiler@R5").awaitLatest(0);
    watched.awaitLatest(uint(1));
    assertThat(watched.seen()).containsExactly(uint(0), uint(1));
    client.monitor("boiler._status.Online").awaitLatest(true);
  }

  @Test
  void aTransferredSubscriptionGoesOnInTheNewSession() throws UaException {
    UaClient first = rig.connect(Role.VIEWER);
    Monitor level = first.monitor("boiler.Level");
    level.awaitLatest(0);
    List<UInteger> ids = List.of(first.subscription().getSubscriptionId().orElseThrow());

    OpcUaClient second = rig.connect(Role.VIEWER).milo();
    assertThat(name(second.transferSubscriptions(ids, true).getResults()[0].getStatusCode()))
        .isEqualTo("Good");
    first.close();
    assertThat(nextValue(second)).isEqualTo(0);
    rig.set("boiler", "R 102", 1);
    assertThat(nextValue(second)).isEqualTo(1);
  }

  private static Object nextValue(OpcUaClient client) throws UaException {
    ExtensionObject[] data =
        client.publish(List.of()).getNotificationMessage().getNotificationData();
    var changes = (DataChangeNotification) data[0].decode(client.getStaticEncodingContext());
    return UaClient.shown(changes.getMonitoredItems()[0].getValue());
  }

  @Test
  void anUnknownNodeIsRefused() {
    assertThat(name(client.monitor("boiler.None").item().getCreateResult().orElseThrow()))
        .isEqualTo("Bad_NodeIdUnknown");
  }

  private Monitor monitor(String id, Consumer<OpcUaMonitoredItem> parameters) {
    return client.monitor(List.of(valueOf(id)), parameters).get(0);
  }

  private void awaitWatched(int tags) {
    eventually()
        .untilAsserted(
            () -> assertThat(client.read("boiler._status.WatchedTags")).isEqualTo(uint(tags)));
  }

  static DataChangeFilter deadband(DeadbandType type, double value) {
    return new DataChangeFilter(DataChangeTrigger.StatusValue, uint(type.getValue()), value);
  }
}
