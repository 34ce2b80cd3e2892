package io.pcdbridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.access.Passwords;
import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** Takes no password as an argument, where other users and the shell's history would see it. */
@Command(
    name = "passwd",
    header = "Read a password from the terminal or standard input, and print its hash.",
    footerHeading = "%nExample:%n",
    footer = {
      "  pcdbridge passwd",
      "",
      "Put the hash into the configuration:",
      "  server.users = [ { name = scada, password-hash = \"HASH\", role = operator } ]"
    })
final class PasswdCommand extends Subcommand {
  private static final int SHORT = 10;

  @Override
  @SuppressWarnings("SystemConsoleNull")
  public void run() {
    // Otherwise Java 22 to 24 give a console even for a pipe.
    System.setProperty("jdk.console", "java.base");
    Console terminal = System.console();
    String password = terminal == null ? firstLine(System.in) : typed(terminal);
    if (password.isEmpty()) {
      throw wrongCall("the password is empty");
    }
    if (password.getBytes(UTF_8).length > Passwords.LONGEST) {
      throw tooLong();
    }
    if (password.length() < SHORT) {
      err()
          .println(
              "pcdbridge: a password of fewer than " + SHORT + " characters is easily guessed");
    }
    out().println(Passwords.hash(password));
  }

  private String typed(Console terminal) {
    char[] first = terminal.readPassword("Password: ");
    if (first == null) {
      return "";
    }
    if (!Arrays.equals(first, terminal.readPassword("Again: "))) {
      throw wrongCall("the two passwords differ");
    }
    return new String(first);
  }

  private String firstLine(InputStream in) {
    var line = new ByteArrayOutputStream();
    try {
      for (int b = in.read(); b >= 0 && b != '\n'; b = in.read()) {
        if (line.size() > 2 * Passwords.LONGEST) {
          throw tooLong();
        }
        line.write(b);
      }
      // Windows shells add a byte order mark and a carriage return.
      return UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(line.toByteArray()))
          .toString()
          .replaceAll("^\\x{FEFF}|\\r\\z", "");
    } catch (CharacterCodingException e) {
      throw wrongCall(
          "the password is not UTF-8, so no client could send it; type it at the terminal");
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read standard input: " + e.getMessage(), e);
    }
  }

  private ParameterException tooLong() {
    return wrongCall("the password is longer than " + Passwords.LONGEST + " bytes");
  }
}
