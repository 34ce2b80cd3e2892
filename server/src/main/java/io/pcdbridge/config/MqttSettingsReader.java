package io.pcdbridge.config;

import io.pcdbridge.access.Role;
import io.pcdbridge.config.mqtt.MqttEndpointReader;
import io.pcdbridge.config.mqtt.MqttFormatReader;
import io.pcdbridge.config.mqtt.MqttTagPatterns;
import io.pcdbridge.config.mqtt.MqttTopicCheck;
import io.pcdbridge.config.source.CommonKeys;
import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.config.source.ReadReport;
import io.pcdbridge.config.taglist.Glob;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.MqttEndpoint;
import io.pcdbridge.settings.MqttSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the {@code mqtt} list. */
public final class MqttSettingsReader {
  private static final Duration USUAL_INTERVAL = Duration.ofSeconds(1);
  private static final Duration USUAL_COMMAND_TIMEOUT = Duration.ofSeconds(5);
  private static final long USUAL_BUFFER = 100_000_000;

  private final Path directory;
  private final ReadReport report;
  private final UniqueValues unique = new UniqueValues();
  private final MqttTopicCheck topics = new MqttTopicCheck();
  private final List<MqttSettings> brokers = new ArrayList<>();

  private enum Writes {
    NONE,
    OPERATOR
  }

  private MqttSettingsReader(Path dataDir, ReadReport report) {
    this.directory = MqttSettings.directoryOfAll(dataDir);
    this.report = report;
  }

  static List<MqttSettings> read(ConfigSection top, Path dataDir, Plant plant, ReadReport report) {
    if (isUsersTemplate(top)) {
      return List.of();
    }
    var reader = new MqttSettingsReader(dataDir, report);
    top.forEach("mqtt", keys -> reader.read(keys, plant));
    return List.copyOf(reader.brokers);
  }

  /** All tags as JSON, with commands. Throws an IllegalArgumentException for a wrong URL. */
  public static MqttSettings ofDemo(String url, Path dataDir) {
    String name = "demo";
    return new MqttSettings(
        name,
        MqttEndpointReader.ofUrl(url, name),
        MqttFormatReader.usual(name),
        MqttTagPatterns.ALL,
        USUAL_INTERVAL,
        0,
        Role.OPERATOR,
        USUAL_COMMAND_TIMEOUT,
        MqttSettings.directoryOfAll(dataDir).resolve(name),
        USUAL_BUFFER);
  }

  /** In release 1 the word was free, so it may name what is only substituted elsewhere. */
  private static boolean isUsersTemplate(ConfigSection top) {
    if (top.keys().stream().anyMatch("mqtt"::equalsIgnoreCase)) {
      return false;
    }
    List<ConfigSection> blocks = top.sections("mqtt", "value");
    blocks.forEach(ConfigSection::abandon);
    return !top.isList("mqtt")
        || blocks.stream()
            .flatMap(block -> block.keys().stream())
            .noneMatch("broker"::equalsIgnoreCase);
  }

