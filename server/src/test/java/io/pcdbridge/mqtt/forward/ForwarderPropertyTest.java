package io.pcdbridge.mqtt.forward;

import static io.pcdbridge.mqtt.forward.ForwarderRig.Kind.HISTORICAL;
import static io.pcdbridge.mqtt.forward.ForwarderRig.Kind.LIVE;
import static io.pcdbridge.mqtt.forward.ForwarderRig.TAGS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.RandomValues;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.forward.BacklogFiles.Entry;
import io.pcdbridge.mqtt.forward.BacklogFiles.Position;
import io.pcdbridge.mqtt.forward.ForwarderRig.Message;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForwarderPropertyTest {
  private static final int SEEDS = Integer.getInteger("seeds", 4);

  @TempDir Path root;

  @Test
  void everyChangeThatHadTimeToReachTheDiskArrivesInOrder() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      var random = new Random(seed);
      try (var rig = new ForwarderRig(root.resolve("seed" + seed))) {
        rig.hold = Duration.ofSeconds(seed % 2 * 6L);
        rig.start();
        for (int step = 0; step < 60; step++) {
          disturb(rig, random);
          rig.produce(random.nextInt(random.nextInt(10) == 0 ? 1500 : 30));
          rig.pass(random.nextInt(random.nextBoolean() ? 200 : 3000));
          assertThat(rig.forwarder.lost()).isZero();
        }
        rig.diskHangs = false;
        rig.cut();
        rig.connect();
        rig.pass(20_000);

        assertEachArrivedInOrder(rig, "seed " + seed);
        assertThat(rig.forwarder.backlog()).isZero();
        assertThat(rig.files(".waiting")).isEmpty();
        assertThat(rig.problems.all()).isEmpty();
      }
    }
  }

  @Test
  void theFilesBehaveLikeAList() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      var random = new Random(seed);
      Path directory = Files.createDirectory(root.resolve("seed" + seed));
      long maxBytes = seed % 2 == 0 ? 3000 : 30_000;
      var losses = new Losses("it");
      var files = new BacklogFiles(directory, maxBytes, losses);
      List<ValueChange> list = new ArrayList<>();
      long produced = 0;
      for (int step = 0; step < 40; step++) {
        int choice = random.nextInt(8);
        if (choice < 6) {
          List<ValueChange> more = new ArrayList<>();
          for (int left = 1 + random.nextInt(60); left > 0; left--) {
            more.add(ForwarderRig.change(++produced));
          }
          long lost = losses.total();
          files.append(List.of(new ChangeRecord(ChangeRecord.UNSENT, more)));
          list.addAll(more);
          list.subList(0, (int) (losses.total() - lost)).clear();
        } else if (choice == 6) {
          List<Entry> all = readAll(files);
          for (Entry entry : all.subList(0, random.nextInt(all.size() + 1))) {
            files.confirm(entry.end());
            list.subList(0, entry.record().changes().size()).clear();
          }
        } else {
          files.savePosition();
          files.close();
          files = new BacklogFiles(directory, maxBytes, losses);
        }
        assertThat(readAll(files).stream().flatMap(entry -> entry.record().changes().stream()))
            .as("seed %d, step %d", seed, step)
            .isEqualTo(list);
        assertThat(files.endIndex() - files.startIndex()).isEqualTo(list.size());
        assertThat(files.bytes()).isLessThanOrEqualTo(maxBytes);
      }
      files.close();
    }
  }

  @Test
  void aRecordKeepsEveryTypeQualityAndValue() throws IOException {
    var random = new Random(1);
    var record = new ChangeRecord(random.nextLong(), randomChanges(random, 2000));
    ChangeRecord back = ChangeRecord.fromBytes(record.toBytes());

    assertThat(back.sentOn()).isEqualTo(record.sentOn());
    assertThat(back.changes().stream().map(ForwarderPropertyTest::text).toList())
        .isEqualTo(record.changes().stream().map(ForwarderPropertyTest::text).toList());
  }

  static List<ValueChange> randomChanges(Random random, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new ValueChange(
                    TagPath.of("boiler", "K\u00fchlung.a/b " + random.nextInt(9)),
                    ValueType.values()[i % ValueType.values().length],
                    i % 5 == 0 ? null : RandomValues.ofSomeTag(random).get(),
                    i % 2 == 0 ? Quality.GOOD : Quality.values()[i / 2 % Quality.values().length],
                    1_800_000_000_000L + random.nextInt()))
        .toList();
  }

  static String text(ValueChange change) {
    Object value = change.value();
    return Stream.of(
            change.path(),
            change.type(),
            change.quality(),
            change.epochMillis(),
            value == null ? "" : value.getClass().getSimpleName(),
            Arrays.deepToString(new Object[] {value}))
        .toList()
        .toString()
        .chars()
        .collect(
            StringBuilder::new,
            (out, c) -> out.append(c < ' ' || c > '~' ? "\\u%04x".formatted(c) : (char) c),
            StringBuilder::append)
        .toString();
  }

  static List<Entry> readAll(BacklogFiles files) throws IOException {
    List<Entry> entries = new ArrayList<>();
    Position at = null;
    while ((at == null ? files.startIndex() : at.index()) < files.endIndex()) {
      entries.addAll(files.read(at));
      at = entries.get(entries.size() - 1).end();
    }
    return entries;
  }

  private static void disturb(ForwarderRig rig, Random random) throws IOException {
    switch (random.nextInt(14)) {
      case 0, 1 -> rig.cut();
      case 2, 3, 4, 5 -> {
        if (rig.connection == null) {
          rig.connect();
        }
        rig.connection.speed = new int[] {0, 3, 30, 10_000}[random.nextInt(4)];
        rig.connection.room = random.nextBoolean() ? 40 : 5000;
      }
      case 6 -> rig.diskHangs = true;
      case 7, 8 -> rig.diskHangs = false;
      case 9 -> {
        rig.close();
        rig.start();
      }
      case 10 -> {
        // What the manual promises: after 7 s a change has arrived, or is on the disk.
        rig.diskHangs = false;
        rig.pass(7100);
        rig.killAndRestart();
      }
      default -> {}
    }
  }

  /**
   * No change comes as historical before all earlier ones have come, live values never go back, and
   * each tag's last message is its present value.
   */
  private static void assertEachArrivedInOrder(ForwarderRig rig, String seed) {
    var seen = new BitSet();
    seen.set(0);
    long[] newestLive = new long[TAGS];
    long[] last = new long[TAGS];
    for (Message message : rig.arrived) {
      int number = (int) message.number();
      boolean inOrder =
          message.kind() == HISTORICAL
              ? seen.nextClearBit(0) >= number
              : number >= newestLive[number % TAGS];
      if (!inOrder) {
        throw new AssertionError(seed + ": out of order: " + message);
      }
      if (message.kind() != HISTORICAL) {
        newestLive[number % TAGS] = number;
      }
      if (message.kind() == HISTORICAL || message.kind() == LIVE) {
        seen.set(number);
      }
      last[number % TAGS] = message.kind() == HISTORICAL ? -1 : number;
    }
    assertThat(seen.nextClearBit(0)).as(seed).isEqualTo(rig.produced + 1);
    assertThat(Arrays.stream(last).sorted().boxed().toList())
        .as(seed)
        .isEqualTo(ForwarderRig.range(rig.produced - TAGS + 1, rig.produced));
  }
}
