package io.pcdbridge.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LiveTag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagWriterTest {
  private final Rig rig =
      Rig.shared(
          """
      channels = [{ name = lan, protocol = sbus, link = "udp://simulator", timeout = 30s
        devices = [{ name = pcd, station = 1
          tags = [{ name = Set, address = R 1, access = rw, max = 50 }, { name = Level, address = R 2 }] }] }]
      """);
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "OPERATOR, false, Good, Bad_OutOfRange, 5",
    "VIEWER, false, Bad_UserAccessDenied, Bad_UserAccessDenied, 0",
    "ADMIN, true, Bad_UserAccessDenied, Bad_UserAccessDenied, 0"
  })
  void checksWritesAndAuditsEachAttemptInOrder(
      Role role, boolean readOnly, String inRange, String outOfRange, int register)
      throws IOException {
    AuditSettings audit = AuditSettings.in(directory);
    List<WriteOutcome> outcomes =
        new TagWriter(new AuditLog(audit))
            .write(
                new Caller("otto", "127.0.0.1", new Permissions(role, readOnly)),
                List.of(attempt("Set", 5), attempt("Level", 6), attempt("Set", 99)),
                Duration.ofMinutes(1));

    assertThat(outcomes)
        .extracting(WriteOutcome::status)
        .containsExactly(inRange, "Bad_NotWritable", outOfRange);
    assertThat(rig.get("pcd", "R 1", 2)).containsExactly(register, 0);
    assertThat(Files.readAllLines(audit.file()))
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .map(
            line ->
                Stream.of("user", "node", "value", "result")
                    .map(key -> line.get(key).getAsString())
                    .collect(Collectors.joining(" ")))
        .containsExactly(
            "otto ns=2;s=pcd.Set 5 " + inRange,
            "otto ns=2;s=pcd.Level 6 Bad_NotWritable",
            "otto ns=2;s=pcd.Set 99 " + outOfRange);
  }

  private WriteAttempt attempt(String tag, int value) {
    return WriteAttempt.of(LiveTag.find(rig.engine(), TagPath.of("pcd", tag)).orElseThrow(), value);
  }
}
