package io.pcdbridge.simulator;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Tag;
import java.lang.reflect.Array;
import java.util.Arrays;

/** A simulated device's memory, seen through its tags as the device's own program sees it. */
record TagMemory(SimulatedDevice device) {
  /** A number, or 0 and 1 for a bool. NaN if the cells hold no reading. */
  double get(Tag tag) {
    Object value = tag.codec().decode(device.get(tag.span()), 0);
    if (value instanceof Boolean on) {
      return on ? 1 : 0;
    }
    return value instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** Sets a number or bool, or every element of an array. Throws {@link Unfit}. */
  void set(Tag tag, double number) {
    Codec codec = tag.codec();
    Object value = boxed(codec.type(), number);
    if (codec.length() > 0) {
      Object[] elements = (Object[]) Array.newInstance(codec.type().javaClass(), codec.length());
      Arrays.fill(elements, value);
      value = elements;
    }
    store(tag, value);
  }

  void store(Tag tag, Object value) {
    Address address = tag.address();
    int[] cells = tag.codec().encode(value);
    if (address.isBitOfWord()) {
      int word = device.get(tag.span())[0];
      cells = new int[] {(word & ~(1 << address.bit())) | (cells[0] << address.bit())};
    }
    device.set(address.area(), address.offset(), cells);
  }

  private static Object boxed(ValueType type, double number) {
    long whole = Math.round(number);
    return switch (type) {
      case BOOLEAN -> whole != 0;
      case INT16 -> (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, whole));
      case UINT16, INT32 -> (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, whole));
      case UINT32, INT64, UINT64 -> whole;
      case FLOAT -> (float) number;
      case DOUBLE -> number;
      case STRING, BYTES, LOCAL_TIME -> throw new Unfit(Unfit.Reason.TYPE, type + " is no number");
    };
  }
}
