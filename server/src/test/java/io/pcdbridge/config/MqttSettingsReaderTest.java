package io.pcdbridge.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.mqtt.TestCertificates;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.runtime.reload.ConfigurationComparison;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.MqttTopic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MqttSettingsReaderTest {
  private static final ConfigurationReader READER = new ConfigurationReader(Drivers.load());
  private static final String TCP = "broker = \"tcp://h\"";

  @TempDir private static Path site;

  @BeforeAll
  static void writeCertificates() throws IOException {
    TestCertificates.write(site);
  }

  @Test
  void aNameAndAUrlAreEnough() {
    MqttSettings settings = read(entry("broker = \"MQTTS://[::1]\""), "A").mqtt().get(0);
    assertThat(settings.endpoint().url()).isEqualTo("ssl://[::1]:8883");
    assertThat(settings.takesCommands()).isFalse();
    var json = (MqttSettings.Json) settings.format();
    assertThat(json.topic().of(TagPath.of("d", "A.B"))).isEqualTo("pcdbridge/d/A/B");
    assertThat(json.statusTopic()).isEqualTo("pcdbridge/_status/it");
  }

  @Test
  void aNameStaysOneLevel() {
    assertThat(
            new MqttTopic("{device}/{tag}").of(TagPath.of("$a/{tag}", "m³/h+#%2F.{device}\uFFFF")))
        .isEqualTo("%24a%2F{tag}/m³%2Fh%2B%23%252F/{device}%EF%BF%BF");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          qos = 2                        | `qos` must be 0 or 1
          version = 4                    | auto, 3.1.1 or 5
          keep-alive = 30                | needs a unit
          command-timeout = 5min         | from 1s to 60s
          tags = []                      | `tags` is empty
          topic = "a/#/{tag}"            | wildcards
          topic = "a/{name}"             | knows only
          topic = "a/{device}"           | batch = true
          batch = true, retain = true    | cannot be retained
          writes = admin                 | operator
          buffer = 100                   | `buffer` must be a size
          password = x                   | needs a `user`
          group = G                      | only for format = sparkplug
          ca-file = ca.pem               | needs TLS
          brokr = x                      | unknown key
          """)
  void aWrongKeyIsNamedWithItsLine(String keys, String cause) {
    assertFault(entry(TCP + "\n" + keys), ":2: ", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ca-file = none.pem                                | cannot read
          ca-file = client.key                              | holds no certificate
          certificate = client.pem                          | holds no private key
          private-key = client.key                          | needs its `certificate`
          certificate = client.pem, private-key = other.key | does not belong
          certificate = client.p12                          | another `private-key-password`
          """)
  void aWrongCertificateIsFoundWithoutConnecting(String keys, String cause) {
    assertFault(entry("broker = \"ssl://h\"\n" + keys), ":2: ", cause);
  }

  @Test
  void aCertificateSavedByNotepadIsTheSame() throws IOException {
    String pem = Files.readString(site.resolve("ca.pem")).replace("\n", "\r\n");
    Files.writeString(site.resolve("wide.pem"), "\uFEFF" + pem, StandardCharsets.UTF_16LE);
    String entry = entry("broker = \"ssl://h\", ca-file = ca.pem");
    assertThat(read(entry.replace("ca.pem", "wide.pem"), "A").mqtt())
        .isEqualTo(read(entry, "A").mqtt());
  }

  @Test
  void noTopicHasTwoMeanings() {
    assertThatThrownBy(() -> read(entry(TCP), "A", "A.set"))
        .hasMessageContainingAll("`d.A.set`", "commands of the tag `d.A`");
    assertThatThrownBy(() -> read(entry(TCP), "A", "A.set.result"))
        .hasMessageContaining("results of the tag `d.A`");
    assertFault(entry(TCP + ", status-topic = pcdbridge/d/A"), "the status and the tag `d.A`");
    assertFault(entry(TCP + ", status-topic = pcdbridge/d/A/set"), "commands of the tag");
    String second = "{ name = two, " + TCP + " }";
    assertFault(entry(TCP) + "," + second, "of the entry `it` and the tag `d.A` would share");
    assertThat(read(entry(TCP) + "," + second.replace("//h", "//other"), "A").mqtt()).hasSize(2);
    assertThat(read(entry(TCP + ", exclude = \"*.set\""), "A", "A.set").mqtt()).hasSize(1);
  }

  @Test
  void oneBrokerUnderTwoNamesCannotSilentlyDoubleCommands() {
    String two =
        entry("broker = \"%s\", writes = operator")
            + ",{ name = two, broker = \"%s\", writes = %s }";
    assertFault(two.formatted("tcp://localhost", "tcp://127.0.0.1", "operator"), "would share");
    assertFault(two.formatted("tcp://[::1]", "tcp://LocalHost:1883", "none"), "would share");
    assertThat(read(two.formatted("tcp://h", "tcp://h:1884", "operator"), "A").notes())
        .singleElement()
        .asString()
        .contains("the entry `it` also takes commands on `pcdbridge/d/A/set`");
    assertThat(read(two.formatted("tcp://h", "tcp://other", "none"), "A").notes()).isEmpty();
  }

  @Test
  void noTwoEntriesShareANameOrAClientId() {
    assertFault(entry(TCP) + ",{ name = IT, broker = \"tcp://other\" }", "name `it` is used twice");
    assertFault(
        entry(TCP + ", client-id = x") + ",{ name = b, client-id = x, batch = true, " + TCP + "}",
        "client id `x`");
  }

  @Test
  void aPatternThatMatchesNothingGetsAWarning() {
    assertThat(read(entry(TCP + ", tags = [\"D.*\", boiler]"), "A").notes())
        .singleElement()
        .asString()
        .contains(":1: `boiler` in `tags` matches no tag");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "broker = \"tcp://u:hunter2@h\"",
        "broker = tcp://u:hunter2@h",
        "broker = \"tcp://h?password=hunter2\"",
        "broker = \"tcp://u:hunter2\"",
        TCP + ", user = u, password = [hunter2]",
        TCP + ", user = u, password = hunter2$x",
        TCP + ", user = u, password = a:hunter2",
        TCP + ", user = u, password = a,hunter2",
        TCP + ", user = u, password = a=hunter2",
        TCP + ", user = u, password = #hunter2",
        TCP + ", user = u, password = \"hunter2",
        TCP + ", user = u, password = hunter2, password = hunter2b",
        TCP + ", user = u, pasword = hunter2"
      })
  void noFaultShowsAPassword(String keys) {
    assertThatThrownBy(() -> read(entry(keys), "A"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aNewPasswordIsADifferenceThatIsOnlyNamed() {
    String entry =
        entry(
            "broker = \"ssl://h\", user = u, password = hunter2, certificate = client.pem, private-key = client.key");
    Configuration before = read(entry, "A");
    assertThat(before.mqtt().toString()).doesNotContain("hunter2", "PrivateKey");
    assertThat(ConfigurationComparison.between(before, read(entry, "A")).isEmpty()).isTrue();
    assertThat(
            ConfigurationComparison.between(before, read(entry.replace("hunter2", "hunter3"), "A"))
                .lines())
        .containsExactly("mqtt it changed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mqtt = 4841, server.port = ${mqtt}",
        "mqtt { broker = 4841 }, server.port = ${mqtt.broker}"
      })
  void theWordMayStillNameATemplate(String text) {
    Configuration configuration = READER.parse(text + "\nchannels = []", site);
    assertThat(configuration.mqtt()).isEmpty();
    assertThat(configuration.server().port()).isEqualTo(4841);
  }

  private static void assertFault(String entries, String... parts) {
    assertThatThrownBy(() -> read(entries, "A"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(parts);
  }

  private static String entry(String keys) {
    return "{ name = it, " + keys + " }";
  }

  private static Configuration read(String entries, String... tags) {
    return READER.parse(
        """
        mqtt = [%s]
        channels = [{ name = c, protocol = modbus, link = "tcp://192.0.2.1:502"
          devices = [{ name = d, station = 1, tags = [%s] }] }]
        """
            .formatted(
                entries,
                Stream.of(tags)
                    .map(name -> "{ name = \"" + name + "\", address = holding 1 }")
                    .collect(Collectors.joining(","))),
        site);
  }
}
