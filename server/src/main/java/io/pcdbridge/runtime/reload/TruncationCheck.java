package io.pcdbridge.runtime.reload;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Detects a tag list that was saved only in part. It may still parse, with {@code R 10} where
 * {@code R 100} was meant, and a write would then go to the wrong register.
 */
final class TruncationCheck {
  /** The size of each file that ended with a line break when it was last taken up. */
  private Map<Path, Long> complete = Map.of();

  void remember(Map<Path, FileStamp> files) {
    complete =
        files.keySet().stream()
            .filter(file -> lastCharacter(file) == '\n')
            .collect(
                Collectors.toMap(file -> file, file -> requireNonNull(files.get(file)).size()));
  }

  /** A file that has shrunk and now ends within a line, unless it is a bracket that ends it. */
  Optional<Path> find(Map<Path, FileStamp> files) {
    return files.entrySet().stream()
        .filter(file -> file.getValue().size() < complete.getOrDefault(file.getKey(), 0L))
        .map(Map.Entry::getKey)
        .filter(file -> "\n\r]}".indexOf(lastCharacter(file)) < 0)
        .findFirst();
  }

  /** In UTF-8, a code page or UTF-16; 0 if there is none. */
  private static int lastCharacter(Path file) {
    try (SeekableByteChannel channel = Files.newByteChannel(file)) {
      ByteBuffer end = ByteBuffer.allocate(2);
      channel.position(Math.max(0, channel.size() - 2)).read(end);
      return end.get(1) != 0 ? end.get(1) : end.get(0);
    } catch (IOException e) {
      return 0;
    }
  }
}
