package io.pcdbridge.mqtt;

import static io.pcdbridge.mqtt.JsonPublishingTest.entry;
import static io.pcdbridge.mqtt.JsonPublishingTest.plant;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.host.BrokerStatus.State;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Passwords, TLS, and the words for what goes wrong, with a foreign broker. */
class BrokerLoginTest {
  private final MqttRig rig = new MqttRig(plant("{ name = A, address = holding 1 }"));
  private final TestBroker broker = TestBroker.shared();
  private final String tls = "broker = \"ssl://127.0.0.1:" + broker.tlsPort() + "\", ";
  private final String ca = "ca-file = " + broker.file("ca.pem");
  private final String strict =
      "broker = \"ssl://127.0.0.1:" + broker.clientCertificatePort() + "\", " + ca;

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void eachKindOfLoginWorks() {
    String login = "broker = BROKER, user = u, password = \"" + TestBroker.PASSWORD + "\"";
    List<String> entries =
        List.of(
            login,
            login + ", version = 3.1.1",
            tls + ca,
            strict
                + ", certificate = %s, private-key = %s"
                    .formatted(broker.file("client.pem"), broker.file("client.key")),
            strict
                + ", certificate = %s, private-key-password = %s"
                    .formatted(broker.file("client.p12"), TestCertificates.PASSWORD));
    BrokerClient client = rig.client("ROOT/#");
    apply(entries);
    for (int i = 0; i < entries.size(); i++) {
      client.awaitLatest(rig.root() + "/" + i + "/A", "Good");
    }
  }

  @Test
  void eachFaultNamesItsCauseAndNoSecret() {
    Map<String, String> causes = new LinkedHashMap<>();
    causes.put("broker = BROKER, user = u, password = hunter2", "the user u or its password");
    causes.put("broker = BROKER, user = u, password = hunter2, version = 3.1.1", "its password");
    causes.put(tls + "ca-file = " + broker.file("other.pem"), "unknown authority");
    causes.put(tls.replace("127.0.0.1", "localhost") + ca, "not for the host name localhost");
    causes.put(strict, "certificate");
    causes.put("broker = \"ssl://127.0.0.1:" + broker.port() + "\"", "TLS");
    causes.put("broker = \"tcp://127.0.0.1:" + broker.tlsPort() + "\"", "ssl://");
    causes.put("broker = BROKER, status-topic = denied/status", "refuses the login");
    apply(List.copyOf(causes.keySet()));
    int i = 0;
    for (String cause : causes.values()) {
      var status = rig.await("b" + i++, now -> now.lastError().contains(cause));
      assertThat(status.state()).isEqualTo(State.OFFLINE);
      assertThat(status.toString()).doesNotContain("hunter2");
    }
  }

  @Test
  void aRefusedMessageIsCountedAndNamed() {
    rig.apply(
        "{ name = it, broker = BROKER, client-id = ROOT, topic = \"denied/{tag}\", status-topic = ROOT }");
    rig.await("it", now -> now.refused() > 0 && now.lastError().contains("not authorized"));
  }

  @Test
  void anotherClientWithOurIdIsNamed() {
    rig.apply(entry("BROKER", ""));
    rig.await("it", now -> now.state() == State.ONLINE);
    BrokerClient.connectOnce(rig.root());
    rig.await(
        "it", now -> now.lastError().contains("another client has connected with our `client-id`"));
  }

  private void apply(List<String> entries) {
    var text = new StringJoiner("\n");
    for (int i = 0; i < entries.size(); i++) {
      text.add(
          "{ name = b%d, client-id = ROOT-%1$d, topic = \"ROOT/%1$d/{tag}\", buffer = none, %s }"
              .formatted(i, entries.get(i)));
    }
    rig.apply(text.toString());
  }
}
