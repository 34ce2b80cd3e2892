package io.pcdbridge.config.makerlist;

import static io.pcdbridge.config.taglist.TextNormalizer.quoted;

import io.pcdbridge.config.cell.ModbusTable;
import io.pcdbridge.config.cell.RegisterNumber;
import io.pcdbridge.config.cell.ScaleText;
import io.pcdbridge.config.cell.TypeWords;
import io.pcdbridge.config.cell.Words;
import io.pcdbridge.config.taglist.MakerTables.Table;
import io.pcdbridge.config.taglist.SkippedRows.Reason;
import io.pcdbridge.config.taglist.TableRow;
import io.pcdbridge.config.taglist.TagListBuilder;
import io.pcdbridge.core.value.TagType;
import io.pcdbridge.text.FormulaEscape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows under one header, taken through the steps that make tags of them. */
final class ListSection {
  private static final Pattern RESERVED =
      Pattern.compile("(?:reserved?|reserviert|spare|unused|notused|nichtbelegt|pad)\\d*");

  /** Such a heading may start another table without naming it. */
  private static final Pattern VAGUE_HEADING =
      Pattern.compile(
          ".*\\b(?:inputs|outputs|eingaenge|ausgaenge|entrees|sorties|ingressi|uscite|bits|function(?: code)? \\w*\\d+|fc ?\\d+|0x0[1-4])\\b.*");

  private static final Pattern HALF =
      Pattern.compile("(?i)(.+?)[ _(-]+(?:h|l|hi|lo|msw|lsw|(?:high|low)[ _]?(?:word)?)\\)?");

  private static final Set<ColumnRole> PROSE =
      Set.of(ColumnRole.DESCRIPTION, ColumnRole.STATES, ColumnRole.UNIT);
  private static final int LONGEST_HEADING = 80;
  private static final int LONGEST_CELL = 2000;

  private final MakerColumns columns;
  private final Table table;
  private final MakerOptions options;
  private final Findings findings;
  private final TagListBuilder found;
  private final boolean kepwaresTitles;
  private List<Register> registers = new ArrayList<>();

  ListSection(
      MakerColumns columns,
      Table table,
      MakerOptions options,
      Findings findings,
      TagListBuilder found) {
    this.columns = columns;
    this.table = table;
    this.options = options;
    this.findings = findings;
    this.found = found;
    this.kepwaresTitles =
        columns.header().texts().stream()
            .map(Words::plain)
            .toList()
            .containsAll(List.of("tagname", "address", "datatype"));
  }

  /**
   * The rows that give a tag. The others are reported.
   *
   * @param headings the texts above the header that may name a table, the nearest last
   */
  List<Register> read(List<TableRow> rows, List<String> headings) {
    findings.note(columns.describe());
    watchForUnusedScales();
    gather(rows, headings);
    askAboutStations();
    var numbering = new Numbering(columns, registers, options, findings);
    step(numbering::locate);
    step(new RegisterTypes(columns, registers, options, findings)::read);
    judgeInheritedCells();
    var numbers = new CellNumbers(columns, rows, table.commasLikely());
    var scales = new RegisterScales(columns, registers, numbers, options, findings);
    step(scales::read);
    step(new RegisterAccess(columns, numbering, options, findings.wording())::read);
    step(register -> copyOurKeys(register, numbering));
    step(register -> HistoryAndAlarmCells.copy(register, columns, numbers));
    step(
        new RegisterLimits(columns, registers, numbers, scales.divides(), options, findings)::read);
    Map<String, List<Register>> byName =
        registers.stream().collect(Collectors.groupingBy(register -> register.name));
    step(register -> linkExponent(register, byName));
    watchForHalves();
    return registers;
  }

  private void watchForUnusedScales() {
    columns
        .free()
        .filter(
            column ->
                !options.columns().containsKey(ColumnRole.SCALE)
                    && ScaleText.areScales(columns.cells(column)))
        .filter(
            column -> columns.header().filled() == 0 || !columns.header().text(column).isEmpty())
        .map(columns::title)
        .forEach(
            title ->
                findings.note(
                    "the cells under %s look like scales, and are not used; if they are, add %s"
                        .formatted(
                            quoted(title), findings.wording().column(ColumnRole.SCALE, title))));
  }

  /** A bit row under its register's row takes the address from there, and the table. */
  private TableRow withAddressOf(TableRow row, @Nullable Register above) {
    if (above == null
        || !row.text(columns.first(ColumnRole.ADDRESS)).isEmpty()
        || Words.isNothing(row.text(columns.first(ColumnRole.BIT)))) {
      return row;
    }
    return row.filledFrom(
        Stream.of(ColumnRole.ADDRESS, ColumnRole.TABLE, ColumnRole.FUNCTION, ColumnRole.STATION)
            .flatMap(role -> columns.all(role).stream())
            .distinct()
            .collect(Collectors.toMap(column -> column, column -> above.row)));
  }

