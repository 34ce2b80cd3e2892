package io.pcdbridge.mqtt.forward;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.FreePort;
import io.pcdbridge.mqtt.BrokerClient;
import io.pcdbridge.mqtt.MqttRig;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.junit.jupiter.api.Test;

/** A backlog outlives any change of the configuration, with a real service and broker. */
class BacklogReloadTest {
  @Test
  void itFollowsItsNameToAnotherAddressAndFormat() throws Exception {
    try (var rig = new MqttRig(plant("uint16"))) {
      String absent = "broker = \"tcp://127.0.0.1:%d\" }".formatted(FreePort.find());
      rig.plant().set("d", "holding 1", 11, 22, 33);
      rig.apply("{ name = it, " + absent);
      rig.await("it", now -> now.backlog() == 3);

      rig.reload(plant("bool"), "{ name = renamed, " + absent);
      rig.plant().set("d", "holding 1", 44);
      assertThat(rig.problems().all()).singleElement().asString().contains("it, but no broker");

      BrokerClient host = rig.client("spBv1.0/ROOT/DDATA/#");
      rig.apply(
          """
          { name = it, broker = BROKER, client-id = ROOT, exclude = ["d.Removed"]
            format = sparkplug, group = ROOT, node = edge, aliases = false }""");
      assertThat(rig.problems().all()).noneMatch(problem -> problem.contains("it, but no broker"));
      assertThat(Payload.parseFrom(host.await(any -> true).payload()).getMetricsList())
          .extracting(
              metric ->
                  metric.getName() + " " + metric.getIntValue() + " " + metric.getIsHistorical())
          .containsExactly("Kept 11 true");
      rig.await("it", now -> now.lost() == 2);
    }
  }

  private static String plant(String type) {
    return """
        channels = [{ name = c, protocol = modbus, link = "tcp://simulator"
          devices = [{ name = d, station = 1, tags = [
            { name = Kept, address = holding 1 }
            { name = Retyped, address = %s, type = %s }
            { name = Removed, address = holding 3 }
          ] }] }]"""
        .formatted(type.equals("bool") ? "coil 2" : "holding 2", type);
  }
}
