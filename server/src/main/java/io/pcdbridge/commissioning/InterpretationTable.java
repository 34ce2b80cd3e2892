package io.pcdbridge.commissioning;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.Codecs;
import io.pcdbridge.core.value.Order;
import io.pcdbridge.core.value.TagType;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.text.ValueText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of the cells at an address, decoded as every type and in every byte order. */
final class InterpretationTable {
  private static final int WIDEST = Long.SIZE;

  private InterpretationTable() {}

  /** Tags whose value is the bare cells at the tag's address: of 64 bits, of 32, and so on. */
  static List<Tag> widestFirst(Device device, Tag tag) {
    Address address = tag.address();
    Area area = address.area();
    int room =
        Math.min(area.size() - address.offset(), device.rules().maxRead(device.polled(), area));
    return IntStream.iterate(WIDEST / area.cellBits(), count -> count > 0, count -> count / 2)
        .filter(count -> count <= room)
        .mapToObj(count -> new Tag(tag.name(), address, new Cells(count), tag.details()))
        .toList();
  }

  /** A row for each type that the cells are enough for, and a column for each order. */
  static List<String> table(Span span, String station, int[] cells) {
    int cellBits = span.area().cellBits();
    int bits = cells.length * cellBits;
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("type", Order::name));
    for (TagType type : TagType.values()) {
      if (type.isNumber() && type.bits() >= cellBits && type.bits() <= bits) {
        rows.add(row(type.toString(), order -> reading(Codecs.of(type, cellBits, order), cells)));
      }
    }
    rows.add(
        row(
            "string",
            order -> '"' + reading(Codecs.string(bits / Byte.SIZE, cellBits, order), cells) + '"'));

    String hex =
        IntStream.of(cells)
            .mapToObj(cell -> HexFormat.of().withUpperCase().toHexDigits(cell, cellBits / 4))
            .collect(Collectors.joining(" "));
    List<String> lines =
        new ArrayList<>(List.of(span + " of " + station + ", in hexadecimal: " + hex, ""));
    lines.addAll(aligned(rows));
    if (bits < WIDEST) {
      lines.add("");
      lines.add(
          "Wider types are left out: the device does not give that many addresses from here.");
    }
    return lines;
  }

  private static List<String> row(String title, Function<Order, String> column) {
    return Stream.concat(Stream.of(title), Stream.of(Order.values()).map(column)).toList();
  }

  private static String reading(Codec codec, int[] cells) {
    Object value = codec.decode(cells, 0);
    return value == null ? "-" : SafeText.line(ValueText.of(codec.type(), value));
  }

  private static List<String> aligned(List<List<String>> rows) {
    var format = new StringBuilder();
    for (int i = 0; i < rows.get(0).size(); i++) {
      int column = i;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
      format.append(column == 0 ? "%-" : "  %").append(width).append('s');
    }
    return rows.stream().map(row -> format.toString().formatted(row.toArray())).toList();
  }

  /** So many cells from one reply, as they are. */
  private record Cells(int elementCells) implements Codec {
    @Override
    public ValueType type() {
      return ValueType.BYTES;
    }

    @Override
    public int length() {
      return 0;
    }

    @Override
    public Object decode(int[] cells, int from) {
      return Arrays.copyOfRange(cells, from, from + elementCells);
    }

    @Override
    public int[] encode(Object value) {
      throw new Unfit(Unfit.Reason.TYPE, "bare cells are only read");
    }
  }
}
