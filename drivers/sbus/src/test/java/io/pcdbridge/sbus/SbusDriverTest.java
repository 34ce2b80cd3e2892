package io.pcdbridge.sbus;

import static io.pcdbridge.sbus.SbusFixture.call;
import static io.pcdbridge.sbus.SbusFixture.protocol;
import static io.pcdbridge.sbus.SbusFixture.settings;
import static io.pcdbridge.sbus.SbusFixture.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.value.Unfit;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the driver refuses, and how it says so. */
class SbusDriverTest {
  private final Protocol protocol = protocol(Mode.DATA);
  private final PolledStation cautious = (PolledStation) protocol.station(settings("station", 10));

  @Test
  void settingsThatCannotWorkAreFaults() {
    assertFault("no socket carries", "framing", "parity", "link", "tcp://127.0.0.1:4001");
    assertFault("no socket carries", "framing", "break", "link", "udp://127.0.0.1:4001");
    assertFault("modem does not carry", "framing", "break", "modem", Map.of("dial", "0123"));
    assertFault("needs a udp:// link", "framing", "ether");
    assertFault("8 data bits", "data-bits", 7);
    assertFault("remove `parity`", "framing", "parity", "parity", "even");
    assertFault("`crc-covers` has no meaning", "framing", "parity", "crc-covers", "escaped");
    assertFault("`break-length` has no meaning", "break-length", 5);
    assertFault("more than 0", "timeout", 0);
    assertFault("`station` is missing", "gateway", Map.of("baud", 9600));
    assertFault("subnet is serial", "gateway", Map.of("station", 1, "framing", "ether"));
  }

  @Test
  void station255IsNoDevice() {
    MapSettings device = settings("station", 255);
    assertThat(((PolledStation) protocol.station(device)).probe().expectsReply()).isTrue();
    assertThat(device.faults()).singleElement().asString().contains("broadcast");
    assertThat(protocol.stationNumbers()).hasSize(255).doesNotContain(255);
  }

  @Test
  void equalConfigurationsGiveEqualStations() {
    var again = (PolledStation) protocol(Mode.DATA).station(settings("station", 10));
    assertThat(again).isEqualTo(cautious);
    assertThat(again.variables()).isEqualTo(cautious.variables());
  }

  @Test
  void noCommandLiesOutsideThePublishedOnes() {
    byte[] harmless =
        SbusFixture.HEX.parseHex("00 01 02 03 04 05 06 07 0A 0B 0C 0D 0E 0F 1B 20 82 83 84 96 97");
    assertThat(CommandCode.values()).allSatisfy(c -> assertThat(harmless).contains(c.code()));
    assertThatThrownBy(() -> SbusRequest.write(1, new Span(SbusAreas.XOBS, 16, 1), new int[] {1}))
        .hasMessageContaining("cannot write");
    assertThatThrownBy(() -> cautious.read(span("R 0", 33))).hasMessageContaining("no telegram");
  }

  @Test
  void inferredTelegramsAreOffUntilAllowed() {
    Span element = span("DB 7.0", 1);
    assertUnfit(() -> cautious.write(element, new int[1]), "NOT_ENABLED", "inferred-telegrams");
    assertUnfit(
        () -> call(cautious.methods(), "_pcd.TriggerXob", 17), "NOT_ENABLED", "inferred-telegrams");
    assertThat(cautious.needsReadBack(element.area())).isTrue();
    assertThat(cautious.needsReadBack(SbusAreas.REGISTERS)).isFalse();
  }

  @Test
  void whatAPcdCannotHoldIsNotSent() {
    List<Method> methods = SbusFixture.station(protocol, 10).methods();
    assertUnfit(() -> call(methods, "_pcd.TriggerXob", 20), "RANGE", "17, 18 or 19");
    assertUnfit(
        () -> call(methods, "_pcd.SetClock", LocalDateTime.of(1999, 1, 1, 0, 0)), "RANGE", "2000");
    assertUnfit(() -> cautious.write(span("T 0", 1), new int[] {-1}), "RANGE", "0 to 2147483647");
  }

  @ParameterizedTest
  @CsvSource({
    "I 0, 1, 1, only be read",
    "R 1.2, 1, 1, other bits",
    "DB 1.2, 1, 1, read back",
    "R 0, 0, 1, 1 to 32",
    "R 0, 33, 1, 1 to 32",
    "F 0, 121, 1, 1 to 120",
    "F 0, 1, 2, 0 or 1",
    "R 16383, 2, 1, within the area",
    "Q 1, 1, 1, not an S-Bus address"
  })
  void aWrongBroadcastIsNotSent(String address, int count, int value, String why) {
    Integer[] values = Collections.nCopies(count, value).toArray(Integer[]::new);
    assertUnfit(() -> call(protocol.methods(), "BroadcastWrite", address, values), "RANGE", why);
  }

  private static void assertFault(String words, Object... pairs) {
    MapSettings channel = settings(pairs);
    SbusFixture.configure(channel);
    assertThat(channel.faults()).singleElement().asString().contains(words);
  }

  private static void assertUnfit(ThrowingCallable call, String reason, String words) {
    assertThatThrownBy(call)
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(Unfit.class, e -> assertThat(e.reason()).hasToString(reason));
  }
}
