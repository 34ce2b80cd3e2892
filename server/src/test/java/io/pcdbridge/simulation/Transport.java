package io.pcdbridge.simulation;

import java.util.List;
import java.util.stream.Stream;

/** Each protocol on each kind of link that it can use. */
public enum Transport {
  ETHER_SBUS("sbus", "ether", Transport.UDP, ""),
  ETHER_SBUS_PIPELINED("sbus", "ether", Transport.UDP, "in-flight = 4"),
  ETHER_SBUS_GATEWAY(
      "sbus",
      "ether",
      Transport.UDP,
      "in-flight = 2, gateway { station = 1, baud = 19200, buffers = 1 }"),
  SBUS_DATA("sbus", "data", Transport.SERIAL, ""),
  SBUS_DATA_GATEWAY("sbus", "data", Transport.SERIAL, "gateway { station = 1, baud = 19200 }"),
  SBUS_DATA_OVER_TCP("sbus", "data", Transport.TCP, ""),
  SBUS_DATA_OVER_UDP("sbus", "data", Transport.UDP, ""),
  SBUS_PARITY("sbus", "parity", Transport.SERIAL, ""),
  SBUS_BREAK("sbus", "break", Transport.SERIAL, ""),
  MODBUS_TCP("modbus", "tcp", Transport.TCP, ""),
  MODBUS_TCP_PIPELINED("modbus", "tcp", Transport.TCP, "in-flight = 4"),
  MODBUS_TCP_GATEWAY(
      "modbus", "tcp", Transport.TCP, "in-flight = 2, gateway { baud = 19200, buffers = 2 }"),
  MODBUS_UDP("modbus", "tcp", Transport.UDP, ""),
  MODBUS_RTU("modbus", "rtu", Transport.SERIAL, ""),
  MODBUS_RTU_OVER_TCP("modbus", "rtu", Transport.TCP, ""),
  MODBUS_RTU_OVER_UDP("modbus", "rtu", Transport.UDP, ""),
  MODBUS_ASCII("modbus", "ascii", Transport.SERIAL, "");

  // No link is ever opened to these.
  private static final String UDP = "udp://127.0.0.1:5050";
  private static final String TCP = "tcp://127.0.0.1:502";
  private static final String SERIAL = "serial:/dev/virtual";

  final String protocol;
  final String framing;
  private final String link;
  private final String keys;

  Transport(String protocol, String framing, String link, String keys) {
    this.protocol = protocol;
    this.framing = framing;
    this.link = link;
    this.keys = keys;
  }

  static Stream<Transport> all() {
    return Stream.of(values());
  }

  /** Those on which nothing between us and the stations has a timeout of its own. */
  static Stream<Transport> direct() {
    return all().filter(transport -> !transport.hasGateway());
  }

  static Stream<Transport> serialFramings() {
    return direct().filter(transport -> !transport.numbered());
  }

  public String channel(String moreKeys, String devices) {
    return """
        channels = [ {
          name = line, protocol = %s, framing = %s, link = "%s"
          %s
          %s
          devices = [ %s ]
        } ]
        """
        .formatted(protocol, framing, link, keys, moreKeys, devices);
  }

  /** Those that could be its backup, and that includes itself. */
  List<Transport> withSameFraming() {
    return all()
        .filter(other -> other.protocol.equals(protocol) && other.framing.equals(framing))
        .filter(other -> other.keys.equals(keys))
        .toList();
  }

  /** A second link of this kind, with its own keys. */
  public String asBackup(String moreKeys) {
    return "backup-link { link = \"%s1\"\n%s }\n".formatted(link, moreKeys);
  }

  public boolean sbus() {
    return protocol.equals("sbus");
  }

  public boolean numbered() {
    return framing.equals("ether") || framing.equals("tcp");
  }

  boolean datagrams() {
    return link.equals(UDP);
  }

  public boolean serialPort() {
    return link.equals(SERIAL);
  }

  public boolean connects() {
    return link.equals(TCP);
  }

  public boolean hasGateway() {
    return keys.contains("gateway");
  }

  /** Whether a reply has neither a start mark nor an address by which to find it among noise. */
  boolean bareReplies() {
    return framing.equals("parity") || framing.equals("break");
  }

  public String word(int offset) {
    return (sbus() ? "R " : "holding ") + offset;
  }

  String bit(int offset) {
    return (sbus() ? "F " : "coil ") + offset;
  }
}
