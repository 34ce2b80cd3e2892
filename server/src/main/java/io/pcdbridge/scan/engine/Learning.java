package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.plan.Hole;
import io.pcdbridge.scan.plan.Lessons;
import io.pcdbridge.scan.plan.Question;
import io.pcdbridge.scan.plan.ReadPlans;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds out why a device refuses a read, and now and then tries again what it has refused. */
final class Learning {
  private static final Logger LOG = LoggerFactory.getLogger(Learning.class);

  private static final int MOST_SHOWN = 50;

  private final Loop loop;
  private final Dialogue dialogue;
  private final Runnable replan;
  private final Lessons lessons;
  private final ReadPlans plans;
  private final Set<String> logged = new HashSet<>();

  private final Supplier<List<Span>> working;
  private final Rechecks rechecks;

  private volatile List<String> shown = List.of();

  private boolean asking;

  /**
   * Runs {@code replan} whenever what is known has changed.
   *
   * @param working gives the polls that are known to be answered
   */
  Learning(Device device, Dialogue dialogue, Supplier<List<Span>> working, Runnable replan) {
    this.working = working;
    this.loop = dialogue.line().loop();
    this.dialogue = dialogue;
    this.replan = replan;
    lessons =
        new Lessons(
            lesson -> {
              if (logged.size() < MOST_SHOWN && logged.add(lesson)) {
                LOG.warn("Device {} {}", device.name(), lesson);
              }
            });
    plans = new ReadPlans(dialogue.line().rules(), device, lessons);
    rechecks = new Rechecks(loop, lessons, plans, this::changed);
  }

  ReadPlans plans() {
    return plans;
  }

  /** From any thread. */
  List<String> shown() {
    return shown;
  }

  /**
   * The quality of a tag that the device is known to refuse, or null.
   *
   * @param keepTrying whether the tag matters enough to be tried again
   */
  @Nullable Quality refusalOf(Tag tag, boolean keepTrying) {
    Hole hole = plans.holeOf(tag);
    if (hole != null && keepTrying) {
      rechecks.wanted(hole);
    }
    return hole == null ? null : refusedQuality(tag);
  }

  static Quality refusedQuality(Tag tag) {
    return tag.details().origin() == Tag.Origin.DRIVER
        ? Quality.NOT_SUPPORTED
        : Quality.CONFIGURATION_ERROR;
  }

  boolean isHole(Span span) {
    return lessons.holeAt(span) != null;
  }

  /** Whether a poll that is being answered holds all of this read. */
  boolean isPolledWell(Span read) {
    return working.get().stream().anyMatch(poll -> poll.contains(read));
  }

  boolean awaitsSearch(Span value) {
    return lessons.awaitsSearch(value);
  }

  /** A read that is not a regular poll may give a value to a tag that is not being polled yet. */
  void answered(Span read, boolean irregular) {
    rechecks.answered();
    if (lessons.answered(read) || (irregular && lessons.searching())) {
      changed();
    }
  }

  /** Learns from a read for these tags that gave no cells, and returns what that means for them. */
  Quality from(Span read, List<Tag> tags, Fetch.End end) {
    if (isFault(end)) {
      return Quality.DEVICE_FAILURE;
    }
    learn(plans.question(read, tags), end);
    return Quality.CONFIGURATION_ERROR;
  }

  boolean hasQuestion() {
    return !asking && (lessons.searching() || rechecks.isDue());
  }

  void ask() {

    Question question = lessons.question().orElse(null);
    if (question != null) {
      send(dialogue.fetch(question.span(), end -> questionEnded(question, end)));
    } else if (rechecks.isDue()) {
      send(rechecks.take(() -> asking = false));
    }
  }

  /** A device that has been away may have been reprogrammed or replaced. */
  void forget() {
    lessons.forget();
    rechecks.stop();
    shown = List.of();
  }

  void close() {
    rechecks.stop();
  }

  private void send(Fetch fetch) {
    asking = true;
    dialogue.send(fetch);
  }

  private void questionEnded(Question question, Fetch.End end) {
    if (isFault(end)) {
      // That says nothing about the addresses, so the same is asked again later.
      loop.schedule(
          Backoff.LONGEST,
          () -> {
            asking = false;
            replan.run();
          });
    } else {
      asking = false;
      learn(question, end);
    }
  }

  static boolean isFault(Fetch.End end) {
    return end instanceof Fetch.Refused refused
        && refused.refusal() != Refusal.REQUEST
        && refused.refusal() != Refusal.UNSUPPORTED;
  }

  private void learn(Question question, Fetch.End end) {
    if (end instanceof Fetch.Ignored) {
      lessons.refused(
          question, null, "it stays silent, while it answers other requests", working.get());
    } else if (end instanceof Fetch.Refused refused) {
      lessons.refused(question, refused.refusal(), refused.cause(), working.get());
    } else {
      return;
    }
    rechecks.refused(end instanceof Fetch.Refused);
    changed();
  }

  private void changed() {
    shown = lessons.describe(MOST_SHOWN);
    replan.run();
  }
}
