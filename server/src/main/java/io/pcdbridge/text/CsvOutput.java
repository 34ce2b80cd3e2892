package io.pcdbridge.text;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Flushable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes rows one by one, so that no spreadsheet takes a cell for a formula. */
public final class CsvOutput implements Flushable {
  private final CsvWriter csv;

  public CsvOutput(Writer out) {
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
  }

  public void row(List<String> cells) {
    csv.writeRecord(cells.stream().map(FormulaEscape::guard).toList());
  }

  @Override
  public void flush() throws IOException {
    csv.flush();
  }
}
