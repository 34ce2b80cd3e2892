package io.pcdbridge.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusAddressSyntaxTest {
  @ParameterizedTest
  @CsvSource({
    "holding 0, holding 0",
    "HOLDING7, holding 7",
    "' Input\t52 ', input 52",
    "coil\u00a03, coil 3",
    "discrete 65535, discrete 65535",
    "holding 7 . 15, holding 7.15",
    "input 7.0, input 7.0",
    "holding 40001, holding 40001",
    "holding 007, holding 7",
    "40001, holding 0",
    "400001, holding 0",
    "30001, input 0",
    "300001, input 0",
    "10001, discrete 0",
    "00001, coil 0",
    "000001, coil 0",
    "49999, holding 9998",
    "465536, holding 65535",
    "100001, discrete 0",
    "010000, coil 9999",
    "40008.15, holding 7.15",
    "4 0001, holding 0",
    "holding 0x1A00, holding 6656",
    "holding 1a00H.3, holding 6656.3",
    "coil C0h, coil 192",
    "input 0xffff, input 65535"
  })
  void isRead(String text, String expected) {
    for (Dialect dialect : Dialect.values()) {
      assertThat(ModbusAddressSyntax.parse(text, dialect))
          .hasToString(expected)
          .isEqualTo(ModbusAddressSyntax.parse(expected, dialect));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "100 | `holding 100` if the manual counts from 0, or `40100` if it counts from 1",
        "0 | `holding 0` if the manual counts from 0, or `40001`",
        "4001 | `holding 4001` if the manual counts from 0, or `44001`",
        "40000 | from `40001` to `465536`",
        "365537 | from `30001` to `365536`",
        "00000 | from `00001`",
        "20001 | not a Modbus address",
        "4000001 | not a Modbus address",
        "R 100 | not a Modbus address",
        "\"\" | not a Modbus address",
        "holding | not a Modbus address",
        "holding -1 | not a Modbus address",
        "holding 0x | not a Modbus address",
        "holding 1. | not a Modbus address",
        "holding 99999999999999999999 | not a Modbus address",
        "holding 65536 | from 0 to 65535",
        "holding 400001 | without the table's name",
        "holding 0x10000 | from 0 to 65535",
        "holding 1A00 | `holding 0x1A00`",
        "0x10 | `holding 0x10`",
        "holding 1.16 | to 15",
        "coil 1.0 | write `coil 1`",
        "10001.1 | write `discrete 0`"
      })
  void isRefusedWithTheMend(String text, String mend) {
    assertThatThrownBy(() -> ModbusAddressSyntax.parse(text, Dialect.MODBUS))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("`" + text + "`")
        .hasMessageContaining(mend);
  }

  @Test
  void leadingZerosAreAmbiguousInJbusAlone() {
    assertThat(ModbusAddressSyntax.parse("holding 0100", Dialect.MODBUS).offset()).isEqualTo(100);
    assertThatThrownBy(() -> ModbusAddressSyntax.parse("holding 0100", Dialect.JBUS))
        .hasMessageContainingAll("`holding 0x0100`", "`holding 100`");
  }
}
