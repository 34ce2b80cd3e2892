package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Write;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writes among reads and broadcasts: each gets its turn, in order. */
class WriteTurnsTest {
  @RegisterExtension final EngineLog log = new EngineLog();

  @ParameterizedTest
  @CsvSource({
    "SBUS_DATA, true, ''",
    "MODBUS_TCP, true, ''",
    "MODBUS_TCP_PIPELINED, true, ''",
    "MODBUS_TCP_PIPELINED, false, .1",
    "ETHER_SBUS_PIPELINED, false, .1",
    "SBUS_DATA, false, .1",
    "SBUS_DATA, false, ''"
  })
  void writesWithReadsOfTheirOwnDoNotStarvePolls(Transport transport, boolean verify, String bit) {
    VirtualPlant plant = VirtualPlant.settled(transport, 1, "verify-writes = " + verify);
    plant.slave("a").setDelay(Duration.ofMillis(20));
    var level = plant.subscribe("a", 2000, 100);
    plant.run(1000);
    for (int i = 0; i < 400; i++) {
      plant.startWrite("a", plant.tag("a", transport.word(2 * i) + bit), bit.isEmpty() ? 1 : true);
    }
    plant.run(200);
    plant.set("a", 2000, 7);

    assertThat(plant.until(() -> Objects.equals(level.value(), 7))).isLessThan(1000);
  }

  @Test
  void aWriteToAnIndexRangeLapses() {
    VirtualPlant plant =
        VirtualPlant.settled(
            Transport.SBUS_DATA,
            1,
            "tags = [ { name = t, address = R 0, length = 4, access = rw } ]");
    plant.link.set(Link.State.OPENING, "");
    var write =
        plant
            .live("a")
            .write(
                List.of(new Write(plant.tag("a", "t"), new Integer[] {1}, 2)),
                Duration.ofSeconds(2));
    plant.run(60_000);

    assertThat(write).isDone();
  }

  @Test
  void aBroadcastDoesNotOvertakeAnEarlierWrite() {
    VirtualPlant plant = VirtualPlant.settled(Transport.SBUS_DATA, 1, "");
    plant.startWrite("a", plant.word("a", 5), 1);
    plant
        .channel()
        .call(plant.broadcastWrite(), List.of("R 5", new Integer[] {0}), VirtualPlant.PATIENCE);
    plant.run(5000);

    assertThat(plant.get("a", 5)).isZero();

    plant
        .channel()
        .call(plant.broadcastWrite(), List.of("R 5", new Integer[] {2}), VirtualPlant.PATIENCE);
    assertThat(plant.write("a", 5, 3)).isEqualTo(Quality.GOOD);
    plant.run(5000);
    assertThat(plant.get("a", 5)).isEqualTo(3);
  }

  @Test
  void aVerifiedWriteIsGoodOnADeviceWithShortReads() {
    VirtualPlant plant =
        VirtualPlant.settled(
            Transport.MODBUS_TCP,
            1,
            "verify-writes = true, tags = [ { name = t, address = holding 0, length = 20, access = rw } ]");
    plant
        .slave("a")
        .setRule((span, write) -> !write && span.count() > 10 ? Verdict.REFUSE : Verdict.ACCEPT);
    plant.subscribe("a", plant.tag("a", "t"), 100);
    plant.run(5000);

    assertThat(
            plant.write(
                "a", plant.tag("a", "t"), IntStream.range(0, 20).boxed().toArray(Integer[]::new)))
        .isEqualTo(Quality.GOOD);
  }

  @Test
  void aBusyDeviceStillGetsItsWrite() {
    VirtualPlant plant = VirtualPlant.settled(Transport.MODBUS_TCP, 1, "");
    plant.slave("a").setDelay(Duration.ofMillis(20));
    IntStream.range(0, 10).forEach(i -> plant.subscribe("a", 200 * i, 100));
    plant.run(2000);
    // Exception 6 to every read.
    plant.link.onReply =
        r ->
            plant.link.deliver(
                0, r[7] == 3 ? new byte[] {r[0], r[1], 0, 0, 0, 3, r[6], (byte) 0x83, 6} : r);
    plant.run(2000);

    assertThat(plant.write("a", 5, 1)).isEqualTo(Quality.GOOD);
  }
}
