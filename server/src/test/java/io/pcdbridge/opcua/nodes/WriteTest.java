package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.UaClient.node;
import static io.pcdbridge.opcua.UaClient.writing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class WriteTest {
  private static final List<String> WRITTEN = new CopyOnWriteArrayList<>();

  private static Rig rig;
  private static UaClient client;

  @BeforeAll
  static void start() {
    rig = Rig.shared(TestPlants.USUAL);
    client = rig.connect();
    for (String device : List.of("boiler", "meter")) {
      rig.simulated(device)
          .observe(
              (span, cells, write) -> {
                if (write) {
                  WRITTEN.add(span + " = " + Arrays.toString(cells));
                }
              });
    }
  }

  @BeforeEach
  void forget() {
    WRITTEN.clear();
  }

  static Stream<Arguments> values() {
    return Stream.of(
        Arguments.of("boiler.Pump", true, "F 12 = [1]"),
        Arguments.of("boiler.Heating.Setpoint", 21.5, "R 101 = [215]"),
        Arguments.of("boiler.Curve", new Integer[] {1, -2, 3, 4}, "R 110..113 = [1, -2, 3, 4]"),
        Arguments.of("meter.Word", ushort(65535), "holding 0 = [65535]"),
        Arguments.of(
            "meter.Words", new UShort[] {ushort(1), ushort(40000)}, "holding 2..3 = [1, 40000]"),
        Arguments.of("meter.Dword", uint(0xFFFF0001L), "holding 4..5 = [65535, 1]"),
        Arguments.of("meter.Qword", ULong.MAX, "holding 6..9 = [65535, 65535, 65535, 65535]"),
        Arguments.of("meter.Real", 12.5f, "holding 10..11 = [16712, 0]"),
        Arguments.of("meter@holding20:int16", (short) -1, "holding 20 = [65535]"));
  }

  @ParameterizedTest
  @MethodSource("values")
  void aValueReachesItsCellsAndReadsBack(String id, Object value, String telegram) {
    assertThat(client.write(id, value)).isEqualTo("Good");
    assertThat(WRITTEN).containsExactly(telegram);
    assertThat(client.read(id)).isEqualTo(value);
  }

  @Test
  void aRangeWritesOnlyItsElements() {
    assertThat(client.write(writing("boiler.Curve", "1:2", new Integer[] {8, 9})))
        .containsExactly("Good");
    assertThat(WRITTEN).containsExactly("R 111..112 = [8, 9]");
  }

  static Stream<Arguments> refusals() {
    var one = new Variant(1);
    return Stream.of(
        Arguments.of(writing("boiler.None", 1), "Bad_NodeIdUnknown"),
        Arguments.of(writing("boiler.Heating.Supply", 1), "Bad_NotWritable"),
        Arguments.of(writing("boiler@R1", 1), "Bad_NotWritable"),
        Arguments.of(writing("meter@input1", ushort(1)), "Bad_NotWritable"),
        Arguments.of(writing("boiler._status.Online", true), "Bad_NotWritable"),
        Arguments.of(writing("boiler._pcd.Display", 1), "Bad_NotWritable"),
        Arguments.of(writing("boiler.Heating", 1), "Bad_AttributeIdInvalid"),
        Arguments.of(writing("boiler.Level", 1.0), "Bad_TypeMismatch"),
        Arguments.of(writing("boiler.Level", "1"), "Bad_TypeMismatch"),
        Arguments.of(writing("boiler.Level", null), "Bad_TypeMismatch"),
        Arguments.of(writing("meter.Word", 1), "Bad_TypeMismatch"),
        Arguments.of(writing("boiler.Level", new Integer[] {1}), "Bad_TypeMismatch"),
        Arguments.of(writing("boiler.Curve", 1), "Bad_TypeMismatch"),
        Arguments.of(writing("boiler.Curve", new Integer[] {1, 2, 3}), "Bad_TypeMismatch"),
        Arguments.of(writing("boiler.Curve", new Integer[] {1, 2, 3, 4, 5}), "Bad_TypeMismatch"),
        Arguments.of(
            writing("boiler.Curve", new Matrix(new Integer[][] {{1, 2}, {3, 4}})),
            "Bad_TypeMismatch"),
        Arguments.of(writing("boiler.Heating.Setpoint", 80.5), "Bad_OutOfRange"),
        Arguments.of(writing("boiler.Heating.Setpoint", Double.NaN), "Bad_OutOfRange"),
        Arguments.of(writing("boiler.Curve", "3:4", new Integer[] {1, 2}), "Bad_IndexRangeNoData"),
        Arguments.of(
            writing("boiler.Curve", "0:1", new Integer[] {1}), "Bad_IndexRangeDataMismatch"),
        Arguments.of(writing("boiler.Curve", "-1", new Integer[] {1}), "Bad_IndexRangeInvalid"),
        Arguments.of(writing("boiler.Level", "0", 1), "Bad_IndexRangeNoData"),
        Arguments.of(writing("boiler.Label", "0", "a"), "Bad_WriteNotSupported"),
        Arguments.of(
            level(AttributeId.Value, new DataValue(one, StatusCode.BAD, null)),
            "Bad_WriteNotSupported"),
        Arguments.of(
            level(AttributeId.Value, new DataValue(one, StatusCode.GOOD, DateTime.now())),
            "Bad_WriteNotSupported"),
        Arguments.of(level(AttributeId.ValueRank, DataValue.valueOnly(one)), "Bad_NotWritable"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void aRefusedWriteReachesNoDevice(WriteValue write, String status) {
    assertThat(client.write(write)).containsExactly(status);
    assertThat(WRITTEN).isEmpty();
  }

  @Test
  void oneRequestKeepsItsOrderAndAdjacentWritesShareATelegram() {
    List<String> results =
        client.write(
            writing("boiler.Pump", true),
            writing("boiler.Heating.Setpoint", 30.0),
            writing("boiler.Level", 5),
            writing("boiler.Heating.Supply", 1),
            writing("boiler.Pump", false),
            writing("boiler.Pump", true));
    assertThat(results).containsExactly("Good", "Good", "Good", "Bad_NotWritable", "Good", "Good");
    assertThat(WRITTEN)
        .containsExactly("F 12 = [1]", "R 101..102 = [300, 5]", "F 12 = [0]", "F 12 = [1]");
  }

  @Test
  void theCauseOfARefusalIsSentOnlyIfAskedFor() throws UaException {
    WriteValue[] writes = {
      writing("boiler.Level", 1), writing("boiler.Heating.Supply", 1), writing("boiler.Level", 201)
    };
    assertThat(client.milo().write(List.of(writes)).getDiagnosticInfos()).isNullOrEmpty();

    var response =
        (WriteResponse) client.milo().sendRequest(new WriteRequest(client.header(0x40, 0), writes));
    DiagnosticInfo[] infos = response.getDiagnosticInfos();
    String[] texts = response.getResponseHeader().getStringTable();
    assertThat(infos[0]).isIn(null, DiagnosticInfo.NULL_VALUE);
    assertThat(texts[infos[1].localizedText()]).contains("access = rw");
    assertThat(texts[infos[2].localizedText()]).contains("200");
  }

  private static WriteValue level(AttributeId attribute, DataValue value) {
    return new WriteValue(node("boiler.Level"), attribute.uid(), null, value);
  }
}
