package io.pcdbridge.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A server with simulated devices, on a copy of the data directory that release 1 made. */
final class ServerProcess implements AutoCloseable {
  static final String AUDIT_LOG = "audit.log.simulated";

  final Path data;
  final Path log;
  final String endpoint;
  final String web;
  private final Process process;

  ServerProcess(Path scratch) throws IOException {
    Path site = Fixtures.ROOT.resolve("site");
    Path copy = scratch.resolve("site");
    try (Stream<Path> files = Files.walk(site)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(site.relativize(file).toString()));
      }
    }
    data = copy.resolve("data");
    log = scratch.resolve("log");
    var command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Commands.MAIN.getName(),
            "simulate",
            copy.resolve("plant.conf").toString(),
            "--serve",
            "--log-format=json");
    // Java would mention its options in the log.
    command.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS|PCDBRIDGE_.*"));
    command.environment().put("PCDBRIDGE_TEST_TEXT", "from the environment");
    process = command.redirectError(log.toFile()).start();
    try {
      String ready =
          process
              .inputReader(UTF_8)
              .lines()
              .filter(line -> line.startsWith("ready "))
              .findFirst()
              .orElse("");
      assertThat(ready).as(Files.readString(log)).isNotEmpty();
      endpoint = ready.substring("ready ".length());
      web = Commands.find("(http://127\\.0\\.0\\.1:\\d+)", Files.readString(log)).get(0);
    } catch (IOException | RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