  private void judgeInheritedCells() {
    Set<Register> usable = Set.copyOf(registers);
    Map<String, Register> lastByName = new HashMap<>();
    step(
        register -> {
          Register parent = register.parent;
          if (parent != null && (parent.cells > 1 || !usable.contains(parent))) {
            throw new UnusableRow("it has no address, and the row above is no single register");
          }
          Register first = lastByName.get(register.name);
          if (first != null
              && register.row.inherited().contains(columns.first(ColumnRole.NAME))
              && register.offset > first.offset
              && register.offset < first.offset + first.cells) {
            throw new UnusableRow(
                "it is a further register of the value above, whose name it shares");
          }
          lastByName.put(register.name, register);
        });
  }

  /** They are not joined, since {@code Limit H} and {@code Limit L} may as well be two values. */
  private void watchForHalves() {
    for (int i = 1; i < registers.size(); i++) {
      List<Register> pair = registers.subList(i - 1, i + 1);
      List<String> stems =
          pair.stream()
              .filter(register -> register.cells == 1)
              .map(register -> HALF.matcher(RegisterNames.cleaned(register.name)))
              .filter(Matcher::matches)
              .map(half -> half.group(1))
              .toList();
      if (stems.size() == 2
          && stems.get(0).equals(stems.get(1))
          && pair.get(1).offset == pair.get(0).offset + 1) {
        pair.forEach(
            half ->
                half.remarks.add(
                    "served apart, though they may be the halves of one value; to join them, a rule can give the first a 32-bit `type`"));
      }
    }
  }

  private void gather(List<TableRow> rows, List<String> headings) {
    Optional<ModbusTable> current = Optional.empty();
    for (String heading : headings) {
      current = tableAfter(heading, current);
    }
    int usual = usualWidth(rows);
    int widest = Math.max(columns.header().texts().size(), usual);
    String vague =
        headings.stream()
            .filter(heading -> ModbusTable.suggestedBy(heading).isPresent())
            .reduce("", (earlier, later) -> later);
    Register above = null;
    for (TableRow written : rows) {
      TableRow row = isHeading(written) ? written : withAddressOf(written, above);
      Register parent = row.inherited().size() > written.inherited().size() ? above : null;
      boolean addressed = !written.text(columns.first(ColumnRole.ADDRESS)).isEmpty();
      above = addressed || isHeading(row) ? null : above;
      String name = nameOf(row);
      if (isHeading(row)) {
        found.leaveOut(row.line(), Reason.HEADING);
        String heading = String.join(" ", row.texts()).strip();
        current = tableAfter(heading, current);
        vague = ModbusTable.suggestedBy(heading).isPresent() ? heading : "";
      } else if (RESERVED.matcher(Words.plain(name)).matches()) {
        found.leaveOut(row.line(), Reason.RESERVED);
        findings.remark(row.line(), "", "left out as reserved");
      } else if (IntStream.range(0, row.texts().size())
          .anyMatch(column -> isTooLong(row, column))) {
        leaveOut(row, name, "a cell has more than " + LONGEST_CELL + " characters");
      } else if (RegisterNames.cleaned(name).isEmpty()) {
        leaveOut(row, "", "the row has no name");
      } else if (table.sheet().isEmpty() && row.texts().size() > widest) {
        leaveOut(
            row,
            name,
            "it has more cells than titles, so a separator in a value may have moved them");
      } else {
        var register = new Register(row, name, current);
        register.isShort = table.sheet().isEmpty() && row.texts().size() < usual;
        if (register.isShort) {
          register.remarks.add("the row has fewer cells than most, so check that none has moved");
        }
        register.vagueHeading = vague;
        register.parent = parent;
        if (parent != null) {
          register.remarks.add("a bit without an address takes that of the row above");
        }
        above = addressed ? register : above;
        registers.add(register);
      }
    }
    registers.stream()
        .filter(register -> !columns.has(ColumnRole.TABLE) && !columns.has(ColumnRole.FUNCTION))
        .forEach(
            register ->
                register.headingTable.ifPresent(
                    named ->
                        register.remarks.add(
                            "a heading or title puts it in the table `" + named + "`")));
    step(this::describe);
  }

  private static int usualWidth(List<TableRow> rows) {
    return rows.stream()
        .map(row -> row.texts().size())
        .sorted()
        .skip(Math.max(0, rows.size() - 1) / 2)
        .findFirst()
        .orElse(0);
  }

  private boolean isTooLong(TableRow row, int column) {
    return row.text(column).length() > LONGEST_CELL
        && columns.roleOf(column).filter(role -> !PROSE.contains(role)).isPresent();
  }

  private boolean isHeading(TableRow row) {
    String address = row.text(columns.first(ColumnRole.ADDRESS));
    return row.text(0).startsWith("# ")
        || (row.filled() == 1 && RegisterNumber.parse(address).isEmpty());
  }

