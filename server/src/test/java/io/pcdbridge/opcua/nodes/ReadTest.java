package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.opcua.UaClient.node;
import static io.pcdbridge.opcua.UaClient.shown;
import static io.pcdbridge.opcua.UaClient.valueOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadTest {
  private static Rig rig;
  private static UaClient client;

  @BeforeAll
  static void start() {
    rig = Rig.shared(TestPlants.USUAL);
    client = rig.connect();
  }

  @Test
  void oneRequestMixesDevicesAndKeepsItsOrder() throws UaException {
    rig.set("boiler", "R 100", -5, 215);
    rig.set("meter", "holding 0", 0xFFFF);
    List<NodeId> ids =
        Stream.of(
                "boiler.Heating.Supply",
                "meter.Word",
                "boiler.None",
                "boiler.Heating.Setpoint",
                "boiler.Heating")
            .map(UaClient::node)
            .toList();
    assertThat(
            client.milo().readValues(0, TimestampsToReturn.Both, ids).stream().map(UaClient::shown))
        .containsExactly(-5, ushort(65535), "Bad_NodeIdUnknown", 21.5, "Bad_AttributeIdInvalid");
  }

  @Test
  void maxAgeDecidesBetweenMemoryAndDevice() throws UaException {
    rig.set("boiler", "R 102", 1);
    assertThat(client.read("boiler.Level")).isEqualTo(1);
    Monitor slow =
        client
            .monitor(List.of(valueOf("boiler.Level")), item -> item.setSamplingInterval(3_600_000))
            .get(0);
    slow.awaitLatest(1);
    rig.set("boiler", "R 102", 2);
    for (double maxAge : new double[] {600_000, Integer.MAX_VALUE, Double.MAX_VALUE}) {
      assertThat(
              shown(client.milo().readValue(maxAge, TimestampsToReturn.Both, node("boiler.Level"))))
          .isEqualTo(1);
    }
    assertThat(client.read("boiler.Level")).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "Both, true, true",
    "Source, true, false",
    "Server, false, true",
    "Neither, false, false"
  })
  void returnsTheTimestampsAskedFor(TimestampsToReturn wanted, boolean source, boolean server)
      throws UaException {
    DataValue value = client.milo().readValue(0, wanted, node("boiler.Pump"));
    assertThat(value.sourceTime() != null && value.sourceTime().isNotNull()).isEqualTo(source);
    assertThat(value.serverTime() != null && value.serverTime().isNotNull()).isEqualTo(server);
  }

  @Test
  void indexRangesCutArraysAndStrings() {
    rig.set("boiler", "R 110", 1, 2, 3, 4);
    assertThat(client.write("boiler.Label", "abcdef")).isEqualTo("Good");

    assertThat(range("boiler.Curve", "1:2")).isEqualTo(new Integer[] {2, 3});
    assertThat(range("boiler.Curve", "3:9")).isEqualTo(new Integer[] {4});
    assertThat(range("boiler.Label", "1:3")).isEqualTo("bcd");
    assertThat(range("boiler.Curve", "4")).isEqualTo("Bad_IndexRangeNoData");
    assertThat(range("boiler.Curve", "0,0")).isEqualTo("Bad_IndexRangeNoData");
    assertThat(range("boiler.Level", "0")).isEqualTo("Bad_IndexRangeNoData");
    assertThat(range("boiler.Curve", "2:1")).isEqualTo("Bad_IndexRangeInvalid");
    assertThat(range("boiler.Curve", "x")).isEqualTo("Bad_IndexRangeInvalid");
    assertThat(range("boiler.Curve", "0:2147483647")).isEqualTo(new Integer[] {1, 2, 3, 4});
  }

  @Test
  void attributesDescribeTheTag() {
    NodeId curve = node("boiler.Curve");
    assertThat(client.read(curve, AttributeId.DataType)).isEqualTo(NodeIds.Int32);
    assertThat(client.read(curve, AttributeId.ValueRank)).isEqualTo(1);
    assertThat(client.read(curve, AttributeId.ArrayDimensions)).isEqualTo(new UInteger[] {uint(4)});
    assertThat(client.read(curve, AttributeId.AccessLevel)).isEqualTo(ubyte(3));
    assertThat(client.read(node("boiler.Slow"), AttributeId.MinimumSamplingInterval))
        .isEqualTo(2000.0);

    NodeId supply = node("boiler.Heating.Supply");
    assertThat(client.read(supply, AttributeId.ValueRank)).isEqualTo(-1);
    assertThat(client.read(supply, AttributeId.AccessLevel)).isEqualTo(ubyte(1));
    assertThat(((LocalizedText) client.read(supply, AttributeId.DisplayName)).text())
        .isEqualTo("Supply");
    assertThat(((LocalizedText) client.read(supply, AttributeId.Description)).text())
        .isEqualTo("To the rooms");
  }

  @ParameterizedTest
  @CsvSource({
    "boiler.Curve, Value DataType ValueRank ArrayDimensions AccessLevel UserAccessLevel MinimumSamplingInterval Historizing AccessLevelEx",
    "boiler.Heating, EventNotifier",
    "boiler._pcd.SetClock, Executable UserExecutable"
  })
  void eachClassOfNodeHasItsAttributesAndNoOthers(String id, String own) {
    String common = "NodeId NodeClass BrowseName DisplayName Description WriteMask UserWriteMask ";
    assertThat(
            Stream.of(AttributeId.values())
                .filter(
                    attribute -> !"Bad_AttributeIdInvalid".equals(client.read(node(id), attribute)))
                .map(AttributeId::name))
        .containsExactlyInAnyOrder((common + own).split(" "));
  }

  @Test
  void unitsAndRangesAreProperties() {
    assertThat(property("boiler.Heating.Setpoint", "EURange")).isEqualTo(new Range(20.0, 80.0));
    var celsius = (EUInformation) property("boiler.Heating.Setpoint", "EngineeringUnits");
    assertThat(celsius.getUnitId()).isEqualTo(4408652);
    var unknown = (EUInformation) property("boiler.Pump.Hours", "EngineeringUnits");
    assertThat(unknown.getUnitId()).isEqualTo(-1);
    assertThat(unknown.getDisplayName().text()).isEqualTo("turns of the moon");
  }

  @Test
  void rawAddressesNeedNoConfiguration() {
    rig.set("boiler", "R 7", 77);
    rig.set("meter", "input 52", 0x4148, 0);
    assertThat(client.read("boiler@R7")).isEqualTo(77);
    assertThat(client.read("boiler@r 7.0")).isEqualTo(true);
    assertThat(client.read("meter@input52:float32")).isEqualTo(12.5f);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "@",
        "boiler.",
        "boiler..Level",
        "boiler.Level.",
        "boiler@",
        "boiler@Q1",
        "boiler@R99999",
        "boiler@R1:nonsense",
        "sealed@holding0",
        "nobody@R1",
        "@Channels.meters@holding0",
        "@EURange.boiler.Pump",
        "@EURange.@EURange.boiler.Level",
        "boiler._status.None"
      })
  void otherIdsAreUnknown(String id) {
    assertThat(client.read(id)).isEqualTo("Bad_NodeIdUnknown");
  }

  @Test
  void aRefusedAddressIsAConfigurationErrorAndIsLearned() {
    rig.simulated("meter")
        .setRule(
            (span, write) ->
                span.end() > 900 ? SimulatedDevice.Verdict.REFUSE : SimulatedDevice.Verdict.ACCEPT);
    assertThat(client.read("meter@holding900")).isEqualTo("Bad_ConfigurationError");
    eventually()
        .untilAsserted(
            () ->
                assertThat(String.join("\n", (String[]) client.read("meter._status.Learned")))
                    .contains("holding 900"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"boiler._status", "boiler._pcd", "@Channels.meters"})
  void builtInVariablesHaveValuesOfTheirDeclaredTypes(String folder) {
    for (NodeId id : client.children(node(folder)).values()) {
      if (client.read(id, AttributeId.DataType) instanceof NodeId declared) {
        DataValue value = client.read(valueOf((String) id.getIdentifier()));
        assertThat(value.value().getDataType().map(OpcUaDataType::getNodeId))
            .as("%s is %s", id, value)
            .contains(declared.equals(NodeIds.Duration) ? NodeIds.Double : declared);
      }
    }
  }

  private static Object range(String id, String range) {
    return shown(client.read(valueOf(id, range)));
  }

  private static Object property(String tag, String name) {
    var encoded =
        (ExtensionObject) client.read(client.children(node(tag)).get(name), AttributeId.Value);
    return encoded.decode(client.milo().getStaticEncodingContext());
  }
}
