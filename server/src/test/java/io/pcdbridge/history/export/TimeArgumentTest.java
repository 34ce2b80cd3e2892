package io.pcdbridge.history.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZonedDateTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeArgumentTest {
  private static final ZonedDateTime NOW =
      ZonedDateTime.parse("2026-03-29T12:00+02:00[Europe/Zurich]");

  /** Summer time began in the night before. */
  @ParameterizedTest
  @CsvSource({
    "now, 2026-03-29T10:00:00Z",
    "2h, 2026-03-29T08:00:00Z",
    "-90min, 2026-03-29T08:30:00Z",
    "7 days ago, 2026-03-22T10:00:00Z",
    "Today, 2026-03-28T23:00:00Z",
    "yesterday 18:00, 2026-03-28T17:00:00Z",
    "7:15, 2026-03-29T05:15:00Z",
    "2026-03-02, 2026-03-01T23:00:00Z",
    "2026-07-02 07:15, 2026-07-02T05:15:00Z",
    "2026-03-02T07:15:04.120Z, 2026-03-02T07:15:04.120Z",
    "2026-03-02T07:15:04-05:00, 2026-03-02T12:15:04Z",
    "2026-03-02 07:15 +0100, 2026-03-02T06:15:00Z"
  })
  void times(String typed, Instant meant) {
    assertThat(TimeArgument.moment("--from", typed, NOW)).isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "2026", "2026-02-30", "02.03.2026", "25:00", "2x", "today 9", "soon"})
  void whatIsNoTimeIsRefusedWithTheOptionsName(String typed) {
    assertThatThrownBy(() -> TimeArgument.moment("--from", typed, NOW))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("--from");
  }
}
