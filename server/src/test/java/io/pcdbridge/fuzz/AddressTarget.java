package io.pcdbridge.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Protocol;
import java.util.stream.Stream;

/**
 * A text is refused with a message, or is an address within its area that prints and parses back.
 */
final class AddressTarget implements FuzzTarget {
  @Override
  public Stream<byte[]> seeds() {
    return Stream.of(
            "R 100",
            "r100.31",
            "DB 4000.12",
            "F16383",
            "holding 7.15",
            "400001",
            "00001",
            "input 0x1F")
        .map(text -> text.getBytes(UTF_8));
  }

  @Override
  public void check(byte[] input) {
    for (FuzzedProtocol line : FuzzedProtocol.ALL) {
      check(line.protocol(), new String(input, UTF_8));
    }
  }

  private static void check(Protocol protocol, String text) {
    Address address;
    try {
      address = protocol.address(text);
    } catch (IllegalArgumentException refusal) {
      // A NumberFormatException is one too, but its message is not for users.
      assertThat(refusal)
          .isExactlyInstanceOf(IllegalArgumentException.class)
          .message()
          .isNotBlank();
      return;
    }
    Area area = address.area();
    assertThat(address.offset()).isBetween(0, area.size() - 1);
    assertThat(address.bit())
        .isBetween(Address.WHOLE_CELL, area.holdsBits() ? Address.WHOLE_CELL : area.cellBits() - 1);
    assertThat(protocol.address(address.toString())).isEqualTo(address);
  }
}
