package io.pcdbridge.config.taglist;

import io.pcdbridge.config.cell.FlagWords;
import io.pcdbridge.config.cell.OffsetCells;
import io.pcdbridge.config.cell.RegisterNumber;
import io.pcdbridge.config.cell.ScaleText;
import io.pcdbridge.config.cell.TypeWords;
import io.pcdbridge.config.cell.Words;
import io.pcdbridge.config.taglist.TagList.Format;
import io.pcdbridge.core.value.TagType;
import io.pcdbridge.text.FormulaEscape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which columns of a fixed format count. One may have the title of a key and still be the user's
 * own, as {@code Clamp} over the names of terminals is.
 *
 * @param unused the keys whose columns are not read
 * @param doubts about columns that are read as they always were, but may mean something else
 */
record ColumnChoice(Set<String> unused, List<String> doubts) {
  static final ColumnChoice ALL = new ColumnChoice(Set.of(), List.of());

  /** For the keys whose titles release 1 did not read in every table, how their cells look. */
  private static final Map<String, String> LOOKS =
      Map.ofEntries(
          Map.entry("states", "[-+]?(?:0x\\p{XDigit}+|\\d+|true|false) *=.*"),
          Map.entry("history", FlagWords.ANY),
          Map.entry("clamp", "none|low|high|both"),
          Map.entry("write-address", ".*\\d.*"),
          Map.entry("scale-exponent", ".*\\d.*"),
          Map.entry("order", "abcd|cdab|badc|dcba"),
          Map.entry("length", "[\\d.,]+"),
          Map.entry("offset", "[-+−]?[\\d.,' ]+(?:e[-+]?\\d+)?"),
          Map.entry("scale", ".*\\d.*"),
          Map.entry("min", ".*\\d.*"),
          Map.entry("max", ".*\\d.*"),
          Map.entry("invalid", ".*(?:\\d|nan).*"),
          Map.entry("min-interval", "\\d.*"));

  /** Judges by the first rows of a table. */
  static ColumnChoice of(List<TableRow> sample, MakerTables makers) {
    int at = TableReader.headerAmong(sample);
    if (at < 0) {
      return ALL;
    }
    Header header = Header.of(sample.get(at)).orElseThrow().without(makers.unusedKeys());
    Set<String> unused = new HashSet<>(makers.unusedKeys());
    List<String> doubts = new ArrayList<>();
    if (header.format().isPg5()) {
      return new ColumnChoice(unused, doubts);
    }
    var table =
        new Sample(
            header,
            sample.stream()
                .skip(at + 1L)
                .filter(
                    row ->
                        row.filled() > 1
                            && !row.text(0).startsWith("# ")
                            && !header.isRepeatedBy(row))
                .toList());
    boolean kepwareTitles = header.format() != Format.OWN;
    LOOKS.keySet().stream()
        .filter(
            key ->
                (kepwareTitles || !Row.FIRST_KEYS.contains(key)) && table.holdsSomethingElse(key))
        .forEach(unused::add);
    if (table.offsetsFollowAddresses()) {
      if (kepwareTitles) {
        unused.add("offset");
      } else {
        doubts.add(
            "%s is added to each value, though it follows the addresses; if it is the register's offset, add %s"
                .formatted(table.title("offset"), makers.column("offset", "")));
      }
    }
    if (table.lengthsAreSizes() && (kepwareTitles || table.arraysOverlap())) {
      if (kepwareTitles || table.needsNoLengths()) {
        unused.add("length");
      } else {
        doubts.add(
            "%s makes arrays that overlap the next row; if it is the size of one value, add %s"
                .formatted(table.title("length"), makers.column("length", "")));
      }
    }
    for (String title : header.unusedColumns()) {
      int column = sample.get(at).texts().indexOf(title);
      if (header.format() != Format.KEPWARE
          && !makers.adviceOn(title).contains(makers.column("scale", title))
          && ScaleText.areScales(table.rows.stream().map(row -> row.text(column)).toList())) {
        doubts.add(
            "the cells under %s look like scales; if they are, add %s"
                .formatted(TextNormalizer.quoted(title), makers.column("scale", title)));
      }
    }
    return new ColumnChoice(unused, doubts);
  }

  private record Sample(Header header, List<TableRow> rows) {
    String text(TableRow row, String key) {
      return row.text(header.keys().indexOf(key));
    }

    String title(String key) {
      return TextNormalizer.quoted(header.title(header.keys().indexOf(key)));
    }

    List<TableRow> having(String key) {
      return rows.stream().filter(row -> !text(row, key).isEmpty()).toList();
    }

    /** If most cells suit the key, the others are slips, and so faults. */
    boolean holdsSomethingElse(String key) {
      Predicate<String> suits = Pattern.compile("(?isu)" + LOOKS.get(key)).asMatchPredicate();
      List<String> cells =
          having(key).stream().map(row -> FormulaEscape.unguard(text(row, key))).toList();
      long suiting = cells.stream().filter(suits).count();
      long others =
          cells.stream().filter(suits.negate().and(cell -> !Words.isNothing(cell))).count();
      return !cells.isEmpty()
          && suiting <= others
          && having(key).stream()
              .noneMatch(row -> row.spoilt().containsKey(header.keys().indexOf(key)));
    }

    boolean offsetsFollowAddresses() {
      List<TableRow> placed = having("offset").stream().filter(row -> place(row) >= 0).toList();
      return OffsetCells.follow(
          placed.stream().map(this::place).toList(),
          placed.stream().map(row -> text(row, "offset")).toList());
    }

    /** Whether each number's length is the registers of its type, or each is the bytes. */
    boolean lengthsAreSizes() {
      List<TableRow> numbers = having("length").stream().filter(row -> registers(row) > 0).toList();
      return numbers.stream().anyMatch(row -> !text(row, "length").equals("1"))
          && IntStream.of(1, 2)
              .anyMatch(
                  unit ->
                      numbers.stream()
                          .allMatch(
                              row ->
                                  text(row, "length")
                                      .equals(String.valueOf(unit * registers(row)))));
    }

    boolean arraysOverlap() {
      return IntStream.range(1, rows.size())
          .anyMatch(
              i -> {
                TableRow row = rows.get(i - 1);
                return text(row, "length").matches("[2-8]")
                    && registers(row) > 0
                    && place(row) >= 0
                    && place(rows.get(i)) == place(row) + registers(row);
              });
    }

    /** Whether it has no text, and type words with which release 1 did not read it as arrays. */
    boolean needsNoLengths() {
      return having("length").stream()
              .noneMatch(row -> text(row, "type").equalsIgnoreCase("string"))
          && having("type").stream().anyMatch(row -> !TypeWords.isOurs(text(row, "type")));
    }

    /** 0 unless the row has a type that fills registers. */
    private int registers(TableRow row) {
      return TypeWords.certain(text(row, "type"))
          .flatMap(TagType::named)
          .filter(TagType::isNumber)
          .map(type -> type.bits() / Short.SIZE)
          .orElse(0);
    }

    /** The wire address within its table; -1 if it is none of Modbus. */
    private int place(TableRow row) {
      return RegisterNumber.parse(text(row, "address"))
          .filter(number -> !number.hasLetters() && (number.wire() || number.looksLikeReference()))
          .map(
              number ->
                  number.wire()
                      ? Integer.parseInt(number.digits())
                      : Integer.parseInt(number.digits().substring(1)) - 1)
          .orElse(-1);
    }
  }
}
