package io.pcdbridge.mqtt.sparkplug;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.host.BrokerStatus.State;
import io.pcdbridge.mqtt.BrokerClient;
import io.pcdbridge.mqtt.BrokerRelay;
import io.pcdbridge.mqtt.MqttRig;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.mqtt.sparkplug.RecordedConnection.Sent;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** From a simulated device, through a foreign broker, to a host, and back. */
class SparkplugBrokerTest {
  private static final String PLANT =
      """
      channels = [{ name = c, protocol = modbus, link = "tcp://simulator", timeout = 300ms
        devices = [{ name = d, station = 1, tags = [{ name = Setpoint, address = holding %d, access = rw }] }] }]
      """;
  private static final String ENTRY =
      """
      { name = it, broker = %s, format = sparkplug, group = ROOT, node = N, interval = 100ms
        writes = operator, command-timeout = 60s, %s }
      """;

  private final MqttRig rig = new MqttRig(PLANT.formatted(1));
  private final BrokerClient host = rig.client("spBv1.0/ROOT/#");

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void aCommandIsWrittenButNotWithAnAliasFromBeforeAReload() {
    String entry = ENTRY.formatted("BROKER", "");
    rig.apply(entry);
    long alias = await("DBIRTH d", any -> true).getAlias();
    host.publish(commandTopic(), new byte[] {-1, -1}, false);
    command(alias, 55);
    await("DDATA d", metric -> metric.getAlias() == alias && metric.getIntValue() == 55);

    rig.reload(PLANT.formatted(2), entry);
    await("DBIRTH d", metric -> metric.getAlias() != alias);
    command(alias, 66);
    rig.await("it", status -> status.failedCommands() == 1);
    assertThat(rig.plant().get("d", "holding 1", 2)).containsExactly(55, 0);
  }

  @Test
  void aChangeDuringAnOutageArrivesAsHistoricalAlthoughItsDeviceHasGoneSilent() {
    BrokerRelay relay = rig.relay();
    rig.apply(ENTRY.formatted('"' + relay.url() + '"', "version = 3.1.1"));
    await("DBIRTH d", any -> true);
    relay.cut();
    await("NDEATH", bdSeq -> bdSeq.getLongValue() == 0);
    rig.await("it", status -> status.state() == State.OFFLINE);

    var seen = rig.plant().connect().monitor("d.Setpoint");
    rig.plant().set("d", "holding 1", 7);
    seen.awaitLatest(ushort(7));
    rig.plant().simulated("d").setRule((span, write) -> Verdict.IGNORE);
    seen.awaitLatest("Bad_NoCommunication");
    host.forget();
    relay.mend();

    await("DDATA d", metric -> metric.getIsHistorical() && metric.getIntValue() == 7);
    eventually().until(() -> sent().get(sent().size() - 1).title().equals("DDEATH d"));
    assertThat(sent().get(0).title()).isEqualTo("NBIRTH");
  }

  @Test
  void aCommandThatItsHostHasQueuedIsRefused() {
    rig.apply(ENTRY.formatted("BROKER", ""));
    long alias = await("DBIRTH d", any -> true).getAlias();
    command(
        alias,
        55,
        Payload.newBuilder().setTimestamp(Instant.now().minusSeconds(90).toEpochMilli()));
    rig.await("it", status -> status.failedCommands() == 1);
    assertThat(rig.plant().get("d", "holding 1", 1)).containsExactly(0);

    command(alias, 66, Payload.newBuilder().setTimestamp(Instant.now().toEpochMilli()));
    await("DDATA d", metric -> metric.getIntValue() == 66);
  }

  private void command(long alias, int value) {
    command(alias, value, Payload.newBuilder());
  }

  private void command(long alias, int value, Payload.Builder payload) {
    Metric.Builder metric = Metric.newBuilder().setAlias(alias).setIntValue(value);
    host.publish(commandTopic(), payload.addMetrics(metric).build().toByteArray(), false);
  }

  private String commandTopic() {
    return "spBv1.0/" + rig.root() + "/DCMD/N/d";
  }

  private List<Sent> sent() {
    return host.messages().stream()
        .filter(message -> !message.topic().equals(commandTopic()))
        .map(message -> Sent.of(new OutgoingMessage(message.topic(), message.payload(), 0, false)))
        .toList();
  }

  private Metric await(String title, Predicate<Metric> wanted) {
    return eventually()
        .alias(title)
        .until(
            () ->
                sent().stream()
                    .filter(sent -> sent.title().equals(title))
                    .flatMap(sent -> sent.payload().getMetricsList().stream())
                    .filter(wanted)
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }
}
