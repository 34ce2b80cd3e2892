package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.util.List;
import java.util.stream.Stream;

/** The channel's method that writes to every station at once. */
record Broadcast(ModbusRoute route, WriteFunctions writes) {
  Method method() {
    return new Method(
        "BroadcastWrite",
        "Writes coils or holding registers of every station. None acknowledges it.",
        List.of(
            new Method.Parameter(
                "Address", ValueType.STRING, false, "The first one, as in holding 0"),
            new Method.Parameter(
                "Values",
                ValueType.INT32,
                true,
                "0 or 1 for a coil; -32768 to 65535 for a register")),
        arguments -> telegram((String) arguments.get(0), (Object[]) arguments.get(1)));
  }

  private Telegram<?> telegram(String address, Object[] values) {
    if (!route.broadcasts()) {
      throw new Unfit(
          Unfit.Reason.NOT_ENABLED,
          "Modbus TCP has no broadcast; it needs a `gateway` that passes unit 0 on to its subnet");
    }
    Span span = span(address, values.length);
    int[] cells = Stream.of(values).mapToInt(value -> cell(span.area(), (Integer) value)).toArray();
    return new ModbusTelegram<>(route, writes.request(span, cells));
  }

  private Span span(String text, int count) {
    try {
      Address address = ModbusAddressSyntax.parse(text, route.wire().dialect());
      if (address.isBitOfWord() || !address.area().writable()) {
        throw new Unfit(
            Unfit.Reason.RANGE,
            "only coils and whole holding registers can be broadcast, not " + address);
      }
      return new Span(address.area(), address.offset(), count);
    } catch (IllegalArgumentException e) {
      throw new Unfit(Unfit.Reason.RANGE, String.valueOf(e.getMessage()));
    }
  }

  private static int cell(Area area, int value) {
    boolean coil = area.holdsBits();
    if (value < (coil ? 0 : Short.MIN_VALUE) || value > (coil ? 1 : 0xFFFF)) {
      throw new Unfit(
          Unfit.Reason.RANGE, value + " does not fit a " + (coil ? "coil" : "register"));
    }
    return value & 0xFFFF;
  }
}
