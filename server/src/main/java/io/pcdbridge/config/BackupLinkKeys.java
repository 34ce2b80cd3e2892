package io.pcdbridge.config;

import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.core.driver.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A channel's keys as they are for its backup link.
 *
 * @param block null if {@code backup-link} is only an address
 * @param framing stands in if the channel names none
 * @param judgesChannel false if the channel's own keys have faults, which must not be told twice
 */
record BackupLinkKeys(
    ConfigSection channel,
    @Nullable Settings block,
    Optional<String> framing,
    boolean judgesChannel)
    implements Settings {
  static final String KEY = "backup-link";

  /** They describe one adapter or connection, so the first link's say nothing of the backup. */
  private static final Set<String> OWN =
      Set.of(
          "link",
          "echo",
          "rts-keying",
          "ts-delay",
          "dtr",
          "rs485",
          "local-port",
          "modem",
          "connect-delay",
          "close-when-idle");

  /** They describe the wire, which is mostly the same. */
  private static final Set<String> INHERITED = Set.of("baud", "data-bits", "parity", "stop-bits");

  BackupLinkKeys withFraming(Optional<String> other) {
    return new BackupLinkKeys(channel, block, other, judgesChannel);
  }

  @Override
  public Optional<String> text(String key) {
    if (block == null && key.equals("link")) {
      return channel.text(KEY);
    } else if (OWN.contains(key) || overrides(key)) {
      return block == null ? Optional.empty() : block.text(key);
    }
    return channel.text(key).or(() -> key.equals("framing") ? framing : Optional.empty());
  }

  @Override
  public List<String> texts(String key) {
    return channel.texts(key);
  }

  @Override
  public Optional<Settings> block(String key) {
    if (OWN.contains(key)) {
      return block == null ? Optional.empty() : block.block(key);
    }
    return channel.block(key).map(ChannelReader.Unjudged::new);
  }

  @Override
  public void fault(String key, String message) {
    if (block != null && (OWN.contains(key) || overrides(key))) {
      block.fault(key, message);
    } else if (key.equals("link")) {
      channel.fault(KEY, message);
    } else if (judgesChannel) {
      channel.fault(KEY, "the backup link has the channel's `" + key + "` too, but " + message);
    }
  }

  private boolean overrides(String key) {
    return block != null && INHERITED.contains(key) && block.text(key).isPresent();
  }
}
