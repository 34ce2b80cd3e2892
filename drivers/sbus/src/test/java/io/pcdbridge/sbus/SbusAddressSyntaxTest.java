package io.pcdbridge.sbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SbusAddressSyntaxTest {
  @ParameterizedTest
  @CsvSource({
    "R 100, R 100",
    "r100, R 100",
    "' t\t005 ', T 5",
    "C\u00a01599, C 1599",
    "F 16383, F 16383",
    "i 0, I 0",
    "O16, O 16",
    "R 100 . 31, R 100.31",
    "db4000.12, DB 4000.12",
    "DB 007.16383.0, DB 7.16383.0"
  })
  void caseAndBlanksDoNotMatter(String text, String printed) {
    assertThat(SbusAddressSyntax.parse(text)).hasToString(printed);
    assertThat(SbusAddressSyntax.parse(text)).isEqualTo(SbusAddressSyntax.parse(printed));
  }

  @ParameterizedTest
  @CsvSource({
    "R 16384, the last is R 16383",
    "T 1600, the last is T 1599",
    "DB 7.16384, the last is DB 7.16383",
    "DB 8191.0, 0 to 8190",
    "DB 7, as in DB 7.0",
    "R 1.32, 0 (the lowest) to 31",
    "F 3.1, write F 3",
    "100, R 100 or F 100",
    "R -1, as in R 100",
    "R 99999999999999, as in R 100",
    "XOB 17, as in R 100",
    "'', as in R 100"
  })
  void aWrongAddressIsToldWhatToWrite(String text, String advice) {
    assertThatThrownBy(() -> SbusAddressSyntax.parse(text))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(advice);
  }
}
