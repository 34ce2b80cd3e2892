package io.pcdbridge.runtime;

import static io.pcdbridge.opcua.Monitor.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.pcdbridge.access.AuditSettings;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.redundancy.ImitatedEtcd;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.simulator.SimulatedPlant;
import io.pcdbridge.web.WebFixture;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;

/** Servers of one pair in this process, with an imitation of etcd and one simulated device. */
final class PairRig implements AutoCloseable {
  /** It outlives the tests, so that the servers' keys are made once. */
  private static final Path DIRECTORY = Path.of("target", "pair").toAbsolutePath();

  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String CHANNELS =
      """
      channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
        { name = boiler, station = 1, tags = [
          { name = Setpoint, address = holding 1, type = int16, access = rw, history { interval = 50ms } }
          { name = Supply, address = holding 2, alarm { low = 5 } } ] } ] }]
      """;

  final AtomicInteger writes = new AtomicInteger();
  final ImitatedEtcd etcd = new ImitatedEtcd().released("site");

  private final SimulatedPlant simulation;
  private final Plant played;
  private final List<Server> running = new ArrayList<>();

  /** A running server. */
  record Server(Bridge bridge, Path file, Path dataDir) {
    void awaitActive() {
      eventually().until(bridge.pair()::isActive);
    }

    void awaitCause(PairStatus.Cause cause) {
      eventually().until(() -> bridge.pair().status().cause() == cause);
    }

    UaClient client() {
      return new UaClient(bridge.endpointUrl(), new UsernameProvider("admin", "admin"));
    }

    HttpResponse<String> get(String path) {
      return send("GET", path, "", "admin");
    }

    HttpResponse<String> send(String method, String path, String body, String user) {
      String login = Base64.getEncoder().encodeToString((user + ":" + user).getBytes(UTF_8));
      var request =
          HttpRequest.newBuilder(URI.create(bridge.pageUrl().orElseThrow() + path))
              .method(method, HttpRequest.BodyPublishers.ofString(body))
              .header("Authorization", "Basic " + login)
              .header("Content-Type", "application/json");
      return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    }

    JsonObject json(String path) {
      return JsonParser.parseString(get(path).body()).getAsJsonObject();
    }

    /** Each line as its action and result. */
    List<String> audit() throws IOException {
      return Files.readAllLines(AuditSettings.in(dataDir).file()).stream()
          .map(line -> JsonParser.parseString(line).getAsJsonObject())
          .map(line -> line.get("action").getAsString() + " " + line.get("result").getAsString())
          .toList();
    }
  }

  PairRig() throws IOException {
    Files.createDirectories(DIRECTORY);
    try (Stream<Path> files = Files.walk(DIRECTORY)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.endsWith("server-key.pem")) {
          Files.delete(file);
        }
      }
    }
    Plant plant = new ConfigurationReader(Drivers.load()).parse(CHANNELS, DIRECTORY).plant();
    simulation = new SimulatedPlant(plant, false);
    played = simulation.playPrivately();
    simulation
        .memory(plant.devices().get(0))
        .observe((span, cells, write) -> writes.addAndGet(write ? 1 : 0));
  }

  Server start(String name, String more) throws IOException {
    String text =
        """
        server { bind = "127.0.0.1", port = 0, advertise = ["127.0.0.1"], data-dir = %s
          allow-unencrypted = true, anonymous = none }
        web.port = 0
        redundancy { name = site, etcd = ["%s"] }
        """
            .formatted(name, etcd.url());
    Path file =
        Files.writeString(
            DIRECTORY.resolve(name + ".conf"), text + WebFixture.USERS + CHANNELS + more);
    Configuration read = new ConfigurationReader(Drivers.load()).read(file);
    Bridge bridge =
        Bridge.start(
            new Configuration(
                read.server(),
                read.web(),
                read.history(),
                read.mqtt(),
                read.redundancy(),
                played,
                read.sources(),
                List.of(),
                List.of()));
    var server = new Server(bridge, file, read.server().dataDir());
    running.add(server);
    return server;
  }

  void stop(Server server) {
    running.remove(server);
    server.bridge.close();
  }

  @Override
  public void close() {
    List.copyOf(running).forEach(this::stop);
    simulation.close();
    etcd.close();
  }
}
