package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.sbus.DataFraming.CrcCovers;
import java.time.Duration;
import java.util.Optional;

/** Saia S-Bus: Ether-S-Bus, and the serial data, parity and break modes. */
public final class SbusDriver implements Driver {

  @Override
  public String name() {
    return "sbus";
  }

  @Override
  public Protocol configure(LinkSettings link, Settings channel) {
    boolean udp = link.address().kind() == LinkAddress.Kind.UDP;
    Mode mode = channel.choice("framing", Mode.class).orElse(udp ? Mode.ETHER : Mode.DATA);
    checkLink(mode, link, channel);
    return new SbusProtocol(
        mode,
        line(mode, link, channel),
        channel.block("gateway").map(SbusSubnet::read).orElse(null));
  }

  @Override
  public Optional<Integer> usualPort(LinkAddress.Kind kind) {
    return kind == LinkAddress.Kind.UDP ? Optional.of(5050) : Optional.empty();
  }

  private static SbusLine line(Mode mode, LinkSettings link, Settings channel) {
    Optional<CrcCovers> crcCovers = channel.choice("crc-covers", CrcCovers.class);
    Optional<Integer> breakLength = channel.integer("break-length", Mode.USUAL_BREAK, 25);
    Optional<Duration> turnaround = channel.duration("turnaround");
    refuse(crcCovers.isPresent() && mode != Mode.DATA, "crc-covers", mode, channel);
    refuse(breakLength.isPresent() && mode != Mode.BREAK, "break-length", mode, channel);
    refuse(turnaround.isPresent() && mode == Mode.ETHER, "turnaround", mode, channel);

    int baud = link.format().baud();
    int breakCharacters = mode == Mode.BREAK ? breakLength.orElse(Mode.USUAL_BREAK) : 0;
    Duration ts = link.keying().tsDelay();
    Duration tn = turnaround.orElse(mode.turnaround(baud).plus(ts.dividedBy(2)));
    Duration timeout = mode.timeout(baud);
    // The manual's rule for lines with half-duplex modems or converters.
    if (link.keying().rts() || !ts.isZero() || turnaround.isPresent()) {
      Duration delays = ts.plus(tn).plusNanos(link.format().nanos(breakCharacters));
      timeout = timeout.plus(delays.multipliedBy(3));
    }
    return new SbusLine(
        mode.framing(crcCovers.orElse(CrcCovers.UNESCAPED), breakCharacters),
        mode.characters(link.format()),
        tn,
        ts,
        channel.duration("response-time").orElse(mode.responseTime()),
        SbusKeys.timeout(channel).orElse(timeout));
  }

  private static void refuse(boolean misplaced, String key, Mode mode, Settings channel) {
    if (misplaced) {
      channel.fault(key, "`" + key + "` has no meaning with " + mode.setting() + "; remove it");
    }
  }

  private static void checkLink(Mode mode, LinkSettings link, Settings channel) {
    boolean serial = link.address().kind() == LinkAddress.Kind.SERIAL;
    if (mode == Mode.ETHER && serial) {
      channel.fault(
          "framing", "`framing = ether` needs a udp:// link; on a serial port use data mode");
    }
    if (link.format().dataBits() != 8) {
      channel.fault("data-bits", "S-Bus needs 8 data bits; remove `data-bits`");
    }
    if (mode == Mode.PARITY && link.format().parity() != CharacterFormat.Parity.NONE) {
      channel.fault("parity", "`framing = parity` sets the parity bit itself; remove `parity`");
    }
    if (mode == Mode.PARITY || mode == Mode.BREAK) {
      String needs =
          mode.setting()
              + " needs "
              + (mode == Mode.PARITY ? "a ninth bit" : "a break")
              + ", which ";
      if (!serial) {
        channel.fault("framing", needs + "no socket carries; use a serial: link, or data mode");
      } else if (link.modem().isPresent()) {
        channel.fault("framing", needs + "a dial-up modem does not carry; use data mode");
      }
    }
  }
}
