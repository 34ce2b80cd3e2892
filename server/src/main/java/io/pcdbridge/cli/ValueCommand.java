package io.pcdbridge.cli;

import io.pcdbridge.commissioning.TagTarget;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Plant;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How {@code read} and {@code write} are told which value is meant. */
abstract class ValueCommand extends ToolCommand {
  /** What is meant as a link, even if it lacks its scheme. */
  private static final Pattern LINK =
      Pattern.compile(
          "(?i)serial:.*|[a-z-]+://.*|/dev/(tty|pts|serial|cu).*|com\\d+|[\\w.-]+:\\d+|[\\d.]{7,}");

  @Parameters(
      index = "0",
      paramLabel = "LINK|FILE",
      description = "serial:PATH, tcp://HOST:PORT or udp://HOST:PORT; or a configuration.")
  String source = "";

  @Parameters(
      index = "1",
      paramLabel = "WHAT",
      description =
          "On a link, an address such as R100, F12 or holding0. In a configuration, DEVICE.TAG or DEVICE@ADDRESS.")
  String what = "";

  @Option(
      names = "--station",
      paramLabel = "NUMBER",
      description = "The S-Bus station or Modbus unit.")
  @Nullable String station;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description = "How the value is stored: int16, uint32, float32, ffp, string, ...")
  @Nullable String type;

  @Option(
      names = "--length",
      paramLabel = "COUNT",
      description = "Elements of an array, or characters of a string.")
  @Nullable String length;

  @Option(
      names = "--order",
      paramLabel = "ORDER",
      description = "ABCD (the default), CDAB, BADC or DCBA.")
  @Nullable String order;

  @Option(
      names = "--scale-exponent",
      paramLabel = "ADDRESS",
      description = "Where the device holds the value's power of ten.")
  @Nullable String exponent;

  @Option(
      names = "--backup",
      description = "With a configuration: use the channel's backup-link, and not its link.")
  boolean backup;

  @Option(
      names = "--without-lease",
      description = "Open the link of a configuration with `redundancy`. Stop both servers first.")
  boolean withoutLease;

  final TagTarget target() {
    return backup ? named().onBackupLink() : named();
  }

  private TagTarget named() {
    Map<String, String> keys = keys();
    put(keys, "station", station);
    put(keys, "order", order);
    String format =
        (type == null ? "" : ":" + type)
            + (length == null ? "" : "[" + length + "]")
            + (exponent == null ? "" : "^" + exponent);
    if (LINK.matcher(source).matches()) {
      return TagTarget.on(link(), keys, what, format);
    }
    if (!keys.isEmpty()) {
      throw wrongCall(
          "with a configuration, `%s` comes from the file; leave the option out, or name a link in place of %s"
              .formatted(keys.keySet().iterator().next(), source));
    }
    Configuration configuration = new ConfigurationReader(Drivers.load()).read(file());
    if (configuration.redundancy().isPresent() && !withoutLease) {
      throw wrongCall(
          "not sent: %s is for a pair of servers, and this command would be a second master on their line. Use the active server's page or HTTP API; or stop both servers, and add --without-lease"
              .formatted(source));
    }
    admit(configuration.plant());
    return TagTarget.in(configuration.plant(), what, format);
  }

  /** Throws if a server of this plant would not do what the command does. */
  void admit(Plant plant) {}

  private LinkAddress link() {
    try {
      return LinkAddress.parse(source);
    } catch (IllegalArgumentException e) {
      throw wrongCall(String.valueOf(e.getMessage()));
    }
  }

  private Path file() {
    try {
      return Path.of(source);
    } catch (InvalidPathException e) {
      throw wrongCall("`" + source + "` is neither a link nor a path");
    }
  }
}
