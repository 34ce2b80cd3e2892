package io.pcdbridge.history.export;

import static java.util.Objects.requireNonNullElse;

import io.pcdbridge.core.driver.SettingSyntax;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people type them. Each method throws an IllegalArgumentException that says why. */
public final class TimeArgument {
  private static final Pattern AGO = Pattern.compile("-?([\\d.]+ ?[a-z]+?)( ago)?");
  private static final Pattern ON_A_NAMED_DAY = Pattern.compile("(today|yesterday)(?: +(.+))?");
  private static final DateTimeFormatter TIME_OF_DAY =
      new DateTimeFormatterBuilder()
          .appendPattern("H:mm[:ss")
          .optionalStart()
          .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);
  private static final DateTimeFormatter DATE_AND_TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("uuuu-MM-dd[['T'][ ]")
          .append(TIME_OF_DAY)
          .appendPattern("[ ][XXX][XX][X]]")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);
  private static final int LAST_YEAR = 9999;

  private TimeArgument() {}

  /** A time without an offset is in the zone of {@code now}. */
  public static Instant moment(String option, String typed, ZonedDateTime now) {
    String text = typed.strip().toLowerCase(Locale.ROOT);
    Matcher ago = AGO.matcher(text);
    Matcher named = ON_A_NAMED_DAY.matcher(text);
    try {
      if (text.equals("now")) {
        return now.toInstant();
      }
      if (ago.matches()) {
        return now.toInstant().minus(SettingSyntax.duration(option, ago.group(1)));
      }
      if (named.matches()) {
        LocalDate day = now.toLocalDate().minusDays(named.group(1).equals("today") ? 0 : 1);
        String time = requireNonNullElse(named.group(2), "0:00");
        return day.atTime(LocalTime.parse(time, TIME_OF_DAY)).atZone(now.getZone()).toInstant();
      }
      return text.contains("-")
          ? dated(text, now.getZone())
          : now.with(LocalTime.parse(text, TIME_OF_DAY)).toInstant();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "%s: `%s` is no time. Write one such as 2h, 7d, today, \"yesterday 18:00\", 2026-03-02 or \"2026-03-02 07:15\""
              .formatted(option, typed),
          e);
    }
  }

  private static Instant dated(String text, ZoneId zone) {
    TemporalAccessor parts = DATE_AND_TIME.parse(text);
    LocalDate day = LocalDate.from(parts);
    if (day.getYear() > LAST_YEAR || day.getYear() < 0) {
      throw new DateTimeException("the year has more than four digits");
    }
    LocalTime time = requireNonNullElse(parts.query(TemporalQueries.localTime()), LocalTime.MIN);
    ZoneOffset offset = parts.query(TemporalQueries.offset());
    return day.atTime(time).atZone(offset == null ? zone : offset).toInstant();
  }

  /** It needs a unit, since nobody who types 60 means milliseconds. */
  public static Duration length(String option, String typed) {
    Duration length = SettingSyntax.duration(option, typed);
    if (typed.strip().matches("[\\d.]+") || length.toMillis() < 1) {
      throw new IllegalArgumentException(
          "%s needs a time of at least 1ms with its unit, such as 15m, not `%s`"
              .formatted(option, typed));
    }
    return length;
  }

  public static ZoneId zone(String option, String typed) {
    Optional<String> named =
        ZoneId.getAvailableZoneIds().stream().filter(typed::equalsIgnoreCase).findAny();
    try {
      return ZoneId.of(named.orElse(typed));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "%s: there is no time zone `%s`. Write one such as Europe/Zurich, UTC or +01:00"
              .formatted(option, typed),
          e);
    }
  }
}
