package io.ssnmf.io.table;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Interruption;
import io.ssnmf.io.table.Row.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Rows of a table, with their columns sorted into data and labels.
 *
 * @param width the number of cells in a typical row, blank ones included
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a list would box every index.
record ClassifiedRows(List<Row> rows, int[] data, List<Integer> labels, int width) {
  /** Titles and the header are looked for in this many rows. */
  static final int TOP_ROWS = 100;

  private static final Pattern AMOUNT =
      Pattern.compile("[-+(]?[$€£]? ?[\\d.,']{1,30} ?[%$€£)]?|#[A-Z/0]{3,8}[!?]");
  private static final Pattern UNSPLIT = Pattern.compile("-?\\d+\\.\\d{2,}[,;]\\S.*");
  private static final Pattern DATE = Pattern.compile("\\d{1,4}\\.\\d{1,2}\\.\\d{1,4}");

  /** Sorts the columns by what most rows hold, unless told how many labels there are. */
  static ClassifiedRows of(List<Row> rows, @Nullable Integer labelColumns) throws FormatException {
    List<Row> numeric = rows.stream().filter(row -> row.count(Cell.NUMBER) > 0).toList();
    if (numeric.isEmpty()) {
      throw new FormatException("no numbers: the file is not a table of numbers" + lastLine(rows));
    }
    // Titles may have numbers too, so the lower rows are the typical ones.
    List<Row> typical =
        numeric.subList(Math.min((numeric.size() - 1) / 2, TOP_ROWS), numeric.size());
    int width = Row.typicalLength(typical.stream().mapToInt(Row::length));
    int[] texts = new int[width];
    int[] filled = new int[width];
    for (Row row : numeric) {
      Interruption.check();
      for (int column = 0; column < Math.min(width, row.length()); column++) {
        Cell cell = row.cell(column);
        filled[column] += cell == Cell.BLANK ? 0 : 1;
        texts[column] += cell == Cell.TEXT ? 1 : 0;
      }
    }
    List<Integer> labels = new ArrayList<>();
    int[] data = new int[width];
    int count = 0;
    for (int column = 0; column < width; column++) {
      boolean text = texts[column] * 2 > filled[column] && holdsLabels(typical, column, count == 0);
      boolean leading = labelColumns != null && column < labelColumns;
      if (leading || (text && (labelColumns == null || count > 0))) {
        labels.add(column);
      } else if (filled[column] > 0) {
        data[count++] = column;
      }
    }
    if (count == 0) {
      throw new FormatException("no column of numbers is left beside the labels");
    }
    return new ClassifiedRows(rows, Arrays.copyOf(data, count), labels, width);
  }

  static String lastLine(List<Row> rows) {
    return rows.isEmpty()
        ? ""
        : "; line " + rows.getLast().line + " starts with " + quote(rows.getLast().text(0));
  }

  ClassifiedRows rows(int from, int to) {
    return new ClassifiedRows(rows.subList(from, to), data, labels, width);
  }

  /** Returns the rows from this one on. */
  ClassifiedRows from(int row) {
    return rows(row, rows.size());
  }

  ClassifiedRows withLabels(List<Integer> more) {
    List<Integer> all = new ArrayList<>(labels);
    all.addAll(more);
    all.sort(null);
    int[] left =
        Arrays.stream(data).filter(column -> Collections.binarySearch(all, column) < 0).toArray();
    return new ClassifiedRows(rows, left, all, width);
  }

  int lastData() {
    return data[data.length - 1];
  }

  /** Returns the number of columns up to the last with data or labels. */
  int filledWidth() {
    return 1 + Math.max(lastData(), labels.isEmpty() ? 0 : labels.getLast());
  }

  double[] column(int column) {
    return rows.stream().mapToDouble(row -> row.value(column)).toArray();
  }

  /** Summarises the numbers in some columns, taking them by row or by column. */
  AxisSearch.Rest rest(int[] columns, boolean byRow) {
    int lines = Math.min(byRow ? rows.size() : columns.length, TOP_ROWS);
    double largest = 0;
    double fractional = 0;
    double nonzero = 0;
    double ordered = 0;
    for (int i = 0; i < lines; i++) {
      Interruption.check();
      double[] line = byRow ? rows.get(i).values(columns) : column(columns[i]);
      for (double value : line) {
        if (Double.isFinite(value) && value != 0) {
          largest = Math.max(largest, Math.abs(value));
          fractional += value == Math.rint(value) ? 0 : 1;
          nonzero++;
        }
      }
      ordered += AxisSearch.isOrdered(line) ? 1 : 0;
    }
    return new AxisSearch.Rest(
        largest, fractional / Math.max(1, nonzero), ordered / Math.max(1, lines), lines);
  }

  /** Tells labels from data that cannot be read, such as "12%", "#DIV/0!" or "0.25,ok". */
  private static boolean holdsLabels(List<Row> rows, int column, boolean leading) {
    for (Row row : rows.reversed()) {
      if (row.cell(column) == Cell.TEXT) {
        String text = row.text(column);
        return (leading && !text.endsWith("%") && !text.startsWith("#"))
            || !(AMOUNT.matcher(text).matches() || UNSPLIT.matcher(text).matches())
            || DATE.matcher(text).matches();
      }
    }
    return false;
  }
}
