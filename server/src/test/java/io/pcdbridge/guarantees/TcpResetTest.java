package io.pcdbridge.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.UaClient;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * TCP goes on sending what the peer has not confirmed, until the connection is reset. So the reset
 * must come before the answer that promises that nothing is sent later.
 */
class TcpResetTest {
  private static final int SBUS_READ_REGISTERS = 0x06;
  private static final int SBUS_SET_CLOCK = 0x0C;

  /** One register that holds 0, in data mode. */
  private static final byte[] SBUS_REPLY = HexFormat.of().parseHex("B5010000000012FC");

  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();
  private final List<TcpPeer.Connection> carriers = new CopyOnWriteArrayList<>();
  private volatile TcpPeer peer;

  @Test
  void aMethodsConnectionIsResetBeforeBadTimeout() {
    peer =
        plant.tcp(
            toMaster ->
                request -> {
                  if (request[3] == SBUS_READ_REGISTERS) {
                    toMaster.accept(SBUS_REPLY);
                  } else if (request[3] == SBUS_SET_CLOCK) {
                    carriers.add(peer.last());
                  }
                });
    UaClient client = plant.start(peer.link(), "protocol = sbus, timeout = 1s", "tags = []");
    ScriptedPlant.awaitOnline(client, true);

    assertThat(client.call("d._pcd", "SetClock", DateTime.now())).isEqualTo("Bad_Timeout");

    assertSentOnceAndReset();
  }

  @Test
  void aWritesConnectionIsResetBeforeBadTimeout() {
    var device = new ScriptedDevice();
    device.follow(
        (request, reply) -> {
          if (request.writes()) {
            carriers.add(peer.last());
          } else if (!carriers.contains(peer.last())) {
            // A reply on the write's connection would show that the write is no longer in it.
            reply.accept(device.carryOut(request));
          }
        });
    peer = plant.tcp(Framings.tcp(device));
    UaClient client =
        plant.online(
            peer.link(),
            "timeout = 1s",
            "tags = [ { name = V, address = holding 10, type = int32, access = rw } ]");

    assertThat(client.write("d.V", 5)).isEqualTo("Bad_Timeout");

    assertSentOnceAndReset();
  }

  /** A device server may be slow to take a new connection, and all its stations would wait. */
  @Test
  void aReadThatThePeerHasTakenCostsNoConnection() {
    var device = new ScriptedDevice();
    device.follow(
        (request, reply) -> {
          carriers.add(peer.last());
          if (request.address() != 10) {
            reply.accept(device.carryOut(request));
          }
        });
    peer = plant.tcp(Framings.rtu(device));
    UaClient client =
        plant.online(
            peer.link(),
            "framing = rtu, timeout = 200ms",
            "tags = [ { name = V, address = holding 10 } ]");

    client.read("d.V");

    assertThat(device.requests)
        .filteredOn(request -> request.address() == 10)
        .hasSizeGreaterThan(1);
    assertThat(carriers).containsOnly(peer.last());
  }

  private void assertSentOnceAndReset() {
    assertThat(carriers).hasSize(1);
    assertThat(carriers.get(0).isReset()).as("the connection is reset").isTrue();
  }
}
