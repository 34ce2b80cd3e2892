package io.pcdbridge.web.admin;

import io.pcdbridge.history.export.TimeArgument;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Optional;

/** The filters that several routes take. A wrong one ends the request with status 400. */
final class Filters {
  private static final int LONGEST_TEXT = 700;

  /** From a first time up to, but not including, a last one. Either may be open. */
  record Period(Optional<Instant> from, Optional<Instant> to) {
    boolean contains(Instant time) {
      return from.filter(time::isBefore).isEmpty() && to.map(time::isBefore).orElse(true);
    }
  }

  private Filters() {}

  static String text(HttpCall call, String name) {
    String text = call.parameter(name).strip();
    if (text.length() > LONGEST_TEXT) {
      throw new HttpError(400, "`%s` has at most %d characters.".formatted(name, LONGEST_TEXT));
    }
    return text;
  }

  static Period period(HttpCall call) {
    ZonedDateTime now = ZonedDateTime.now(ZoneId.systemDefault());
    var period = new Period(time(call, "from", now), time(call, "to", now));
    if (period.from.isPresent() && period.to.filter(period.from.get()::isAfter).isPresent()) {
      throw new HttpError(400, "`from` is later than `to`.");
    }
    return period;
  }

  /** How the API writes a constant: {@code CRC_ERROR} is {@code crc-error}. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Optional<Instant> time(HttpCall call, String name, ZonedDateTime now) {
    String typed = text(call, name);
    try {
      return typed.isEmpty()
          ? Optional.empty()
          : Optional.of(TimeArgument.moment(name, typed, now));
    } catch (IllegalArgumentException e) {
      throw new HttpError(400, String.valueOf(e.getMessage()));
    }
  }
}
