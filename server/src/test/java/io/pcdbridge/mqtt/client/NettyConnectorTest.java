package io.pcdbridge.mqtt.client;

import static io.pcdbridge.opcua.Monitor.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.BrokerConnector;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.settings.MqttEndpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The client against a broker that the test plays byte by byte. */
class NettyConnectorTest implements BrokerConnector.Listener {
  private static final String ACCEPTED = "2003000000";

  private final ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final BrokerThread thread = new BrokerThread("test");
  private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
  private final NettyConnector connector =
      new NettyConnector(
          new MqttEndpoint(
              "127.0.0.1",
              port.getLocalPort(),
              Optional.empty(),
              MqttEndpoint.Version.AUTO,
              "id",
              Duration.ofHours(1),
              "",
              ""),
          Duration.ofHours(1),
          thread);
  private Socket socket;

  NettyConnectorTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    thread.close();
    port.close();
    if (socket != null) {
      socket.close();
    }
  }

  @Test
  void anOldBrokerGetsTheOldVersionWithACleanSession() throws Exception {
    assertThat(attempt()).contains("4d51545405");
    send("20020001");
    assertThat(next()).asString().contains("does not know MQTT 5");
    assertThat(attempt()).contains("4d515454" + "04" + "06");
    send("20020000");
    assertThat(((BrokerConnection) next()).isMqtt5()).isFalse();
  }

  @Test
  void aBrokerThatMerelyClosesKeepsTheNewVersion() throws Exception {
    attempt();
    socket.close();
    assertThat(next()).asString().contains("without answering the login");
    assertThat(attempt()).contains("4d51545405");
    socket.getOutputStream().write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(UTF_8));
    assertThat(next()).asString().contains("no MQTT broker");
  }

  @Test
  void theBrokersLimitsAreKeptAndItsRefusalsNamed() throws Exception {
    // At most one message in flight, of at most 40 bytes.
    BrokerConnection connection = logIn("200b000008" + "210001" + "2700000028");
    var confirmed =
        onThread(
            () -> {
              connection.publish(new OutgoingMessage("big", new byte[40], 1, false));
              connection.publish(message("a", 1));
              connection.publish(message("b", 1));
              return connection.confirm();
            });
    assertThat(next()).asString().contains("big has 43 bytes");
    assertThat(read()).isEqualTo("32" + "000161" + "0001" + "00");
    onThread(connection::hasRoom);
    assertThat(socket.getInputStream().available()).isZero();
    send("4003000187");
    assertThat(next()).asString().contains("a message to a: not authorized");
    assertThat(read()).contains("000162");
    assertThat(confirmed).isNotDone();
    send("40020002");
    confirmed.get(60, TimeUnit.SECONDS);
  }

  @Test
  void aPingConfirmsQos0AndDatesWhatComesAfterItsAnswer() throws Exception {
    BrokerConnection connection = logIn(ACCEPTED);
    long beforePing = System.nanoTime();
    var confirmed =
        onThread(
            () -> {
              connection.publish(message("a", 0));
              return connection.confirm();
            });
    assertThat(read()).startsWith("30");
    assertThat(read()).isEqualTo("c0");
    long afterPing = System.nanoTime();
    assertThat(confirmed).isNotDone();
    send("300400016100" + "d000" + "3b06000161000100");
    assertThat(((IncomingMessage) next()).notBeforeNanos()).isLessThan(beforePing);
    var later = (IncomingMessage) next();
    assertThat(later.notBeforeNanos()).isBetween(beforePing, afterPing);
    assertThat(later.retained() && later.redelivered()).isTrue();
    confirmed.get(60, TimeUnit.SECONDS);
  }

  @Test
  void aHugeMessageIsSkippedAndTheConnectionGoesOn() throws Exception {
    logIn(ACCEPTED);
    send("30" + "80808001");
    socket.getOutputStream().write(new byte[1 << 21]);
    send("300400016100");
    assertThat(next()).asString().contains("was ignored");
    assertThat(((IncomingMessage) next()).topic()).isEqualTo("a");
  }

  @Test
  void aSilentBrokerLeavesNoRoomAndIsGivenUp() throws Exception {
    // The broker sets a keep-alive of one second.
    BrokerConnection connection = logIn("2006000003" + "130001");
    var confirmed =
        onThread(
            () -> {
              for (int i = 0; connection.hasRoom(); i++) {
                assertThat(i).isLessThan(10_000);
                connection.publish(message("a", 1));
              }
              return connection.confirm();
            });
    assertThat(next()).asString().matches("the broker has (not answered|acknowledged no).*");
    eventually().until(confirmed::isCompletedExceptionally);
  }

  @Test
  void aClosedPortIsNamed() throws Exception {
    port.close();
    connector.connect(this);
    assertThat(next()).asString().contains("the connection is refused");
  }

  private BrokerConnection logIn(String answer) throws Exception {
    attempt();
    send(answer);
    return (BrokerConnection) next();
  }

  /** Returns the CONNECT. */
  private String attempt() throws IOException {
    if (socket != null) {
      socket.close();
    }
    connector.connect(this);
    port.setSoTimeout(60_000);
    socket = port.accept();
    socket.setSoTimeout(60_000);
    return read();
  }

  /** A short packet in hex, without its length. */
  private String read() throws IOException {
    byte[] header = socket.getInputStream().readNBytes(2);
    return HexFormat.of().toHexDigits(header[0])
        + HexFormat.of().formatHex(socket.getInputStream().readNBytes(header[1]));
  }

  private void send(String hex) throws IOException {
    socket.getOutputStream().write(HexFormat.of().parseHex(hex));
  }

  private Object next() throws InterruptedException {
    return events.poll(60, TimeUnit.SECONDS);
  }

  private <T> T onThread(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, thread).join();
  }

  private static OutgoingMessage message(String topic, int qos) {
    return new OutgoingMessage(topic, new byte[0], qos, false);
  }

  @Override
  public OutgoingMessage will() {
    return message("will", 0);
  }

  @Override
  public void connected(BrokerConnection connection) {
    events.add(connection);
  }

  @Override
  public void received(IncomingMessage message) {
    events.add(message);
  }

  @Override
  public void drained() {}

  @Override
  public void sent() {}

  @Override
  public void refused(String cause) {
    events.add(cause);
  }

  @Override
  public void closed(String cause) {
    events.add(cause);
  }
}
