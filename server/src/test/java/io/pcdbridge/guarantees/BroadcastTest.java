package io.pcdbridge.guarantees;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.UaClient;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A reply from before a broadcast never passes for one from after it. */
class BroadcastTest {
  private static final double ANY_AGE = 3_600_000;

  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();
  private final ScriptedDevice device = new ScriptedDevice();
  private final List<Runnable> delayed = new CopyOnWriteArrayList<>();
  private volatile boolean broadcast;

  @Test
  void aReadAfterABroadcastDoesNotGetADelayedReplyFromBefore() throws UaException {
    UaClient client =
        plant.online(
            plant.tcp(Framings.tcp(device)).link(),
            "gateway { baud = 115200 }, timeout = 400ms, attempts = 100, broadcast-delay = 10ms",
            "tags = [ { name = V, address = holding 10, type = int16 } ]");
    device.follow(this::delayRepliesUntilAfterABroadcast);
    CompletableFuture<?> earlier =
        client.milo().readValuesAsync(0, TimestampsToReturn.Both, List.of(UaClient.node("d.V")));
    eventually().until(() -> !delayed.isEmpty());

    assertThat(client.call("@Channels.line", "BroadcastWrite", "holding 10", new Integer[] {7}))
        .isEqualTo("Good");
    earlier.join();

    DataValue kept =
        client.milo().readValue(ANY_AGE, TimestampsToReturn.Both, UaClient.node("d.V"));
    assertThat(UaClient.shown(kept)).isEqualTo((short) 7);
    assertThat(client.read("d.V")).isEqualTo((short) 7);
  }

  private void delayRepliesUntilAfterABroadcast(ScriptedRequest request, Consumer<byte[]> reply) {
    byte[] pdu = device.carryOut(request);
    if (request.station() == 0) {
      broadcast = true;
    } else if (broadcast) {
      delayed.forEach(Runnable::run);
      delayed.clear();
      reply.accept(pdu);
    } else {
      delayed.add(() -> reply.accept(pdu));
    }
  }
}
