package io.pcdbridge.config.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.config.source.ClientTlsReader;
import io.pcdbridge.config.source.CommonKeys;
import io.pcdbridge.config.source.Section;
import io.pcdbridge.host.TlsCredentials;
import io.pcdbridge.settings.MqttEndpoint;
import io.pcdbridge.settings.MqttEndpoint.Version;
import io.pcdbridge.settings.MqttTopic;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the keys that say how to reach a broker. No message repeats a password or the URL. */
public final class MqttEndpointReader {
  private static final Pattern URL =
      Pattern.compile("(?i)([a-z]+)://(?:\\[([0-9a-f:.]+)]|([\\w.-]+))(?::(\\d{1,5}))?/?");
  private static final Duration USUAL_KEEP_ALIVE = Duration.ofSeconds(30);
  private static final int LONGEST_TEXT = 65_535;

  private MqttEndpointReader() {}

  private record Address(String host, int port, boolean tls) {}

  /** Empty after a fault of {@code broker}. */
  public static Optional<MqttEndpoint> read(Section keys, String name) {
    Optional<Address> address =
        CommonKeys.required(
            keys, "broker", "\"tcp://broker.example.org:1883\"", MqttEndpointReader::address);
    Version version = keys.parsed("version", MqttEndpointReader::version).orElse(Version.AUTO);
    String clientId =
        keys.parsed("client-id", text -> plainText("client-id", text))
            .orElseGet(() -> MqttEndpoint.usualClientId(name));
    Duration keepAlive =
        time(keys, "keep-alive", Duration.ofSeconds(1), Duration.ofHours(1))
            .orElse(USUAL_KEEP_ALIVE);
    String user =
        keys.parsed("user", text -> text.isEmpty() ? "" : plainText("user", text)).orElse("");
    String password = keys.text("password").orElse("");
    if (password.getBytes(UTF_8).length > LONGEST_TEXT) {
      keys.fault("password", "`password` is longer than MQTT allows");
    } else if (!password.isEmpty() && keys.text("user").orElse("").isEmpty()) {
      keys.fault("password", "`password` needs a `user`");
    }
    TlsCredentials tls = ClientTlsReader.read(keys);
    if (address.filter(found -> !found.tls).isPresent()) {
      ClientTlsReader.refuseAll(keys, "write ssl:// in `broker`");
    }
    return address.map(
        found ->
            new MqttEndpoint(
                found.host,
                found.port,
                found.tls ? Optional.of(tls) : Optional.empty(),
                version,
                clientId,
                keepAlive,
                user,
                password));
  }

  /** With the defaults of all other keys. Throws an IllegalArgumentException. */
  public static MqttEndpoint ofUrl(String url, String name) {
    Address address = address(url);
    return new MqttEndpoint(
        address.host,
        address.port,
        address.tls ? Optional.of(TlsCredentials.NONE) : Optional.empty(),
        Version.AUTO,
        MqttEndpoint.usualClientId(name),
        USUAL_KEEP_ALIVE,
        "",
        "");
  }

  /** A time that needs its unit. */
  public static Optional<Duration> time(Section keys, String key, Duration least, Duration most) {
    if (keys.text(key).filter(text -> text.strip().matches("[\\d.]*[1-9][\\d.]*")).isPresent()) {
      CommonKeys.requireUnit(keys, key);
      return Optional.empty();
    }
    Optional<Duration> time = keys.duration(key);
    if (time.filter(given -> given.compareTo(least) < 0 || given.compareTo(most) > 0).isPresent()) {
      keys.fault(
          key, "`%s` must be from %ds to %ds".formatted(key, least.toSeconds(), most.toSeconds()));
    }
    return time;
  }

  private static Address address(String text) {
    if (text.contains("@")) {
      throw new IllegalArgumentException(
          "the broker's URL cannot hold a login; in a configuration, `user` and `password` are keys of their own");
    }
    Matcher url = URL.matcher(text.strip());
    if (text.strip().matches("(?is)wss?://.*")) {
      throw new IllegalArgumentException(
          "MQTT over WebSocket is not supported; take the broker's tcp:// or ssl:// port");
    }
    if (!url.matches() || !url.group(1).matches("(?i)tcp|mqtt|ssl|tls|mqtts")) {
      throw new IllegalArgumentException(
          "the broker's URL must have the form \"tcp://HOST[:PORT]\", or \"ssl://HOST[:PORT]\" for TLS");
    }
    boolean tls = !url.group(1).matches("(?i)tcp|mqtt");
    int usualPort = tls ? 8883 : 1883;
    int port = url.group(4) == null ? usualPort : Integer.parseInt(url.group(4));
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException("the broker's port must be from 1 to 65535");
    }
    String host = url.group(2) == null ? url.group(3) : url.group(2);
    return new Address(host.toLowerCase(Locale.ROOT), port, tls);
  }

  private static Version version(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "auto" -> Version.AUTO;
      case "3.1.1" -> Version.V3_1_1;
      case "5", "5.0" -> Version.V5;
      default ->
          throw new IllegalArgumentException(
              "`version` must be auto, 3.1.1 or 5, not `" + text + "`");
    };
  }

  private static String plainText(String key, String text) {
    if (text.isBlank()
        || text.length() > 1000
        || text.codePoints().anyMatch(MqttTopic::isForbidden)) {
      throw new IllegalArgumentException("`" + key + "` must be one line of 1 to 1000 characters");
    }
    return text;
  }
}
