package io.pcdbridge.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The keys of each block, which {@code check} lists when it meets one that it does not know. */
final class ConfigurationKeys {
  private ConfigurationKeys() {}

  static List<String> of(Path scratch) throws IOException {
    Files.writeString(scratch.resolve("tags.csv"), "name,address\na,R 0\n");
    List<String> keys = new ArrayList<>();
    for (String line : Files.readAllLines(Fixtures.ROOT.resolve("blocks.txt"))) {
      String[] block = line.split(": +", 2);
      Path file =
          Files.writeString(scratch.resolve("keys.conf"), block[1].replace("@", "zzzz = 1"));
      String errors = Commands.errors("check", file);
      List<String> known = Commands.find("`zzzz`; choose from (.*)", errors);
      if (known.isEmpty()) {
        throw new AssertionError("no keys are listed for " + block[0] + ": " + errors);
      }
      Stream.of(known.get(0).split(", ")).forEach(key -> keys.add(block[0] + ": " + key));
    }
    return keys;
  }
}
