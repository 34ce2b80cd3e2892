package io.pcdbridge.opcua.nodes;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The plant that most tests of this package use. */
final class TestPlants {
  static final String USUAL =
      """
      channels = [
        { name = "plant.lan", protocol = sbus, link = "udp://simulator", timeout = 30s, devices = [
          { name = boiler, station = 3, min-interval = 10ms, time-zone = "Asia/Tokyo", tags = [
            { name = Heating.Supply, address = R 100, unit = "°C", description = "To the rooms" }
            { name = Heating.Setpoint, address = R 101, scale = 0.1, access = rw, min = 20, max = 80, unit = "°C" }
            { name = Level, address = R 102, min = 0, max = 200, access = rw }
            { name = Pump, address = F 12, access = rw }
            { name = Pump.Hours, address = R 103, unit = "turns of the moon" }
            { name = Pump.Motor.Hot, address = F 13 }
            { name = Curve, address = R 110, length = 4, access = rw }
            { name = Label, address = R 120, type = string, length = 8, access = rw }
            { name = Slow, address = R 130, min-interval = 2s }
            { name = "Süd <1> & \\"2\\" @ 50%/h;s=x", address = R 131 }
            { name = Level.EURange, address = R 132 }
          ] }
        ] }
        { name = meters, protocol = modbus, link = "tcp://simulator", timeout = 30s, devices = [
          { name = meter, station = 1, min-interval = 10ms, raw-access = rw, tags = [
            { name = Word, address = holding 0, access = rw }
            { name = Words, address = holding 2, length = 2, access = rw }
            { name = Dword, address = holding 4, type = uint32, access = rw }
            { name = Qword, address = holding 6, type = uint64, access = rw }
            { name = Real, address = holding 10, type = float32, access = rw }
          ] }
          { name = sealed, station = 2, raw-access = none }
        ] }
      ]
      """;

  /**
   * One more channel. Its timeout is short, since the line is quiet for that long after a
   * broadcast.
   */
  static final String HALL =
      """
      channels += { name = hall, protocol = sbus, link = "udp://simulator", timeout = 50ms
        devices = [{ name = lamps, station = 1 }] }
      """;

  private TestPlants() {}

  /** One PCD, {@code pcd}, whose tags {@code All.T0} and onwards are its first registers. */
  static String registers(int count, String deviceKeys) {
    return IntStream.range(0, count)
        .mapToObj(i -> "{ name = All.T%d, address = R %d }".formatted(i, i))
        .collect(
            Collectors.collectingAndThen(Collectors.joining("\n"), tags -> pcd(deviceKeys, tags)));
  }

  static String pcd(String deviceKeys, String tags) {
    return """
        channels = [{ name = lan, protocol = sbus, link = "udp://simulator", timeout = 30s, devices = [
          { name = pcd, station = 1, min-interval = 10ms
            %s
            tags = [ %s ] }
        ] }]
        """
        .formatted(deviceKeys, tags);
  }
}
