package io.pcdbridge.access.audit;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.AuditSettings;
import io.pcdbridge.access.audit.AuditTrail.Page;
import io.pcdbridge.access.audit.AuditTrail.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AuditTrailTest {
  private static final AuditFilter ALL = filter("", "", "", "");

  private AuditSettings settings;
  private AuditLog log;
  private AuditTrail trail;

  @BeforeEach
  void open(@TempDir Path directory) throws IOException {
    settings = new AuditSettings(directory.resolve("audit.log"), 1, 4);
    log = new AuditLog(settings);
    trail = new AuditTrail(settings);
  }

  @Test
  void pagesGiveEachEntryOnceThoughTheFilesRotateBetweenThem() throws IOException {
    writeLong(0, 600);
    Page first = trail.read(ALL, Optional.empty(), 70);
    writeLong(600, 950);
    assertThat(Path.of(settings.file() + ".2")).exists();

    List<AuditEntry> all = new ArrayList<>(first.entries());
    all.addAll(rest(trail, ALL, first.next()));
    assertThat(all)
        .extracting(AuditEntry::tag)
        .isEqualTo(IntStream.range(0, 600).mapToObj(i -> "boiler.T" + (599 - i)).toList());

    writeLong(950, 2400);
    assertThat(trail.read(ALL, first.next(), 70))
        .isEqualTo(new Page(List.of(), Optional.empty(), 0));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void twoFilesThatBeginAlikeAreBothRead() throws IOException {
    var same = new AuditLog.Event("write", "ns=2;s=boiler.T", "x".repeat(3000), "Good");
    log.record("otto", "127.0.0.1", Collections.nCopies(400, same));

    assertThat(trail.read(ALL, Optional.empty(), 1000).entries()).hasSize(400);
  }

  @Test
  void aLongSearchComesInSteps() throws IOException {
    writeLong(0, 400);
    var impatient = new AuditTrail(settings, 100_000);
    AuditFilter oldest = filter("", "T0", "", "");

    Page first = impatient.read(oldest, Optional.empty(), 70);
    assertThat(first.entries()).isEmpty();
    assertThat(rest(impatient, oldest, first.next()))
        .extracting(AuditEntry::tag)
        .containsExactly("boiler.T0");
  }

  @Test
  void damageCostsOnlyItsOwnLines() throws IOException {
    write("otto", "write", "a", "Good");
    Files.writeString(settings.file(), "[1]\n" + "x".repeat(300_000) + "\n\n\0\0\0\n", APPEND);
    Files.writeString(
        settings.file(), "{\"time\":\"2026-03-02T07:15:00.000Z\",\"user\":\"ot", APPEND);
    log = new AuditLog(settings);
    write("ada", "write", "b", "Good");

    Page page = trail.read(ALL, Optional.empty(), 70);
    assertThat(page.entries()).extracting(AuditEntry::user).containsExactly("ada", "otto");
    assertThat(page.damagedLines()).isEqualTo(4);
  }

  @Test
  void aFileThatAnEditorHasSavedReadsTheSame() throws IOException {
    write("Jürg", "write", "a", "Good");
    write("ada", "write", "b", "Bad_Timeout");
    Page before = trail.read(ALL, Optional.empty(), 70);
    String text = Files.readString(settings.file());
    Files.writeString(settings.file(), "\uFEFF" + text.strip().replace("\n", "\r\n"));

    assertThat(trail.read(ALL, Optional.empty(), 70)).isEqualTo(before);
  }

  @Test
  void eachFilterLooksAtItsOwnField() throws IOException {
    write("JÜRG", "write", "Pump \"1\"", "Good");
    write("ada", "write", "jürg", "Bad_Timeout");
    write("otto", "call", "write", "Bad_UserAccessDenied");

    assertThat(users(filter("jür", "", "", ""))).containsExactly("JÜRG");
    assertThat(users(filter("", "ns=2;s=boiler.pump \"1", "", ""))).containsExactly("JÜRG");
    assertThat(users(filter("", "", "Write", ""))).containsExactly("ada", "JÜRG");
    assertThat(users(filter("", "", "", "good"))).containsExactly("JÜRG");
    assertThat(users(filter("", "", "", "failed"))).containsExactly("otto", "ada");
    assertThat(users(filter("", "", "write", "Bad_Time"))).containsExactly("ada");
  }

  @Test
  void aTimeIsFoundAlsoAfterTheClockWasSetBack() throws IOException {
    for (String time :
        List.of("10:00:00.499", "10:00:00.500", "11:00:00.499", "11:00:00.500", "08:00:00.000")) {
      String line = "{\"time\":\"2026-03-02T%sZ\",\"user\":\"%1$s\",\"result\":\"Good\"}\n";
      Files.writeString(settings.file(), line.formatted(time), APPEND);
    }
    Instant from = Instant.parse("2026-03-02T10:00:00.500Z");

    assertThat(
            users(
                new AuditFilter(
                    "", "", "", "", Optional.of(from), Optional.of(from.plusSeconds(3600)))))
        .containsExactly("11:00:00.499", "10:00:00.500");
  }

  private static AuditFilter filter(String user, String tag, String action, String outcome) {
    return new AuditFilter(user, tag, action, outcome, Optional.empty(), Optional.empty());
  }

  private List<String> users(AuditFilter filter) throws IOException {
    return trail.read(filter, Optional.empty(), 70).entries().stream()
        .map(AuditEntry::user)
        .toList();
  }

  private static List<AuditEntry> rest(
      AuditTrail trail, AuditFilter filter, Optional<Position> from) throws IOException {
    List<AuditEntry> entries = new ArrayList<>();
    for (Optional<Position> next = from; next.isPresent(); ) {
      Page page = trail.read(filter, Position.parse(next.get().toString()), 70);
      entries.addAll(page.entries());
      next = page.next();
    }
    return entries;
  }

  private void write(String user, String action, String tag, String result) {
    log.record(
        user,
        "127.0.0.1",
        List.of(new AuditLog.Event(action, "ns=2;s=boiler." + tag, "1", result)));
  }

  /** About 320 fill a file. */
  private void writeLong(int from, int to) {
    log.record(
        "otto",
        "127.0.0.1",
        IntStream.range(from, to)
            .mapToObj(
                i -> new AuditLog.Event("write", "ns=2;s=boiler.T" + i, "ä".repeat(1500), "Good"))
            .toList());
  }
}
