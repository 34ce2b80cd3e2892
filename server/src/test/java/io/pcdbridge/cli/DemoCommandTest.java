package io.pcdbridge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.UaClient;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DemoCommandTest {
  @Test
  void aBrokersUrlWithAPasswordIsRefusedAndNotRepeated() {
    var demo = CommandRun.ending(2, "demo", "--mqtt", "tcp://u:hunter2@127.0.0.1:1");
    assertThat(demo.err()).contains("--mqtt", "login").doesNotContain("hunter2");
  }

  @Test
  void whatItSaysToTryWorks() {
    try (var demo =
            new CommandRun("demo", "--port=0", "--web-port=0", "--data-dir", CommandRun.DATA);
        var client = new UaClient(demo.ready())) {
      assertThat(demo.ready()).startsWith("opc.tcp://127.0.0.1:");
      List<String> nodes =
          Pattern.compile("ns=2;s=(\\S+)")
              .matcher(demo.out())
              .results()
              .map(found -> found.group(1))
              .toList();
      // An alarm's state is uncertain until its tag has been read.
      client.monitor("@Active.@Alarm.boiler.Pump.On").awaitLatest(false);
      assertThat(nodes)
          .hasSizeGreaterThan(5)
          .allSatisfy(
              node ->
                  assertThat(client.read(node))
                      .as(node)
                      .isInstanceOfAny(Number.class, Boolean.class));

      Monitor supply = client.monitor("boiler.Heating.Supply");
      assertThat(client.write("boiler.Heating.Setpoint", 90.0)).isEqualTo("Bad_OutOfRange");
      assertThat(client.write("boiler.Heating.Setpoint", 80.0)).isEqualTo("Good");
      assertThat(client.read("boiler@R101")).isEqualTo(800);
      // Left alone, it stays below 56.
      Monitor.eventually()
          .until(() -> supply.seen().stream().anyMatch(value -> (Float) value > 56));

      assertThat(client.write("boiler.Pump.On", false)).isEqualTo("Good");
      client.monitor("@Active.@Alarm.boiler.Pump.On").awaitLatest(true);
    }
  }
}
