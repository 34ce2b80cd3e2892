package io.pcdbridge.core.driver;

import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A protocol as one channel speaks it. Immutable. */
public interface Protocol {
  /**
   * Reads an address, whatever its case and spaces.
   *
   * @throws IllegalArgumentException with a message that tells the user what to write instead
   */
  Address address(String text);

  /** Reads a device's own keys, such as {@code station}. See {@link #framer} for its kind. */
  Station station(Settings device);

  /**
   * Present if the devices send unasked: then every station is a {@link PushingStation}, and
   * otherwise a {@link PolledStation}.
   */
  default Optional<Framer> framer() {
    return Optional.empty();
  }

  /**
   * Whether replies carry their request's sequence number. If not, the server asks one thing at a
   * time, and keeps the line quiet after a timeout so that a late reply is taken for nothing else.
   */
  default boolean numbered() {
    return false;
  }

  /**
   * Whether the framing is made for networks, and so has no baud rate and meets no echo. If its
   * replies are not {@link #numbered}, a connection is renewed after each timeout.
   */
  default boolean madeForNetworks() {
    return numbered();
  }

  /**
   * The value of the channel's {@code framing}, if the driver has that key. A backup link is given
   * it, since the default may depend on the kind of link.
   */
  default Optional<String> framingSetting() {
    return Optional.empty();
  }

  /** Plays the given stations, each made by {@link #station}, as devices. */
  default Simulator simulator(Map<Station, SimulatedDevice> devices, Loop loop) {
    return Simulator.NONE;
  }

  /** The station numbers that a search of the line should try. */
  default List<Integer> stationNumbers() {
    return List.of();
  }

  default Optional<Gateway> gateway() {
    return Optional.empty();
  }

  /** What can be broadcast on the channel. */
  default List<Method> methods() {
    return List.of();
  }

  /** Wireshark's name for this framing, if it is a serial one that Wireshark can dissect. */
  default Optional<String> dissector() {
    return Optional.empty();
  }
}
