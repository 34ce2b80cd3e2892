package io.pcdbridge.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.UaClient;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * An RTU line without an echo, on which a 00 comes before each reply, as where bias resistors are
 * missing. Functions 5 and 6 are acknowledged with the bytes of the request.
 */
class StrayByteTest {
  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();
  private final ScriptedDevice device = new ScriptedDevice();

  @Test
  void aCommandFlagIsGoodAndFiresOnce() {
    String status = start().write("d.Command", true);

    assertThat(device.writes()).extracting(ScriptedRequest::function).containsExactly(5);
    assertThat(status).isEqualTo("Good");
  }

  @Test
  void aCommandWordIsGoodAndFiresOnce() {
    device.follow(
        (request, reply) -> {
          byte[] pdu = device.carryOut(request);
          device.registers.set(7, 0);
          reply.accept(pdu);
        });

    String status = start().write("d.Word", (short) 9);

    assertThat(device.writes()).extracting(ScriptedRequest::function).containsExactly(6);
    assertThat(status).isEqualTo("Good");
  }

  @Test
  void nothingComesBetweenTheReadAndTheWriteOfABit() throws UaException {
    device.registers.set(7, 0x0100);
    UaClient client = start();
    client.monitor("d.Polled").awaitLatest((short) 0);

    assertThat(client.write("d.Bit", true)).isEqualTo("Good");

    List<ScriptedRequest> before =
        device.requests.stream().takeWhile(each -> !each.writes()).toList();
    assertThat(before).last().matches(request -> request.reads(7), "reads the bit's register");
    assertThat(device.writes()).hasSize(1);
    // A poll that the test's end cuts off would hold up the next serial channel for two timeouts.
    client.subscription().delete();
    assertThat(client.read("d.Word")).isEqualTo((short) 0x0101);
  }

  private UaClient start() {
    return plant.online(
        plant.serial(Framings.rtu(device, (byte) 0)).address(),
        "baud = 115200, timeout = 5s",
        """
        repeat-writes = true, min-interval = 10ms, tags = [
          { name = Command, address = coil 3, access = rw }
          { name = Word, address = holding 7, type = int16, access = rw }
          { name = Bit, address = holding 7.0, access = rw }
          { name = Polled, address = holding 500, type = int16 } ]
        """);
  }
}
