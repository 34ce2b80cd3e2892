package io.pcdbridge.sbus;

import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Frame;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** The values of {@code framing}, and the timing that Saia's manual gives them. */
enum Mode {
  ETHER,
  DATA,
  PARITY,
  BREAK;

  static final int USUAL_BREAK = 4;

  /** In milliseconds. */
  private record Row(int baud, int dataTimeout, int otherTimeout, int turnaround) {}

  private static final List<Row> TABLE =
      List.of(
          new Row(19200, 300, 200, 1),
          new Row(9600, 375, 250, 1),
          new Row(4800, 750, 500, 2),
          new Row(2400, 1500, 1000, 2),
          new Row(1200, 3000, 2000, 3),
          new Row(600, 4500, 3000, 5),
          new Row(300, 7500, 5000, 20),
          new Row(150, 15000, 9000, 20),
          new Row(110, 15000, 15000, 27));

  /** 10 Mbit/s: next to nothing, but enough that the planner reads no more than it must. */
  private static final CharacterFormat ETHERNET =
      new CharacterFormat(12_500_000, 8, CharacterFormat.Parity.NONE, 1);

  SbusFraming framing(DataFraming.CrcCovers crcCovers, int breakLength) {
    return switch (this) {
      case ETHER -> new EtherFraming();
      case DATA -> new DataFraming(crcCovers);
      case PARITY -> new ParityBreakFraming(new Frame.Start.NinthBit());
      case BREAK -> new ParityBreakFraming(new Frame.Start.Break(breakLength));
    };
  }

  /** The characters as they are on the wire, on a port that is set so. */
  CharacterFormat characters(CharacterFormat port) {
    return switch (this) {
      case ETHER -> ETHERNET;
      case PARITY ->
          new CharacterFormat(port.baud(), 8, CharacterFormat.Parity.SPACE, port.stopBits());
      case DATA, BREAK -> port;
    };
  }

  Duration timeout(int baud) {
    return Duration.ofMillis(
        switch (this) {
          case ETHER -> 500;
          case DATA -> row(baud).dataTimeout;
          case PARITY, BREAK -> row(baud).otherTimeout;
        });
  }

  /** The least pause between a reply and the next request. */
  Duration turnaround(int baud) {
    return Duration.ofMillis(this == ETHER ? 0 : row(baud).turnaround);
  }

  Duration responseTime() {
    return Duration.ofMillis(this == ETHER ? 8 : 1);
  }

  String setting() {
    return "`framing = " + name().toLowerCase(Locale.ROOT) + "`";
  }

  /** A rate that the manual does not list takes the next slower one's times. */
  private static Row row(int baud) {
    return TABLE.stream()
        .filter(row -> row.baud <= baud)
        .findFirst()
        .orElse(TABLE.get(TABLE.size() - 1));
  }
}
