package io.pcdbridge.config;

import io.pcdbridge.config.taglist.Row;
import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagKeys;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.text.CsvOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the final tags of a plant as our tag CSV, with where clients and the wire have them. */
public final class TagExport {

  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Map<String, String> MODBUS_READS =
      Map.of("coil ", "1", "discrete ", "2", "holding ", "3", "input ", "4");
  private static final Map<String, String> MODBUS_WRITES =
      Map.of("coil ", "5 or 15", "holding ", "6 or 16");

  private TagExport() {}

  public static void write(Plant plant, Writer out) throws IOException {
    var csv = new CsvOutput(out);
    List<String> columns = columns(plant);
    csv.row(columns);
    for (Channel channel : plant.channels()) {
      boolean modbus = channel.driver().equals("modbus");
      for (Device device : channel.devices()) {
        device.configuredTags().forEach(tag -> csv.row(cells(columns, device, tag, modbus)));
      }
    }
    csv.flush();
  }

  private static List<String> columns(Plant plant) {
    Set<String> inUse =
        plant.channels().stream()
            .flatMap(channel -> channel.devices().stream())
            .flatMap(device -> device.configuredTags().stream())
            .flatMap(tag -> TagKeys.ofRules(tag).keySet().stream())
            .collect(Collectors.toSet());
    return Stream.of(
            List.of("device"), Row.columns(inUse::contains), List.of("node-id", "wire-address"))
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> cells(List<String> columns, Device device, Tag tag, boolean modbus) {
    Map<String, String> cells = new HashMap<>(TagKeys.of(tag));
    cells.put("device", device.name());
    cells.put("min-interval", TagKeys.time(tag.details().minInterval()));
    cells.put("node-id", TagPath.of(device, tag).nodeId());
    cells.put("wire-address", wireAddress(tag, modbus));
    return columns.stream().map(column -> cells.getOrDefault(column, "")).toList();
  }

  /** As in {@code holding 7 bit 15 (function 3 at 0x0007)}: where it is read, else written. */
  private static String wireAddress(Tag tag, boolean modbus) {
    boolean read = tag.details().readable();
    Address address = read ? tag.address() : tag.writeTarget().address();
    Span span = read ? tag.valueSpan() : tag.writeTarget().span();
    String cells = span + bits(address);
    if (!modbus) {
      return cells;
    }
    String function =
        !read && address.isBitOfWord()
            ? "22"
            : (read ? MODBUS_READS : MODBUS_WRITES).get(span.area().prefix());
    return cells
        + " (function "
        + function
        + " at 0x"
        + HEX.toHexDigits((short) span.start())
        + ")";
  }

  private static String bits(Address address) {
    if (address.isField()) {
      return " bits " + address.bit() + "-" + (address.bit() + address.fieldBits() - 1);
    }
    return address.isBitOfWord() ? " bit " + address.bit() : "";
  }
}
