package io.pcdbridge.web.admin;

import io.pcdbridge.access.Role;
import io.pcdbridge.host.RecentLog;
import io.pcdbridge.host.RecentLog.Entry;
import io.pcdbridge.host.RecentLog.Level;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The latest lines of the log. They name users and addresses, so a viewer may not read them. */
public final class LogRoutes {
  private static final int USUAL_LINES = 200;

  record LogEntry(long number, Instant time, String level, String message) {
    static LogEntry of(Entry entry) {
      return new LogEntry(
          entry.number(),
          entry.time(),
          Filters.word(entry.level()),
          SafeText.line(entry.message()));
    }
  }

  record Answer(Instant started, long written, List<LogEntry> lines, boolean more) {}

  private final RecentLog log;
  private final LivePlant plant;

  public LogRoutes(RecentLog log, LivePlant plant) {
    this.log = log;
    this.plant = plant;
  }

  public List<Route> routes() {
    return List.of(Route.get("/api/v1/log", Role.OPERATOR, this::lines));
  }

  private HttpReply lines(HttpCall call) {
    int limit = call.integer("limit", 1, 2 * RecentLog.KEPT, USUAL_LINES);
    long before = number(call, "before", Long.MAX_VALUE);
    Level least = level(call);
    Filters.Period period = Filters.period(call);
    String text = Filters.text(call, "text").toLowerCase(Locale.ROOT);
    Predicate<String> concerned = concerning(call);
    RecentLog.Lines kept = log.after(number(call, "after", 0));
    List<LogEntry> found =
        kept.entries().stream()
            .filter(entry -> entry.number() < before && entry.level().isAtLeast(least))
            .filter(entry -> period.contains(entry.time()))
            .map(LogEntry::of)
            .filter(entry -> entry.message.toLowerCase(Locale.ROOT).contains(text))
            .filter(entry -> concerned.test(entry.message))
            .limit(limit + 1L)
            .toList();
    return HttpReply.json(
        new Answer(
            log.started(),
            kept.written(),
            found.subList(0, Math.min(limit, found.size())),
            found.size() > limit));
  }

  /** A name that the plant lacks is no error: the log may tell of one that a reload removed. */
  private Predicate<String> concerning(HttpCall call) {
    String channel = Filters.text(call, "channel");
    String device = Filters.text(call, "device");
    Set<String> ofChannel = new HashSet<>(Set.of(channel));
    plant.channels().stream()
        .filter(each -> each.config().name().equals(channel))
        .flatMap(each -> each.config().devices().stream())
        .forEach(each -> ofChannel.add(each.name()));
    return message ->
        (channel.isEmpty() || ofChannel.stream().anyMatch(name -> names(message, name)))
            && (device.isEmpty() || names(message, device));
  }

  /** Whether the name stands in the message, and not only as a part of a longer one. */
  private static boolean names(String message, String name) {
    for (int at = message.indexOf(name); at >= 0; at = message.indexOf(name, at + 1)) {
      if (!isInName(message, at - 1) && !isInName(message, at + name.length())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isInName(String text, int index) {
    char found = index < 0 || index >= text.length() ? ' ' : text.charAt(index);
    return Character.isLetterOrDigit(found) || found == '_' || found == '-';
  }

  private static Level level(HttpCall call) {
    String typed = Filters.text(call, "level");
    return Stream.of(Level.values())
        .filter(level -> typed.isEmpty() || level.name().equalsIgnoreCase(typed))
        .findFirst()
        .orElseThrow(() -> new HttpError(400, "`level` is error, warn, info, debug or trace."));
  }

  private static long number(HttpCall call, String name, long otherwise) {
    String typed = call.parameter(name);
    if (!typed.matches("\\d{0,18}")) {
      throw new HttpError(400, "`" + name + "` is the number of a line.");
    }
    return typed.isEmpty() ? otherwise : Long.parseLong(typed);
  }
}
