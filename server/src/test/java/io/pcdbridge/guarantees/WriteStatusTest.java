package io.pcdbridge.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.UaClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No status says "not at all" of a write that the device has, or may have, carried out. */
class WriteStatusTest {
  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();
  private final ScriptedDevice device = new ScriptedDevice();

  @ParameterizedTest(name = "exception {0}")
  @ValueSource(ints = {4, 7, 8, 0x55})
  void aFailureAfterTheWriteTookEffectIsGood(int exception) {
    device.follow(
        (request, reply) -> {
          byte[] sound = device.carryOut(request);
          reply.accept(request.writes() ? request.exception(exception) : sound);
        });

    assertThat(start().write("d.V", 5)).isEqualTo("Good");

    assertThat(device.writes()).hasSize(1);
  }

  @ParameterizedTest(name = "exception {0}")
  @ValueSource(ints = {4, 7, 8, 0x55})
  void aFailureThatReadsBackAsAnotherValueIsUnknownAndNotRepeated(int exception) {
    device.follow(
        (request, reply) ->
            reply.accept(
                request.writes() ? request.exception(exception) : device.carryOut(request)));

    assertThat(start().write("d.V", 5)).isEqualTo("Bad_Timeout");

    assertThat(device.writes()).hasSize(1);
  }

  @Test
  void aValueThatIsWrittenInPartIsUnknown() {
    device.follow(
        (request, reply) -> {
          boolean refused = request.writes() && request.address() == 102;
          reply.accept(refused ? request.exception(2) : device.carryOut(request));
        });

    assertThat(start().write("d.Array", new Short[] {1, 2, 3, 4, 5, 6})).isEqualTo("Bad_Timeout");

    assertThat(device.writes()).extracting(ScriptedRequest::address).containsExactly(100, 102);
  }

  private UaClient start() {
    return plant.online(
        plant.tcp(Framings.tcp(device)).link(),
        "timeout = 30s",
        """
        repeat-writes = true, max-write-words = 2, tags = [
          { name = V, address = holding 10, type = int32, access = rw }
          { name = Array, address = holding 100, type = int16, length = 6, access = rw } ]
        """);
  }
}
