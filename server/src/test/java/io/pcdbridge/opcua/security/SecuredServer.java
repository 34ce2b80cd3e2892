package io.pcdbridge.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import io.pcdbridge.cli.Main;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.settings.ServerSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.slf4j.LoggerFactory;

/** A server with a boiler behind it, its log, and ways to come at it as different users. */
public final class SecuredServer extends AppenderBase<ILoggingEvent> implements AutoCloseable {
  /** Of every user. Its hash is as cheap as Argon2 allows. */
  public static final String PASSWORD = "correct horse";

  public static final String HASH =
      "$argon2id$v=19$m=8,t=1,p=1$c29tZXNhbHQ$x59UGLuAwBDnzRfVUBQJ7zA6GJrOY5gZkOVPda70TuA";

  public static final String USERS =
      """
      users = [
        { name = vera, password-hash = "%1$s", role = viewer }
        { name = otto, password-hash = "%1$s", role = operator }
        { name = ada, password-hash = "%1$s", role = admin }
      ]
      """
          .formatted(HASH);

  private static final String PLANT =
      """
      channels = [ { name = lan, protocol = sbus, link = "udp://simulator", devices = [
        { name = boiler, station = 3, raw-access = rw, min-interval = 0, tags = [
          { name = Setpoint, address = R 1, access = rw }
          { name = Supply, address = R 2 }
          { name = Curve, address = R 100, length = 1000 }
        ] } ] } ]
      """;

  private static SecuredServer shared;

  public final Path directory;
  public final Rig rig;
  private final List<String> firstKeys;
  private final Logger logger = (Logger) LoggerFactory.getLogger("io.pcdbridge.opcua");
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final List<OpcUaClient> clients = new CopyOnWriteArrayList<>();
  private final TestCertificate application = TestCertificate.selfSigned("trusted application");

  /** Has a supplied certificate, to save making a key. */
  public SecuredServer(String... keys) throws Exception {
    directory =
        Files.createTempDirectory(Files.createDirectories(Path.of("target")), "site ")
            .toAbsolutePath();
    Path own = TestCertificate.selfSigned("server").writeWithKey(directory.resolve("own.pem"));
    firstKeys =
        Stream.concat(
                Stream.of(
                    "bind = \"127.0.0.1\"",
                    "port = 0",
                    "advertise = [\"127.0.0.1\"]",
                    "allow-unencrypted = true",
                    "data-dir = \".\"",
                    "certificate = " + quoted(own),
                    USERS),
                Stream.of(keys))
            .toList();
    start();
    logger.setLevel(Level.INFO);
    logger.addAppender(this);
    logger.setAdditive(false);
    rig = Rig.start(PLANT, settings());
    cert("trust", application.write(directory.resolve("application.der")).toString());
  }

  /** The one of this JVM, now without clients and with its first settings. */
  public static synchronized SecuredServer shared() throws Exception {
    if (shared == null) {
      shared = new SecuredServer();
    }
    shared.disconnect();
    shared.apply();
    return shared;
  }

  public static String quoted(Path path) {
    return '"' + path.toString().replace("\\", "\\\\") + '"';
  }

  /** The status with which something fails. */
  public static String refusal(ThrowingCallable attempt) {
    try {
      attempt.call();
      return "not refused";
    } catch (Throwable e) {
      return UaException.extractStatusCode(e)
          .map(Statuses::name)
          .orElseThrow(() -> new AssertionError(e));
    }
  }

  /** Applies the first settings, with each {@code key = value} in place of that key's. */
  public List<String> apply(String... keys) {
    return rig.applyServer(settings(keys));
  }

  private ServerSettings settings(String... changed) {
    Map<String, String> keys = new HashMap<>();
    Stream.concat(firstKeys.stream(), Stream.of(changed))
        .forEach(key -> keys.put(key.split(" ", 2)[0], key));
    String hocon = "server {" + String.join("\n", keys.values()) + "}";
    return new ConfigurationReader(Drivers.load()).parse(hocon, directory).server();
  }

  public String url() {
    return rig.server().endpointUrl();
  }

  /** Unencrypted, which is quick. */
  public OpcUaClient as(String user) throws Exception {
    return connect(SecurityPolicy.None, new UsernameProvider(user, PASSWORD));
  }

  public OpcUaClient connect(SecurityPolicy policy, IdentityProvider identity) throws Exception {
    return connect(policy, identity, TestCertificate.URI, application);
  }

  public OpcUaClient connect(TestCertificate... chain) throws Exception {
    return connect(
        SecurityPolicy.Basic256Sha256,
        new UsernameProvider("otto", PASSWORD),
        TestCertificate.URI,
        chain);
  }

  public OpcUaClient connect(
      SecurityPolicy policy, IdentityProvider identity, String uri, TestCertificate... chain)
      throws Exception {
    OpcUaClient client =
        OpcUaClient.create(
            url(),
            endpoints ->
                endpoints.stream()
                    .filter(each -> policy.getUri().equals(each.getSecurityPolicyUri()))
                    .findFirst(),
            transport ->
                transport.setConnectTimeout(uint(60_000)).setAcknowledgeTimeout(uint(60_000)),
            config ->
                config
                    .setApplicationName(LocalizedText.english("test client"))
                    .setApplicationUri(uri)
                    .setKeyPair(chain[0].keys())
                    .setCertificate(chain[0].certificate())
                    .setCertificateChain(
                        Stream.of(chain)
                            .map(TestCertificate::certificate)
                            .toArray(X509Certificate[]::new))
                    .setIdentityProvider(identity)
                    .setRequestTimeout(uint(60_000)));
    try {
      clients.add(client.connect());
    } catch (UaException e) {
      client.disconnectAsync();
      throw e;
    }
    return client;
  }

  /** Runs {@code pcdbridge cert} on this server's data, and returns what it prints. */
  public String cert(String... arguments) {
    var output = new StringWriter();
    String[] call =
        Stream.of(List.of("cert"), List.of(arguments), List.of("--data-dir", directory.toString()))
            .flatMap(List::stream)
            .toArray(String[]::new);
    assertThat(Main.execute(new PrintWriter(output), new PrintWriter(output), call))
        .as(output::toString)
        .isZero();
    return output.toString();
  }

  public String log() {
    return String.join("\n", log);
  }

  public List<String> audit() throws IOException {
    return Files.readAllLines(directory.resolve("audit.log"));
  }

  public void disconnect() {
    CompletableFuture.allOf(
            clients.stream().map(OpcUaClient::disconnectAsync).toArray(CompletableFuture[]::new))
        .join();
    clients.clear();
  }

  @Override
  protected void append(ILoggingEvent event) {
    log.add(event.getFormattedMessage());
  }

  @Override
  public void close() {
    disconnect();
    rig.close();
    logger.detachAppender(this);
  }
}
