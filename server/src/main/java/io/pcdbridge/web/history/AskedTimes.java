package io.pcdbridge.web.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.history.export.TimeArgument;
import io.pcdbridge.history.query.TimeDomain;
import io.pcdbridge.text.SampleJson;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The {@code from}, {@code to} and {@code zone} of a request, written as for {@code pcdbridge
 * history}.
 *
 * @param to not included
 */
public record AskedTimes(long from, long to, ZoneId zone) {
  /** A plus that was not percent-encoded arrives as a space. */
  private static final Pattern LOST_PLUS =
      Pattern.compile("^((?:.*[Tt ]\\d\\d?:\\d\\d[\\d:.]*)?) (\\d\\d(?::?\\d\\d)?)$");

  private static final int LONGEST_TEXT = 100;

  public static AskedTimes of(HttpCall call, Clock clock) {
    return orBadRequest(
        () -> {
          String named = text(call, "zone", "");
          ZoneId zone = named.isEmpty() ? ZoneOffset.UTC : TimeArgument.zone("zone", named);
          ZonedDateTime now = clock.instant().atZone(zone);
          long from = TimeArgument.moment("from", text(call, "from", "24h"), now).toEpochMilli();
          long to = TimeArgument.moment("to", text(call, "to", "now"), now).toEpochMilli();
          if (from >= to) {
            throw new IllegalArgumentException(
                "`from` (%s) must be before `to` (%s)%s"
                    .formatted(
                        SampleJson.time(from),
                        SampleJson.time(to),
                        call.parameter("from").isEmpty()
                            ? "; without `from`, it is 24 hours ago"
                            : ""));
          }
          return new AskedTimes(from, to, zone);
        });
  }

  private static String text(HttpCall call, String name, String usual) {
    String text = call.parameter(name);
    if (text.length() > LONGEST_TEXT) {
      throw new IllegalArgumentException(name + " is longer than " + LONGEST_TEXT + " characters");
    }
    return text.isEmpty() ? usual : LOST_PLUS.matcher(text).replaceFirst("$1+$2");
  }

  /** Answers with the words of an IllegalArgumentException. */
  static <T> T orBadRequest(Supplier<T> parameter) {
    try {
      return parameter.get();
    } catch (IllegalArgumentException e) {
      throw new HttpError(400, String.valueOf(e.getMessage()));
    }
  }

  public TimeDomain forwards() {
    return TimeDomain.until(from, to, false, 0);
  }

  /**
   * The address of the next page. It has fixed times, so that {@code from=2h} does not move on.
   *
   * @param kept the parameters that go on as they are
   */
  public String next(String path, HttpCall call, List<String> kept, String after) {
    var query = new StringJoiner("&", path + "?", "");
    query.add("from=" + SampleJson.time(from)).add("to=" + SampleJson.time(to));
    for (String name : kept) {
      call.parameters(name).forEach(value -> query.add(name + "=" + encoded(value)));
    }
    return query.add("after=" + after).toString();
  }

  static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
