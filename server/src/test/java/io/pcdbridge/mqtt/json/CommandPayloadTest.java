package io.pcdbridge.mqtt.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandPayloadTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          22                              | 22
          18446744073709551615            | 18446744073709551615
          [1, 2]                          | [1,2]
          Auto                            | "Auto"
          22,5                            | "22,5"
          22 33                           | "22 33"
          {"id": 7, "value": true}        | true
          """)
  void aValueIsTakenWholeOrAsText(String payload, String value) {
    assertThat(parse("\uFEFF" + payload + "\r\n"))
        .returns(value, CommandPayload::value)
        .returns(null, CommandPayload::fault);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        " ",
        "{}",
        "{value:1}",
        "[1,",
        "{\"value\":1}{\"value\":2}",
        "{\"value\":1,\"value\":2}",
        "{\"value\":1,\"expire\":\"2001-01-01T00:00:00Z\"}",
        "{\"value\":1,\"expires\":\"2001-01-01T00:00:00\"}",
        "{\"value\":1,\"quality\":\"Good\"}"
      })
  void whatIsInDoubtIsRefused(String payload) {
    assertThat(parse(payload).fault()).isNotNull();
  }

  @Test
  void limitsAreKept() {
    assertThat(parse("[".repeat(10_000)).fault()).contains("not valid JSON");
    assertThat(parse("1".repeat(20_000)).fault()).contains("at most");
    assertThat(CommandPayload.parse(new byte[] {(byte) 0xE4}).fault()).contains("UTF-8");
  }

  @Test
  void aDamagedCommandNeverThrows() {
    var random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      byte[] payload =
          "{\"id\":[\"a\"],\"value\":-1.5e3,\"expires\":\"2026-03-02T07:15:04Z\"}".getBytes(UTF_8);
      payload[random.nextInt(payload.length)] = (byte) random.nextInt(128);
      CommandPayload command = CommandPayload.parse(payload);
      assertThat(command.fault() != null || !command.value().isEmpty()).isTrue();
    }
  }

  private static CommandPayload parse(String text) {
    return CommandPayload.parse(text.getBytes(UTF_8));
  }
}
