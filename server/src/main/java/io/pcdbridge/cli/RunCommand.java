package io.pcdbridge.cli;

import io.pcdbridge.cli.input.ConfigurationFile;
import io.pcdbridge.cli.input.ServerFiles;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.runtime.Bridge;
import io.pcdbridge.runtime.ProcessLifetime;
import io.pcdbridge.runtime.reload.Reloader;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Serves a configuration. */
@Command(
    name = "run",
    header = "Serve a configuration to OPC UA clients.",
    description = {
      "Prints `ready opc.tcp://HOST:PORT` once clients can connect, and serves until SIGTERM or"
          + " Ctrl-C. A device or port that is missing does not stop it: its tags are Bad until it"
          + " is there. Changes to the configuration and its tag files are applied while it runs;"
          + " with `server.reload = confirm` they wait for `pcdbridge reload`."
    },
    footerHeading = "%nExamples:%n",
    footer = {"  pcdbridge run plant.conf", "  pcdbridge run plant.conf --log-format json"})
final class RunCommand extends Subcommand {
  @Mixin final ConfigurationFile file = new ConfigurationFile();

  @Override
  public void run() {
    Instant readAt = Instant.now();
    Configuration configuration = file.read();
    ServerFiles.log(configuration.server().data());
    try (var lifetime = new ProcessLifetime()) {
      Bridge bridge = Bridge.start(configuration);
      lifetime.atEnd(bridge::close);
      var reloader = Reloader.takingRequests(file.path, configuration, readAt, file::read, bridge);
      lifetime.atEnd(reloader::close);
      reloader.start();
      out().println("ready " + bridge.endpointUrl());
      lifetime.awaitStop();
    }
  }
}
