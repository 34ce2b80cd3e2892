package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.value.ValueType;
import java.util.Arrays;
import java.util.List;

/** What a PCD tells about itself, under {@code _pcd}. */
final class PcdVariables {
  static final List<Variable> ALL =
      List.of(
          new Variable(
              "_pcd.CpuState",
              ValueType.STRING,
              "Run, ConditionalRun, Stop, Halt, Disconnected or Unknown",
              SbusAreas.whole(SbusAreas.STATUS),
              cells -> cpuState(cells[0])),
          new Variable(
              "_pcd.Model",
              ValueType.STRING,
              "The type as the PCD abbreviates it: D2M48 is a PCD2.M480",
              SbusAreas.whole(SbusAreas.VERSION),
              cells -> text(cells, 0, 5)),
          new Variable(
              "_pcd.Firmware",
              ValueType.STRING,
              "The firmware version as the PCD abbreviates it: 126 is 1.26",
              SbusAreas.whole(SbusAreas.VERSION),
              cells -> text(cells, 5, 8)),
          new Variable(
              "_pcd.Clock",
              ValueType.LOCAL_TIME,
              "The PCD's clock, which knows no time zone",
              PcdClock.SPAN,
              PcdClock::decode),
          new Variable(
              "_pcd.Display",
              ValueType.INT32,
              "The display register",
              SbusAreas.whole(SbusAreas.DISPLAY),
              cells -> cells[0]));

  private PcdVariables() {}

  private static String cpuState(int letter) {
    return switch (letter) {
      case 'R' -> "Run";
      case 'C' -> "ConditionalRun";
      case 'S' -> "Stop";
      case 'H' -> "Halt";
      case 'D' -> "Disconnected";
      default -> "Unknown";
    };
  }

  private static String text(int[] cells, int from, int to) {
    int[] printable =
        Arrays.stream(cells, from, to)
            .takeWhile(cell -> cell != 0)
            .map(cell -> cell >= ' ' && cell <= '~' ? cell : '?')
            .toArray();
    return new String(printable, 0, printable.length).strip();
  }
}
