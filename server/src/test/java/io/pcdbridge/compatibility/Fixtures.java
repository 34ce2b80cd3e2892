package io.pcdbridge.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files that release 1 was given, and what it made of them. */
final class Fixtures {
  static final Path ROOT = Path.of("src", "test", "resources", "release-1");

  private Fixtures() {}

  static Path recording(String name) {
    return ROOT.resolve("recorded").resolve(name + ".txt");
  }

  static List<String> recorded(String name) throws IOException {
    List<String> lines = Files.readAllLines(recording(name));
    if (lines.isEmpty()) {
      throw new IllegalStateException(recording(name) + " is empty");
    }
    return lines;
  }

  static List<Path> files(String folder) throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve(folder))) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
