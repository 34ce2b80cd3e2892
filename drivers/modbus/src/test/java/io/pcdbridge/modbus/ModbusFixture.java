package io.pcdbridge.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.time.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One channel with its simulated slaves, on a virtual clock. Keys are written "a=1 gateway.b=2".
 */
final class ModbusFixture {
  static final int SEQUENCE = 0x1234;

  final List<String> faults = new ArrayList<>();
  final Protocol protocol;
  final VirtualLoop loop = new VirtualLoop();
  final List<byte[]> replies = new ArrayList<>();
  private final Map<Station, SimulatedDevice> devices = new HashMap<>();
  private Consumer<byte[]> slaves;

  ModbusFixture(String channelKeys) {
    Settings channel = settings("link=tcp://127.0.0.1:502 " + channelKeys);
    protocol = new ModbusDriver().configure(LinkSettings.read(channel).orElseThrow(), channel);
  }

  ModbusFixture(ModbusFraming framing) {
    this("framing=" + framing);
  }

  PolledStation station(String deviceKeys) {
    var station = (PolledStation) protocol.station(settings(deviceKeys));
    devices.putIfAbsent(station, new SimulatedDevice());
    return station;
  }

  PolledStation station(int number) {
    return station("station=" + number);
  }

  SimulatedDevice device(PolledStation station) {
    return devices.get(station);
  }

  Span span(String address, int count) {
    Address first = protocol.address(address);
    return new Span(first.area(), first.offset(), count);
  }

  Telegram<?> broadcast(String address, Integer... values) {
    return protocol.methods().get(0).telegram().apply(List.of(address, values));
  }

  void send(byte[] bytes) {
    if (slaves == null) {
      slaves = protocol.simulator(devices, loop).connect(replies::add);
    }
    slaves.accept(bytes);
  }

  /** Null if no reply comes. */
  <T> Outcome<T> exchange(Telegram<T> telegram) {
    replies.clear();
    send(request(telegram));
    loop.advance(Duration.ofSeconds(10));
    return replies.isEmpty() ? null : ReplyFeeder.of(telegram, replies.get(0)).outcome;
  }

  <T> T answer(Telegram<T> telegram) {
    return value(exchange(telegram));
  }

  Object variable(PolledStation station, String name) {
    Variable variable = find(station, name);
    return variable.decode().apply(answer(station.read(variable.span())));
  }

  static Variable find(PolledStation station, String name) {
    return station.variables().stream()
        .filter(variable -> variable.name().equals("_modbus." + name))
        .findFirst()
        .orElseThrow();
  }

  static <T> T value(Outcome<T> outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Answer.class);
    return ((Outcome.Answer<T>) outcome).value();
  }

  static Outcome.Refused<?> refused(Outcome<?> outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Refused.class);
    return (Outcome.Refused<?>) outcome;
  }

  static byte[] request(Telegram<?> telegram) {
    return telegram.encode(SEQUENCE).bytes();
  }

  static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  static byte[] frame(ModbusFraming framing, int station, String pdu) {
    return framing.wrap(new Adu(SEQUENCE, station, hex(pdu)));
  }

  private Settings settings(String keys) {
    Map<String, Object> values = new HashMap<>();
    Map<String, Object> gateway = new HashMap<>();
    for (String pair : keys.strip().split(" +")) {
      String[] parts = pair.split("=");
      if (pair.startsWith("gateway.")) {
        gateway.put(parts[0].substring("gateway.".length()), parts[1]);
        values.put("gateway", gateway);
      } else if (parts.length == 2) {
        values.put(parts[0], parts[1]);
      }
    }
    return new MapSettings(values, faults);
  }
}
