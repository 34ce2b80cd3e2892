package io.pcdbridge.modbus;

import io.pcdbridge.core.time.Loop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;

/** A Modbus TCP gateway that holds few requests, and passes them one by one to a slow subnet. */
final class SimulatedGateway {
  private record Waiting(Adu request, Consumer<byte[]> reply) {}

  private final ModbusSubnet subnet;
  private final SimulatedBus line;
  private final Loop loop;

  /** The first is on the subnet. */
  private final Queue<Waiting> buffers = new ArrayDeque<>();

  SimulatedGateway(ModbusSubnet subnet, SimulatedBus line, Loop loop) {
    this.subnet = subnet;
    this.line = line;
    this.loop = loop;
  }

  boolean forwards(Adu request) {
    return request.station() != subnet.ownStation();
  }

  void take(Adu request, Consumer<byte[]> reply) {
    if (request.station() != Adu.BROADCAST && !line.has(request.station())) {
      reply.accept(SlaveException.NO_PATH.replyTo(request.pdu()));
    } else if (buffers.size() == subnet.buffers()) {
      reply.accept(SlaveException.BUSY.replyTo(request.pdu()));
    } else {
      buffers.add(new Waiting(request, reply));
      if (buffers.size() == 1) {
        forward();
      }
    }
  }

  private void forward() {
    Adu request = buffers.element().request();
    loop.schedule(subnet.requestNanos(request.pdu().length), () -> awaitReply(request));
  }

  private void awaitReply(Adu request) {
    SimulatedBus.Response response = line.serve(request, true);
    long timeout = subnet.timeout().toNanos();
    if (request.station() == Adu.BROADCAST) {
      release();
    } else if (response == null || response.delay() > timeout) {
      replyAfter(timeout, SlaveException.NO_ANSWER.replyTo(request.pdu()));
    } else {
      long silence = Math.max(response.delay(), subnet.wire().gap());
      replyAfter(silence + subnet.wire().nanos(response.pdu().length), response.pdu());
    }
  }

  private void replyAfter(long nanos, byte[] pdu) {
    loop.schedule(nanos, () -> release().reply().accept(pdu));
  }

  private Waiting release() {
    Waiting done = buffers.remove();
    if (!buffers.isEmpty()) {
      forward();
    }
    return done;
  }
}
