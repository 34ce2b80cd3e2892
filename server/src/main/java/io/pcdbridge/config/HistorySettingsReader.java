package io.pcdbridge.config;

import io.pcdbridge.config.source.CommonKeys;
import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.config.source.Section;
import io.pcdbridge.core.driver.SettingSyntax;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.settings.HistorySettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code history} block. */
final class HistorySettingsReader {
  private static final Pattern AMOUNT = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,3})?)\\s*([a-z]+)");
  private static final Map<String, Integer> DAYS =
      Map.of("d", 1, "day", 1, "w", 7, "week", 7, "y", 366, "year", 366);
  private static final Pattern SIZE_UNIT = Pattern.compile("([kmgt])(i?)b?");
  private static final long LEAST_BYTES = 1_000_000;
  private static final String URL_START = "jdbc:postgresql:";

  private HistorySettingsReader() {}

  /** Off unless the block is there; {@link #forPlant} turns it on for a plant that needs it. */
  static HistorySettings read(ConfigSection top, Path dataDir) {
    HistorySettings usual = HistorySettings.off(dataDir);
    if (isUsersTemplate(top) || top.block("history").isEmpty()) {
      return usual;
    }
    Section history = top.section("history");
    return new HistorySettings(
        true,
        usual.directory(),
        history.parsed("keep", HistorySettingsReader::keep).orElse(usual.keep()),
        history.parsed("max-size", text -> bytes("max-size", text)).orElse(usual.maxBytes()),
        history.block("database").map(HistorySettingsReader::database));
  }

  static HistorySettings forPlant(HistorySettings settings, Plant plant) {
    boolean needed =
        settings.enabled()
            || plant.channels().stream()
                .flatMap(channel -> channel.devices().stream())
                .flatMap(device -> device.tags().values().stream())
                .anyMatch(tag -> tag.details().history() != null || tag.details().alarm() != null);
    return new HistorySettings(
        needed, settings.directory(), settings.keep(), settings.maxBytes(), settings.database());
  }

  /**
   * In release 1 the word was free, so it may name something that is only substituted elsewhere.
   */
  private static boolean isUsersTemplate(ConfigSection top) {
    if (top.keys().stream().anyMatch("history"::equalsIgnoreCase)) {
      return false;
    }
    List<ConfigSection> blocks = top.sections("history", "value");
    boolean ours =
        blocks.stream()
            .flatMap(block -> block.keys().stream())
            .anyMatch(key -> key.matches("(?i)keep|max-size|database"));
    if (!ours) {
      blocks.forEach(ConfigSection::abandon);
    }
    return !ours;
  }

  private static HistorySettings.Database database(Settings keys) {
    return new HistorySettings.Database(
        CommonKeys.required(
                keys,
                "url",
                "\"" + URL_START + "//db.example.org/plant\"",
                HistorySettingsReader::url)
            .orElse(""),
        keys.text("user").orElse(""),
        keys.text("password").orElse(""),
        keys.parsed("server-name", HistorySettingsReader::serverName).orElse(""));
  }

  /** The text is not repeated, since it may hold a password. */
  private static String url(String text) {
    String url = text.strip();
    if (!url.matches(URL_START + "//[^/@\\s]+/[^/\\s?]+(\\?\\S*)?")) {
      throw new IllegalArgumentException(
          "`url` must have the form \"%s//HOST[:PORT]/DATABASE\"; `user` and `password` are keys of their own"
              .formatted(URL_START));
    }
    return url;
  }

  private static String serverName(String text) {
    if (!text.strip().matches("[^\\p{Cntrl}]{1,100}")) {
      throw new IllegalArgumentException("`server-name` must be one line of 1 to 100 characters");
    }
    return text.strip();
  }

  /** A bare number is refused: taken as milliseconds, it would remove the whole history. */
  private static Duration keep(String text) {
    String plain = text.strip().toLowerCase(Locale.ROOT);
    if (plain.equals("forever")) {
      return HistorySettings.FOREVER;
    }
    Matcher parts = AMOUNT.matcher(plain);
    if (!parts.matches() || parts.group(2).matches("m|mo|months?")) {
      throw new IllegalArgumentException(
          "`keep` must be a time such as 90min, 12h, 30d or 2y, or `forever`, not `" + text + "`");
    }
    Integer days = DAYS.get(parts.group(2).replaceFirst("s$", ""));
    if (days == null) {
      return positive(SettingSyntax.duration("keep", text));
    }
    double seconds = Double.parseDouble(parts.group(1)) * Duration.ofDays(days).toSeconds();
    return positive(
        Duration.ofSeconds((long) Math.min(seconds, (double) HistorySettings.FOREVER.toSeconds())));
  }

  private static Duration positive(Duration keep) {
    if (keep.toSeconds() < 1) {
      throw new IllegalArgumentException(
          "this `keep` would remove all history; for no limit, write `forever`");
    }
    return keep;
  }

  static long bytes(String key, String text) {
    Matcher parts = AMOUNT.matcher(text.strip().toLowerCase(Locale.ROOT));
    Matcher unit = SIZE_UNIT.matcher(parts.matches() ? parts.group(2) : "");
    if (unit.matches()) {
      double step = unit.group(2).isEmpty() ? 1000 : 1024;
      double bytes =
          Double.parseDouble(parts.group(1)) * Math.pow(step, "kmgt".indexOf(unit.group(1)) + 1);
      if (bytes >= LEAST_BYTES) {
        return (long) Math.min(bytes, 1e18);
      }
    }
    throw new IllegalArgumentException(
        "`%s` must be a size such as 500MB or 2GB, of 1MB or more, not `%s`".formatted(key, text));
  }
}
