package io.pcdbridge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One call of the command line, on a thread of this process. */
final class CommandRun implements AutoCloseable {
  /** Shared by the tests that start a server, because making its keys takes a while. */
  static final Path DATA = Path.of("target", "cli-data").toAbsolutePath();

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final Thread thread;

  CommandRun(Object... arguments) {
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    thread =
        new Thread(
            () -> status.complete(Main.execute(new PrintWriter(out), new PrintWriter(err), words)));
    thread.start();
  }

  /** A call that has run to its end with this status. */
  static CommandRun ending(int status, Object... arguments) {
    var call = new CommandRun(arguments);
    assertThat(call.status()).as(call.err()).isEqualTo(status);
    return call;
  }

  /** A {@code server} block that lets a test's client in. */
  static String openServer(int port) {
    return "server { bind = \"127.0.0.1\", port = %d, data-dir = %s, allow-unencrypted = true, anonymous = operator }\nweb.port = 0\n"
        .formatted(port, SafeText.json(DATA.toString()));
  }

  static Path configuration(Path directory, String hocon) {
    try {
      return Files.writeString(directory.resolve("plant.conf"), hocon);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for the line that starts with {@code ready}, and returns the rest of it. */
  String ready() {
    Monitor.eventually().until(() -> status.isDone() || out().matches("(?s)(.*\n)?ready.*\n"));
    assertThat(status).as(err()).isNotDone();
    return out().substring(out().lastIndexOf("ready") + "ready".length()).strip();
  }

  String out() {
    return out.toString().replace("\r\n", "\n");
  }

  String err() {
    return err.toString().replace("\r\n", "\n");
  }

  @Override
  public void close() {
    thread.interrupt();
    assertThat(status()).as(err()).isZero();
  }

  private int status() {
    return status.orTimeout(90, TimeUnit.SECONDS).join();
  }
}
