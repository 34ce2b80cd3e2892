package io.pcdbridge.scan;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The running plant, as the OPC UA server and the status page see it. It and all that it hands out
 * may be used from any thread. Listeners and futures are completed on the engine's threads, so what
 * they run must never block.
 */
public interface LivePlant {
  List<LiveChannel> channels();

  Optional<LiveDevice> device(String name);

  /**
   * Whether this server is one of a pair, and leaves the plant to the other. Then values are {@link
   * Quality#NO_COMMUNICATION}, and so at once is each write and method.
   */
  boolean isOnStandby();

  /**
   * Runs the listener, on the reloading thread, after each reload. A channel or device whose own
   * keys are unchanged is still the same object, and its watches go on. Any other has been retired:
   * its requests fail, and its watches lose their values unless they are closed within a second.
   *
   * <p>In a pair, each change of role counts as a reload that replaces all channels and devices.
   */
  Watch onReload(Runnable listener);

  Watch onEvent(Consumer<PlantEvent> listener);

  /**
   * While any such watch is open, CPU states are polled for their events, except over dial-up
   * links.
   */
  Watch wantCpuEvents();
}
