package io.ssnmf.io.table;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Interruption;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.table.Row.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The numbers of a table, with the header above them and the labels beside them. */
record ParsedTable(Header header, ClassifiedRows body) {
  private static final int COLUMNS_LISTED = 10;

  static ParsedTable of(List<Row> lines, ReadContext context) throws FormatException {
    List<Row> rows = lines.stream().filter(row -> !row.comment).toList();
    Integer labelColumns = context.settings().labelColumns;
    ClassifiedRows block = withoutFooter(ClassifiedRows.of(rows, labelColumns), context);
    ParsedTable table = new HeaderSearch(block, context).run(lines);
    if (labelColumns == null) {
      table =
          new ParsedTable(table.header, new LabelSearch(table.body, table.header, context).run());
      table.note(
          table.body.labels(), "as labels, not data (--label-columns sets how many)", context);
      table = table.withoutMetadataRows(context);
    }
    table.note(table.emptyColumns(), "as empty, and left out", context);
    table.check();
    return table;
  }

  /** Returns the heading of each column of data, or nothing. */
  List<String> columnNames() {
    return header.exists() ? Arrays.stream(body.data()).mapToObj(header::of).toList() : List.of();
  }

  /** Returns the name of each row, or nothing. */
  List<String> rowNames() {
    int column = nameColumn();
    return column < 0 ? List.of() : body.rows().stream().map(row -> row.text(column)).toList();
  }

  /** Returns the column that best names the rows, or -1. */
  int nameColumn() {
    int best = -1;
    int bestRank = 0;
    for (int column : body.labels()) {
      String heading = header.of(column);
      boolean text = body.rows().getFirst().cell(column) == Cell.TEXT;
      // Text before the data names the rows best, and a coordinate such as x or lat never does.
      int rank;
      if (text && column < body.data()[0]) {
        rank = 5;
      } else if (Headings.meansWavelength(heading)) {
        rank = 4;
      } else if (Headings.meansBand(heading) || Headings.meansSample(heading)) {
        rank = 3;
      } else {
        rank = text ? 2 : Headings.meansPosition(heading) ? 0 : 1;
      }
      if (rank > bestRank) {
        best = column;
        bestRank = rank;
      }
    }
    return best;
  }

  /** Returns the column of labels that is headed as wavelengths, or -1. */
  int wavelengthColumn() {
    for (int column : body.labels()) {
      if (Headings.meansWavelength(header.of(column))) {
        return column;
      }
    }
    return -1;
  }

  /** Drops rows such as "protein" above or below those of a table's wavelengths. */
  private ParsedTable withoutMetadataRows(ReadContext context) throws FormatException {
    int column = nameColumn();
    boolean rowsAreBands =
        Headings.meansWavelength(header.of(column))
            ? !Headings.nameBands(columnNames())
            : Headings.nameSamples(columnNames());
    if (column < 0 || !rowsAreBands) {
      return this;
    }
    List<Row> rows = body.rows();
    MetadataSearch search =
        new MetadataSearch(
            i -> rows.get(i).text(column), IntStream.range(0, rows.size()).toArray());
    if (!search.found()) {
      return this;
    }
    List<Integer> metadata = search.metadata(i -> "line " + rows.get(i).line);
    context.note(
        "left out the rows that have no wavelength: "
            + metadata.stream()
                .limit(COLUMNS_LISTED)
                .map(i -> quote(rows.get(i).text(column)))
                .collect(Collectors.joining(", ")));
    int[] bands = search.spectral();
    return new ParsedTable(header, body.rows(bands[0], bands[bands.length - 1] + 1));
  }

  /** Drops remarks and totals below the data. */
  private static ClassifiedRows withoutFooter(ClassifiedRows block, ReadContext context) {
    List<Row> rows = block.rows();
    int end = rows.size();
    for (; end > 1; end--) {
      Row last = rows.get(end - 1);
      boolean apart = last.line > rows.get(end - 2).line + 1;
      boolean wordsOnly = last.count(Cell.NUMBER) + last.count(Cell.MISSING) == 0;
      boolean remark = wordsOnly && last.count(Cell.TEXT) == 1 && block.data().length > 1;
      // Where rows have labels, a label beside empty cells is a sample without values.
      boolean unlikeData = last.length() != block.width() || block.labels().isEmpty();
      boolean total = end > 3 && Headings.meansTotal(last.text(0));
      if (!total && !(apart && wordsOnly && block.width() > 1) && !(remark && unlikeData)) {
        break;
      }
    }
    if (end < rows.size()) {
      Row first = rows.get(end);
      context.note(
          "ignored the text below the data, from line " + first.line + ": " + quote(first.text(0)));
    }
    return block.rows(0, end);
  }

  /** Returns the columns without values that have a heading or lie among the data. */
  private List<Integer> emptyColumns() {
    List<Integer> empty = new ArrayList<>();
    for (int column = 0; column < body.width() && empty.size() < COLUMNS_LISTED; column++) {
      boolean among = column > body.data()[0] && column < body.lastData();
      if (Arrays.binarySearch(body.data(), column) < 0
          && (among || !header.of(column).isEmpty())
          && Collections.binarySearch(body.labels(), column) < 0) {
        empty.add(column);
      }
    }
    return empty;
  }

  private void note(List<Integer> columns, String what, ReadContext context) {
    List<String> names = new ArrayList<>();
    for (int column : columns.subList(0, Math.min(columns.size(), COLUMNS_LISTED))) {
      String heading = header.of(column);
      names.add((column + 1) + (heading.isEmpty() ? "" : " " + quote(heading)));
    }
    if (!names.isEmpty()) {
      context.note(
          (names.size() == 1 ? "took column " : "took columns ")
              + String.join(", ", names)
              + " "
              + what);
    }
  }

  /** Some instruments give each spectrum its own column of wavelengths. */
  private void checkRepeatedWavelengths() throws FormatException {
    int first = wavelengthColumn();
    for (int column = first + 1; first >= 0 && column < body.lastData(); column++) {
      if (header.of(column).equals(header.of(first))
          && !Arrays.equals(body.column(column), body.column(first))) {
        throw new FormatException(
            "columns %d and %d have different wavelengths; save each spectrum in a file of its own"
                .formatted(first + 1, column + 1));
      }
    }
  }

  void check() throws FormatException {
    checkRepeatedWavelengths();
    for (Row row : body.rows()) {
      Interruption.check();
      for (int column : body.data()) {
        if (row.cell(column) == Cell.TEXT) {
          throw new FormatException(
              "line %d, column %d: %s is not a number"
                  .formatted(row.line, column + 1, quote(row.text(column))));
        }
      }
      if (row.length() <= body.lastData() || row.filledLength() > body.width()) {
        throw new FormatException(
            "line %d has %d cells, but other lines have %d"
                .formatted(row.line, row.length(), body.width()));
      }
    }
  }
}
