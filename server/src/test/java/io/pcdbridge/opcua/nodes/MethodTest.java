package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.opcua.UaClient.calling;
import static io.pcdbridge.opcua.UaClient.name;
import static io.pcdbridge.opcua.UaClient.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.access.Role;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveDevice;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class MethodTest {
  private static final String PCD = "boiler._pcd";
  private static final String HALL = "@Channels.hall";
  private static final DateTime TIME = new DateTime(Instant.parse("2031-02-03T04:05:06Z"));

  private static Rig rig;
  private static UaClient admin;

  @BeforeAll
  static void start() {
    rig = Rig.shared(TestPlants.USUAL + TestPlants.HALL);
    admin = rig.connect(Role.ADMIN);
  }

  @Test
  void theClockIsSetAndReadInTheZoneOfTheDevice() {
    assertThat(admin.call(PCD, "SetClock", TIME)).isEqualTo("Good");

    LiveDevice boiler = rig.engine().device("boiler").orElseThrow();
    Tag clock = boiler.config().tags().get("_pcd.Clock");
    var inTokyo = (LocalDateTime) boiler.read(List.of(clock), Duration.ZERO).join().get(0).value();
    assertThat(inTokyo.getHour()).isEqualTo(13);
    assertThat(((DateTime) admin.read(PCD + ".Clock")).getJavaInstant())
        .isBetween(TIME.getJavaInstant(), TIME.getJavaInstant().plusSeconds(600));
  }

  @Test
  void aBroadcastReachesTheStations() {
    assertThat(admin.call(HALL, "BroadcastWrite", "R 500", new Integer[] {7, 8})).isEqualTo("Good");
    eventually()
        .untilAsserted(() -> assertThat(rig.get("lamps", "R 500", 2)).containsExactly(7, 8));
  }

  @Test
  void aClientMayNameTheMethodOfTheType() throws UaException {
    NodeId channelType = admin.children(NodeIds.BaseObjectType).get("ChannelType");
    NodeId declared = admin.children(channelType).get("BroadcastSetClock");
    assertThat(status(node(HALL), declared)).isEqualTo("Good");
    assertThat(status(node("@Channels.meters"), declared)).isEqualTo("Bad_MethodInvalid");
    assertThat(status(channelType, declared)).isEqualTo("Bad_MethodInvalid");
  }

  @Test
  void aWrongCallIsRefused() throws UaException {
    assertThat(admin.call(PCD, "SetClock")).isEqualTo("Bad_ArgumentsMissing");
    assertThat(admin.call(PCD, "SetClock", TIME, TIME)).isEqualTo("Bad_TooManyArguments");
    assertThat(admin.call(PCD, "SetClock", DateTime.MAX_DATE_TIME)).isEqualTo("Bad_OutOfRange");
    assertThat(admin.call(PCD, "Clock")).isEqualTo("Bad_MethodInvalid");
    assertThat(admin.call("nobody._pcd", "SetClock", TIME)).isEqualTo("Bad_NodeIdUnknown");
    assertThat(admin.call(HALL, "BroadcastWrite", "I 0", new Integer[] {1}))
        .isEqualTo("Bad_OutOfRange");
    assertThat(status(node("meter"), node(PCD + ".SetClock"))).isEqualTo("Bad_MethodInvalid");

    CallMethodResult result =
        admin.milo().call(List.of(calling(HALL, "BroadcastWrite", "R 1", 5))).getResults()[0];
    assertThat(name(result.getStatusCode())).isEqualTo("Bad_InvalidArgument");
    assertThat(Stream.of(result.getInputArgumentResults()).map(UaClient::name))
        .containsExactly("Good", "Bad_TypeMismatch");
  }

  @Test
  void aRefusalSaysWhyToTheClientAndInTheLog() throws UaException {
    CallMethodRequest[] calls = {calling(PCD, "TriggerXob", ushort(17))};
    try (var log = new RefusalLog()) {
      var response =
          (CallResponse) admin.milo().sendRequest(new CallRequest(admin.header(0x80, 0), calls));
      assertThat(name(response.getResults()[0].getStatusCode())).isEqualTo("Bad_NotSupported");
      assertThat(response.getDiagnosticInfos()[0].additionalInfo())
          .contains("inferred-telegrams = true");
      assertThat(log.has("inferred-telegrams = true")).isTrue();
    }
  }

  private static String status(NodeId object, NodeId method) throws UaException {
    var request = new CallMethodRequest(object, method, new Variant[] {new Variant(TIME)});
    return name(admin.milo().call(List.of(request)).getResults()[0].getStatusCode());
  }
}
