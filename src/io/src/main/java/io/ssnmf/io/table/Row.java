package io.ssnmf.io.table;

import io.ssnmf.io.source.Interruption;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One line of a table. To save memory, most numbers keep no text. */
final class Row {
  enum Cell {
    BLANK,
    /** NaN, NA and the like. */
    MISSING,
    NUMBER,
    TEXT
  }

  final long line;
  final boolean comment;
  private final double[] values;
  private final @Nullable String[] texts;

  /** Keeps the text of the first {@code keptCells} cells, and of all that are no numbers. */
  Row(long line, List<String> cells, boolean decimalComma, int keptCells) {
    this.line = line;
    values = new double[cells.size()];
    int kept = Math.min(keptCells, values.length);
    int numbers = 0;
    for (int i = 0; i < values.length; i++) {
      Interruption.check();
      values[i] = Numbers.parse(cells.get(i), decimalComma);
      boolean number = !Double.isNaN(values[i]);
      numbers += number ? 1 : 0;
      kept = number || cells.get(i).isEmpty() ? kept : Math.max(kept, i + 1);
    }
    texts = new String[kept];
    for (int i = 0; i < kept; i++) {
      texts[i] = i < keptCells || Double.isNaN(values[i]) ? cells.get(i) : null;
    }
    String first = cells.getFirst();
    comment =
        (first.startsWith("#") || first.startsWith("%") || first.startsWith("//"))
            && !Numbers.isMissing(first)
            && (numbers == 0 || first.length() == 1 || first.charAt(1) == ' ');
  }

  /** Returns the number of cells, blank ones included. */
  int length() {
    return values.length;
  }

  /** Returns the number of cells up to the last that is not blank. */
  int filledLength() {
    int length = values.length;
    while (length > 0 && cell(length - 1) == Cell.BLANK) {
      length--;
    }
    return length;
  }

  Cell cell(int column) {
    if (!Double.isNaN(value(column))) {
      return Cell.NUMBER;
    }
    String text = text(column);
    return text.isEmpty() ? Cell.BLANK : Numbers.isMissing(text) ? Cell.MISSING : Cell.TEXT;
  }

  int count(Cell kind) {
    Interruption.check();
    int count = 0;
    for (int column = 0; column < values.length; column++) {
      count += cell(column) == kind ? 1 : 0;
    }
    return count;
  }

  int count(Cell kind, int[] columns) {
    int count = 0;
    for (int column : columns) {
      count += cell(column) == kind ? 1 : 0;
    }
    return count;
  }

  /** Returns NaN for what is no number. */
  double value(int column) {
    return column >= 0 && column < values.length ? values[column] : Double.NaN;
  }

  double[] values(int[] columns) {
    double[] picked = new double[columns.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = value(columns[i]);
    }
    return picked;
  }

  String text(int column) {
    String text = column >= 0 && column < texts.length ? texts[column] : null;
    if (text != null) {
      return text;
    }
    double value = value(column);
    if (Double.isNaN(value)) {
      return "";
    }
    return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
  }

  /** Returns the median of some rows' lengths, or 0 if there are none. */
  static int typicalLength(IntStream lengths) {
    int[] sorted = lengths.sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
  }
}
