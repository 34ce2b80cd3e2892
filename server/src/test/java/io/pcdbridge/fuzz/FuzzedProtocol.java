package io.pcdbridge.fuzz;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.plant.Channel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One framing of one protocol, reached through the driver interface alone. */
record FuzzedProtocol(Protocol protocol, PolledStation station, List<Area> areas) {
  static final int SEQUENCE = 7;

  private static final List<String> SBUS =
      List.of("R 0", "T 0", "C 0", "F 0", "I 0", "O 0", "DB 4000.0");
  private static final List<String> MODBUS =
      List.of("holding 0", "input 0", "coil 0", "discrete 0");

  static final List<FuzzedProtocol> ALL =
      List.of(
          of("protocol = sbus, framing = ether", SBUS),
          of("protocol = sbus, framing = ether, gateway { station = 3 }", SBUS),
          of("protocol = sbus, framing = data", SBUS),
          of("protocol = sbus, framing = parity", SBUS),
          of("protocol = sbus, framing = break", SBUS),
          of("protocol = modbus, framing = tcp", MODBUS),
          of("protocol = modbus, framing = tcp, gateway {}", MODBUS),
          of("protocol = modbus, framing = rtu, mask-write = true", MODBUS),
          of("protocol = modbus, framing = rtu, dialect = jbus", MODBUS),
          of("protocol = modbus, framing = ascii", MODBUS));

  /**
   * A telegram, and what its answer must hold.
   *
   * @param read null unless it is a read
   */
  record Request(Telegram<?> telegram, Span read) {}

  static FuzzedProtocol pick(byte choice) {
    return ALL.get(Byte.toUnsignedInt(choice) % ALL.size());
  }

  /** Every kind of telegram that the station makes, for so many cells where it has a choice. */
  List<Request> requests(int cells) {
    List<Request> requests = new ArrayList<>();
    for (Area area : areas) {
      var read = new Span(area, 5, 1 + cells % station.maxRead(area));
      requests.add(new Request(station.read(read), read));
      if (area.writable()) {
        var written = new Span(area, 5, 1 + cells % station.maxWrite(area));
        requests.add(new Request(station.write(written, new int[written.count()]), null));
      }
    }
    station.variables().stream()
        .map(Variable::span)
        .distinct()
        .forEach(span -> requests.add(new Request(station.read(span), span)));
    station
        .writeBit(new Address(areas.get(0), 5, 3), true)
        .ifPresent(telegram -> requests.add(new Request(telegram, null)));
    requests.add(new Request(station.probe(), null));
    return requests;
  }

  private static FuzzedProtocol of(String keys, List<String> addresses) {
    String hocon =
        "channels = [{ name = line, link = \"%s\", %s, devices = [{ name = a, station = 10, %s }] }]"
            .formatted(
                keys.matches(".*framing = (ether|tcp).*") ? "udp://127.0.0.1:1" : "serial:COM1",
                keys,
                keys.contains("sbus") ? "inferred-telegrams = true" : "");
    Channel channel =
        new ConfigurationReader(Drivers.load()).parse(hocon, Path.of("")).plant().channels().get(0);
    Protocol protocol = channel.protocol();
    return new FuzzedProtocol(
        protocol,
        channel.devices().get(0).polled(),
        addresses.stream().map(text -> protocol.address(text).area()).toList());
  }
}
