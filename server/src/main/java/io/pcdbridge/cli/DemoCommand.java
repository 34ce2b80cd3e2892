package io.pcdbridge.cli;

import io.pcdbridge.access.Role;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.MqttSettingsReader;
import io.pcdbridge.host.StartException;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.runtime.Bridge;
import io.pcdbridge.runtime.ProcessLifetime;
import io.pcdbridge.settings.HistorySettings;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.simulator.DemoPlant;
import io.pcdbridge.simulator.SimulatedPlant;
import io.pcdbridge.simulator.SimulatorPlacement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Serves a small simulated plant. */
@Command(
    name = "demo",
    header = "Serve a small simulated plant, to try pcdbridge with any OPC UA client.",
    description = {
      "A heating PCD, two stations on its subnet and a Modbus meter, reached through the real"
          + " drivers over loopback. Anyone who can connect may write, without encryption.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge demo",
      "  pcdbridge demo --port 14840",
      "  pcdbridge demo --mqtt tcp://localhost:1883",
      "  pcdbridge demo --bind 0.0.0.0 --advertise laptop.example.org"
    })
final class DemoCommand extends Subcommand {
  private static final String GUIDE =
      """
      A simulated plant is running. Connect an OPC UA client to

          %s    (security None, anonymous)

      and browse Objects > Devices. Things to try:

        subscribe to    ns=2;s=boiler.Heating.Supply     the supply temperature
        write 70.0 to   ns=2;s=boiler.Heating.Setpoint   and the supply follows; 90.0 is refused
        write false to  ns=2;s=boiler.Pump.On            and the burner stops, which raises an alarm
        subscribe to    ns=2;s=@Active.@Alarm.boiler.Pump.On   that alarm, as a plain variable
        subscribe to    ns=2;s=main-meter.Power          the Modbus meter, which sees the pump stop
        read            ns=2;s=air-handler.Supply        a station behind the boiler's gateway
        read            ns=2;s=boiler@R101               any address, without configuring it
        read            ns=2;s=boiler._status.Requests   the telegrams sent so far
        write 80.0 to   ns=2;s=boiler.Heating.Setpoint   for a level alarm once the supply is above 75
      Subscribe to the Server object's events to see and acknowledge the alarms.
      Every tag is recorded, so a client's history view shows its trend.

      The status page is at %s
      Ctrl-C stops it.
      """;

  private static final String MQTT_GUIDE =
      """

      It is also published to %s. With any MQTT client:

        subscribe to    pcdbridge/#                              all tags, and the status
        publish 70 to   pcdbridge/boiler/Heating/Setpoint/set    and the result comes on .../set/result
      """;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Arguments.Port.class,
      description = "The OPC UA port; default 4840, and 0 takes a free one.")
  int port = 4840;

  @Option(
      names = "--web-port",
      paramLabel = "PORT",
      converter = Arguments.Port.class,
      description = "The port of the status page; default 8080, and 0 takes a free one.")
  int webPort = WebSettings.DEFAULT.port();

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Where to listen; default 127.0.0.1.")
  String bind = SimulatorPlacement.LOOPBACK;

  @Option(
      names = "--advertise",
      paramLabel = "HOST[:PORT]",
      split = ",",
      description = "How clients reach this host, behind NAT or from outside a container.")
  List<String> advertise = new ArrayList<>();

  @Option(
      names = "--data-dir",
      paramLabel = "DIRECTORY",
      description =
          "Where to keep keys, trust lists, history and alarms; by default they last for one run.")
  @Nullable Path dataDir;

  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description = "Also publish to this MQTT broker, as JSON, and take commands from it.")
  @Nullable String mqtt;

  @Override
  public void run() {
    try (var lifetime = new ProcessLifetime()) {
      ServerSettings server = server(dataDir == null ? scratchDirectory(lifetime) : dataDir);
      List<MqttSettings> brokers = brokers(server.dataDir());
      Plant plant = DemoPlant.read();
      var simulation = new SimulatedPlant(plant, false);
      lifetime.atEnd(simulation::close);
      simulation.eachSecond(new DemoPlant(plant, simulation)::advance);
      WebSettings web = WebSettings.ofDemo(bind, webPort);
      Bridge bridge =
          Bridge.start(
              new Configuration(
                  server,
                  web,
                  new HistorySettings(
                      true,
                      server.dataDir().resolve("history"),
                      HistorySettings.USUAL_KEEP,
                      HistorySettings.USUAL_MAX_BYTES,
                      Optional.empty()),
                  brokers,
                  simulation.playPrivately(),
                  Set.of(),
                  List.of(),
                  List.of()));
      lifetime.atEnd(bridge::close);
      GUIDE
          .formatted(bridge.endpointUrl(), bridge.pageUrl().orElseThrow())
          .lines()
          .forEach(out()::println);
      brokers.forEach(
          broker -> MQTT_GUIDE.formatted(broker.endpoint()).lines().forEach(out()::println));
      out().println("ready " + bridge.endpointUrl());
      lifetime.awaitStop();
    } catch (StartException e) {
      // The demo has options where a configuration has keys.
      throw new StartException(
          String.valueOf(e.getMessage()).replaceAll("`server\\.(port|bind|data-dir)`", "--$1"), e);
    }
  }

  private ServerSettings server(Path directory) {
    try {
      return new ServerSettings(bind, port, advertise, directory, true, Role.OPERATOR)
          .withLenientWrites();
    } catch (IllegalArgumentException e) {
      throw wrongCall("--advertise: " + e.getMessage());
    }
  }

  private List<MqttSettings> brokers(Path directory) {
    try {
      return mqtt == null ? List.of() : List.of(MqttSettingsReader.ofDemo(mqtt, directory));
    } catch (IllegalArgumentException e) {
      throw wrongCall("--mqtt: " + e.getMessage());
    }
  }

  private static Path scratchDirectory(ProcessLifetime lifetime) {
    try {
      Path directory = Files.createTempDirectory("pcdbridge-demo");
      lifetime.atEnd(() -> delete(directory));
      return directory;
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot make the temporary directory "
              + e.getMessage()
              + "; name another with --data-dir",
          e);
    }
  }

  private static void delete(Path directory) {
    try (Stream<Path> files = Files.walk(directory)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      // It was cleared away already, or the system will do so.
    }
  }
}
