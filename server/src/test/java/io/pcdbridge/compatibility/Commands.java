package io.pcdbridge.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The command line. {@link Main} is the only class of the product that this package names. */
final class Commands {
  static final Class<?> MAIN = Main.class;

  private record Result(int status, String out, String err) {}

  private Commands() {}

  static String output(Object... arguments) {
    Result result = call(arguments);
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  static String errors(Object... arguments) {
    return call(arguments).err();
  }

  /** The first group of each match. */
  static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  /** Every command, and each with every flag that its help lists. */
  static List<String> flags(String... command) {
    String help = output(Stream.concat(Stream.of(command), Stream.of("--help")).toArray());
    String name = ("pcdbridge " + String.join(" ", command)).strip();
    List<String> lines = new ArrayList<>(List.of(name));
    for (String names : find("(?m)^(?: {2}(?=-\\w)| {2,6}(?=--))((?:-\\w, )?--?[\\w-]+)", help)) {
      Stream.of(names.split(", ")).forEach(flag -> lines.add(name + " " + flag));
    }
    for (String section : find("\nCommands:\n((?: .*\n)+)", help)) {
      for (String inner : find("(?m)^  (\\w[\\w-]*)", section)) {
        lines.addAll(
            flags(Stream.concat(Stream.of(command), Stream.of(inner)).toArray(String[]::new)));
      }
    }
    return lines;
  }

  private static Result call(Object... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Result(status, out.toString().replace("\r\n", "\n"), err.toString());
  }
}
