package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Gateway;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Modbus as one channel speaks it. The timeout and the write functions are its devices' defaults.
 *
 * @param lenient whether the header of a Modbus TCP reply is ignored
 * @param broadcastDelay the silence after a broadcast, in which the stations carry it out
 */
record ModbusProtocol(
    WireTiming wire,
    boolean lenient,
    @Nullable ModbusSubnet subnet,
    Optional<Duration> timeout,
    Optional<Duration> responseTime,
    Duration broadcastDelay,
    WriteFunctions writes)
    implements Protocol {
  private static final long QUICKEST_RESPONSE = 1_000_000;

  private enum Replies {
    STRICT,
    LENIENT
  }

  static ModbusProtocol read(LinkSettings link, Settings channel) {
    boolean serial = link.address().kind() == LinkAddress.Kind.SERIAL;
    Dialect dialect = channel.choice("dialect", Dialect.class).orElse(Dialect.MODBUS);
    ModbusFraming framing =
        channel
            .choice("framing", ModbusFraming.class)
            .orElse(serial ? ModbusFraming.RTU : ModbusFraming.TCP);
    if (serial && framing == ModbusFraming.TCP) {
      channel.fault("framing", "`framing = tcp` needs a socket; on a serial port use rtu or ascii");
    }
    var wire = new WireTiming(framing, link.format(), dialect);
    wire.check(channel);
    ModbusSubnet subnet =
        channel.block("gateway").map(block -> ModbusSubnet.read(block, dialect)).orElse(null);
    if (subnet != null && framing != ModbusFraming.TCP) {
      channel.fault(
          "gateway",
          "a `gateway` speaks Modbus TCP; for a serial line or device server, leave the block out"
              + " and set `baud` on the channel");
    }
    boolean lenient = channel.choice("replies", Replies.class).equals(Optional.of(Replies.LENIENT));
    if (lenient && framing != ModbusFraming.TCP) {
      channel.fault(
          "replies",
          "`replies = lenient` is for the header of Modbus TCP, which this framing lacks; remove it");
    }
    return new ModbusProtocol(
        wire,
        lenient,
        subnet,
        ModbusRoute.timeout(channel),
        channel.duration("response-time"),
        channel.duration("broadcast-delay").orElse(Duration.ofMillis(200)),
        WriteFunctions.USUAL.overriddenBy(channel));
  }

  @Override
  public Address address(String text) {
    return ModbusAddressSyntax.parse(text, wire.dialect());
  }

  @Override
  public Station station(Settings device) {
    ModbusRoute route = route(stationNumber(device), ModbusRoute.timeout(device).or(() -> timeout));
    if (route.broadcasts()) {
      device.fault(
          "station",
          "station 0 is the broadcast, which no device answers; "
              + (subnet == null
                  ? "give the device's own number"
                  : "if this gateway answers there itself, add `station = 0` to its block"));
    }
    WideRegisters wide = WideRegisters.read(device, this::address);
    boolean isProbed = !device.text("probe-address").orElse("").strip().equalsIgnoreCase("none");
    Address probed =
        (isProbed ? device.parsed("probe-address", this::address) : Optional.<Address>empty())
            .orElse(new Address(DataTable.HOLDING.area, 0));
    var cell = new Span(wide.areaAt(probed.area(), probed.offset()), probed.offset(), 1);
    return new ModbusStation(route, writes.overriddenBy(device), wide, cell, isProbed);
  }

  private int stationNumber(Settings device) {
    if (device.text("station").isEmpty()) {
      device.fault(
          "station", "`station` is missing; add the device's unit number, such as station = 1");
    }
    int station = device.integer("station", 0, 255).orElse(1);
    if (wire.framing() != ModbusFraming.TCP && station > wire.dialect().lastStation) {
      device.fault(
          "station",
          "Modbus stations end at 247; for JBUS, which reaches 255, set `dialect = jbus`");
    }
    return station;
  }

  private ModbusRoute route(int station, Optional<Duration> wait) {
    ModbusSubnet beyond = subnet != null && station != subnet.ownStation() ? subnet : null;
    // An RTU slave cannot answer before the silence that ends the request.
    long gap = (beyond == null ? wire : beyond.wire()).gap();
    return new ModbusRoute(
        station,
        wire,
        lenient,
        beyond,
        responseTime.orElse(Duration.ofNanos(Math.max(gap, QUICKEST_RESPONSE))),
        wait.orElse(beyond == null ? ModbusRoute.USUAL_TIMEOUT : beyond.masterTimeout()));
  }

  @Override
  public boolean numbered() {
    return madeForNetworks() && !lenient;
  }

  @Override
  public boolean madeForNetworks() {
    return wire.framing() == ModbusFraming.TCP;
  }

  @Override
  public Optional<String> framingSetting() {
    return Optional.of(wire.framing().name().toLowerCase(Locale.ROOT));
  }

  @Override
  public Simulator simulator(Map<Station, SimulatedDevice> devices, Loop loop) {
    return new ModbusSimulator(this, devices, loop);
  }

  @Override
  public List<Integer> stationNumbers() {
    return IntStream.rangeClosed(1, 255)
        .filter(
            station ->
                station <= wire.dialect().lastStation || (madeForNetworks() && station == 255))
        .boxed()
        .toList();
  }

  @Override
  public Optional<Gateway> gateway() {
    return Optional.ofNullable(subnet).map(line -> new Gateway(line.buffers(), null));
  }

  @Override
  public List<Method> methods() {
    return List.of(
        new Broadcast(route(Adu.BROADCAST, Optional.of(broadcastDelay)), writes).method());
  }

  @Override
  public Optional<String> dissector() {
    return wire.framing() == ModbusFraming.RTU ? Optional.of("mbrtu") : Optional.empty();
  }
}
