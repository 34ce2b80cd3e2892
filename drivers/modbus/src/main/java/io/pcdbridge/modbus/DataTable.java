package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Area;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The four tables of a device, and how their cells are packed into a PDU. */
@SuppressWarnings("ImmutableEnumChecker") // An Area is an immutable record.
enum DataTable {
  COIL(new Area("coil ", 1, DataTable.SIZE, true), '0', FunctionCode.READ_COILS),
  DISCRETE(new Area("discrete ", 1, DataTable.SIZE, false), '1', FunctionCode.READ_DISCRETE_INPUTS),
  INPUT(new Area("input ", 16, DataTable.SIZE, false), '3', FunctionCode.READ_INPUT_REGISTERS),
  HOLDING(new Area("holding ", 16, DataTable.SIZE, true), '4', FunctionCode.READ_HOLDING_REGISTERS);

  static final int SIZE = 65536;
  private static final List<DataTable> ALL = List.of(values());

  final Area area;

  /** The first digit of its Modicon numbers. */
  final char digit;

  final FunctionCode read;

  DataTable(Area area, char digit, FunctionCode read) {
    this.area = area;
    this.digit = digit;
    this.read = read;
  }

  /** Null for the area of a {@link DiagnosticQuery}. */
  static @Nullable DataTable of(Area area) {
    for (DataTable table : ALL) {
      if (table.area.equals(area)) {
        return table;
      }
    }
    return null;
  }

  int maxRead() {
    return area.holdsBits() ? 2000 : 125;
  }

  int maxWrite() {
    return area.holdsBits() ? 1968 : 123;
  }

  int byteCount(int cells) {
    return area.holdsBits() ? (cells + 7) / 8 : 2 * cells;
  }

  /** A PDU of the head, the byte count and the cells. */
  byte[] pack(byte[] head, int[] cells) {
    int at = head.length + 1;
    byte[] pdu = Arrays.copyOf(head, at + byteCount(cells.length));
    pdu[head.length] = (byte) byteCount(cells.length);
    for (int i = 0; i < cells.length; i++) {
      if (!area.holdsBits()) {
        pdu[at + 2 * i] = (byte) (cells[i] >> 8);
        pdu[at + 2 * i + 1] = (byte) cells[i];
      } else if (cells[i] != 0) {
        pdu[at + i / 8] |= (byte) (1 << (i % 8));
      }
    }
    return pdu;
  }

  int[] unpack(byte[] pdu, int at, int count) {
    int[] cells = new int[count];
    for (int i = 0; i < count; i++) {
      cells[i] = area.holdsBits() ? (pdu[at + i / 8] >> (i % 8)) & 1 : Bytes.u16(pdu, at + 2 * i);
    }
    return cells;
  }
}
