package io.pcdbridge.config;

import io.pcdbridge.config.mqtt.MqttEndpointReader;
import io.pcdbridge.config.source.ClientTlsReader;
import io.pcdbridge.config.source.CommonKeys;
import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.config.source.ReadReport;
import io.pcdbridge.config.source.Section;
import io.pcdbridge.host.TlsCredentials;
import io.pcdbridge.settings.RedundancySettings;
import io.pcdbridge.settings.RedundancySettings.StandbyClients;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Reads the {@code redundancy} block. No message repeats a password, or a URL with one. */
final class RedundancyReader {
  private static final String BLOCK = "redundancy";
  private static final String ETCD = "etcd";
  private static final String LEASE = "lease";
  private static final String HANDOVER_AFTER = "handover-after";
  private static final int ETCD_PORT = 2379;
  private static final int MOST_ENDPOINTS = 9;

  /** etcd grants no less. */
  private static final Duration SHORTEST_LEASE = Duration.ofSeconds(2);

  private static final Duration LONGEST_LEASE = Duration.ofMinutes(5);
  private static final Duration OUTLASTS_ELECTION = Duration.ofSeconds(4);
  private static final Duration USUAL_SILENCE = Duration.ofSeconds(30);

  private final Section keys;
  private final BiConsumer<String, String> note;

  private RedundancyReader(Section keys, BiConsumer<String, String> note) {
    this.keys = keys;
    this.note = note;
  }

  static Optional<RedundancySettings> read(ConfigSection top, ReadReport report) {
    if (isUsersTemplate(top) || !(top.block(BLOCK).orElse(null) instanceof ConfigSection keys)) {
      return Optional.empty();
    }
    return Optional.of(
        new RedundancyReader(keys, (key, text) -> report.note(keys.place(key) + ": " + text))
            .settings());
  }

  /** In release 1 the word was free, so it may name what is only substituted elsewhere. */
  private static boolean isUsersTemplate(ConfigSection top) {
    if (top.keys().stream().anyMatch(BLOCK::equalsIgnoreCase)) {
      return false;
    }
    List<ConfigSection> blocks = top.sections(BLOCK, "value");
    boolean ours =
        blocks.stream().flatMap(block -> block.keys().stream()).anyMatch(ETCD::equalsIgnoreCase);
    if (!ours) {
      blocks.forEach(ConfigSection::abandon);
    }
    return !ours;
  }

  private RedundancySettings settings() {
    return new RedundancySettings(
        CommonKeys.required(keys, "name", "site-a", RedundancyReader::name).orElse(""),
        etcd(),
        lease(),
        keys.parsed("partner", RedundancyReader::partner),
        keys.choice("standby-clients", StandbyClients.class).orElse(StandbyClients.ACCEPT),
        handoverAfter());
  }

  private RedundancySettings.Etcd etcd() {
    List<URI> endpoints = endpoints();
    String user = keys.text("user").orElse("");
    String password = keys.text("password").orElse("");
    if (user.isEmpty() && !password.isEmpty()) {
      keys.fault("password", "`password` needs a `user`");
    } else if (password.isEmpty() && !user.isEmpty()) {
      keys.fault("user", "`user` needs its `password`");
    }
    TlsCredentials certificates = ClientTlsReader.read(keys);
    long plain = endpoints.stream().filter(url -> url.getScheme().equals("http")).count();
    if (plain > 0 && plain < endpoints.size()) {
      keys.fault(ETCD, "`etcd` has both http:// and https://; write the same for all members");
    } else if (plain > 0) {
      ClientTlsReader.refuseAll(keys, "write https:// in `etcd`");
      if (!password.isEmpty()) {
        note.accept("password", "the password goes to etcd unencrypted; write https:// in `etcd`");
      }
    }
    return new RedundancySettings.Etcd(endpoints, certificates, user, password);
  }

