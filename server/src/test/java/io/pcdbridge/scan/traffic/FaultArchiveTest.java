package io.pcdbridge.scan.traffic;

import static io.pcdbridge.scan.traffic.FaultArchive.MOST_SERIES;
import static io.pcdbridge.scan.traffic.FaultArchive.PAUSE_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.traffic.FaultSeries.Likeness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FaultArchiveTest {
  private final FaultArchive archive = new FaultArchive();
  private int copies;

  @Test
  void aFloodIsOneSeriesThatKeepsItsFirstFaultAndSeldomCopiesFrames() {
    for (long millis = 0; millis <= 60_000; millis += 10) {
      add("line", "a", millis);
    }

    FaultSeries series = archive.series().get(0);
    assertThat(archive.series()).hasSize(1);
    assertThat(series.count()).isEqualTo(6001);
    assertThat(series.first().cause()).isEqualTo("at 0");
    assertThat(series.latest().cause()).isEqualTo("at 60000");
    assertThat(copies).isEqualTo(7);
  }

  @Test
  void ofAFaultThatComesBackTheFirstSeriesStaysWithTheLatest() {
    for (int i = 0; i < 20; i++) {
      add("line", "a", i * PAUSE_MILLIS);
    }

    assertThat(archive.series())
        .extracting(series -> series.first().epochMillis() / PAUSE_MILLIS)
        .containsExactly(19L, 18L, 17L, 16L, 0L);
  }

  @Test
  void aGreatOutageKeepsTheFirstFaultOfEveryChannelAndLaterMakesRoom() {
    for (int channel = 0; channel < 100; channel++) {
      for (int device = 0; device < 30; device++) {
        add("line" + channel, "device" + device, channel);
      }
    }

    assertThat(archive.series()).hasSize(MOST_SERIES);
    assertThat(archive.series())
        .filteredOn(series -> series.likeness().device().equals("device0"))
        .hasSize(100);
    assertThat(archive.notKept()).isPositive();

    add("line0", "later", 2 * PAUSE_MILLIS);
    assertThat(archive.series()).hasSize(MOST_SERIES);
    assertThat(archive.series().get(0).likeness().device()).isEqualTo("later");
  }

  @Test
  void theRingGivesBackItsLatestFramesWhateverTheirLengths() {
    var random = new Random(1);
    var ring = new RecentFrames();
    List<byte[]> added = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      byte[] source = new byte[3 + random.nextInt(i / 50 % 2 == 0 ? 20 : 3000)];
      random.nextBytes(source);
      ring.add(i, Trace.Kind.REPLY, source, 2, source.length - 3, () -> "");
      added.add(Arrays.copyOfRange(source, 2, source.length - 1));

      List<KeptFrame> kept = ring.copy();
      assertThat(kept).hasSizeBetween(Math.min(3, i + 1), RecentFrames.FRAMES);
      for (int back = 0; back < kept.size(); back++) {
        KeptFrame frame = kept.get(kept.size() - 1 - back);
        byte[] whole = added.get(i - back);
        assertThat(frame.length()).isEqualTo(whole.length);
        assertThat(frame.bytes())
            .isEqualTo(Arrays.copyOf(whole, Math.min(whole.length, RecentFrames.LONGEST_FRAME)));
      }
    }
  }

  private void add(String channel, String device, long millis) {
    archive.add(
        new Likeness(channel, device, FaultKind.CRC_ERROR, ""),
        millis,
        "at " + millis,
        () -> {
          copies++;
          return List.of();
        });
  }
}
