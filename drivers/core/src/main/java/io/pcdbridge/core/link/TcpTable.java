package io.pcdbridge.core.link;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Linux's table of TCP connections. Java has no other way to ask what a socket has yet to send. */
final class TcpTable {
  private static final List<Path> FILES =
      List.of(Path.of("/proc/net/tcp6"), Path.of("/proc/net/tcp"));
  private static final String ESTABLISHED = "01";

  private TcpTable() {}

  /**
   * Whether the peer has not acknowledged all of a connection's bytes. False if that is not known.
   * Blocks.
   */
  static boolean holdsOutput(int localPort, int remotePort) {
    for (Path file : FILES) {
      try (Stream<String> rows = Files.lines(file)) {
        if (rows.anyMatch(row -> holdsOutput(row, localPort, remotePort))) {
          return true;
        }
      } catch (IOException | UncheckedIOException noSuchTable) {
        // Another system, or one without IPv6.
      }
    }
    return false;
  }

  /**
   * A row is: number, local address, remote address, state, bytes to send and to read, and more.
   */
  static boolean holdsOutput(String row, int localPort, int remotePort) {
    String[] cells = row.strip().split(" +", 6);
    return cells.length == 6
        && cells[3].equals(ESTABLISHED)
        && !cells[4].startsWith("00000000:")
        && cells[1].endsWith(":%04X".formatted(localPort))
        && cells[2].endsWith(":%04X".formatted(remotePort));
  }
}
