package io.pcdbridge.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each image is laid out from the meter's register list, with values worked out apart from it. */
class ProfilesTest {
  private static final String ALE3 =
      """
      PhaseErrors 2, Tariff 4, ActiveEnergy.Tariff1.Total 9123.51 kWh, ActiveEnergy.Tariff1.Partial 655.37 kWh,
      ActiveEnergy.Tariff2.Total 1310.74 kWh, ActiveEnergy.Tariff2.Partial 0.07 kWh,
      Voltage.L1 230 V, Current.L1 31.4 A, ActivePower.L1 15.45 kW, ReactivePower.L1 -1.2 kvar, CosPhi.L1 0.67,
      Voltage.L2 231 V, Current.L2 1.2 A, ActivePower.L2 -0.25 kW, ReactivePower.L2 0.05 kvar, CosPhi.L2 -0.98,
      Voltage.L3 229 V, Current.L3 10 A, ActivePower.L3 2 kW, ReactivePower.L3 0.3 kvar, CosPhi.L3 1,
      ActivePower.Total 17.2 kW, ReactivePower.Total -0.85 kvar
      """;
  private static final String ALD1 =
      """
      ActiveEnergy.Total 9123.51 kWh, ActiveEnergy.PartialOrExport 655.37 kWh,
      Voltage 230 V, Current 31.4 A, ActivePower 15.45 kW, ReactivePower -1.2 kvar, CosPhi 0.67
      """;
  private static final String SAIA_SBUS =
      """
      17: 2 0 4 DEBDF 10001 20002 7
      24: E6 13A 609 FFFFFF88 43 E7 C FFFFFFE7 5 FFFFFF9E E5 64 C8 1E 64 6B8 FFFFFFAB
      """;
  private static final String SAIA_MODBUS =
      """
      24: 2 0 4 D EBDF 1 1 2 2 0 7
      35: E6 13A 609 FF88 43 E7 C FFE7 5 FF9E E5 64 C8 1E 64 6B8 FFAB
      """;
  private static final String EASTRON =
      """
      0: 4366 8000 4367 0 4365 0 3FC0 0 4020 0 4060 0 43AC 8000 4410 0 C448 0 43C8 0
      24: C2C8 0
      30: 3F40 0 3F00 0 BF80 0
      52: 42F2 0 0 0 44D7 0 0 0 C348 0 3E80 0
      70: 4248 0 4640 E400 4120 0 41A0 0 41F0 0
      200: 43C7 0 43C8 8000 43C9 0
      342: 4641 0C00 424C 0
      """;
  private static final String EASTRON_ENERGY =
      """
      Frequency 50 Hz, ActiveEnergy.Import 12345 kWh, ActiveEnergy.Export 10 kWh, ActiveEnergy.Total 12355 kWh,
      ReactiveEnergy.Import 20 kvarh, ReactiveEnergy.Export 30 kvarh,
      """;
  private static final String SDM120 =
      EASTRON_ENERGY
          + """
          Voltage 230.5 V, Current 1.5 A, ActivePower 345 W, ApparentPower 400 VA, ReactivePower -100 var,
          PowerFactor 0.75, ReactiveEnergy.Total 51 kvarh
          """;
  private static final String SDM630 =
      EASTRON_ENERGY
          + """
          Voltage.L1 230.5 V, Voltage.L2 231 V, Voltage.L3 229 V, Current.L1 1.5 A, Current.L2 2.5 A, Current.L3 3.5 A,
          ActivePower.L1 345 W, ActivePower.L2 576 W, ActivePower.L3 -800 W, ActivePower.Total 121 W,
          PowerFactor.L1 0.75, PowerFactor.L2 0.5, PowerFactor.L3 -1, PowerFactor.Total 0.25,
          ApparentPower.Total 1720 VA, ReactivePower.Total -200 var,
          Voltage.L1-L2 398 V, Voltage.L2-L3 401 V, Voltage.L3-L1 402 V
          """;
  private static final String SCHNEIDER_IMAGE =
      """
      2999: 3FC0 0 4020 0 4060 0 0 0 0 0 4040 0
      3019: 43C7 0 43C8 8000 43C9 0 43C8 0 4366 8000 4367 0 4365 0 0 0 4366 0
      3053: 3F00 0 3F40 0 BE80 0 3F80 0
      3067: C000 0
      3075: 4080 0
      3083: 3FA0 0
      3109: 4248 0
      3203: 0 1 0 2 0 0 1 0
      3219: 0 0 0 3E8 0 0 2 1
      """;
  private static final String SCHNEIDER =
      """
      Current.L1 1.5 A, Current.L2 2.5 A, Current.L3 3.5 A, Current.Average 3 A,
      Voltage.L1-L2 398 V, Voltage.L2-L3 401 V, Voltage.L3-L1 402 V, Voltage.AverageLL 400 V,
      Voltage.L1 230.5 V, Voltage.L2 231 V, Voltage.L3 229 V, Voltage.AverageLN 230 V,
      ActivePower.L1 0.5 kW, ActivePower.L2 0.75 kW, ActivePower.L3 -0.25 kW, ActivePower.Total 1 kW,
      ReactivePower.Total -2 kvar, ApparentPower.Total 4 kVA, PowerFactor.Raw 1.25, Frequency 50 Hz,
      ActiveEnergy.Import 4294967298 Wh, ActiveEnergy.Export 65536 Wh,
      ReactiveEnergy.Import 1000 varh, ReactiveEnergy.Export 131073 varh
      """;