  private static Optional<ModbusTable> tableAfter(String heading, Optional<ModbusTable> before) {
    List<ModbusTable> named = ModbusTable.mentionedIn(heading);
    if (named.size() == 1 && heading.length() <= LONGEST_HEADING) {
      return Optional.of(named.get(0));
    }
    return named.isEmpty() && !VAGUE_HEADING.matcher(Words.spaced(heading)).matches()
        ? before
        : Optional.empty();
  }

  private String nameOf(TableRow row) {
    String name = row.text(columns.first(ColumnRole.NAME));
    return FormulaEscape.unguard(Words.isNothing(name) ? "" : name);
  }

  private void describe(Register register) {
    TableRow row = register.row;
    String description = columns.text(row, ColumnRole.DESCRIPTION);
    boolean isName =
        columns.text(row, ColumnRole.NAME).equals(description)
            && columns.first(ColumnRole.NAME) == columns.first(ColumnRole.DESCRIPTION);
    register.description = isName ? "" : description;
    register.group = columns.text(row, ColumnRole.GROUP);
    register.inKepwaresWords =
        kepwaresTitles
            && TypeWords.isKepwares(row.text(columns.first(ColumnRole.TYPE)))
            && RegisterNumber.parse(row.text(columns.first(ColumnRole.ADDRESS)))
                .filter(RegisterNumber::looksLikeReference)
                .isPresent();
    if (columns.header().filled() > 0
        && IntStream.range(0, row.texts().size())
            .anyMatch(
                column ->
                    !row.text(column).isEmpty()
                        && columns.header().text(column).isEmpty()
                        && columns.roleOf(column).isEmpty())) {
      register.remarks.add("a cell without a title is not used");
    }
  }

  /** One device must not serve the rows of another. */
  private void askAboutStations() {
    int column = columns.first(ColumnRole.STATION);
    List<String> stations =
        registers.stream()
            .map(register -> register.row.text(column))
            .filter(text -> !text.isEmpty())
            .distinct()
            .toList();
    if (stations.size() > 1 && !columns.all(ColumnRole.GROUP).contains(column)) {
      findings.ask(
          "station",
          columns.header().line(),
          "%s names several stations; add %s to make a folder of each, and %s to take one"
              .formatted(
                  quoted(columns.title(column)),
                  findings.wording().column(ColumnRole.GROUP, columns.title(column)),
                  findings.wording().option("include", stations.get(0) + ".*")));
    } else if (stations.size() == 1) {
      findings.note(
          "the list is for station %s, but the device's `station` decides"
              .formatted(quoted(stations.get(0))));
    }
  }

  private void copyOurKeys(Register register, Numbering numbering) {
    for (ColumnRole role : List.of(ColumnRole.INVALID, ColumnRole.MIN_INTERVAL, ColumnRole.CLAMP)) {
      String cell = columns.text(register.row, role);
      if (!cell.isEmpty()) {
        register.keys.put(role.toString(), cell.toLowerCase(Locale.ROOT).replaceAll("\\s+", " "));
      }
    }
    if (!columns.text(register.row, ColumnRole.SCALE_EXPONENT).isEmpty()) {
      register.keys.put(
          "scale-exponent", numbering.other(register, ColumnRole.SCALE_EXPONENT, register.table));
    }
  }

  /** As in SunSpec, where the scale's cell names the register that holds a power of ten. */
  private void linkExponent(Register register, Map<String, List<Register>> byName) {
    if (register.exponentName.isEmpty()) {
      return;
    }
    List<Register> named = byName.getOrDefault(register.exponentName, List.of());
    if (named.size() != 1 || !isExponentOf(named.get(0), register)) {
      throw new UnusableRow("its scale names no single int16 within one read of it");
    }
    register.keys.put("scale-exponent", named.get(0).address());
  }

  private static boolean isExponentOf(Register exponent, Register value) {
    int distance = exponent.offset - value.offset;
    return exponent.table == value.table
        && exponent.type == TagType.INT16
        && exponent.bits.isEmpty()
        && !value.keys.containsKey("length")
        && (distance < 0 || distance >= value.cells)
        && Math.abs(distance) + value.cells <= RegisterTypes.MOST_REGISTERS;
  }

  /** Takes each row through a step, and leaves out those that fail it. */
  private void step(Consumer<Register> step) {
    List<Register> passed = new ArrayList<>();
    for (Register register : registers) {
      try {
        step.accept(register);
        passed.add(register);
      } catch (UnusableRow e) {
        leaveOut(register.row, register.name, String.valueOf(e.getMessage()));
      }
    }
    registers = passed;
  }

  private void leaveOut(TableRow row, String name, String why) {
    found.leaveOut(row.line(), Reason.UNUSABLE);
    findings.remark(row.line(), name, "left out, since " + why);
  }
}
