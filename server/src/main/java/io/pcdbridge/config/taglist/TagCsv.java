package io.pcdbridge.config.taglist;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.pcdbridge.text.FormulaEscape;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes our tag CSV, which a spreadsheet shows as text and we read back unchanged. */
public final class TagCsv {
  private TagCsv() {}

  /** Writes all the usual columns, so that the empty ones are there to be filled in. */
  public static void write(List<Row> rows, Writer out) throws IOException {
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    List<String> columns =
        Row.columns(key -> rows.stream().anyMatch(row -> !row.get(key).isEmpty()));
    csv.writeRecord(columns);
    for (Row row : rows) {
      csv.writeRecord(columns.stream().map(key -> FormulaEscape.guard(row.get(key))).toList());
    }
    csv.flush();
  }
}
