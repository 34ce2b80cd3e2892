package io.pcdbridge.frames;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Framer;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The frames of one channel.
 *
 * @param events whether a device that does not say raises an event for each frame
 */
record FramesProtocol(FrameRules framing, LinkSettings link, boolean events) implements Protocol {
  @Override
  public Address address(String text) {
    return areas().address(text);
  }

  @Override
  public Station station(Settings device) {
    List<Integer> prefix = ByteSyntax.read(device, "starts-with");
    if (prefix.size() > framing.longest()) {
      device.fault("starts-with", "no frame is as long as `starts-with`; shorten it");
    } else if (framing.end() instanceof StopBytes stop
        && prefix.stream().anyMatch(stop.bytes()::contains)) {
      device.fault(
          "starts-with", "`starts-with` holds a stop byte, which no frame does; remove it");
    }
    return new FrameStation(
        prefix,
        areas(),
        device.flag("events").orElse(events),
        link.reception().receiveOnly() ? List.of() : OutgoingFrame.methods(link, framing));
  }

  @Override
  public Optional<Framer> framer() {
    return Optional.of(framing);
  }

  @Override
  public Simulator simulator(Map<Station, SimulatedDevice> devices, Loop loop) {
    return new FramesSimulator(framing, devices, loop);
  }

  private FrameAreas areas() {
    return FrameAreas.of(framing.longest());
  }
}
