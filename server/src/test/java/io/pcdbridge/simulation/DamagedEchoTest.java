package io.pcdbridge.simulation;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.scan.Quality;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An echo that is damaged or lost must not let another confirm a write that was lost. */
class DamagedEchoTest {
  @RegisterExtension final EngineLog log = new EngineLog();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anEchoInLowerCaseIsNoAcknowledgement(boolean declared) {
    VirtualPlant plant = echoing(Transport.MODBUS_ASCII, "echo = " + declared);
    plant.run(2000);
    plant.link.onEcho =
        echo -> new String(echo, US_ASCII).toLowerCase(Locale.ROOT).getBytes(US_ASCII);

    assertThat(plant.write("a", 5, 0xAB)).isEqualTo(Quality.GOOD);
    assertLostWritesAreNotGood(plant);
  }

  @ParameterizedTest
  @EnumSource(names = {"MODBUS_RTU", "MODBUS_RTU_OVER_TCP", "MODBUS_ASCII"})
  void damagedEchoesDoNotShowThatThereIsNone(Transport transport) {
    VirtualPlant plant = echoing(transport, "");
    plant.link.onEcho = echo -> isRead(transport, echo) ? flipped(echo) : echo;
    plant.subscribe("a", 0, 100);
    plant.run(10_000);

    assertLostWritesAreNotGood(plant);
  }

  @Test
  void twoLostEchoesDoNotShowThatThereIsNone() {
    VirtualPlant plant = echoing(Transport.MODBUS_RTU_OVER_UDP, "");
    plant.link.onEcho = echo -> null;
    plant.run(2000);
    plant.read("a", 0);
    assertThat(plant.counters("a").requests()).isEqualTo(2);
    plant.link.onEcho = echo -> echo;

    assertLostWritesAreNotGood(plant);
  }

  @Test
  void anEchoIsRememberedWhenTheConnectionIsRenewed() {
    VirtualPlant plant = echoing(Transport.MODBUS_RTU_OVER_TCP, "");
    plant.run(2000);
    plant.link.onEcho = echo -> isRead(plant.transport, echo) ? null : echo;
    renew(plant);
    for (int i = 0; i < 10; i++) {
      plant.read("a", 0);
    }

    assertLostWritesAreNotGood(plant);
  }

  @Test
  void anAdapterWithoutEchoCanTakeThePlaceOfOneWithIt() {
    VirtualPlant plant = echoing(Transport.MODBUS_RTU, "");
    plant.subscribe("a", 0, 100);
    plant.run(2000);
    plant.link.echo = false;
    renew(plant);
    plant.run(5000);

    assertThat(plant.write("a", 5, 7)).isEqualTo(Quality.GOOD);
    assertThat(plant.counters("a").timeouts()).isZero();
  }

  @Test
  void onlyALineWithoutEchoIsToldToRemoveTheSetting() {
    VirtualPlant plant = echoing(Transport.MODBUS_RTU, "echo = true");
    plant.link.onEcho = DamagedEchoTest::flipped;
    plant.subscribe("a", 0, 100);
    plant.run(5000);
    assertThat(log.lines()).noneMatch(line -> line.contains("remove the setting"));

    plant.link.echo = false;
    plant.run(5000);
    assertThat(log.lines()).anyMatch(line -> line.contains("remove the setting"));
  }

  private static VirtualPlant echoing(Transport transport, String channelKeys) {
    VirtualPlant plant = VirtualPlant.of(transport, channelKeys, 1);
    plant.link.echo = true;
    return plant;
  }

  private static void assertLostWritesAreNotGood(VirtualPlant plant) {
    plant.link.onRequest = request -> isRead(plant.transport, request) ? request : null;
    assertThat(plant.write("a", 5, 0xCD)).isEqualTo(Quality.TIMEOUT);
    assertThat(plant.write("a", plant.tag("a", "coil 3"), true)).isEqualTo(Quality.TIMEOUT);
  }

  private static void renew(VirtualPlant plant) {
    plant.link.set(Link.State.OPENING, "");
    plant.link.set(Link.State.UP, "");
    plant.run(2000);
  }

  private static boolean isRead(Transport transport, byte[] request) {
    return (transport == Transport.MODBUS_ASCII ? request[4] - '0' : request[1]) <= 4;
  }

  private static byte[] flipped(byte[] echo) {
    byte[] damaged = echo.clone();
    damaged[5] ^= 1;
    return damaged;
  }
}
