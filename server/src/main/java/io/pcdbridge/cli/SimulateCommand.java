package io.pcdbridge.cli;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.cli.input.ConfigurationFile;
import io.pcdbridge.cli.input.ServerFiles;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.runtime.Bridge;
import io.pcdbridge.runtime.ProcessLifetime;
import io.pcdbridge.runtime.reload.Reloader;
import io.pcdbridge.settings.HistorySettings;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.simulator.PlausibleValues;
import io.pcdbridge.simulator.ServedSimulation;
import io.pcdbridge.simulator.SimulatedPlant;
import io.pcdbridge.simulator.SimulatorPlacement;
import io.pcdbridge.text.Quantities;
import io.pcdbridge.text.SafeText;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Plays the devices of a configuration. */
@Command(
    name = "simulate",
    header = "Play the devices of a configuration, before the plant exists.",
    description = {
      "Every tag gets a plausible value, and writes stick. A channel whose link is on loopback or"
          + " is a pseudo-terminal is played there. Any other is played on a loopback port: the"
          + " plant's own addresses and serial ports are never touched.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge simulate plant.conf --serve --moving",
      "      a whole server for a SCADA project, from the configuration as it is",
      "  pcdbridge simulate plant.conf --paced --delay 10ms",
      "      the devices alone, as slow as on the wire",
      "  pcdbridge simulate plant.conf --link meters=serial:/dev/ttyUSB1",
      "      the channel `meters` on a second adapter"
    })
final class SimulateCommand extends Subcommand {
  @Mixin final ConfigurationFile file = new ConfigurationFile();

