package io.pcdbridge.config.makerlist;

import static io.pcdbridge.config.taglist.TextNormalizer.quoted;

import io.pcdbridge.config.cell.Words;
import io.pcdbridge.config.taglist.MakerTables;
import io.pcdbridge.config.taglist.TableRow;
import io.pcdbridge.text.FormulaEscape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which column holds what: as the user says, or else by its title and its cells. */
final class MakerColumns {
  /** These go by their cells first, since their titles overlap. */
  private static final List<ColumnRole> FIRST =
      List.of(
          ColumnRole.TABLE,
          ColumnRole.FUNCTION,
          ColumnRole.ACCESS,
          ColumnRole.TYPE,
          ColumnRole.ADDRESS);

  private static final int CELLS_THAT_VOTE = 100;

  private final TableRow header;
  private final List<TableRow> sample;
  private final MakerOptions options;
  private final Map<ColumnRole, List<Integer>> columns = new EnumMap<>(ColumnRole.class);

  MakerColumns(TableRow header, List<TableRow> rows, MakerOptions options) {
    this.header = header;
    this.sample =
        rows.stream().filter(row -> row.filled() > 1).limit(MakerTables.SAMPLE_ROWS).toList();
    this.options = options;
    options
        .columns()
        .forEach((role, title) -> columns.put(role, titled(header, title).stream().toList()));
    Stream.concat(FIRST.stream(), Arrays.stream(ColumnRole.values()))
        .distinct()
        .forEach(this::recognise);
    // A clear title counts even if we know none of its words, so that its rows are not misread.
    List.of(ColumnRole.TYPE, ColumnRole.TABLE, ColumnRole.ACCESS, ColumnRole.ADDRESS)
        .forEach(this::goByTitle);
    if (!has(ColumnRole.NAME) && has(ColumnRole.DESCRIPTION)) {
      columns.put(ColumnRole.NAME, all(ColumnRole.DESCRIPTION));
    }
  }

  /** The column that the user means by a title, or by a number from 1. */
  static Optional<Integer> titled(TableRow header, String title) {
    String wanted = Words.plain(title);
    return title.isEmpty()
        ? Optional.empty()
        : Stream.concat(
                indexes(header).filter(column -> header.text(column).equalsIgnoreCase(title)),
                isPosition(title)
                    ? Stream.of(Integer.parseInt(title) - 1)
                    : indexes(header)
                        .filter(
                            column ->
                                !wanted.isEmpty()
                                    && Words.plain(header.text(column)).equals(wanted)))
            .findFirst();
  }

  static boolean isPosition(String title) {
    return title.matches("[1-9]\\d{0,2}");
  }

  private void recognise(ColumnRole role) {
    if (options.columns().containsKey(role)) {
      return;
    }
    List<Integer> fitting =
        free()
            .filter(column -> rank(role, column) >= 0 && mostlySuits(role, column))
            .sorted(Comparator.comparingInt(column -> rank(role, column)))
            .toList();
    if (role == ColumnRole.NAME) {
      // One column of names may be empty in most rows, while another is not.
      int most = fitting.stream().mapToInt(column -> cells(column).size()).max().orElse(0);
      fitting = fitting.stream().filter(column -> cells(column).size() * 10 >= most * 9).toList();
    } else if (role == ColumnRole.ADDRESS && !fitting.isEmpty()) {
      // Beside a real address, `ID` is a row's number and `Offset` part of a scale.
      int best = rank(role, fitting.get(0));
      fitting =
          fitting.stream()
              .filter(
                  column ->
                      rank(role, column) == best
                          || Words.plain(header.text(column)).matches("hex|de[cz]|modicon"))
              .toList();
    }
    columns.put(role, fitting.stream().limit(role.repeats() ? fitting.size() : 1).toList());
  }

  private void goByTitle(ColumnRole role) {
    if (!has(role) && !options.columns().containsKey(role)) {
      int worst = role == ColumnRole.ACCESS ? 1 : 0;
      columns.put(
          role,
          free()
              .filter(column -> rank(role, column) >= 0 && rank(role, column) <= worst)
              .limit(1)
              .toList());
    }
  }

  private int rank(ColumnRole role, int column) {
    return role.rank(header.text(column));
  }

  private boolean mostlySuits(ColumnRole role, int column) {
    List<String> cells = cells(column).stream().limit(CELLS_THAT_VOTE).toList();
    return cells.isEmpty()
        ? !FIRST.contains(role)
        : cells.stream().filter(role::suits).count() * 2 >= cells.size();
  }

  /** The columns that hold nothing so far, and that the user has not ruled out by their title. */
  Stream<Integer> free() {
    List<String> unused = options.unusedKeys().stream().map(Words::plain).toList();
    return indexes(header)
        .filter(
            column ->
                roleOf(column).isEmpty() && !unused.contains(Words.plain(header.text(column))));
  }

  private static Stream<Integer> indexes(TableRow row) {
    return IntStream.range(0, row.texts().size()).boxed();
  }

  /** Those of the first rows that are not empty. */
  List<String> cells(int column) {
    return sample.stream()
        .map(row -> row.text(column))
        .filter(text -> !Words.isNothing(text))
        .toList();
  }

  Optional<ColumnRole> roleOf(int column) {
    return columns.keySet().stream().filter(role -> all(role).contains(column)).findFirst();
  }

  TableRow header() {
    return header;
  }

  boolean has(ColumnRole role) {
    return !all(role).isEmpty();
  }

  List<Integer> all(ColumnRole role) {
    return columns.getOrDefault(role, List.of());
  }

  /** -1 if there is none. */
  int first(ColumnRole role) {
    return has(role) ? all(role).get(0) : -1;
  }

  /** Its title, or its number if it has none, as the user names it in an option. */
  String title(int column) {
    return header.text(column).isEmpty() ? String.valueOf(column + 1) : header.text(column);
  }

  String title(ColumnRole role) {
    return has(role) ? title(first(role)) : "";
  }

  String text(TableRow row, ColumnRole role) {
    return text(row, first(role));
  }

  /** Empty if the cell holds a mark for nothing, such as a dash. */
  String text(TableRow row, int column) {
    String spoilt = row.spoilt().get(column);
    if (spoilt != null) {
      throw new UnusableRow(quoted(title(column)) + " " + spoilt);
    }
    String text = row.text(column);
    return Words.isNothing(text) ? "" : FormulaEscape.unguard(text);
  }

  /** Says what each column is taken for, and which are not used. */
  String describe() {
    List<String> used = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    int width =
        Stream.concat(Stream.of(header), sample.stream())
            .mapToInt(row -> row.texts().size())
            .max()
            .orElse(0);
    for (int column = 0; column < width; column++) {
      Optional<ColumnRole> role = roleOf(column);
      if (role.isPresent()) {
        used.add(quoted(title(column)) + " as " + role.get());
      } else if (!header.text(column).isEmpty()
          || (header.filled() == 0 && !cells(column).isEmpty())) {
        unused.add(quoted(title(column)));
      }
    }
    return ("columns: "
        + String.join(", ", used)
        + (unused.isEmpty() ? "" : "; not used: " + String.join(", ", unused)));
  }
}
