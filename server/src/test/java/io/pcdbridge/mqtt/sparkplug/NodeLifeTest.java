package io.pcdbridge.mqtt.sparkplug;

import static io.pcdbridge.mqtt.sparkplug.EdgeNodeRig.DEVICES;
import static io.pcdbridge.mqtt.sparkplug.EdgeNodeRig.KEYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.mqtt.sparkplug.RecordedConnection.Sent;
import io.pcdbridge.settings.MqttSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeLifeTest {
  private static final List<String> BIRTHS = List.of("NBIRTH", "DBIRTH boiler", "DBIRTH hall%2F2");
  private static final MqttSettings.Sparkplug WITH_HOST =
      new MqttSettings.Sparkplug("site", "gateway", Optional.of("scada"), true, true);

  @TempDir Path directory;

  @Test
  void birthsWaitUntilTheCommandsAreSubscribed() {
    EdgeNodeRig node = node(KEYS);
    node.open();
    assertThat(node.connection.filters)
        .containsExactly("spBv1.0/site/NCMD/gateway", "spBv1.0/site/DCMD/gateway/+");
    assertThat(node.connection.sent).isEmpty();
    assertThat(node.format.isReady()).isFalse();

    node.connection.subscription.complete(null);
    assertThat(node.connection.newTitles()).isEqualTo(BIRTHS);
    assertThat(node.format.isReady()).isTrue();
  }

  @Test
  void aRefusedSubscriptionEndsTheConnection() {
    EdgeNodeRig node = node(KEYS);
    node.open();
    node.connection.subscription.completeExceptionally(new IOException("not authorized"));
    assertThat(node.connection.newTitles()).containsExactly("NDEATH");
    assertThat(node.connection.closedFor).endsWith("not authorized");
  }

  @Test
  void bdSeqGoesOnAfterARestartAndWraps() throws IOException {
    assertThat(node(KEYS).connect()).isZero();
    assertThat(node(KEYS).connect()).isOne();

    Files.writeString(directory.resolve("bdseq"), "254\n");
    EdgeNodeRig node = node(KEYS);
    assertThat(node.connect()).isEqualTo(255);
    assertThat(node.connection.sent.get(0).payload().getMetrics(0).getLongValue()).isEqualTo(255);
    node.format.disconnected();
    assertThat(node.connect()).isZero();
  }

  @Test
  void aDamagedOrUnwritableFileDoesNotStopTheNode() throws IOException {
    Path file = Files.writeString(directory.resolve("bdseq"), "999");
    assertThat(node(KEYS).connect()).isZero();

    var withoutDisk = new EdgeNodeRig(file.resolve("below"), KEYS, DEVICES);
    assertThat(List.of(withoutDisk.open(), withoutDisk.open())).containsExactly(0L, 1L);
  }

  @Test
  void aFloodOfRequestsGivesOneRebirthAtOnceAndOneAfterAPause() {
    EdgeNodeRig node = born();
    for (int i = 0; i < 1000; i++) {
      node.askForRebirth(true, false);
    }
    assertThat(node.connection.newTitles()).isEqualTo(BIRTHS);

    node.live(node.good("boiler.Pump", true));
    node.pass(NodeSession.REBIRTH_PAUSE.minusMillis(1));
    assertThat(node.connection.newTitles()).containsExactly("DDATA boiler");
    node.pass(Duration.ofMillis(1));
    assertThat(node.connection.newTitles()).isEqualTo(BIRTHS);
    node.pass(Duration.ofMinutes(1));
    assertThat(node.connection.news()).isEmpty();
  }

  @Test
  void birthsDoNotPileUpBeforeAStalledBroker() {
    EdgeNodeRig node = born();
    node.connection.confirmation = new CompletableFuture<>();
    node.askForRebirth(true, false);
    node.askForRebirth(true, false);
    node.pass(Duration.ofMinutes(1));
    assertThat(node.connection.newTitles()).isEqualTo(BIRTHS);

    node.connection.confirmation.complete(null);
    node.pass(Duration.ZERO);
    assertThat(node.connection.newTitles()).isEqualTo(BIRTHS);
  }

  @Test
  void aRequestThatIsFalseOrRetainedIsIgnored() {
    EdgeNodeRig node = born();
    node.askForRebirth(false, false);
    node.askForRebirth(true, true);
    node.pass(Duration.ofMinutes(1));
    assertThat(node.connection.news()).isEmpty();
  }

  @Test
  void theNodeLivesOnlyWhileItsPrimaryHostIsOnline() {
    EdgeNodeRig node = node(WITH_HOST);
    node.connect();
    node.askForRebirth(true, false);
    node.state("{\"online\":false,\"timestamp\":10}");
    assertThat(node.connection.news()).isEmpty();
    assertThat(node.format.waitsFor()).isEqualTo("the primary host `scada` is offline");

    node.state("{\"online\":true,\"timestamp\":20}");
    node.state("{\"online\":false,\"timestamp\":19}");
    assertThat(node.connection.newTitles()).isEqualTo(BIRTHS);
    assertThat(node.format.waitsFor()).isEmpty();

    node.state("{\"online\":false,\"timestamp\":20}");
    assertThat(node.connection.newTitles()).containsExactly("NDEATH");
    assertThat(node.connection.closedFor).endsWith("is offline");
    assertThat(node.format.isReady()).isFalse();

    node.connect();
    node.state("{\"online\":true,\"timestamp\":19}");
    assertThat(node.connection.news()).isEmpty();
    assertThat(node.format.waitsFor()).contains("older than its last one");
  }

  @Test
  void aHostCountsAsOnlineOnlyOnTheConnectionThatSaidSo() {
    EdgeNodeRig node = node(WITH_HOST);
    node.open();
    node.state("{\"online\":true,\"timestamp\":20}");
    assertThat(node.connection.news()).isEmpty();
    node.connection.subscription.complete(null);
    assertThat(node.connection.newTitles()).isEqualTo(BIRTHS);

    node.format.disconnected();
    node.connect();
    assertThat(node.connection.news()).isEmpty();
  }

  @Test
  void aStateThatIsNotUnderstoodIsNamed() {
    EdgeNodeRig node = node(WITH_HOST);
    node.connect();
    for (String state :
        List.of("ONLINE", "", "{", "{\"online\":true}", "{\"online\":\"true\",\"timestamp\":1}")) {
      node.state(state);
      assertThat(node.format.waitsFor()).as(state).contains("not Sparkplug 3.0's JSON");
    }
    assertThat(node.connection.news()).isEmpty();
  }

  @Test
  void aReloadEndsRemovedDevicesAndGivesNewBirths() {
    EdgeNodeRig node = born();
    node.reload(DEVICES.replace("hall/2", "roof"));
    List<Sent> news = node.connection.news();
    assertThat(news)
        .extracting(Sent::title)
        .containsExactly("DDEATH hall%2F2", "NBIRTH", "DBIRTH boiler", "DBIRTH roof");
    assertThat(news).extracting(sent -> sent.payload().getSeq()).containsExactly(3L, 0L, 1L, 2L);
  }

  private EdgeNodeRig node(MqttSettings.Sparkplug keys) {
    return new EdgeNodeRig(directory, keys, DEVICES);
  }

  private EdgeNodeRig born() {
    EdgeNodeRig node = node(KEYS);
    node.connect();
    node.connection.news();
    return node;
  }
}
