package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Gateway;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** S-Bus as one channel speaks it. */
record SbusProtocol(Mode mode, SbusLine line, @Nullable SbusSubnet subnet) implements Protocol {

  @Override
  public Address address(String text) {
    return SbusAddressSyntax.parse(text);
  }

  @Override
  public Station station(Settings device) {
    int number = SbusKeys.station(device, "the device's S-Bus station number");
    SbusRoute route = routeTo(number);
    return new Pcd(
        number,
        SbusKeys.timeout(device).map(route::withTimeout).orElse(route),
        device.flag("inferred-telegrams").orElse(false),
        device.flag("pcd").orElse(true));
  }

  @Override
  public boolean numbered() {
    return line.framing() instanceof EtherFraming;
  }

  @Override
  public Optional<String> framingSetting() {
    return Optional.of(mode.name().toLowerCase(Locale.ROOT));
  }

  @Override
  public Simulator simulator(Map<Station, SimulatedDevice> devices, Loop loop) {
    Map<Integer, SimulatedPcd> stations = new HashMap<>();
    devices.forEach(
        (station, device) ->
            stations.put(((Pcd) station).number(), new SimulatedPcd(device, loop)));
    return new SbusSimulator(line, subnet, stations, loop);
  }

  @Override
  public List<Integer> stationNumbers() {
    return IntStream.range(0, SbusRequest.BROADCAST).boxed().toList();
  }

  @Override
  public Optional<Gateway> gateway() {
    if (subnet == null) {
      return Optional.empty();
    }
    Pcd gateway = new Pcd(subnet.gateway(), SbusRoute.direct(line), false, true);
    return Optional.of(new Gateway(subnet.buffers(), gateway.probe()));
  }

  @Override
  public List<Method> methods() {
    return new Broadcasts(routeTo(SbusRequest.BROADCAST)).methods();
  }

  /** A gateway passes on whatever is not for its own number. */
  private SbusRoute routeTo(int station) {
    return subnet == null || station == subnet.gateway()
        ? SbusRoute.direct(line)
        : SbusRoute.through(line, subnet);
  }
}
