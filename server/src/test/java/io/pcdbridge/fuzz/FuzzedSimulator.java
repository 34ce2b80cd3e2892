package io.pcdbridge.fuzz;

import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.time.VirtualLoop;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;

/** A line's simulator on a virtual clock. */
final class FuzzedSimulator {
  private final VirtualLoop loop = new VirtualLoop();
  private final SimulatedDevice device = new SimulatedDevice();
  private final ByteArrayOutputStream replies = new ByteArrayOutputStream();
  private final Consumer<byte[]> fromMaster;

  FuzzedSimulator(FuzzedProtocol line) {
    fromMaster =
        line.protocol()
            .simulator(Map.of(line.station(), device), loop)
            .connect(replies::writeBytes);
  }

  SimulatedDevice device() {
    return device;
  }

  /** Sends the bytes in pieces of that size, and gives all that comes back within a minute. */
  byte[] exchange(byte[] bytes, int piece) {
    replies.reset();
    for (int from = 0; from < bytes.length; from += piece) {
      fromMaster.accept(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + piece)));
    }
    loop.advance(Duration.ofMinutes(1));
    return replies.toByteArray();
  }

  byte[] exchange(Telegram<?> telegram) {
    byte[] request = telegram.encode(FuzzedProtocol.SEQUENCE).bytes();
    return exchange(request, request.length);
  }
}
