package io.pcdbridge.host;

import java.nio.channels.UnresolvedAddressException;

/** Says why the {@code bind} and {@code port} of a block cannot be had, and what to do. */
public final class BindFaults {
  private BindFaults() {}

  /**
   * Java has one exception for all of these, with the operating system's words.
   *
   * @param rival the kind of program that usually has the port
   */
  public static String explain(Throwable failure, String block, String rival) {
    String words = String.valueOf(failure.getMessage());
    String bind = "`" + block + ".bind`";
    String port = "`" + block + ".port`";
    if (failure instanceof UnresolvedAddressException) {
      return "that name is unknown; set "
          + bind
          + " to an address of this machine, or to \"0.0.0.0\" for all";
    }
    if (words.contains("in use")) {
      return "the port is in use. Stop the program that has it (another pcdbridge, or %s), or set another %s"
          .formatted(rival, port);
    }
    if (words.contains("assign")) {
      return "this machine has no such address; set "
          + bind
          + " to one that it has, or to \"0.0.0.0\" for all";
    }
    if (words.contains("denied")) {
      return "this user may not open that port; set a " + port + " above 1023";
    }
    return "%s; check %s and %s, and that no other program has the port"
        .formatted(words, bind, port);
  }
}
