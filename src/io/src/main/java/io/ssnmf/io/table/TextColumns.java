package io.ssnmf.io.table;

import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Text;
import io.ssnmf.io.source.TextColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the columns that describe spectra: beside their numbers, or in a table of their own. */
public final class TextColumns {
  /** A comma may be part of a name or a number where another separator is in use. */
  private static final char[] SEPARATORS = {'\t', ';', '|', ','};

  private record Line(long number, List<String> cells) {}

  private TextColumns() {}

  /** Returns the columns of labels that have a heading. */
  static List<TextColumn> of(ParsedTable table) {
    List<TextColumn> columns = new ArrayList<>();
    for (int column : table.body().labels()) {
      if (!table.header().of(column).isEmpty()) {
        List<String> values = table.body().rows().stream().map(row -> text(row, column)).toList();
        columns.add(new TextColumn(table.header().of(column), values));
      }
    }
    return columns;
  }

  /** Past the first column only some rows keep a number's text, and 1.0 must not differ from 1. */
  private static String text(Row row, int column) {
    double value = row.value(column);
    if (column == 0 || Double.isNaN(value)) {
      return row.text(column);
    }
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  /** Reads a table that has a header, and need not have numbers. */
  public static List<TextColumn> read(ByteSource file, ReadContext context) throws IOException {
    List<Line> lines = split(Text.read(file, context));
    int width = Row.typicalLength(lines.stream().mapToInt(TextColumns::filled));
    // Titles above the header have fewer cells.
    lines = lines.stream().dropWhile(line -> 2 * filled(line) <= width).toList();
    if (lines.isEmpty()) {
      throw new FormatException("the file has no header");
    }
    List<String> header = lines.getFirst().cells;
    List<Line> rows = lines.subList(1, lines.size());
    for (Line row : rows) {
      if (!row.cells.stream().skip(header.size()).allMatch(String::isEmpty)) {
        throw new FormatException(
            "line %d has %d cells, but the header has %d"
                .formatted(row.number, row.cells.size(), header.size()));
      }
    }
    List<TextColumn> columns = new ArrayList<>();
    for (int column = 0; column < header.size(); column++) {
      List<String> values = new ArrayList<>();
      for (Line row : rows) {
        values.add(column < row.cells.size() ? row.cells.get(column) : "");
      }
      columns.add(new TextColumn(header.get(column), values));
    }
    return columns;
  }

  /** Takes the separator that splits the most lines. */
  private static List<Line> split(Text text) throws FormatException {
    List<Line> best = List.of();
    long mostSplit = -1;
    FormatException fault = null;
    for (char separator : SEPARATORS) {
      try {
        List<Line> lines = lines(text, separator);
        long split = lines.stream().filter(line -> line.cells.size() > 1).count();
        // In a table of one column, a few names may have a separator in them.
        split = 2 * split > lines.size() ? split : 0;
        if (split > mostSplit) {
          best = lines;
          mostSplit = split;
        }
      } catch (FormatException unpaired) {
        fault = unpaired;
      }
    }
    if (fault != null && mostSplit <= 0) {
      throw fault;
    }
    return best;
  }

  private static List<Line> lines(Text text, char separator) throws FormatException {
    List<Line> lines = new ArrayList<>();
    LineSplitter records = new LineSplitter(text, separator);
    for (List<String> cells = records.next(); cells != null; cells = records.next()) {
      String first = cells.getFirst();
      if (!lines.isEmpty() || !(first.startsWith("sep=") || first.startsWith("# "))) {
        lines.add(new Line(records.line(), cells));
      }
    }
    return lines;
  }

  private static int filled(Line line) {
    return (int) line.cells.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