  /** A text may hold several, with commas between them, as etcd's own tools take them. */
  private List<URI> endpoints() {
    List<String> texts =
        keys.texts(ETCD).stream()
            .flatMap(text -> Stream.of(text.split(",", -1)))
            .map(String::strip)
            .filter(text -> !text.isEmpty())
            .toList();
    if (texts.isEmpty() || texts.size() > MOST_ENDPOINTS) {
      keys.fault(
          ETCD,
          "`etcd` must list 1 to %d members, as in etcd = [\"http://192.0.2.1:2379\", ...]"
              .formatted(MOST_ENDPOINTS));
      return List.of();
    }
    List<URI> endpoints = new ArrayList<>();
    for (String text : texts) {
      try {
        URI endpoint = endpoint(text);
        if (endpoints.contains(endpoint)) {
          keys.fault(ETCD, "`etcd` has " + endpoint + " twice; list each member once");
        }
        endpoints.add(endpoint);
      } catch (IllegalArgumentException e) {
        keys.fault(ETCD, String.valueOf(e.getMessage()));
      }
    }
    return List.copyOf(endpoints);
  }

  private Duration lease() {
    Duration given =
        MqttEndpointReader.time(keys, LEASE, SHORTEST_LEASE, LONGEST_LEASE)
            .orElse(RedundancySettings.USUAL_LEASE);
    Duration whole = Duration.ofSeconds(given.plusMillis(999).toSeconds());
    if (!whole.equals(given)) {
      note.accept(LEASE, "etcd counts whole seconds, so the lease is " + whole.toSeconds() + "s");
    }
    if (whole.compareTo(OUTLASTS_ELECTION) < 0) {
      note.accept(
          LEASE,
          "a lease below %ds may lapse while etcd elects a leader; values are then Bad for a moment"
              .formatted(OUTLASTS_ELECTION.toSeconds()));
    }
    return whole;
  }

  private Optional<Duration> handoverAfter() {
    if (keys.text(HANDOVER_AFTER).orElse("").strip().equalsIgnoreCase("never")) {
      return Optional.empty();
    }
    return MqttEndpointReader.time(keys, HANDOVER_AFTER, Duration.ofSeconds(1), Duration.ofHours(1))
        .or(() -> Optional.of(USUAL_SILENCE));
  }

  private static URI endpoint(String text) {
    if (text.contains("@")) {
      throw new IllegalArgumentException(
          "a URL in `etcd` cannot hold a login; `user` and `password` are keys of their own");
    }
    return url(text.toLowerCase(Locale.ROOT))
        .filter(url -> url.getScheme().matches("https?") && url.getRawPath().matches("/?"))
        .map(
            url ->
                URI.create(
                    url.getScheme()
                        + "://"
                        + url.getHost()
                        + ":"
                        + (url.getPort() < 0 ? ETCD_PORT : url.getPort())))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "each member in `etcd` must have the form \"http://HOST[:PORT]\" or \"https://HOST[:PORT]\", with no _ in HOST, so not `%s`"
                        .formatted(text)));
  }

  private static String partner(String text) {
    String url = text.strip().replaceFirst("(?i)^opc\\.tcp:", "opc.tcp:");
    // Java takes no _ in a host's name, but clients do.
    if (url.contains("@")
        || url(url.replace('_', 'x')).filter(any -> url.startsWith("opc.tcp:")).isEmpty()) {
      throw new IllegalArgumentException(
          "`partner` must be the other server's URL, as in \"opc.tcp://192.0.2.2:4840\"");
    }
    return url;
  }

  /** Empty unless it has a scheme and a host, a possible port, and nothing after its path. */
  private static Optional<URI> url(String text) {
    try {
      return Optional.of(URI.create(text))
          .filter(url -> url.getScheme() != null && url.getHost() != null)
          .filter(url -> url.getPort() != 0 && url.getPort() <= 65_535)
          .filter(url -> url.getRawQuery() == null && url.getRawFragment() == null);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Two spellings of one name must not make two pairs, each with an active server. */
  private static String name(String text) {
    if (!text.strip().matches("[\\w.-]{1,200}")) {
      throw new IllegalArgumentException(
          "a pair's name has 1 to 200 letters from A to Z, digits, dots, - or _, so not `%s`"
              .formatted(text));
    }
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
