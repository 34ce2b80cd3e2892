package io.pcdbridge.cli;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.commissioning.LinkScan;
import io.pcdbridge.commissioning.ScanProgress;
import io.pcdbridge.commissioning.ScanRange;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.runtime.ProcessLifetime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds stations. */
@Command(
    name = "scan",
    header = "Find the stations on one link, by reads alone.",
    description = {
      "Prints a configuration to start from; Ctrl-C prints what has been found so far. Each number"
          + " gets one read and 100 ms to answer, on Ethernet 200 ms. On a serial port, --baud and"
          + " --parity also take a list or `all`, which is tried until stations answer."
    },
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge scan udp://192.0.2.10:5050 > plant.conf",
      "  pcdbridge scan serial:/dev/ttyUSB0 --protocol sbus --baud 9600,19200",
      "  pcdbridge scan serial:COM3 --protocol modbus --parity all --stations 1-10",
      "  pcdbridge scan udp://192.0.2.10:5050 --set gateway.station=3"
    })
final class ScanCommand extends ToolCommand {
  @Parameters(
      index = "0",
      paramLabel = "LINK",
      description = "serial:PATH, tcp://HOST:PORT or udp://HOST:PORT.")
  @Nullable LinkAddress link;

  @Option(
      names = "--stations",
      paramLabel = "RANGE",
      split = ",",
      description = "The numbers to try, as in 1-10,20; default all.")
  List<String> stations = new ArrayList<>();

  @Override
  public void run() {
    var scan =
        new LinkScan(
            ScanRange.of(requireNonNull(link), keys(), stations),
            new ScanProgress(err(), !trace && ScanProgress.errorsGoToTerminal(), System::nanoTime),
            configuration -> configuration.lines().forEach(out()::println));
    try (var lifetime = new ProcessLifetime()) {
      scan.run(this::show, lifetime::isSignalled);
    }
  }
}
