package io.pcdbridge.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.plant.TagPath;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class UpdateQueueTest {
  private final UpdateQueue queue = new UpdateQueue(2);

  @Test
  void keepsEveryUpdateWhileThereIsRoom() {
    add("a", 1);
    add("a", 2);
    assertThat(poll(9)).containsExactly("a=1", "a=2");
    assertThat(queue.lost()).isZero();
  }

  @Test
  void aFullQueueKeepsTheNewestOfEachTagAndCountsTheRest() {
    IntStream.rangeClosed(1, 100).forEach(value -> add("a", value));
    add("b", 7);
    add("a", 101);
    assertThat(poll(9)).containsExactly("a=1", "a=2", "a=101 after losing 98", "b=7");
    assertThat(queue.lost()).isEqualTo(98);
  }

  @Property(seed = "3", tries = 200)
  void everyUpdateIsDeliveredInOrderOrReportedAsLost(
      @ForAll List<@IntRange(min = 0, max = 5) Integer> steps) {
    var small = new UpdateQueue(2);
    int[] sent = new int[4];
    List<TagUpdate> taken = new ArrayList<>();
    for (int step : steps) {
      if (step < sent.length) {
        small.add(TagPath.of("d", "" + step), null, new Sample(++sent[step], Quality.GOOD, 0));
      } else {
        taken.addAll(small.poll(1));
      }
    }
    List<TagUpdate> rest = small.poll(Integer.MAX_VALUE);
    assertThat(rest).hasSizeLessThanOrEqualTo(2 + sent.length);
    taken.addAll(rest);

    int[] last = new int[sent.length];
    for (TagUpdate update : taken) {
      int tag = Integer.parseInt(update.path().name());
      last[tag] += (int) update.lost() + 1;
      assertThat(update.sample().value()).isEqualTo(last[tag]);
    }
    assertThat(last).isEqualTo(sent);
  }

  @Test
  void aWaitingConsumerGetsWhatWasQueuedBeforeTheClose() throws Exception {
    var consumer = new FutureTask<>(() -> List.of(queue.take(9).size(), queue.take(9).size()));
    new Thread(consumer).start();
    add("a", 1);
    queue.close();
    add("a", 2);
    assertThat(consumer.get(1, TimeUnit.MINUTES)).containsExactly(1, 0);
  }

  private void add(String tag, int value) {
    queue.add(TagPath.of("d", tag), null, new Sample(value, Quality.GOOD, 0));
  }

  private List<String> poll(int most) {
    return queue.poll(most).stream()
        .map(
            update ->
                update.path().name()
                    + "="
                    + update.sample().value()
                    + (update.lost() == 0 ? "" : " after losing " + update.lost()))
        .toList();
  }
}
