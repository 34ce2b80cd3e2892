package io.pcdbridge.cli;

import io.pcdbridge.scan.Trace;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.text.ValueText;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * What {@code scan}, {@code read} and {@code write} share: a line's keys as options, and a trace.
 */
abstract class ToolCommand extends Subcommand {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS").withZone(ZoneId.systemDefault());

  @Option(
      names = "--protocol",
      paramLabel = "NAME",
      description = "sbus or modbus. Needed unless the port tells: UDP 5050, or 502.")
  @Nullable String protocol;

  @Option(
      names = "--framing",
      paramLabel = "NAME",
      description = "S-Bus: ether, data, parity or break. Modbus: tcp, rtu or ascii.")
  @Nullable String framing;

  @Option(names = "--baud", paramLabel = "RATE", description = "Default 9600.")
  @Nullable String baud;

  @Option(
      names = "--parity",
      paramLabel = "PARITY",
      description = "none (the default), even or odd.")
  @Nullable String parity;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "How long to wait for a reply, as in 500ms.")
  @Nullable String timeout;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Any other key of a channel or device, as in stop-bits=2 or gateway.station=3. May be repeated.")
  Map<String, String> others = new LinkedHashMap<>();

  @Option(
      names = "--trace",
      description = "Show each frame in hexadecimal, with its meaning, on standard error.")
  boolean trace;

  /** The options that stand for keys of a configuration, under the names of those. */
  Map<String, String> keys() {
    Map<String, String> keys = new LinkedHashMap<>();
    put(keys, "protocol", protocol);
    put(keys, "framing", framing);
    put(keys, "baud", baud);
    put(keys, "parity", parity);
    put(keys, "timeout", timeout);
    others.forEach((key, value) -> put(keys, key.strip().toLowerCase(Locale.ROOT), value));
    return keys;
  }

  final void put(Map<String, String> keys, String key, @Nullable String value) {
    if (value != null && keys.put(key, value) != null) {
      throw wrongCall("`" + key + "` is given twice; remove one");
    }
  }

  final void show(Trace frame) {
    if (trace) {
      err()
          .printf(
              "%s %s %s  %s%n",
              TIME.format(Instant.ofEpochMilli(frame.epochMillis())),
              frame.sent() ? ">" : "<",
              ValueText.hex(frame.bytes()),
              SafeText.line(frame.meaning()));
    }
  }
}
