package io.pcdbridge.scan;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.plant.Channel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A running channel. */
public interface LiveChannel {
  Channel config();

  List<LiveDevice> devices();

  ChannelStatus status();

  /** See {@link LivePlant#isOnStandby}. Its link is idle then, which is no fault. */
  boolean isOnStandby();

  /** Calls one of the protocol's methods. See {@link LiveDevice#write} for the patience. */
  CompletableFuture<Result> call(Method method, List<Object> arguments, Duration patience);

  /**
   * Shows all traffic to the listener until the watch is closed. That polls nothing, and dials no
   * modem.
   */
  Watch trace(Consumer<Trace> listener);
}
