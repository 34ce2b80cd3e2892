package io.pcdbridge.config.taglist;

import io.pcdbridge.config.taglist.SkippedRows.Reason;
import io.pcdbridge.core.value.TagType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The rows of Kepware's CSV export. One that we cannot express exactly is left out. */
final class KepwareRows implements TableReader.Dialect {
  /** The file does not hold the word order, and this is Kepware's default. */
  static final String WORD_ORDER = "CDAB";

  private static final int MODICON_DIGITS = 5;
  private static final Map<String, TagType> TYPES =
      Map.ofEntries(
          Map.entry("boolean", TagType.BOOL),
          Map.entry("short", TagType.INT16),
          Map.entry("word", TagType.UINT16),
          Map.entry("long", TagType.INT32),
          Map.entry("dword", TagType.UINT32),
          Map.entry("llong", TagType.INT64),
          Map.entry("qword", TagType.UINT64),
          Map.entry("float", TagType.FLOAT32),
          Map.entry("double", TagType.FLOAT64),
          Map.entry("bcd", TagType.BCD16),
          Map.entry("lbcd", TagType.BCD32),
          Map.entry("string", TagType.STRING));

  private final Columns columns;
  private final TagListBuilder found;
  private final Map<Integer, String> shortBits = new LinkedHashMap<>();
  private boolean sawLeadingZero;
  private boolean sawFullLength;

  KepwareRows(Columns columns, TagListBuilder found) {
    this.columns = columns;
    this.found = found;
  }

  @Override
  public void read(TableRow row) {
    if (row.text(0).startsWith(";")) {
      found.leaveOut(row.line(), Reason.HEADING);
      return;
    }
    String written = columns.address(row);
    String typeName = TextNormalizer.lower(columns.text(row, "type")).replace(" ", "");
    watchForLostZeros(row.line(), written, typeName);
    Map<String, String> keys = new HashMap<>();
    Optional<KepwareAddress> address = KepwareAddress.parse(written);
    Optional<Reason> obstacle =
        address.isEmpty()
            ? Optional.of(Reason.FOREIGN_ADDRESS)
            : translate(row, address.get(), typeName, keys);
    if (obstacle.isPresent()) {
      found.leaveOut(row.line(), obstacle.get());
    } else {
      String name = columns.text(row, "name");
      found.row(
          row.line(),
          name,
          address.orElseThrow().toString(),
          columns.text(row, "description"),
          keys);
    }
  }

  /** {@code 11} is the first discrete input, but also what a spreadsheet leaves of coil 000011. */
  @Override
  public void finish() {
    if (sawFullLength && !sawLeadingZero) {
      shortBits.forEach(
          (line, address) -> found.fault(line, String.valueOf(lostZeros(address).getMessage())));
    }
  }

  private void watchForLostZeros(int line, String address, String typeName) {
    sawLeadingZero |= address.startsWith("0");
    sawFullLength |= address.length() >= MODICON_DIGITS;
    if (address.length() < MODICON_DIGITS
        && TextNormalizer.isDigits(address)
        && !address.startsWith("0")) {
      Optional<KepwareAddress> parsed = KepwareAddress.parse(address);
      boolean bit = typeName.equals("boolean");
      if (parsed.isEmpty() || (bit && !parsed.get().inBitTable())) {
        throw lostZeros(address);
      }
      if (parsed.get().inBitTable()) {
        shortBits.put(line, address);
      }
    }
  }

  private static IllegalArgumentException lostZeros(String address) {
    return Columns.lostZeros(
        address,
        "use the file as Kepware wrote it, or write six digits, as in `%06d` for a coil"
            .formatted(Integer.parseInt(address)));
  }

  /** Fills in the keys, or says why they cannot mean the same as the row. */
  private Optional<Reason> translate(
      TableRow row, KepwareAddress address, String typeName, Map<String, String> keys) {
    boolean array = typeName.endsWith("array");
    String element = array ? typeName.substring(0, typeName.length() - "array".length()) : typeName;
    TagType type =
        element.isEmpty() || element.equals("default") ? usualType(address) : TYPES.get(element);
    if (type == null || !fits(type, address) || (array && address.elements() == 0)) {
      return Optional.of(Reason.FOREIGN_TYPE);
    }
    if (address.rows() != 1) {
      return Optional.of(Reason.MATRIX);
    }
    keys.put("type", type.toString());
    if (type == TagType.STRING) {
      keys.put("length", String.valueOf(address.characters()));
      keys.put("order", address.lowByteFirst() ? "BADC" : "ABCD");
    } else if (address.elements() > 0) {
      keys.put("length", String.valueOf(address.elements()));
    }
    if (type.bits() > Short.SIZE) {
      keys.put("order", WORD_ORDER);
    }
    keys.put("access", isWritable(row) && address.writable() ? "rw" : "r");
    String unit = columns.text(row, "unit");
    if (!unit.isEmpty()) {
      keys.put("unit", unit);
    }
    return type.isNumber()
        ? new KepwareScaling(columns, row).translate(type, keys)
        : Optional.empty();
  }

  private boolean isWritable(TableRow row) {
    String access = columns.text(row, "access");
    return switch (TextNormalizer.lower(access).replace(" ", "")) {
      case "r/w", "rw", "read/write" -> true;
      case "ro", "r", "readonly", "" -> false;
      default ->
          throw new IllegalArgumentException(
              "`Client Access` must be RO or R/W, not " + TextNormalizer.quoted(access));
    };
  }

  private static TagType usualType(KepwareAddress address) {
    if (address.inBitTable() || address.bit() >= 0) {
      return TagType.BOOL;
    }
    return address.characters() > 0 ? TagType.STRING : TagType.UINT16;
  }

  private static boolean fits(TagType type, KepwareAddress address) {
    boolean suffixed = address.bit() >= 0 || address.characters() > 0;
    if (suffixed && (address.inBitTable() || address.elements() > 0)) {
      return false;
    }
    return type.isNumber() ? usualType(address).isNumber() : type == usualType(address);
  }
}
