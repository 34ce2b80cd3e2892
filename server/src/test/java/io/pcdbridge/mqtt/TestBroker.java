package io.pcdbridge.mqtt;

import static io.pcdbridge.opcua.Monitor.eventually;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The one broker of this JVM's tests: HiveMQ CE on loopback, in a JVM of its own, so that its
 * libraries never meet ours. It ends with this JVM. Tests keep apart by their topics.
 *
 * <p>It takes anonymous clients, and any user with {@link #PASSWORD}. Nobody may use {@code
 * denied/#}. Its certificate is for {@code 127.0.0.1} alone.
 */
public final class TestBroker {
  public static final String PASSWORD = "pässword-4711";

  private static final String CONFIGURATION =
      """
      <?xml version="1.0"?>
      <hivemq>
        <listeners>
          <tcp-listener><port>%d</port><bind-address>127.0.0.1</bind-address></tcp-listener>
          %s
          %s
        </listeners>
        <mqtt><queued-messages><max-queue-size>100000</max-queue-size></queued-messages></mqtt>
        <persistence><mode>in-memory</mode></persistence>
        <anonymous-usage-statistics><enabled>false</enabled></anonymous-usage-statistics>
      </hivemq>
      """;

  private static final String TLS_LISTENER =
      """
      <tls-tcp-listener><port>%d</port><bind-address>127.0.0.1</bind-address><tls>
        <keystore><path>%s</path><password>%s</password><private-key-password>%3$s</private-key-password></keystore>
        <truststore><path>%s</path><password>%3$s</password></truststore>
        <client-authentication-mode>%s</client-authentication-mode>
      </tls></tls-tcp-listener>
      """;

  private static TestBroker shared;

  private final List<Integer> ports = freePorts(3);
  private final Path home;
  private final Process process;

  private TestBroker() throws IOException {
    home = Files.createTempDirectory(Path.of("target"), "broker").toAbsolutePath();
    Files.createDirectory(home.resolve("extensions"));
    TestCertificates.write(home);
    Files.writeString(
        home.resolve("config.xml"),
        CONFIGURATION.formatted(
            port(),
            tlsListener(tlsPort(), "NONE"),
            tlsListener(clientCertificatePort(), "REQUIRED")));
    Path classes = Path.of("target", "test-classes");
    Path log = home.resolve("log");
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                "-cp",
                Files.readString(classes.resolve("broker-class-path.txt")),
                classes.resolve("mqtt/BrokerMain.java").toString(),
                home.toString(),
                Files.writeString(home.resolve("password"), PASSWORD).toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    eventually()
        .alias("the broker's start; see " + log)
        .failFast(() -> !process.isAlive())
        .until(() -> Files.readAllLines(log).contains("ready"));
  }

  public static synchronized TestBroker shared() {
    if (shared == null) {
      try {
        shared = new TestBroker();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shared;
  }

  public String url() {
    return "tcp://127.0.0.1:" + port();
  }

  public int port() {
    return ports.get(0);
  }

  public int tlsPort() {
    return ports.get(1);
  }

  /** With TLS, and only for clients that show a certificate. */
  public int clientCertificatePort() {
    return ports.get(2);
  }

  /** One of the files of {@link TestCertificates}, in quotes for a configuration. */
  public String file(String name) {
    return '"' + home.resolve(name).toString().replace('\\', '/') + '"';
  }

  private String tlsListener(int port, String clientCertificates) {
    return TLS_LISTENER.formatted(
        port,
        home.resolve("broker.jks"),
        TestCertificates.PASSWORD,
        home.resolve("trust.jks"),
        clientCertificates);
  }

  private static List<Integer> freePorts(int count) throws IOException {
    List<ServerSocket> sockets = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sockets.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    }
    List<Integer> ports = sockets.stream().map(ServerSocket::getLocalPort).toList();
    for (ServerSocket socket : sockets) {
      socket.close();
    }
    return ports;
  }
}
