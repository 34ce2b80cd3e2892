package io.pcdbridge.config.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TagCsvTest {
  /** Text as the readers give it: without blanks at its ends. */
  @Provide
  Arbitrary<String> awkward() {
    return Arbitraries.strings()
        .withChars("=+-@'\",;|# \t\r\n1.aü")
        .ofMaxLength(10)
        .map(TextNormalizer::clean)
        .filter(text -> !text.isEmpty());
  }

  @Property(tries = 2000, seed = "7")
  void readsBackUnchanged(
      @ForAll("awkward") String name,
      @ForAll("awkward") String unit,
      @ForAll("awkward") String description)
      throws IOException {
    var row =
        new Row(
            2,
            name,
            "R 1",
            description,
            Map.of("unit", unit, "min", "-1.234", "invalid", "-1 0x8000"));
    assertThat(Lists.read(written(row)).rows()).containsExactly(row);
  }

  @Property(tries = 2000, seed = "8")
  void holdsNoFormulaWhereverASpreadsheetSplitsIt(@ForAll("awkward") String text)
      throws IOException {
    // With commas as separators a quoted comma splits nothing, and with others no comma does.
    String csv = written(new Row(2, text.replace(',', 'x'), "R 1", "", Map.of()));
    for (String cell : csv.split("[,;\t\r\n]", -1)) {
      assertThat(cell.replace("\"", "").strip()).matches("([^=+@-].*)?|[+-][1.]*1");
    }
  }

  private static String written(Row row) throws IOException {
    var out = new StringWriter();
    TagCsv.write(List.of(row), out);
    return out.toString();
  }
}
