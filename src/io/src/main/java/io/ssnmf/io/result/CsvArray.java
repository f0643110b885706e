package io.ssnmf.io.result;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Writes CSV whose numbers read back bit for bit, and whose names a spreadsheet takes as text. */
final class CsvArray extends SpooledArray {
  private static final int VALUES_PER_READ = 1 << 15;

  /** Where lists are separated by semicolons, a cell starts after each, whatever the quotes. */
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\\p{Z}\"]*[=+\\-@])");

  private final Path file;
  private final OutputArray.Axis rows;
  private final OutputArray.Axis columns;

  CsvArray(Path file, OutputArray array) throws IOException {
    super(file, array.flat());
    this.file = file;
    rows = array.planesFirst() ? array.planes() : array.items();
    columns = array.planesFirst() ? array.items() : array.planes();
  }

  @Override
  void copy(BinaryArray values) throws IOException {
    try (Writer text = Files.newBufferedWriter(file)) {
      if (!isAscii(rows) || !isAscii(columns)) {
        text.write('\uFEFF'); // Without it, Excel assumes a legacy code page.
      }
      CsvWriter csv =
          CsvWriter.builder()
              .lineDelimiter(LineDelimiter.LF)
              .quoteStrategy(new QuoteSemicolons())
              .build(text);
      writeHeader(csv);
      writeRows(csv, values);
      csv.flush();
    }
  }

  private void writeHeader(CsvWriter csv) {
    if (columns.names().isEmpty()) {
      return;
    }
    CsvWriter.CsvWriterRecord header = csv.writeRecord();
    if (!rows.names().isEmpty()) {
      header.writeField(rows.title());
    }
    for (String name : columns.names()) {
      header.writeField(asText(name));
    }
    header.endRecord();
  }

  private void writeRows(CsvWriter csv, BinaryArray values) throws IOException {
    long total = rows.length() * columns.length();
    double[] buffer = {};
    int used = 0;
    for (long row = 0; row < rows.length(); row++) {
      CsvWriter.CsvWriterRecord line = csv.writeRecord();
      if (!rows.names().isEmpty()) {
        line.writeField(asText(rows.names().get((int) row)));
      }
      for (long at = row * columns.length(); at < (row + 1) * columns.length(); at++) {
        if (used == buffer.length) {
          buffer = new double[(int) Math.min(VALUES_PER_READ, total - at)];
          values.read(at, buffer);
          used = 0;
        }
        line.writeField(number(buffer[used++]));
      }
      line.endRecord();
    }
  }

  static String number(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }

  private static String asText(String name) {
    return FORMULA.matcher(Wording.oneLine(name)).replaceAll("$1'");
  }

  private static boolean isAscii(OutputArray.Axis axis) {
    return (axis.title() + String.join("", axis.names())).chars().allMatch(c -> c < 0x80);
  }

  private static final class QuoteSemicolons implements QuoteStrategy {
    @Override
    public boolean quoteValue(int line, int field, String value) {
      return value.indexOf(';') >= 0;
    }
  }
}
