package io.pcdbridge.core.link;

import io.pcdbridge.core.driver.Settings;
import java.time.Duration;
import java.util.Optional;

/**
 * Everything that it takes to open a link.
 *
 * @param localPort the UDP port to send from, or {@link #ANY_PORT}
 * @param backup a second way to the same stations
 */
public record LinkSettings(
    LinkAddress address,
    CharacterFormat format,
    Keying keying,
    int localPort,
    Optional<ModemSettings> modem,
    Reception reception,
    Optional<LinkSettings> backup) {
  public static final int ANY_PORT = 0;

  public LinkSettings(
      LinkAddress address,
      CharacterFormat format,
      Keying keying,
      int localPort,
      Optional<ModemSettings> modem,
      Reception reception) {
    this(address, format, keying, localPort, modem, reception, Optional.empty());
  }

  public LinkSettings(
      LinkAddress address,
      CharacterFormat format,
      Keying keying,
      int localPort,
      Optional<ModemSettings> modem) {
    this(address, format, keying, localPort, modem, Reception.USUAL);
  }

  public LinkSettings(LinkAddress address, CharacterFormat format, Keying keying) {
    this(address, format, keying, ANY_PORT, Optional.empty());
  }

  /** Reads a channel's link keys. Empty, with a fault reported, if it names no usable link. */
  public static Optional<LinkSettings> read(Settings channel) {
    CharacterFormat format = CharacterFormat.read(channel);
    var keying =
        new Keying(
            channel.flag("rts-keying").orElse(false),
            channel.duration("ts-delay").orElse(Duration.ZERO),
            channel.flag("dtr").orElse(true),
            channel.flag("rs485").orElse(false));
    if (channel.text("link").isEmpty()) {
      channel.fault("link", "`link` is missing; add one such as link = \"tcp://192.0.2.10:502\"");
    }
    int localPort = channel.integer("local-port", 1, 65535).orElse(ANY_PORT);
    Optional<ModemSettings> modem = channel.block("modem").map(ModemSettings::read);
    Optional<LinkAddress> where = channel.parsed("link", LinkAddress::parse);
    Reception reception = Reception.read(channel, where);
    Optional<LinkSettings> settings =
        where.map(
            address -> new LinkSettings(address, format, keying, localPort, modem, reception));
    settings.ifPresent(link -> link.reportMisfits(channel));
    return settings;
  }

  /** Whether it is a TCP connection that can be closed and made anew without ending a call. */
  public boolean isPlainTcp() {
    return address.kind() == LinkAddress.Kind.TCP && modem.isEmpty();
  }

  /** The same line, reached at another address from any local port, and with no backup. */
  public LinkSettings at(LinkAddress other) {
    return new LinkSettings(other, format, keying, ANY_PORT, modem, reception);
  }

  public LinkSettings withBackup(Optional<LinkSettings> other) {
    return new LinkSettings(address, format, keying, localPort, modem, reception, other);
  }

  private void reportMisfits(Settings channel) {
    boolean udp = address.kind() == LinkAddress.Kind.UDP;
    if (localPort != ANY_PORT && !udp) {
      channel.fault("local-port", "`local-port` is for udp:// links only; remove it");
    }
    if (modem.isPresent() && reception.receiveOnly()) {
      channel.fault(
          "modem", "a `modem` is sent commands, which `receive-only` forbids; keep one of them");
    }
    if (modem.isPresent() && (udp || address.kind().listens())) {
      channel.fault("modem", "a `modem` needs a serial: link, or tcp:// to a serial device server");
    }
    if (keying.rts() && keying.rs485()) {
      channel.fault("rs485", "`rs485` and `rts-keying` both drive RTS; keep one of them");
    }
  }
}
