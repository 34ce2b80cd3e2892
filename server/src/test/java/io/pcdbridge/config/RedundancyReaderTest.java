package io.pcdbridge.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.redundancy.TagDigest;
import io.pcdbridge.runtime.reload.ConfigurationComparison;
import io.pcdbridge.settings.RedundancySettings;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedundancyReaderTest {
  private static final String PLANT =
      """
      channels = [{ name = line, protocol = modbus, link = "tcp://127.0.0.1:5020", timeout = 1s
        devices = [{ name = pump, station = 1, tags = [
          { name = Speed, address = 40001, type = int16, scale = 0.1, description = old }
          { name = Hours, address = 40002, type = uint16 } ] }] }]
      """;

  @Test
  void readsTheBlockInAnyLetterCase() {
    Configuration read =
        read(
            """
            Redundancy { name = Site-A, etcd = ["HTTPS://One/", "https://[::1]:23790, https://three"]
              lease = 4500ms, partner = "opc.tcp://gate_2:4840", standby-clients = REFUSE
              handover-after = Never, user = gateway, password = hidden }
            """);
    RedundancySettings settings = read.redundancy().orElseThrow();
    assertThat(settings.name()).isEqualTo("site-a");
    assertThat(settings.etcd().endpoints())
        .hasToString("[https://one:2379, https://[::1]:23790, https://three:2379]");
    assertThat(settings.lease()).isEqualTo(Duration.ofSeconds(5));
    assertThat(settings.partner()).contains("opc.tcp://gate_2:4840");
    assertThat(settings.standbyClients()).isEqualTo(RedundancySettings.StandbyClients.REFUSE);
    assertThat(settings.handoverAfter()).isEmpty();
    assertThat(settings.etcd().password()).isEqualTo("hidden");
    assertThat(settings.toString()).doesNotContain("hidden");
    assertThat(read.notes()).singleElement().asString().contains("the lease is 5s");
    assertThat(ConfigurationComparison.between(read(""), read).settings())
        .containsExactly("redundancy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          etcd = "http://a"                                     | `name` is missing
          name = "a/b", etcd = "http://a"                       | a pair's name has
          name = a                                              | `etcd` must list 1 to 9
          name = a, etcd = "a:2379"                             | must have the form
          name = a, etcd = "http://a:99999"                     | must have the form
          name = a, etcd = "http://u:hidden@a"                  | cannot hold a login
          name = a, etcd = ["http://a", "http://A:2379"]        | http://a:2379 twice
          name = a, etcd = ["http://a", "https://b"]            | both http:// and https://
          name = a, etcd = "http://a", lease = 5                | needs a unit
          name = a, etcd = "http://a", lease = 1s               | from 2s to 300s
          name = a, etcd = "http://a", handover-after = 2h      | from 1s to
          name = a, etcd = "http://a", password = hidden        | needs a `user`
          name = a, etcd = "http://a", user = u                 | needs its `password`
          name = a, etcd = "http://a", ca-file = ca.pem         | write https:// in `etcd`
          name = a, etcd = "http://a", partner = "b:4840"       | the other server's URL
          name = a, etcd = "http://a", standby-clients = queue  | refuse
          name = a, etcd = "http://a", leese = 5s               | lease
          """)
  void namesEachFault(String keys, String message) {
    assertThatThrownBy(() -> read("redundancy { " + keys + " }"))
        .hasMessageContaining(message)
        .hasMessageNotContaining("hidden");
  }

  @Test
  void theWordMayStillNameAUsersTemplate() {
    assertThat(read("redundancy { web = false }\nweb.enabled = ${redundancy.web}").redundancy())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1:5020, 127.0.0.2:502, true",
    "timeout = 1s, timeout = 2s, true",
    "name = line, name = other, true",
    "description = old, description = new, true",
    "name = Speed, name = Rate, false",
    "name = pump, name = fan, false",
    "station = 1, station = 2, false",
    "40001, 40003, false",
    "type = int16, type = uint16, false",
    "0.1, 0.01, false"
  })
  void thePartnersTagsDifferOnlyInWhatTheyMean(String old, String now, boolean same) {
    String other = TagDigest.of(parse(PLANT.replace(old, now)).plant());
    assertThat(other.equals(TagDigest.of(parse(PLANT).plant()))).isEqualTo(same);
  }

  private static Configuration read(String block) {
    return parse(PLANT + block);
  }

  private static Configuration parse(String hocon) {
    return new ConfigurationReader(Drivers.load()).parse(hocon, Path.of("target"));
  }
}
