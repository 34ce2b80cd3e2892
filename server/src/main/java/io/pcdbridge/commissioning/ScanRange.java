package io.pcdbridge.commissioning;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Channel;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a scan tries.
 *
 * @param lines the keys for each baud rate and parity, in the order in which they are tried
 * @param timeout the wait for each station, if the user has chosen it
 * @param attempts tries for each number
 */
public record ScanRange(
    List<LineOptions> lines, List<Integer> stations, Optional<Duration> timeout, int attempts) {
  private static final Pattern RANGE =
      Pattern.compile("(\\d{1,5})(?:\\s*(?:-|\\.\\.)\\s*(\\d{1,5}))?");

  /** The likeliest first. */
  private static final Map<String, List<String>> ALL =
      Map.of(
          "baud", List.of("9600", "19200", "38400", "115200", "57600", "4800", "2400", "1200"),
          "parity", List.of("none", "even", "odd"));

  /** Judges all keys before anything is sent. Without ranges, all stations are tried. */
  public static ScanRange of(LinkAddress link, Map<String, String> given, List<String> ranges) {
    Map<String, String> keys = new LinkedHashMap<>(given);
    if (keys.containsKey("station")) {
      throw ToolException.wrongInput(
          "a scan takes its numbers from --stations, as in --stations 1-10");
    }
    List<LineOptions> lines = List.of(LineOptions.sort(link, keys));
    lines = vary(vary(lines, "parity"), "baud");
    if (lines.size() > 1 && link.kind() != LinkAddress.Kind.SERIAL) {
      throw ToolException.wrongInput(
          "only a serial: link can change its baud rate and parity; give those that the device server is set to");
    }
    Channel channel = lines.get(0).readChannel();
    List<Integer> stations = stations(channel, ranges);
    lines.forEach(line -> line.station(stations.get(0)));
    Duration wait =
        Duration.ofNanos(lines.get(0).station(stations.get(0)).probe().timing().timeout());
    return new ScanRange(
        lines.stream().map(line -> line.without("timeout", "attempts")).toList(),
        stations,
        keys.containsKey("timeout") ? Optional.of(wait) : Optional.empty(),
        keys.containsKey("attempts") ? channel.rules().attempts() : 1);
  }

  /** Each of the lines with each value that the key lists. */
  private static List<LineOptions> vary(List<LineOptions> lines, String key) {
    String listed = lines.get(0).channel().get(key);
    if (listed == null) {
      return lines;
    }
    List<String> values =
        listed.equalsIgnoreCase("all")
            ? requireNonNull(ALL.get(key))
            : Stream.of(listed.split(",", -1)).map(String::strip).distinct().toList();
    return values.stream()
        .flatMap(value -> lines.stream().map(line -> line.withChannel(key, value)))
        .toList();
  }

  private static List<Integer> stations(Channel channel, List<String> ranges) {
    List<Integer> possible = channel.protocol().stationNumbers();
    if (possible.isEmpty()) {
      throw ToolException.wrongInput(
          "protocol " + channel.driver() + " has no stations to look for");
    }
    Set<Integer> chosen = new TreeSet<>(ranges.isEmpty() ? possible : List.of());
    for (String range : ranges) {
      Matcher ends = RANGE.matcher(range.strip());
      if (!ends.matches()) {
        throw ToolException.wrongInput("`" + range + "` is no range; write --stations 1-10,20");
      }
      int from = Integer.parseInt(ends.group(1));
      int to = ends.group(2) == null ? from : Integer.parseInt(ends.group(2));
      List<Integer> within =
          possible.stream().filter(number -> number >= from && number <= to).toList();
      if (within.isEmpty()) {
        throw ToolException.wrongInput(
            "--stations %s holds no station; on this link they run from %d to %d"
                .formatted(range, possible.get(0), possible.get(possible.size() - 1)));
      }
      chosen.addAll(within);
    }
    return List.copyOf(chosen);
  }
}
