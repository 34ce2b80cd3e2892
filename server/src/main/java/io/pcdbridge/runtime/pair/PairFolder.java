package io.pcdbridge.runtime.pair;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import io.pcdbridge.host.PrivateFiles;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files by which {@code pcdbridge handover} talks to a server. They lie in the data directory,
 * so its permissions decide who may ask, and no port is needed.
 */
record PairFolder(Path path) {
  static final String REQUEST = ".request";

  private static final Gson JSON = new Gson();

  /** The server drops it after this time, in case the command was killed while it waited. */
  record Request(@Nullable String user, long untilEpochMillis) {}

  static PairFolder in(Path dataDir) {
    return new PairFolder(dataDir.resolve("redundancy"));
  }

  /** The server holds a lock on it while it runs. */
  Path lock() {
    return path.resolve("server.lock");
  }

  static Path answerTo(Path request) {
    return request.resolveSibling(request.getFileName().toString().replace(REQUEST, ".answer"));
  }

  List<Path> requests() throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(file -> file.toString().endsWith(REQUEST)).toList();
    }
  }

  static void write(Path file, Object content) throws IOException {
    PrivateFiles.write(file, JSON.toJson(content).getBytes(UTF_8));
  }

  static <T> Optional<T> read(Path file, Class<T> type) throws IOException {
    try {
      return Optional.ofNullable(JSON.fromJson(Files.readString(file), type));
    } catch (JsonParseException | CharacterCodingException | NoSuchFileException unusable) {
      return Optional.empty();
    }
  }
}
