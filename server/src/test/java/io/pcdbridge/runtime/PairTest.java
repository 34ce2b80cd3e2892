package io.pcdbridge.runtime;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.pcdbridge.cli.Main;
import io.pcdbridge.history.postgres.TestDatabase;
import io.pcdbridge.mqtt.BrokerClient;
import io.pcdbridge.mqtt.TestBroker;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.redundancy.PairStatus.Cause;
import io.pcdbridge.runtime.PairRig.Server;
import io.pcdbridge.runtime.pair.HandoverRequests;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.RedundancySupport;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/**
 * Two servers with one database and one broker, as their clients see them. To start a pair takes
 * time, so the tests share one and run in order. Server b refuses clients while it stands by.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PairTest {
  private static final String SETPOINT = "boiler.Setpoint";
  private static final String TOPIC = "pair/Setpoint";
  private static final String STATUS = "pair-status";

  /** It does not lapse on a busy machine. */
  private static final String LONG_LEASE = "redundancy.lease = 5m\n";

  private static PairRig rig;
  private static String outputs;
  private static Server a;
  private static Server b;
  private static UaClient ofA;
  private static BrokerClient broker;
  private static Monitor level;
  private static Monitor active;
  private static List<UaClient.Event> events;

  @BeforeAll
  static void start() throws IOException {
    rig = new PairRig();
    broker = new BrokerClient("pair/#", STATUS);
    outputs =
        """
        history.database { url = "%s", user = postgres }
        mqtt = [{ name = it, broker = "%s", topic = "pair/{tag}", status-topic = %s, interval = 50ms, writes = operator }]
        """
            .formatted(
                new TestDatabase().settings(Path.of(""), "").database().orElseThrow().url(),
                TestBroker.shared().url(),
                STATUS);
    a = rig.start("a", outputs + LONG_LEASE);
    a.awaitActive();
    b = rig.start("b", outputs + LONG_LEASE + "redundancy.standby-clients = refuse");
    b.awaitCause(Cause.PARTNER_HOLDS_LEASE);
    eventually().until(() -> a.bridge().pair().status().partner().isPresent());
    ofA = a.client();
    var id = new ReadValueId(NodeIds.Server_ServiceLevel, AttributeId.Value.uid(), null, null);
    level = ofA.monitor(List.of(id), item -> {}).get(0);
    active = ofA.monitor("@Redundancy.Active");
    events = ofA.events();
  }

  @AfterAll
  static void stop() {
    broker.close();
    rig.close();
  }

  @Test
  @Order(1)
  void clientsSeeWarmRedundancyAndFindBothServers() throws Exception {
    level.awaitLatest(ubyte(255));
    active.awaitLatest(true);
    assertThat(ofA.read(NodeIds.Server_ServerRedundancy_RedundancySupport, AttributeId.Value))
        .isEqualTo(RedundancySupport.Warm.getValue());
    assertThat(ofA.children(NodeIds.Server_ServerRedundancy))
        .containsOnlyKeys("RedundancySupport", "ServerUriArray");
    assertThat(
            ofA.browse(
                NodeIds.Server_ServerRedundancy,
                BrowseDirection.Forward,
                NodeIds.HasTypeDefinition))
        .extracting(type -> type.getBrowseName().name())
        .containsExactly("NonTransparentRedundancyType");
    assertThat(ofA.children(NodeIds.ObjectsFolder)).containsKey("Redundancy");
    assertThat(ofA.children(UaClient.node("@Redundancy"))).containsKeys("Active", "Handover");

    String[] uris =
        (String[]) ofA.read(NodeIds.Server_ServerRedundancy_ServerUriArray, AttributeId.Value);
    assertThat(uris).hasSize(2).doesNotHaveDuplicates();
    assertThat(ofA.read(NodeIds.Server_ServerArray, AttributeId.Value)).isEqualTo(uris);
    assertThat(DiscoveryClient.findServers(b.bridge().endpointUrl()).get())
        .extracting(
            ApplicationDescription::getApplicationUri,
            found -> found.getDiscoveryUrls()[0].replaceFirst("/$", ""))
        .containsExactly(
            tuple(uris[1], b.bridge().endpointUrl()), tuple(uris[0], a.bridge().endpointUrl()));
    assertThat(command("export", a.file())).startsWith("0 ").contains("ns=2;s=@Redundancy.Active");
  }

  @Test
  @Order(2)
  void theStandbyIsHealthyAndRefusesEverything() throws IOException {
    assertThat(Stream.of("healthz", "readyz", "activez").map(path -> b.get(path).statusCode()))
        .containsExactly(200, 200, 503);
    assertThat(a.get("activez").statusCode()).isEqualTo(200);
    int port = URI.create(b.bridge().endpointUrl()).getPort();
    assertThat(command("health", "--port", port)).startsWith("0 up");
    assertThatThrownBy(b::client).hasStackTraceContaining("Bad_ServerHalted");

    assertThat(b.send("PUT", "api/v1/tags/" + SETPOINT, "{\"value\":9}", "admin").body())
        .contains("Not sent", "standby");
    assertThat(b.send("POST", "api/v1/redundancy/handover", "", "admin").statusCode())
        .isEqualTo(409);
    assertThat(b.audit()).containsExactly("write Bad_NoCommunication", "handover Bad_InvalidState");
    assertThat(b.get("metrics").body())
        .contains("pcdbridge_redundancy_active 0", "pcdbridge_redundancy_partner_present 1");
    JsonObject status = b.json("api/status");
    assertThat(status.get("redundancy")).isEqualTo(b.json("api/v1/redundancy"));
    assertThat(status.get("redundancy").toString()).contains("partner-holds-lease");
    assertThat(List.of(status.get("brokers"), status.get("channels")))
        .allMatch(list -> list.toString().contains("\"state\":\"standby\""));
    assertThat(rig.writes).hasValue(0);
  }

  @Test
  @Order(3)
  void noToolAndNoTwinBecomesASecondMaster() {
    assertThat(command("write", a.file(), SETPOINT, 1)).startsWith("2 ").contains("second master");
    assertThat(command("read", a.file(), SETPOINT)).startsWith("2 ").contains("second master");
    assertThatThrownBy(() -> HandoverRequests.open(a.dataDir()))
        .hasMessageContaining("its own `server.data-dir`");
  }

  @Test
  @Order(4)
  void afterAHandoverThePartnerServesPublishesAndRaisesTheAlarms() throws IOException {
    write(ofA, 21);
    eventually().until(() -> history(a).endsWith("21"));
    eventually().until(() -> alarmsOf(a) == 1);
    assertThat(alarmsOf(b)).isZero();
    assertThat(a.send("POST", "api/v1/redundancy/handover", "", "operator").statusCode())
        .isEqualTo(403);

    handOver(ofA);
    level.awaitLatest(ubyte(100));
    active.awaitLatest(false);
    eventually()
        .until(
            () ->
                events.stream()
                    .anyMatch(
                        event ->
                            event.source().equals(UaClient.node("@Redundancy"))
                                && event.message().contains("is on standby")));
    assertThat(ofA.read(SETPOINT)).isEqualTo("Bad_NoCommunication");
    assertThat(ofA.write(SETPOINT, (short) 99)).isEqualTo("Bad_NoCommunication");
    assertThat(ofA.read("@Active.@Alarm.boiler.Supply")).isEqualTo("Bad_NoCommunication");
    assertThat(callOnAlarm("Disable")).isEqualTo("Bad_NoCommunication");
    assertThat(alarmsOf(a)).isZero();
    assertThat(a.audit())
        .containsSubsequence(
            "handover Bad_UserAccessDenied",
            "call Good",
            "write Bad_NoCommunication",
            "disable Bad_NoCommunication");

    b.awaitActive();
    eventually().until(() -> alarmsOf(b) == 1);
    eventually()
        .until(
            () ->
                broker.texts(STATUS).stream().filter(text -> text.contains("online")).count() == 2);
    broker.publish(TOPIC + "/set", "22");
    broker.awaitLatest(TOPIC, "\"value\":22,");
    assertThat(broker.texts(STATUS)).last().asString().contains("online");
    assertThat(broker.texts(TOPIC)).noneMatch(text -> text.contains("Bad"));
    assertThat(rig.writes).hasValue(2);
    eventually().until(() -> history(b).endsWith("22"));
  }

  @Test
  @Order(5)
  void aServerThatRefusesClientsDropsThemAfterTheirAnswers() throws IOException {
    UaClient ofB = b.client();
    handOver(ofB);
    eventually().until(() -> b.json("api/status").getAsJsonArray("clients").isEmpty());
    ofB.milo().disconnectAsync();
    active.awaitLatest(true);
    write(ofA, 23);
    eventually().until(() -> history(a).endsWith("23"));

    assertThat(command("handover", b.file())).startsWith("1 ");
    eventually().until(() -> command("handover", a.file()).startsWith("0 "));
    assertThat(a.audit()).endsWith("handover Good");
    b.awaitActive();
  }

  @Test
  @Order(6)
  void eitherServerGivesTheWholeHistoryWithItsGaps() {
    String recordedByBoth = ".*21 Bad_Shutdown .*22 Bad_Shutdown .*23 Bad_Shutdown";
    eventually().untilAsserted(() -> assertThat(history(b)).matches(recordedByBoth + ".* 23"));
    assertThat(history(a)).matches(recordedByBoth + ".*");
    assertThat(a.get("api/v1/events").body()).contains("SERVER_ACTIVE", "SERVER_STANDBY");
  }

  @Test
  @Order(7)
  void anOrderlyStopHandsOverAndTheMissingPartnerStaysListed() {
    rig.stop(b);
    active.awaitLatest(true);
    eventually()
        .untilAsserted(() -> assertThat(ofA.read("@Redundancy.PartnerPresent")).isEqualTo(false));
    assertThat((String[]) ofA.read(NodeIds.Server_ServerArray, AttributeId.Value)).hasSize(2);
    assertThat(ofA.call("@Redundancy", "Handover")).isEqualTo("Bad_ResourceUnavailable");
    assertThat(command("handover", b.file())).startsWith("1 ").contains("no server");
  }

  @Test
  @Order(8)
  void withoutEtcdAllStopsAndTheAlarmsAreKept() throws IOException {
    assertThat(callOnAlarm("Disable")).isEqualTo("Good");
    ofA.close();
    rig.stop(a);
    broker.awaitLatest(STATUS, "offline");
    a = rig.start("a", outputs + "redundancy.lease = 2s");
    ofA = a.client();
    broker.awaitLatest(STATUS, "online");

    rig.etcd.model().loseLeader();
    broker.awaitLatest(STATUS, "{\"status\":\"offline\"}");
    eventually()
        .until(() -> ofA.read(NodeIds.Server_ServiceLevel, AttributeId.Value).equals(ubyte(1)));
    assertThat(Stream.of("healthz", "readyz").map(path -> a.get(path).statusCode()))
        .containsExactly(200, 503);

    rig.etcd.model().electLeader();
    broker.awaitLatest(STATUS, "online");
    eventually().until(() -> callOnAlarm("Enable").equals("Good"));
    ofA.close();
  }

  /** On a busy machine the partner may be late with its lease, and the first request refused. */
  private static void handOver(UaClient client) {
    eventually().until(() -> client.call("@Redundancy", "Handover").equals("Good"));
  }

  private static String callOnAlarm(String method) {
    var request =
        new CallMethodRequest(
            UaClient.node("@Alarm.boiler.Supply"),
            UaClient.node("@" + method + ".@Alarm.boiler.Supply"),
            new Variant[0]);
    return UaClient.name(
        ofA.milo().callAsync(List.of(request)).join().getResults()[0].getStatusCode());
  }

  private static void write(UaClient client, int value) {
    assertThat(client.write(SETPOINT, (short) value)).isEqualTo("Good");
    broker.awaitLatest(TOPIC, "\"value\":" + value);
  }

  private static int alarmsOf(Server server) {
    return server.json("api/v1/alarms").get("unacknowledged").getAsInt();
  }

  private static String history(Server server) {
    return server.json("api/v1/history/" + SETPOINT).getAsJsonArray("samples").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            sample ->
                sample.get(sample.get("value").isJsonNull() ? "quality" : "value").getAsString())
        .collect(Collectors.joining(" "));
  }

  /** The exit status, and what was printed. */
  private static String command(Object... arguments) {
    var text = new StringWriter();
    var out = new PrintWriter(text);
    int status =
        Main.execute(out, out, Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return status + " " + text;
  }
}
