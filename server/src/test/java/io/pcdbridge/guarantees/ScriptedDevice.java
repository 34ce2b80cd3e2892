package io.pcdbridge.guarantees;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;

/**
 * A Modbus device that shares no code with the product, and does what a test's script says. It has
 * holding registers, and coils that its program clears at once, as command flags.
 */
final class ScriptedDevice {
  /** Gives {@code reply} a PDU for the request: now, later or never. */
  interface Script {
    void play(ScriptedRequest request, Consumer<byte[]> reply);
  }

  final AtomicIntegerArray registers = new AtomicIntegerArray(0x10000);
  final List<ScriptedRequest> requests = new CopyOnWriteArrayList<>();
  private volatile Script script = (request, reply) -> reply.accept(carryOut(request));

  void follow(Script next) {
    script = next;
  }

  void hear(ScriptedRequest request, Consumer<byte[]> reply) {
    Script current = script;
    requests.add(request);
    current.play(request, reply);
  }

  List<ScriptedRequest> writes() {
    return requests.stream().filter(ScriptedRequest::writes).toList();
  }

  /** Does what a sound device would, and returns its reply. */
  byte[] carryOut(ScriptedRequest request) {
    return switch (request.function()) {
      case 1 -> data(request, (request.count() + 7) / 8).array();
      case 3 -> {
        ByteBuffer reply = data(request, 2 * request.count());
        for (int i = 0; i < request.count(); i++) {
          reply.putChar((char) registers.get(request.address() + i));
        }
        yield reply.array();
      }
      case 5 -> request.pdu();
      case 6 -> {
        registers.set(request.address(), request.word(3));
        yield request.pdu();
      }
      case 16 -> {
        for (int i = 0; i < request.count(); i++) {
          registers.set(request.address() + i, request.word(6 + 2 * i));
        }
        yield Arrays.copyOf(request.pdu(), 5);
      }
      default -> request.exception(1);
    };
  }

  private static ByteBuffer data(ScriptedRequest request, int bytes) {
    return ByteBuffer.allocate(2 + bytes).put((byte) request.function()).put((byte) bytes);
  }
}
