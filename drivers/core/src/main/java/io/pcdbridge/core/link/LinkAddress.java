package io.pcdbridge.core.link;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a channel's bytes go.
 *
 * @param target the port's path or name, or the host
 * @param port 0 for a serial port
 */
public record LinkAddress(Kind kind, String target, int port) {
  /** The scheme of a link. */
  public enum Kind {
    SERIAL,
    TCP,
    UDP,
    TCP_LISTEN,
    UDP_LISTEN;

    /** Whether the devices call us, at an address of this host. */
    public boolean listens() {
      return this == TCP_LISTEN || this == UDP_LISTEN;
    }

    public boolean hasDatagrams() {
      return this == UDP || this == UDP_LISTEN;
    }
  }

  private static final Pattern SOCKET =
      Pattern.compile(
          "((?:tcp|udp)(?:-listen)?)://(?:\\[([0-9a-f:.%\\w]+)]|([\\w.-]+)):(\\d{1,5})/?",
          Pattern.CASE_INSENSITIVE);

  /**
   * Reads a link as users write it.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static LinkAddress parse(String text) {
    String link = text.strip();
    if (link.regionMatches(true, 0, "serial:", 0, 7) && link.length() > 7) {
      return new LinkAddress(Kind.SERIAL, link.substring(7).strip(), 0);
    }
    Matcher socket = SOCKET.matcher(link);
    if (!socket.matches()) {
      throw new IllegalArgumentException("`" + text + "` is not a link; " + fixHint(link));
    }
    int port = Integer.parseInt(socket.group(4));
    if (port < 1 || port > 65535) {
      throw new IllegalArgumentException("the port of `" + text + "` must be from 1 to 65535");
    }
    String host = socket.group(2) != null ? socket.group(2) : socket.group(3);
    String scheme = socket.group(1).toUpperCase(Locale.ROOT).replace('-', '_');
    return new LinkAddress(Kind.valueOf(scheme), host, port);
  }

  private static String fixHint(String link) {
    if (link.matches("(?i)com\\d+|/dev/\\S+")) {
      return "write serial:" + link;
    }
    if (SOCKET.matcher(link + ":1").matches()) {
      return "add the port after a colon, such as 5050 for S-Bus or 502 for Modbus";
    }
    return "write serial:PATH, tcp://HOST:PORT or udp://HOST:PORT"
        + " (or tcp-listen:// or udp-listen://, for devices that call)";
  }

  /** Whether this is, right now, a serial port with a program in place of a wire behind it. */
  public boolean isPseudoTerminal() {
    try {
      return kind == Kind.SERIAL
          && Path.of(target).toRealPath().toString().matches("/dev/(pts/|ttys)\\d+");
    } catch (IOException | InvalidPathException absent) {
      return false;
    }
  }

  @Override
  public String toString() {
    if (kind == Kind.SERIAL) {
      return "serial:" + target;
    }
    String host = target.contains(":") ? "[" + target + "]" : target;
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-') + "://" + host + ":" + port;
  }
}
