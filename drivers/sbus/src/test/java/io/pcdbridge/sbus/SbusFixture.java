package io.pcdbridge.sbus;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.time.VirtualLoop;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A channel's master and its simulated stations, joined without a link, in virtual time. */
final class SbusFixture {
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  static final int SEQUENCE = 0x1234;

  final VirtualLoop loop = new VirtualLoop();
  final List<byte[]> replies = new ArrayList<>();
  final Protocol protocol;
  final Consumer<byte[]> toSlaves;
  private final Map<Station, SimulatedDevice> devices = new HashMap<>();

  SbusFixture(Protocol protocol, int... stations) {
    this.protocol = protocol;
    for (int number : stations) {
      devices.put(station(number), new SimulatedDevice());
    }
    toSlaves = protocol.simulator(devices, loop).connect(replies::add);
  }

  /** Keys and values in turn, on a serial port unless they name a link. */
  static MapSettings settings(Object... pairs) {
    Map<String, Object> values = new HashMap<>(Map.of("link", "serial:COM1"));
    for (int i = 0; i < pairs.length; i += 2) {
      values.put((String) pairs[i], pairs[i + 1]);
    }
    return new MapSettings(values);
  }

  static Protocol configure(MapSettings channel) {
    return new SbusDriver().configure(LinkSettings.read(channel).orElseThrow(), channel);
  }

  static Protocol protocol(Mode mode, Object... pairs) {
    Stream<Object> link =
        mode == Mode.ETHER ? Stream.of("link", "udp://127.0.0.1:5050") : Stream.of("framing", mode);
    MapSettings channel = settings(Stream.concat(link, Stream.of(pairs)).toArray());
    Protocol protocol = configure(channel);
    assertThat(channel.faults()).isEmpty();
    return protocol;
  }

  static PolledStation station(Protocol protocol, int number) {
    return (PolledStation)
        protocol.station(settings("station", number, "inferred-telegrams", true));
  }

  static Span span(String address, int count) {
    Address first = SbusAddressSyntax.parse(address);
    return new Span(first.area(), first.offset(), count);
  }

  static Telegram<?> call(List<Method> methods, String name, Object... arguments) {
    Method method = methods.stream().filter(m -> m.name().equals(name)).findFirst().orElseThrow();
    return method.telegram().apply(List.of(arguments));
  }

  static byte[] join(byte[]... pieces) {
    var all = new ByteArrayOutputStream();
    Stream.of(pieces).forEach(all::writeBytes);
    return all.toByteArray();
  }

  /** Decodes as the server does, and gives the first outcome, be it only after the timeout. */
  static <T> Optional<Outcome<T>> receive(Telegram<T> telegram, byte[]... pieces) {
    ByteBuffer buffer = ByteBuffer.wrap(join(pieces)).limit(0);
    Outcome<T> ifNoMore = null;
    for (byte[] piece : pieces) {
      buffer.limit(buffer.limit() + piece.length);
      while (buffer.hasRemaining()) {
        int position = buffer.position();
        Decoded<T> decoded = telegram.decode(buffer, SEQUENCE);
        assertThat(buffer.position()).isEqualTo(position);
        ifNoMore = null;
        if (decoded instanceof Decoded.Reply<T> reply) {
          assertThat(reply.length()).isBetween(1, buffer.remaining());
          return Optional.of(reply.outcome());
        } else if (decoded instanceof Decoded.Skip<T> skip) {
          assertThat(skip.length()).isBetween(1, buffer.remaining());
          buffer.position(position + skip.length());
        } else {
          ifNoMore = ((Decoded.Incomplete<T>) decoded).ifNoMore();
          break;
        }
      }
    }
    return Optional.ofNullable(ifNoMore);
  }

  static <T> T answer(Optional<Outcome<T>> outcome) {
    assertThat(outcome).containsInstanceOf(Outcome.Answer.class);
    return ((Outcome.Answer<T>) outcome.orElseThrow()).value();
  }

  PolledStation station(int number) {
    return station(protocol, number);
  }

  SimulatedDevice device(int number) {
    return devices.get(station(number));
  }

  /** All that the slaves say within the telegram's timeout. */
  byte[] replyTo(Telegram<?> telegram) {
    replies.clear();
    toSlaves.accept(telegram.encode(SEQUENCE).bytes());
    loop.advance(Duration.ofNanos(telegram.timing().cost() + telegram.timing().timeout()));
    return join(replies.toArray(byte[][]::new));
  }

  <T> Optional<Outcome<T>> exchange(Telegram<T> telegram) {
    return receive(telegram, replyTo(telegram));
  }

  Object variable(int number, String name) {
    PolledStation station = station(number);
    Variable variable =
        station.variables().stream().filter(v -> v.name().equals(name)).findFirst().orElseThrow();
    return variable.decode().apply(answer(exchange(station.read(variable.span()))));
  }
}
