package io.pcdbridge.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The files by which a command talks to a running server. They lie in the data directory, so its
 * permissions decide who may ask, and no port is needed.
 */
public record RequestFolder(Path path) {
  public static final String REQUEST = ".request";
  public static final String ANSWER = ".answer";

  private static final long POLL_MILLIS = 20;
  private static final Gson JSON = new Gson();

  /** The server holds a lock on it while it runs. */
  public Path lock() {
    return path.resolve("server.lock");
  }

  public boolean serverRuns() throws IOException {
    try (FileChannel lock = FileChannel.open(lock(), StandardOpenOption.READ)) {
      return lock.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    } catch (NoSuchFileException neverRan) {
      return false;
    }
  }

  /**
   * Leaves a request, and waits for the server's answer.
   *
   * @param done what the server does, for errors, as in "applied"
   */
  public <T> T ask(Object request, Class<T> answerType, Duration patience, String done)
      throws IOException {
    Path asked = path.resolve(UUID.randomUUID() + REQUEST);
    Path answer = answerTo(asked);
    write(asked, request);
    try {
      long start = System.nanoTime();
      while (Files.notExists(answer)
          && System.nanoTime() - start < patience.toNanos()
          && serverRuns()) {
        Thread.sleep(POLL_MILLIS);
      }
      if (Files.notExists(answer)) {
        // The server deletes a request before it acts, so only one of us can.
        throw new IOException(
            Files.deleteIfExists(asked)
                ? "the server has not taken the request, and nothing was " + done + "; see its log"
                : "the server took the request, but has not answered; its log says whether anything was "
                    + done);
      }
      return read(answer, answerType);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped before the server answered");
    } finally {
      Files.deleteIfExists(asked);
      Files.deleteIfExists(answer);
    }
  }

  public static Path answerTo(Path request) {
    return request.resolveSibling(request.getFileName().toString().replace(REQUEST, ANSWER));
  }

  public List<Path> list(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }

  public static void write(Path file, Object content) throws IOException {
    PrivateFiles.write(file, JSON.toJson(content).getBytes(UTF_8));
  }

  public static <T> T read(Path file, Class<T> type) throws IOException {
    try {
      T content = JSON.fromJson(Files.readString(file), type);
      if (content == null) {
        throw new IOException(file + " is empty");
      }
      return content;
    } catch (JsonParseException e) {
      throw new IOException(file + " is damaged", e);
    }
  }
}
