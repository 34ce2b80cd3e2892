package io.pcdbridge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @TempDir Path directory;

  @Test
  void everyCommandHasHelpWithAnExample() {
    String help = CommandRun.ending(0, "--help").out();
    List<String> commands =
        Pattern.compile("(?m)^  ([a-z]+) ")
            .matcher(help.substring(help.indexOf("Commands:"), help.indexOf("Examples:")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(commands).contains("demo", "run", "check", "simulate");
    for (String command : commands) {
      assertThat(CommandRun.ending(0, command, "--help").out())
          .containsPattern("(?s)Examples?:.*pcdbridge " + command);
    }
    assertThat(CommandRun.ending(2).err()).isEqualTo(help);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          chek plant.conf                    | pcdbridge check
          run                                | FILE
          run absent.conf                    | absent.conf
          run @absent                        | @absent
          check a.conf --interval soon       | a time such as 250ms
          check a.conf --interval 0          | more than 0
          demo --port 65536                  | from 0 to 65535
          demo --log-level loud              | --log-level
          simulate a.conf --link line=COM3   | write serial:COM3
          """)
  void wrongCallNamesItsFault(String arguments, String said) {
    CommandRun call = CommandRun.ending(2, (Object[]) arguments.split(" "));
    assertThat(call.err()).contains(said).doesNotContain("Exception", "\tat ");
    assertThat(call.out()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "check", "simulate"})
  void wrongConfigurationGetsAllItsFaults(String command) {
    Path file =
        CommandRun.configuration(
            directory,
            """
            channels = [{ name = line, protocol = modbus, link = "serial:absent"
              buad = 9600
              parity = maybe, devices = [] }]
            """);
    assertThat(CommandRun.ending(2, command, file).err())
        .contains("plant.conf:2", "`baud`", "plant.conf:3");
  }

  @Test
  void portInUseIsOneLine() throws IOException {
    try (var occupant = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      int port = occupant.getLocalPort();
      CommandRun call =
          CommandRun.ending(
              1, "run", CommandRun.configuration(directory, CommandRun.openServer(port)));
      assertThat(call.err())
          .hasLineCount(1)
          .contains(String.valueOf(port))
          .doesNotContain("Exception");
      assertThat(call.out()).isEmpty();
      assertThat(CommandRun.ending(1, "demo", "--port", port).err())
          .hasLineCount(1)
          .contains("--port");
    }
  }
}
