package io.pcdbridge.runtime;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.opcua.UaClient.node;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.mqtt.BrokerRelay;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.UaClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.junit.jupiter.api.Test;

class BrokerNodesTest {
  /** It outlives the test, so that the server's key is made once. */
  private static final Path DIRECTORY = Path.of("target", "broker-nodes").toAbsolutePath();

  @Test
  void eachBrokerHasVariablesThatFollowItsStateAndReloads() {
    try (var relay = new BrokerRelay();
        Bridge bridge = Bridge.start(configuration(relay, "it"));
        var client = new UaClient(bridge.endpointUrl())) {
      assertThat(client.children(NodeIds.ObjectsFolder)).containsEntry("Brokers", node("@Brokers"));
      Map<String, NodeId> variables = client.children(node("@Brokers.it"));
      assertThat(variables).containsKeys("State", "LastError", "Published", "Backlog");
      variables.forEach(
          (name, id) -> {
            DataValue value = client.read(UaClient.valueOf("@Brokers.it." + name));
            assertThat(value.value().getDataType().orElseThrow().getNodeId())
                .as(name)
                .isEqualTo(client.read(id, AttributeId.DataType));
          });
      assertThat(client.write("@Brokers.it.Online", false)).isEqualTo("Bad_NotWritable");

      Monitor state = client.monitor("@Brokers.it.State");
      state.awaitLatest("Online");
      relay.cut();
      state.awaitLatest("Offline");
      assertThat((String) client.read("@Brokers.it.LastError")).contains("connection");
      relay.mend();

      List<UaClient.Event> events = client.events();
      bridge.apply(configuration(relay, "cloud"));
      state.awaitLatest("Bad_NodeIdUnknown");
      assertThat(client.children(node("@Brokers"))).containsOnlyKeys("cloud");
      eventually().until(() -> !events.isEmpty());
      assertThat(events.get(0).type()).isEqualTo(NodeIds.GeneralModelChangeEventType);

      bridge.apply(configuration(relay));
      assertThat(client.children(NodeIds.ObjectsFolder)).doesNotContainKey("Brokers");
      assertThat(client.read(node("@Brokers"), AttributeId.BrowseName))
          .isEqualTo("Bad_NodeIdUnknown");

      bridge.apply(configuration(relay, "it"));
      state.awaitLatest("Online");
    }
  }

  private static Configuration configuration(BrokerRelay relay, String... brokers) {
    String entry = "{ name = %s, broker = \"%s\", topic = \"nodes/{tag}\", buffer = 0 }";
    String text =
        """
        server { bind = "127.0.0.1", port = 0, advertise = ["127.0.0.1"], data-dir = data
          allow-unencrypted = true, anonymous = operator }
        web.enabled = false
        channels = []
        mqtt = [%s]
        """
            .formatted(
                Stream.of(brokers)
                    .map(name -> entry.formatted(name, relay.url()))
                    .collect(Collectors.joining(",")));
    return new ConfigurationReader(Drivers.load()).parse(text, DIRECTORY);
  }
}
