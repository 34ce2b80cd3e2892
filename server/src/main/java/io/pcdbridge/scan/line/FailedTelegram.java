package io.pcdbridge.scan.line;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.Frame;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/**
 * Stands in for a telegram that a plug-in failed to make, so that this ends like any other fault.
 */
public record FailedTelegram(Throwable fault) implements Telegram<Boolean> {
  /** The telegram, or the stand-in if making or timing it throws. */
  public static Telegram<?> unless(Supplier<Telegram<?>> maker) {
    try {
      Telegram<?> telegram = maker.get();
      requireNonNull(telegram.timing());
      return telegram;
    } catch (RuntimeException | Error e) {
      return new FailedTelegram(e);
    }
  }

  @Override
  public Frame encode(int sequence) {
    throw fault instanceof RuntimeException plain ? plain : new IllegalStateException(fault);
  }

  @Override
  public Decoded<Boolean> decode(ByteBuffer received, int sequence) {
    return new Decoded.Incomplete<>();
  }

  @Override
  public Timing timing() {
    return new Timing(0, 0, 1, 0, 0);
  }

  @Override
  public String meaning() {
    return "a request that the driver could not make";
  }
}
