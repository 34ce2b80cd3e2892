package io.pcdbridge.web.alarm;

import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.web.history.AskedTimes;
import io.pcdbridge.web.http.HttpError;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one page of events, the newest first. Many may share a millisecond, so the next page is
 * asked for by the time and the id of the last event that this one has passed.
 */
final class EventPage {
  private static final Pattern PLACE = Pattern.compile("(-?\\d{1,18})-(\\p{XDigit}{1,64})");

  private final AlarmFilter filter;
  private final int limit;
  private final BooleanSupplier timeIsUp;
  private final List<StoredEvent> events = new ArrayList<>();
  private long reachedTime = Long.MAX_VALUE;
  private @Nullable String reachedId;
  private @Nullable StoredEvent passed;
  private boolean more;

  EventPage(AlarmFilter filter, int limit, BooleanSupplier timeIsUp) {
    this.filter = filter;
    this.limit = limit;
    this.timeIsUp = timeIsUp;
  }

  /**
   * @param after what {@link #reached} gave for the page before; empty for the first
   */
  List<StoredEvent> read(HistorySource source, AskedTimes times, String after) {
    if (!after.isEmpty()) {
      Matcher place = PLACE.matcher(after);
      if (!place.matches()) {
        throw new HttpError(400, "after is not from a page of events; follow `next` as it is");
      }
      reachedTime = Long.parseLong(place.group(1));
      reachedId = place.group(2);
    }
    long latest = Math.min(reachedTime, times.to() - 1);
    if (times.from() <= latest) {
      source.events(TimeRange.backwards(times.from(), latest), this::offer);
    }
    return events;
  }

  /** Empty after the last page. */
  Optional<String> reached() {
    return Optional.ofNullable(more ? passed : null)
        .map(event -> event.epochMillis() + "-" + event.id());
  }

  private boolean offer(StoredEvent event) {
    if (reachedId != null && event.epochMillis() == reachedTime) {
      reachedId = event.id().equals(reachedId) ? null : reachedId;
      return true;
    }
    boolean wanted = filter.wants(event);
    more = (wanted && events.size() == limit) || (passed != null && timeIsUp.getAsBoolean());
    if (!more) {
      passed = event;
      if (wanted) {
        events.add(event);
      }
    }
    return !more;
  }
}
