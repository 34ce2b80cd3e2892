package io.pcdbridge.mqtt;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.host.BrokerStatus.State;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** From a simulated device, through a foreign broker, to a subscriber. */
class JsonPublishingTest {
  private static final String A = "{ name = Hall.A, address = holding 1, scale = 0.1 }";
  private static final String B = "{ name = \"B/+#\", address = holding 2 }";
  private static final String KEY = "{ name = Key, address = holding 900, access = w }";
  private static final String B_TOPIC = "B%2F%2B%23";

  private final MqttRig rig = new MqttRig(plant(A, B, KEY));
  private final BrokerClient client = rig.client("ROOT/#");
  private final String status = rig.root() + "/_status/it";

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void valuesAreRetainedAndComeBeforeOnlineAndAStopSaysOffline() {
    rig.plant().set("d", "holding 1", 215, 7);
    rig.apply(entry("BROKER", ""));
    client.awaitLatest(status, "online");

    assertThat(client.awaitLatest(topic("Hall/A"), "Good"))
        .matches(
            "\\{\"value\":21.5,\"quality\":\"Good\",\"time\":\"20[-\\d]{8}T[:\\d]{8}\\.\\d{3}Z\"}");
    client.awaitLatest(topic(B_TOPIC), "\"value\":7,");
    assertThat(client.messages())
        .allMatch(IncomingMessage::retained)
        .extracting(IncomingMessage::topic)
        .doesNotContain(topic("Key"));
    assertThat(rig.plant().engine().device("d").orElseThrow().status().watchedTags()).isEqualTo(2);

    rig.stop();
    assertThat(rig.client("ROOT/_status/#").awaitLatest(status, "offline")).contains("time");
  }

  @Test
  void aDeadbandHoldsBackSmallStepsButNoChangeOfQuality() {
    rig.plant().set("d", "holding 1", 200, 0);
    rig.apply(entry("BROKER", "deadband = 0.5, version = 3.1.1, qos = 0, retain = false"));
    client.awaitLatest(topic("Hall/A"), "20.0");
    // B is read in the same telegram, and shows that the step was seen.
    rig.plant().set("d", "holding 1", 205, 1);
    client.awaitLatest(topic(B_TOPIC), "\"value\":1,");
    rig.plant().set("d", "holding 1", 206);
    client.awaitLatest(topic("Hall/A"), "20.6");
    rig.plant().simulated("d").setRule((span, write) -> Verdict.FAIL);
    client.awaitLatest(topic("Hall/A"), "\"value\":null,\"quality\":\"Bad_DeviceFailure\"");

    assertThat(client.texts(topic("Hall/A"))).noneMatch(text -> text.contains("20.5"));
    assertThat(client.await(each -> each.topic().equals(topic("Hall/A"))).retained()).isFalse();
  }

  @Test
  void aBatchHasTheChangesOfADevice() {
    rig.plant().set("d", "holding 1", 10, 2);
    rig.apply(entry("BROKER", "batch = true"));
    var batch =
        JsonParser.parseString(client.awaitLatest(rig.root() + "/d", "Good")).getAsJsonObject();
    assertThat(batch.get("device").getAsString()).isEqualTo("d");
    assertThat(batch.getAsJsonArray("values").asList())
        .extracting(item -> item.getAsJsonObject().get("tag").getAsString())
        .containsExactly("Hall.A", "B/+#");

    rig.plant().set("d", "holding 2", 3);
    assertThat(client.awaitLatest(rig.root() + "/d", "\"value\":3,")).doesNotContain("Hall.A");
    assertThat(client.await(each -> each.topic().endsWith("/d")).retained()).isFalse();
  }

  @Test
  void theWillSaysOfflineAndAnOutageEndsWithThePresentValue() {
    BrokerRelay relay = rig.relay();
    rig.apply(entry('"' + relay.url() + '"', ""));
    client.awaitLatest(status, "online");
    relay.cut();
    client.awaitLatest(status, "{\"status\":\"offline\"}");
    long backlog = rig.await("it", now -> now.state() == State.OFFLINE).backlog();
    rig.plant().set("d", "holding 2", 5);
    rig.await("it", now -> now.backlog() > backlog);
    relay.mend();

    client.awaitLatest(status, "online");
    assertThat(
            client.await(each -> BrokerClient.text(each).matches(".*:5,.*historical.*")).retained())
        .isFalse();
    assertThat(rig.client("ROOT/d/#").awaitLatest(topic(B_TOPIC), "\"value\":5,"))
        .doesNotContain("historical");
  }

  @Test
  void aReloadFollowsTheTagsAndLeavesOtherBrokersAlone() {
    String other =
        ", { name = other, broker = BROKER, topic = \"ROOT/%s/{tag}\", client-id = ROOT-2, buffer = none }";
    rig.apply(entry("BROKER", "") + other.formatted("before"));
    client.awaitLatest(status, "online");
    client.awaitLatest(rig.root() + "/before/Hall/A", "Good");

    rig.reload(
        plant(B, "{ name = C, address = holding 3 }"),
        entry("BROKER", "") + other.formatted("after"));
    client.awaitLatest(topic("C"), "Good");
    client.awaitLatest(rig.root() + "/after/C", "Good");
    awaitCleared(topic("Hall/A"));
    awaitCleared(rig.root() + "/before/" + B_TOPIC);
    assertThat(client.texts(topic("Hall/A")))
        .anyMatch(text -> text.contains("Bad_ConfigurationError"));
    assertThat(client.texts(status)).hasSize(1);
    assertThat(rig.status("it").connections()).isOne();
  }

  @Test
  void aTagThatGoesBetweenTwoRunsLosesItsRetainedValue() {
    rig.apply(entry("BROKER", ""));
    client.awaitLatest(topic("Hall/A"), "Good");
    rig.stop();
    rig.apply(entry("BROKER", "exclude = \"*.hall.*\""));
    awaitCleared(topic("Hall/A"));
    assertThat(client.texts(topic(B_TOPIC))).doesNotContain("");
  }

  @Test
  void aChangeOfStatePassesAnyDeadband() {
    rig.reload(
        plant("{ name = Mode, address = holding 1, states { 0 = Off, 1 = Auto } }"),
        entry("BROKER", "deadband = 5"));
    client.awaitLatest(topic("Mode"), "\"value\":0,");
    rig.plant().set("d", "holding 1", 1);
    client.awaitLatest(topic("Mode"), "\"value\":1,");
  }

  private void awaitCleared(String topic) {
    eventually().untilAsserted(() -> assertThat(client.texts(topic)).endsWith(""));
  }

  private String topic(String tag) {
    return rig.root() + "/d/" + tag;
  }

  static String entry(String broker, String keys) {
    return "{ name = it, broker = %s, client-id = ROOT, topic = \"ROOT/{device}/{tag}\", interval = 20ms\n %s }"
        .formatted(broker, keys);
  }

  static String plant(String... tags) {
    return """
        channels = [{ name = line, protocol = modbus, link = "tcp://simulator", timeout = 30s
          devices = [{ name = d, station = 1, tags = [%s] }] }]
        """
        .formatted(String.join(",", List.of(tags)));
  }
}