  /**
   * A meter, and what it should read as.
   *
   * @param image lines of a first address and hexadecimal cells
   * @param readings each a name, a value and perhaps a unit
   */
  record Meter(
      String profile, String protocol, String area, int maxWords, String image, String readings) {
    int[] cells() {
      int[] cells = new int[4000];
      for (String line : image.lines().toList()) {
        String[] words = line.split(":? ", -1);
        for (int i = 1; i < words.length; i++) {
          cells[Integer.parseInt(words[0]) + i - 1] = Integer.parseUnsignedInt(words[i], 16);
        }
      }
      return cells;
    }

    String configuration(String link) {
      return "channels = [{ name = c, protocol = %s, %s, devices = [{ name = m, station = 1, profile = %s }] }]"
          .formatted(protocol, link, profile);
    }

    List<String[]> expected() {
      return Stream.of(readings.split(",", -1))
          .map(reading -> (reading.strip() + " ").split(" ", -1))
          .toList();
    }

    @Override
    public String toString() {
      return profile + " with " + protocol;
    }
  }

  static List<Meter> meters() {
    return List.of(
        new Meter("saia-ale3", "sbus", "R ", 10, SAIA_SBUS, ALE3),
        new Meter("saia-ale3", "modbus", "holding ", 20, SAIA_MODBUS, ALE3),
        new Meter("saia-ald1", "sbus", "R ", 10, SAIA_SBUS, "Error 2, Direction 4," + ALD1),
        new Meter("saia-ald1", "modbus", "holding ", 20, SAIA_MODBUS, ALD1),
        new Meter("eastron-sdm120", "modbus", "input ", 80, EASTRON, SDM120),
        new Meter("eastron-sdm630", "modbus", "input ", 80, EASTRON, SDM630),
        new Meter("schneider-iem3000", "modbus", "holding ", 125, SCHNEIDER_IMAGE, SCHNEIDER),
        new Meter("schneider-pm5100", "modbus", "holding ", 125, SCHNEIDER_IMAGE, SCHNEIDER));
  }

  @ParameterizedTest
  @MethodSource("meters")
  void decodesItsRegisterImage(Meter meter) {
    Device device = Configurations.onlyDevice(meter.configuration("link = \"udp://127.0.0.1:1\""));

    assertThat(device.tags().values())
        .filteredOn(tag -> tag.details().origin() == Tag.Origin.CONFIGURED)
        .extracting(Tag::name)
        .containsExactlyInAnyOrderElementsOf(
            meter.expected().stream().map(words -> words[0]).toList());
    for (String[] expected : meter.expected()) {
      Tag tag = device.tags().get(expected[0]);
      var value = (Number) tag.codec().decode(meter.cells(), tag.address().offset());
      assertThat(value.doubleValue())
          .as(tag.name())
          .isCloseTo(Double.parseDouble(expected[1]), within(1e-9));
      assertThat(tag.details().unit()).as(tag.name()).isEqualTo(expected[2]);
      assertThat(tag.details().writable()).isFalse();
      assertThat(tag.address().area().prefix()).isEqualTo(meter.area);
      assertThat(device.rules().maxRead(device.polled(), tag.address().area()))
          .isEqualTo(meter.maxWords);
    }
  }

  static Stream<Meter> sbusMeters() {
    return meters().stream().filter(meter -> meter.protocol.equals("sbus"));
  }

  @ParameterizedTest
  @MethodSource("sbusMeters")
  void aClientReadsAMeterThatAnswersOnlyShortRegisterReads(Meter meter) {
    Rig rig =
        Rig.shared(
            meter.configuration("link = \"tcp://simulator\", framing = data, timeout = 30s"));
    rig.set("m", "R 0", meter.cells());
    List<String> unanswered = new CopyOnWriteArrayList<>();
    rig.simulated("m")
        .setRule(
            (span, write) -> {
              if (!write && span.area().prefix().equals("R ") && span.count() <= 10) {
                return Verdict.ACCEPT;
              }
              unanswered.add(span.toString());
              return Verdict.IGNORE;
            });
    UaClient client = rig.connect();

    List<Monitor> monitors =
        client.monitor(
            meter.expected().stream().map(words -> UaClient.valueOf("m." + words[0])).toList(),
            item -> {});

    for (int i = 0; i < monitors.size(); i++) {
      String value = meter.expected().get(i)[1];
      Monitor monitor = monitors.get(i);
      Monitor.eventually().until(() -> !monitor.seen().isEmpty());
      assertThat(Double.valueOf(monitor.seen().get(0).toString()))
          .isCloseTo(Double.parseDouble(value), within(1e-9));
    }
    assertThat(client.read("m._status.Online")).isEqualTo(true);
    assertThat(client.children(UaClient.node("m")))
        .containsKey("Voltage")
        .doesNotContainKey("_pcd");
    assertThat(unanswered).isEmpty();
    rig.clear();
  }

  @Test
  void everyShippedProfileHasAnImage() {
    assertThat(Profiles.shippedNames())
        .hasSameElementsAs(meters().stream().map(Meter::profile).toList());
  }
}