  @Option(
      names = "--serve",
      description = "Also run the OPC UA server, against the simulated devices. It follows edits.")
  boolean serve;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Arguments.Port.class,
      description = "With --serve, the OPC UA port in place of the configured one.")
  @Nullable Integer port;

  @Option(
      names = "--web-port",
      paramLabel = "PORT",
      converter = Arguments.Port.class,
      description = "With --serve, the port of the status page in place of the configured one.")
  @Nullable Integer webPort;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Where the devices listen, or with --serve the server; default 127.0.0.1.")
  @Nullable String bind;

  @Option(
      names = "--link",
      paramLabel = "CHANNEL=LINK",
      description = "Play this channel here. May be repeated.")
  Map<String, LinkAddress> links = new LinkedHashMap<>();

  @Option(names = "--moving", description = "Let the values of read-only tags change.")
  boolean moving;

  @Option(names = "--paced", description = "Let bytes take their time at the line's baud rate.")
  boolean paced;

  @Option(
      names = "--delay",
      paramLabel = "TIME",
      description = "How long each device takes to answer; default 0.")
  Duration delay = Duration.ZERO;

  @Override
  public void run() {
    Instant readAt = Instant.now();
    Configuration configuration = file.read();
    refuseMisfits(configuration.plant());
    try (var lifetime = new ProcessLifetime()) {
      if (serve) {
        serve(forSimulation(configuration), readAt, lifetime);
      } else {
        playAlone(configuration.plant(), lifetime);
      }
      lifetime.awaitStop();
    }
  }

  private void refuseMisfits(Plant plant) {
    if (serve && !links.isEmpty()) {
      throw wrongCall("--serve chooses the links itself; leave out --link");
    }
    if (!serve && port != null) {
      throw wrongCall("--port is the port of the OPC UA server; add --serve, or use --link");
    }
    if (!serve && webPort != null) {
      throw wrongCall("--web-port is the port of the status page; add --serve");
    }
    if (!serve && plant.channels().isEmpty()) {
      throw wrongCall(file.path + " has no channels, so there is nothing to play");
    }
    List<String> channels = plant.channels().stream().map(Channel::name).toList();
    for (String name : links.keySet()) {
      if (!channels.contains(name)) {
        throw wrongCall(
            "--link names no channel `%s`; there are %s"
                .formatted(name, String.join(", ", channels)));
      }
    }
    for (Channel channel : plant.channels()) {
      LinkAddress place = links.get(channel.name());
      if (place != null && place.kind().listens() && channel.protocol().framer().isEmpty()) {
        throw wrongCall(
            "the devices of `"
                + channel.name()
                + "` are polled, and call nobody; write tcp:// or udp://");
      }
    }
  }

  private void serve(Configuration configuration, Instant readAt, ProcessLifetime lifetime) {
    ServerFiles.log(configuration.server().data());
    var simulation = new ServedSimulation(paced, delay, moving);
    lifetime.atEnd(simulation::close);
    Bridge bridge =
        simulation.play(
            configuration.plant(),
            played -> {
              played.channels().forEach(channel -> say(channel, channel.link().address(), ""));
              return Bridge.start(with(configuration, played), simulation::links);
            });
    lifetime.atEnd(bridge::close);
    var reloader =
        new Reloader(
            configuration,
            readAt,
            () -> forSimulation(file.read()),
            new Played(bridge, simulation));
    lifetime.atEnd(reloader::close);
    reloader.start();
    out().println("All values are simulated: no real device is read or written.");
    out().println("ready " + bridge.endpointUrl());
  }

  /** Gives the server each new plant as it is played, and so never a real link. */
  private record Played(Bridge bridge, ServedSimulation simulation) implements Reloader.Target {
    @Override
    public List<String> apply(Configuration next) {
      return simulation.play(next.plant(), played -> bridge.apply(with(next, played)));
    }

    @Override
    public void report(ReloadState state) {
      bridge.report(state);
    }
  }

  private Configuration forSimulation(Configuration real) {
    String address = Objects.requireNonNullElse(bind, SimulatorPlacement.LOOPBACK);
    ServerSettings server = real.server();
    WebSettings web = real.web();
    return new Configuration(
        server.simulatedAt(address, Objects.requireNonNullElse(port, server.port())),
        web.at(
                web.enabled() || webPort != null,
                address,
                Objects.requireNonNullElse(webPort, web.port()))
            .ofSimulation(),
        HistorySettings.off(server.dataDir()),
        real.plant(),
        real.sources(),
        real.summaries(),
        real.notes());
  }

  private static Configuration with(Configuration rest, Plant plant) {
    return new Configuration(
        rest.server(),
        rest.web(),
        rest.history(),
        plant,
        rest.sources(),
        rest.summaries(),
        rest.notes());
  }

  private void playAlone(Plant plant, ProcessLifetime lifetime) {
    var simulation = new SimulatedPlant(plant, paced);
    lifetime.atEnd(simulation::close);
    for (Device device : plant.devices()) {
      simulation.memory(device).setDelay(delay);
      var values = new PlausibleValues(device, simulation.memory(device));
      if (moving) {
        simulation.eachSecond(values::move);
      }
    }
    var placement = new SimulatorPlacement(bind, links);
    Map<String, LinkAddress> places = placement.play(plant, simulation);
    Map<String, LinkAddress> backups = placement.playBackups(plant, simulation, places.values());
    boolean moved = false;
    for (Channel channel : plant.channels()) {
      LinkAddress configured = channel.link().address();
      LinkAddress place = requireNonNull(places.get(channel.name()));
      moved |= !place.equals(configured);
      say(
          channel,
          place,
          place.equals(configured)
              ? ""
              : ", not on " + configured + framingHint(configured, place));
      LinkAddress backup = backups.get(channel.name());
      if (backup != null) {
        moved |= !backup.equals(channel.addresses().get(1));
        out().println(SafeText.line("  Its backup link is played on " + backup));
      }
      if (channel.devices().stream().anyMatch(device -> device.pushRules().sender().isPresent())) {
        out()
            .println(
                "  Its frames come from this host, whatever `sender` says; --serve plays that too.");
      }
    }
    if (moved) {
      out()
          .println(
              "Give the master these links, or add --serve for a server that uses them by itself.");
    }
    out().println("An edit of the configuration counts from the next start.");
    out().println("ready");
  }

  private static String framingHint(LinkAddress configured, LinkAddress place) {
    return configured.kind() == place.kind() || place.kind().listens()
        ? ""
        : ", but with its `framing`";
  }

  private void say(Channel channel, LinkAddress place, String remark) {
    out()
        .println(
            SafeText.line(
                "Channel %s (%s, %s) is played on %s%s"
                    .formatted(
                        channel.name(),
                        channel.driver(),
                        Quantities.count(channel.devices().size(), "device"),
                        place.port() == 0 && serve ? "a link within this process" : place,
                        remark)));
  }
}
