package io.pcdbridge.config;

import static io.pcdbridge.config.BackupLinkKeys.KEY;

import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.config.source.ReadReport;
import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Keying;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.plant.BackupRules;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.BinaryOperator;

/** Reads a channel's backup link, and refuses one that cannot work. */
final class BackupLinkReader {
  /** What it takes to open a backup link, and to use it. */
  record Backup(LinkSettings link, BackupRules rules) {}

  private static final Duration USUAL_FAILBACK = Duration.ofSeconds(30);
  private static final Duration USUAL_TEST_INTERVAL = Duration.ofMinutes(5);
  private static final Duration SHORTEST_TIME = Duration.ofMillis(100);
  private static final Duration LONGEST_TIME = Duration.ofHours(24);

  private final ConfigSection channel;
  private final BackupLinkKeys keys;
  private final Optional<Backup> backup;

  private BackupLinkReader(ConfigSection channel) {
    this.channel = channel;
    Settings block = channel.isBlock(KEY) ? channel.block(KEY).orElseThrow() : null;
    keys = new BackupLinkKeys(channel, block, Optional.empty(), channel.faults() == 0);
    boolean wanted = block != null || channel.text(KEY).isPresent();
    Optional<Duration> failback = time("failback-after", USUAL_FAILBACK, wanted);
    Optional<Duration> testInterval = time("backup-test", USUAL_TEST_INTERVAL, wanted);
    if (wanted) {
      Optional<LinkSettings> link = LinkSettings.read(keys);
      var rules = new BackupRules(LineRulesReader.read(keys, link), failback, testInterval);
      backup = link.map(settings -> new Backup(settings, rules));
    } else {
      backup = Optional.empty();
    }
  }

  /** Judges the keys as far as that needs no first link. The channel's own are read before. */
  static BackupLinkReader read(ConfigSection channel) {
    return new BackupLinkReader(channel);
  }

  /** Empty if the channel has none, or if it is refused. */
  Optional<Backup> beside(LinkSettings first, Driver driver, Protocol protocol, ReadReport report) {
    if (backup.isEmpty()) {
      return backup;
    }
    LinkSettings second = backup.get().link();
    Optional<String> obstacle = obstacle(first, second, driver.name(), protocol);
    if (obstacle.isPresent()) {
      keys.fault("link", obstacle.get());
      return Optional.empty();
    }
    int faults = channel.faults();
    Protocol there = driver.configure(second, keys.withFraming(protocol.framingSetting()));
    if (there.numbered() != protocol.numbered()
        || there.madeForNetworks() != protocol.madeForNetworks()) {
      keys.fault(
          "link",
          "%s would frame its telegrams otherwise on %s; take a link of the same kind as the first"
              .formatted(driver.name(), second.address()));
    }
    Optional<String> usual =
        driver.configure(second, new ChannelReader.Unjudged(keys)).framingSetting();
    if (channel.faults() == faults && !usual.equals(protocol.framingSetting())) {
      report.note(
          "%s: the backup link has the first link's `framing = %s`, not %s; name the `framing` if that is meant"
              .formatted(
                  channel.place(KEY), protocol.framingSetting().orElse(""), usual.orElse("")));
    }
    return backup;
  }

  /** The first link, but as slow as the slower of the two. A telegram has one timing for both. */
  static LinkSettings slower(LinkSettings first, LinkSettings second) {
    Comparator<CharacterFormat> bySpeed = Comparator.comparingLong(format -> format.nanos(1));
    Comparator<Keying> byDelay = Comparator.comparing(Keying::tsDelay).thenComparing(Keying::rts);
    return new LinkSettings(
        first.address(),
        BinaryOperator.maxBy(bySpeed).apply(first.format(), second.format()),
        BinaryOperator.maxBy(byDelay).apply(first.keying(), second.keying()));
  }

  private static Optional<String> obstacle(
      LinkSettings first, LinkSettings second, String driver, Protocol protocol) {
    if (protocol.framer().isPresent()) {
      return Optional.of(
          "devices of %s send by themselves, so no link to them can be tested; remove `backup-link`"
              .formatted(driver));
    } else if (second.address().kind().listens()) {
      return Optional.of(driver + " calls its devices, and cannot listen; write tcp:// or udp://");
    } else if (ChannelReader.trueName(first.address())
        .equals(ChannelReader.trueName(second.address()))) {
      return Optional.of(
          "the backup link is the same as `link`; name a second way to the stations, or remove `backup-link`");
    } else if (first.modem().isPresent()) {
      return Optional.of(
          "the first link has a `modem`, and each test of it would cost a call; make the dial-up link the backup");
    } else if (first.localPort() != LinkSettings.ANY_PORT
        && first.localPort() == second.localPort()) {
      return Optional.of("both links are open at once, so each needs a `local-port` of its own");
    }
    return Optional.empty();
  }

  /** Empty for {@code never}. */
  private Optional<Duration> time(String key, Duration usual, boolean wanted) {
    Optional<String> text = channel.text(key);
    if (text.isPresent() && !wanted) {
      channel.fault(key, "`" + key + "` needs a `backup-link`; add one, or remove it");
    }
    if (!wanted || text.orElse("").strip().equalsIgnoreCase("never")) {
      return Optional.empty();
    }
    Duration time = channel.duration(key).orElse(usual);
    if (time.compareTo(SHORTEST_TIME) < 0 || time.compareTo(LONGEST_TIME) > 0) {
      channel.fault(key, "`" + key + "` must be from 100ms to 24h, such as 30s, or `never`");
    }
    return Optional.of(time);
  }
}
