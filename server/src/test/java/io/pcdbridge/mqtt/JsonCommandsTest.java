package io.pcdbridge.mqtt;

import static io.pcdbridge.mqtt.JsonPublishingTest.entry;
import static io.pcdbridge.mqtt.JsonPublishingTest.plant;
import static io.pcdbridge.opcua.Monitor.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.host.BrokerStatus.State;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** From a sender, through a foreign broker, to a simulated device. */
class JsonCommandsTest {
  private static final String PATIENT = "command-timeout = 60s";
  private static final String PLANT =
      plant(
          "{ name = Set, address = holding 1, access = rw, max = 100 }",
          "{ name = Deep.Er.Key, address = holding 2, access = w }",
          "{ name = Fixed, address = holding 3, access = r }",
          "{ name = Hidden, address = holding 4, access = rw }");

  private final MqttRig rig = new MqttRig(PLANT);
  private final BrokerClient client = rig.client("ROOT/#");
  private final List<Integer> written = new CopyOnWriteArrayList<>();

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void commandsAreCarriedOutOnceInOrderAndAudited() throws IOException {
    start("BROKER", PATIENT);
    assertThat(ask("Set", "{\"value\":22,\"id\":\"a\"}"))
        .isEqualTo("{\"id\":\"a\",\"status\":\"Good\"}");
    assertThat(ask("Deep/Er/Key", "23")).isEqualTo("{\"status\":\"Good\"}");
    assertThat(ask("Set", "{\"value\":22,\"id\":\"a\"}")).contains("Good", "\"repeated\":true");
    assertThat(written).containsExactly(22, 23);

    written.clear();
    List<Integer> values = IntStream.range(0, 20).boxed().toList();
    values.forEach(
        value -> client.publish(command("Set"), "{\"id\":\"same\",\"value\":" + value + "}"));
    eventually().untilAsserted(() -> assertThat(written).isEqualTo(values));
    assertThat(Files.readAllLines(rig.plant().access().auditLog().settings().file()))
        .anySatisfy(
            line ->
                assertThat(line)
                    .contains("mqtt:it", TestBroker.shared().url(), "d.Deep.Er.Key", "23", "Good"));
  }

  @Test
  void whatIsRefusedIsNotSentAndSaysWhy() {
    start("BROKER", PATIENT);
    assertThat(ask("Set", "101")).contains("Bad_OutOfRange", "not sent");
    assertThat(ask("Set", "1.5")).contains("Bad_TypeMismatch", "not sent");
    assertThat(ask("Set", "{\"value\":1")).contains("Bad_DecodingError", "not sent");
    assertThat(ask("Set", "{\"value\":1,\"expires\":\"2001-01-01T00:00:00Z\"}"))
        .contains("Bad_RequestTimeout");
    assertThat(ask("Fixed", "1")).contains("Bad_NotWritable", "not sent");
    assertThat(ask("Hidden", "1")).contains("Bad_NodeIdUnknown", "not sent");
    assertThat(ask("Deep.Er.Key", "1")).contains("Bad_NodeIdUnknown");
    rig.plant().applyServer("read-only = true");
    assertThat(ask("Set", "1")).contains("Bad_UserAccessDenied", "read-only");
    rig.plant().applyServer("");
    assertThat(written).isEmpty();
    rig.await("it", status -> status.commands() == 8 && status.failedCommands() == 8);
  }

  @Test
  void aWriteWithoutAnAnswerHasAnUnknownOutcome() {
    start("BROKER", PATIENT);
    rig.plant().simulated("d").setRule((span, write) -> write ? Verdict.FAIL : Verdict.ACCEPT);
    assertThat(ask("Deep/Er/Key", "1")).contains("Bad_Timeout", "\"outcome\":\"unknown\"");
  }

  @Test
  void aRetainedCommandIsNeverCarriedOut() {
    client.publish(command("Set"), "1".getBytes(UTF_8), true);
    start("BROKER", PATIENT);
    client.awaitLatest(command("Set") + "/result", "retained");
    client.publish(command("Deep/Er/Key"), "2".getBytes(UTF_8), true);
    client.awaitLatest(command("Deep/Er/Key") + "/result", "retained");
    assertThat(written).isEmpty();
  }

  @Test
  void aCommandFromWhileWeWereAwayIsNeverCarriedOut() {
    BrokerRelay relay = rig.relay();
    start('"' + relay.url() + '"', PATIENT + ", version = 3.1.1");
    relay.cut();
    rig.await("it", status -> status.state() == State.OFFLINE);
    client.awaitLatest(rig.root() + "/_status/it", "offline");
    client.publish(command("Set"), "1");
    relay.mend();
    client.awaitLatest(rig.root() + "/_status/it", "online");
    assertThat(ask("Set", "2")).contains("Good");
    assertThat(written).containsExactly(2);
  }

  @Test
  void aCommandThatSatInAStalledConnectionIsNeverCarriedOut() {
    BrokerRelay relay = rig.relay();
    start('"' + relay.url() + '"', "command-timeout = 1s");
    relay.stall();
    long stalledAt = System.nanoTime();
    client.publish(command("Set"), "1");
    eventually().until(() -> System.nanoTime() - stalledAt > 1_000_000_000);
    relay.mend();
    assertThat(client.awaitLatest(command("Set") + "/result", "status"))
        .contains("Bad_RequestTimeout", "not sent");
    assertThat(written).isEmpty();
    eventually().until(() -> ask("Set", "2").contains("Good"));
  }

  @Test
  void commandsAreOffUnlessAskedFor() {
    rig.apply(entry("BROKER", ""));
    client.awaitLatest(rig.root() + "/_status/it", "online");
    client.publish(command("Set"), "1");
    rig.plant().set("d", "holding 3", 9);
    client.awaitLatest(rig.root() + "/d/Fixed", ":9,");
    start("BROKER", PATIENT);
    assertThat(ask("Set", "2")).contains("Good");
    assertThat(written).containsExactly(2);
  }

  private void start(String broker, String keys) {
    rig.apply(entry(broker, "writes = operator, exclude = d.Hidden\n" + keys));
    rig.await("it", status -> status.state() == State.ONLINE);
    client.awaitLatest(rig.root() + "/_status/it", "online");
  }

  @BeforeEach
  void observeWrites() {
    rig.plant()
        .simulated("d")
        .observe(
            (span, cells, write) -> {
              if (write) {
                written.add(cells[0]);
              }
            });
  }

  private String ask(String tag, String payload) {
    String result = command(tag) + "/result";
    int before = client.texts(result).size();
    client.publish(command(tag), payload);
    return eventually().until(() -> client.texts(result), all -> all.size() > before).get(before);
  }

  private String command(String tag) {
    return rig.root() + "/d/" + tag + "/set";
  }
}
