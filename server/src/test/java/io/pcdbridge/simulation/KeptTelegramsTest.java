package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.traffic.FaultKind;
import io.pcdbridge.scan.traffic.FaultSeries;
import io.pcdbridge.scan.traffic.KeptFrame;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KeptTelegramsTest {
  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "MODBUS_TCP_PIPELINED", "MODBUS_RTU", "MODBUS_ASCII"})
  void whatIsPutIntoWordsLaterIsWhatATraceShowedAtTheTime(Transport transport) {
    var plant = VirtualPlant.settled(transport, 2, "");
    List<String> traced = new ArrayList<>();
    plant
        .channel()
        .trace(
            each ->
                traced.add(line(each.epochMillis(), each.kind(), each.bytes(), each.meaning())));
    plant.subscribe("a", 10, 100);
    plant.subscribe("b", 20, 100);
    plant.run(5000);
    assertThat(plant.faults.series()).isEmpty();

    plant.silence("a");
    plant.until(() -> !of(plant, FaultKind.DEVICE_OFFLINE).isEmpty());
    plant.reload("timeout = 700ms", "{ name = a, station = 9 }");
    plant.run(5000);

    List<String> kept =
        of(plant, FaultKind.DEVICE_OFFLINE).get(0).first().frames().stream()
            .map(each -> line(each.epochMillis(), each.kind(), each.bytes(), each.meaning()))
            .toList();
    assertThat(kept).hasSize(32);
    assertThat(traced).containsSequence(kept);
  }

  @Test
  void aLongOutageLeavesTheLastAnswerAndTheFirstSilence() {
    var plant = VirtualPlant.settled(Transport.MODBUS_RTU, 1, "");
    plant.subscribe("a", 10, 100);
    plant.run(1000);
    plant.silence("a");
    plant.run(3 * 3_600_000);

    assertThat(plant.faults.series())
        .extracting(series -> series.likeness().kind())
        .containsExactly(FaultKind.DEVICE_OFFLINE, FaultKind.TIMEOUT);
    FaultSeries timeout = only(plant, FaultKind.TIMEOUT);
    assertThat(timeout.likeness().device()).isEqualTo("a");
    assertThat(timeout.first().cause()).startsWith("no reply to read");
    assertThat(timeout.first().frames())
        .extracting(KeptFrame::kind)
        .endsWith(Trace.Kind.SENT, Trace.Kind.REPLY, Trace.Kind.SENT);

    plant.revive("a");
    plant.run(120_000);
    plant.silence("a");
    plant.run(60_000);
    assertThat(of(plant, FaultKind.TIMEOUT)).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "MODBUS_RTU", "MODBUS_ASCII"})
  void aDamagedReplyIsKeptWholeAfterItsRequest(Transport transport) {
    var plant = VirtualPlant.settled(transport, 1, "");
    for (int offset = 0; offset < 30; offset++) {
      plant.subscribe("a", offset, 100);
    }
    plant.run(1000);
    List<byte[]> damaged = new ArrayList<>();
    plant.link.onReply =
        reply -> {
          reply[reply.length - 7] ^= 1;
          damaged.add(reply.clone());
          plant.link.deliver(0, reply);
        };
    plant.until(() -> !plant.faults.series().isEmpty());

    List<KeptFrame> frames = only(plant, FaultKind.CRC_ERROR).first().frames();
    int request = frames.stream().map(KeptFrame::kind).toList().lastIndexOf(Trace.Kind.SENT);
    List<KeptFrame> dropped = frames.subList(request + 1, frames.size());
    assertThat(dropped).hasSizeBetween(1, 2);
    assertThat(dropped.get(0).meaning()).containsPattern("CRC|checksum");
    assertThat(String.join("", dropped.stream().map(each -> hex(each.bytes())).toList()))
        .isEqualTo(hex(damaged.get(0)));
  }

  @Test
  void aRefusedWriteAndALinkThatGoesDownAreKept() {
    var plant = VirtualPlant.settled(Transport.MODBUS_TCP, 1, "");
    assertThat(plant.write("a", 5, 1)).isEqualTo(Quality.GOOD);
    assertThat(plant.write("a", 5, 1 << 20)).isNotEqualTo(Quality.GOOD);
    assertThat(plant.faults.series()).isEmpty();

    plant.slave("a").setRule((span, write) -> write ? Verdict.REFUSE : Verdict.ACCEPT);
    plant.write("a", 5, 2);
    plant.link.set(Link.State.DOWN, "the cable is out");
    plant.run(5000);

    FaultSeries write = only(plant, FaultKind.FAILED_WRITE);
    assertThat(write.first().cause()).contains("the device refused the write: exception 2");
    assertThat(write.first().frames())
        .last()
        .matches(last -> last.meaning().startsWith("refusal of write"));
    assertThat(only(plant, FaultKind.REFUSAL).first().cause()).startsWith("exception 2");
    assertThat(only(plant, FaultKind.LINK_DOWN).first().cause()).contains("the cable is out");
  }

  private static FaultSeries only(VirtualPlant plant, FaultKind kind) {
    assertThat(of(plant, kind)).hasSize(1);
    return of(plant, kind).get(0);
  }

  /** Oldest first. */
  private static List<FaultSeries> of(VirtualPlant plant, FaultKind kind) {
    return plant.faults.series().stream()
        .filter(series -> series.likeness().kind() == kind)
        .sorted(Comparator.comparingLong(FaultSeries::id))
        .toList();
  }

  private static String line(long millis, Trace.Kind kind, byte[] bytes, String meaning) {
    return millis + " " + kind + " " + hex(bytes) + " " + meaning;
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
