package io.pcdbridge.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import io.pcdbridge.access.AuditLog.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditLogTest {
  private static final Event ONE = new Event("write", "node", "1", "Good");

  @TempDir Path directory;

  @Property(seed = "5", tries = 40)
  void anyTextStaysInItsField(@ForAll @StringLength(max = 30) String random) throws IOException {
    String text = random + "\"}\n{\"user\":\"ada\\\r" + (char) 0x2028 + (char) 0x85 + (char) 0x1b;
    Path file = Files.createTempFile(Path.of("target"), "audit", ".log");
    log(file).record(text, "127.0.0.1", List.of(new Event("write", text, text, "Good")));
    String written = Files.readString(file);
    Files.delete(file);

    assertThat(written).matches("[^\\p{Cc}\\p{Zl}\\p{Zp}]*\n");
    Config line =
        ConfigFactory.parseString(
            written, ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON));
    assertThat(Stream.of("user", "node", "value").map(line::getString)).containsOnly(text);
  }

  @Test
  void itIsBoundedAndKeepsTheLatest() throws IOException {
    Path file = directory.resolve("audit.log");
    AuditLog log = log(file);

    log.record(
        "otto",
        "127.0.0.1",
        IntStream.range(0, 1000)
            .mapToObj(i -> new Event("write", "n" + i, "x".repeat(9000), "Good"))
            .toList());

    assertThat(directory.toFile().list())
        .containsExactlyInAnyOrder("audit.log", "audit.log.1", "audit.log.2");
    assertThat(directory.toFile().listFiles()).allMatch(each -> each.length() <= 1_000_000);
    List<String> lines = new ArrayList<>();
    for (String name : List.of("audit.log.2", "audit.log.1", "audit.log")) {
      lines.addAll(Files.readAllLines(directory.resolve(name)));
    }
    assertThat(lines.stream().map(line -> line.split("\"")[19]))
        .isEqualTo(IntStream.range(1000 - lines.size(), 1000).mapToObj(i -> "n" + i).toList());
  }

  @Test
  void aRestartAppendsAndEndsALineThatWasCutShort() throws IOException {
    Path file = Files.writeString(directory.resolve("audit.log"), "whole\n{\"time\":\"20");

    log(file).record("otto", "127.0.0.1", List.of(ONE));

    assertThat(Files.readAllLines(file)).hasSize(3).startsWith("whole", "{\"time\":\"20");
  }

  @Test
  void itGoesOnAfterTheFileCouldNotBeWritten() throws IOException {
    Path file = directory.resolve("audit.log");
    AuditLog log = log(file);
    Files.delete(file);
    Files.createDirectory(file);
    log.record("lost", "127.0.0.1", List.of(ONE));
    Files.delete(file);

    log.record("kept", "127.0.0.1", List.of(ONE));

    assertThat(Files.readAllLines(file)).singleElement().asString().contains("kept");
  }

  private static AuditLog log(Path file) throws IOException {
    return new AuditLog(new AuditSettings(file, 1, 3));
  }
}