  private void read(ConfigSection keys, Plant plant) {
    Optional<String> given = CommonKeys.required(keys, "name", "it", MqttSettingsReader::name);
    String name = given.orElse("");
    given.ifPresent(
        unused ->
            unique.claim(
                "the name `" + name.toLowerCase(Locale.ROOT) + "`", keys, "name", "rename one"));
    Optional<MqttEndpoint> endpoint = MqttEndpointReader.read(keys, name);
    MqttSettings.Format format = MqttFormatReader.read(keys, name);
    MqttTagPatterns patterns = patterns(keys);
    Duration interval = keys.duration("interval").orElse(USUAL_INTERVAL);
    double deadband = CommonKeys.notNegative(keys, "deadband").orElse(0.0);
    boolean writes = keys.choice("writes", Writes.class).orElse(Writes.NONE) == Writes.OPERATOR;
    Duration commandTimeout =
        MqttEndpointReader.time(
                keys, "command-timeout", Duration.ofSeconds(1), Duration.ofMinutes(1))
            .orElse(USUAL_COMMAND_TIMEOUT);
    long buffer = keys.parsed("buffer", MqttSettingsReader::bufferBytes).orElse(USUAL_BUFFER);
    if (endpoint.isEmpty() || keys.faults() > 0) {
      return;
    }
    var settings =
        new MqttSettings(
            name,
            endpoint.get(),
            format,
            patterns,
            interval,
            deadband,
            writes ? Role.OPERATOR : Role.NONE,
            commandTimeout,
            directory.resolve(name),
            buffer);
    claimIdentity(keys, settings);
    topics.add(settings, plant).ifPresent(fault -> keys.fault("topic", fault));
    topics.addCommands(settings, plant).ifPresent(warning -> note(keys, "writes", warning));
    if (format instanceof MqttSettings.Sparkplug) {
      SparkplugCheck names = SparkplugCheck.of(plant.devices(), patterns);
      names.faults().forEach(fault -> keys.fault("format", fault));
      names.warnings().forEach(warning -> note(keys, "format", warning));
    }
    warn(keys, settings, patterns, plant);
    brokers.add(settings);
  }

  private void claimIdentity(ConfigSection keys, MqttSettings settings) {
    String where = " at " + settings.endpoint().broker();
    unique.claim(
        "the client id `" + settings.endpoint().clientId() + "`" + where,
        keys,
        "client-id",
        "they would throw each other out, so give each its own `client-id`");
    if (settings.format() instanceof MqttSettings.Sparkplug node) {
      unique.claim(
          "the edge node `" + node.group() + "/" + node.node() + "`" + where,
          keys,
          "node",
          "give each its own `node`");
    }
  }

  private void warn(
      ConfigSection keys, MqttSettings settings, MqttTagPatterns patterns, Plant plant) {
    List<String> paths =
        plant.devices().stream()
            .flatMap(device -> device.configuredTags().stream().map(tag -> TagPath.of(device, tag)))
            .map(TagPath::toString)
            .toList();
    warnOfUnmatched(keys, "tags", patterns.tags(), paths);
    warnOfUnmatched(keys, "exclude", patterns.exclude(), paths);
    if (settings.takesCommands() && plant.readOnly()) {
      note(keys, "writes", "the server is read-only, so every command will be refused");
    }
  }

  private void warnOfUnmatched(
      ConfigSection keys, String key, List<Glob> patterns, List<String> paths) {
    for (Glob pattern : patterns) {
      if (paths.stream().noneMatch(pattern::matches)) {
        note(
            keys,
            key,
            "`%s` in `%s` matches no tag; a pattern is for the whole of DEVICE.TAG, as in \"boiler.*\""
                .formatted(pattern, key));
      }
    }
  }

  private void note(ConfigSection keys, String key, String text) {
    report.note(keys.place(key) + ": " + text);
  }

  private static MqttTagPatterns patterns(ConfigSection keys) {
    List<Glob> tags = Glob.all(keys.texts("tags"));
    // An empty list must not come to mean all tags, least of all with commands.
    if (tags.isEmpty() && keys.isList("tags")) {
      keys.fault("tags", "`tags` is empty; name some, or leave the key out for all tags");
    }
    return new MqttTagPatterns(
        tags.isEmpty() ? MqttTagPatterns.ALL.tags() : tags, Glob.all(keys.texts("exclude")));
  }

  /** It names a directory, a level of a topic and a node. */
  private static String name(String text) {
    if (!text.strip().matches("[\\w-]{1,64}")) {
      throw new IllegalArgumentException(
          "a broker's name has 1 to 64 letters from A to Z, digits, - or _, so not `" + text + "`");
    }
    return text.strip();
  }

  private static long bufferBytes(String text) {
    return text.strip().matches("(?i)none|off|0\\s*([kmg]?b)?")
        ? 0
        : HistorySettingsReader.bytes("buffer", text);
  }
}
