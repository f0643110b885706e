package io.ssnmf.io.table;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.table.Row.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Tells a table's titles and header from its first row of data. */
final class HeaderSearch {

  private final ClassifiedRows block;
  private final int[] data;
  private final ReadContext context;

  HeaderSearch(ClassifiedRows block, ReadContext context) {
    this.block = block;
    this.data = block.data();
    this.context = context;
  }

  /** Searches the block, and then the comments among {@code lines}. */
  ParsedTable run(List<Row> lines) throws FormatException {
    Boolean told = context.settings().header;
    int start = firstRowBelowText();
    List<Row> above = new ArrayList<>(block.rows().subList(0, start));
    ClassifiedRows body = block.from(start);
    Header header = Header.NONE;
    if (told == null || told) {
      header = textHeader(above, body);
      above.remove(header.row());
      Row first = body.rows().getFirst();
      if (!header.exists() && body.rows().size() > 1 && (told != null || isNumericHeader(body))) {
        header = new Header(first, 0);
        body = body.from(1);
        if (told == null) {
          context.note("took line " + first.line + " as a header (--header no keeps it as data)");
        }
      }
      if (!header.exists() && !above.isEmpty()) {
        refuseMisfit(above.getLast(), first);
      }
      if (!header.exists()) {
        header = commentHeader(lines, first);
      }
    }
    if (!above.isEmpty()) {
      String count = above.size() == 1 ? "a line" : above.size() + " lines";
      context.note("ignored " + count + " above the data, from " + quote(above.getFirst().text(0)));
    }
    return new ParsedTable(header, body);
  }

  /** Passes over titles, headers and units, but never over a full row of numbers. */
  private int firstRowBelowText() throws FormatException {
    List<Row> rows = block.rows();
    int start = 0;
    boolean headed = false;
    for (int i = 0; i < Math.min(rows.size(), ClassifiedRows.TOP_ROWS); i++) {
      Row row = rows.get(i);
      int numbers = row.count(Cell.NUMBER, data);
      if (numbers == data.length) {
        break;
      }
      boolean text = row.count(Cell.TEXT, data) > 0;
      boolean next = start == i;
      // A label beside empty cells is a sample without values, unless it comes before any header.
      boolean title = row.count(Cell.BLANK, data) == data.length && (!headed || isShort(row));
      boolean units = headed && next && hasOnlyDashes(row);
      boolean remark = text && next && !headed && row.filledLength() <= block.lastData();
      headed |= isTextHeader(row);
      if (isTextHeader(row) || (numbers == 0 && text) || title || units || remark) {
        start = i + 1;
      }
    }
    if (start == rows.size()) {
      throw new FormatException("no full row of numbers" + ClassifiedRows.lastLine(rows));
    }
    return start;
  }

  private boolean isShort(Row row) {
    return row.length() < block.filledWidth();
  }

  /** A dash under each name says that it has no unit. */
  private boolean hasOnlyDashes(Row row) {
    return Arrays.stream(data).allMatch(column -> row.text(column).equals("-"));
  }

  private boolean isTextHeader(Row row) {
    int texts = row.count(Cell.TEXT, data);
    boolean wide = lacksOneCell(row) ? texts > 1 : row.cell(block.lastData()) != Cell.BLANK;
    // One word among numbers is a damaged row, or the corner of a numeric header.
    boolean mostlyText = texts * 2 > data.length || (texts > 1 && texts * 3 >= data.length);
    return mostlyText && wide && row.filledLength() <= block.width();
  }

  private boolean lacksOneCell(Row row) {
    return row.length() == block.filledWidth() - 1;
  }

  /** Of names above units, or a title above names, takes the lowest row of distinct names. */
  private Header textHeader(List<Row> above, ClassifiedRows body) {
    Row chosen = null;
    for (Row row : above) {
      if (isTextHeader(row) && (chosen == null || hasDistinctNames(row))) {
        chosen = row;
      }
    }
    if (chosen == null || !lacksOneCell(chosen)) {
      return new Header(chosen, 0);
    }
    // R's write.table gives the row names no heading.
    boolean rowNames = data[0] > 0 || AxisSearch.counts(body.column(0));
    return rowNames ? new Header(chosen, -1) : Header.NONE;
  }

  private boolean hasDistinctNames(Row row) {
    return Arrays.stream(data).mapToObj(row::text).distinct().count() == data.length;
  }

  /** Names that do not fit the rows suggest that the rows were split in the wrong places. */
  private void refuseMisfit(Row row, Row first) throws FormatException {
    int cells = row.filledLength();
    boolean names = cells > 1 && row.count(Cell.TEXT) == cells && row.line + 1 == first.line;
    boolean sentence = false;
    for (int column = 0; column < cells; column++) {
      sentence |= row.text(column).contains(" ");
    }
    if (names && cells != block.filledWidth() && (!sentence || cells * 2 == block.filledWidth())) {
      throw new FormatException(
          "the header on line %d has %d cells, but the rows have %d (if it is a title, give %s no)"
              .formatted(
                  row.line,
                  cells,
                  block.filledWidth(),
                  context.settings().dictionary ? "--dictionary-header" : "--header"));
    }
  }

  /** NumPy's savetxt writes the header as a comment. */
  private Header commentHeader(List<Row> lines, Row first) {
    int index = lines.indexOf(first);
    Row row = index > 0 ? lines.get(index - 1) : null;
    if (row == null || !row.comment || block.width() < 2) {
      return Header.NONE;
    }
    int shift = row.text(0).length() == 1 && row.length() == block.width() + 1 ? 1 : 0;
    return row.filledLength() - shift == block.filledWidth() ? new Header(row, shift) : Header.NONE;
  }

  private boolean isNumericHeader(ClassifiedRows body) {
    Row first = body.rows().getFirst();
    ClassifiedRows below = body.from(1);
    boolean labelled = !block.labels().isEmpty() && block.labels().getFirst() < data[0];
    int corner = labelled ? block.labels().getFirst() : data[0];
    if (first.cell(corner) == Cell.TEXT && isHeading(first, below.rows().getFirst(), corner)) {
      return true;
    }
    if (hasWavelengthsAndOtherHeadings(first, below)) {
      return true;
    }
    boolean hasCorner = first.cell(corner) == Cell.BLANK || first.cell(corner) == Cell.TEXT;
    int skipped = hasCorner && !labelled ? 1 : 0;
    // A second heading, as in ",wavelength,0,1", belongs to a second column of labels.
    while (hasCorner
        && skipped < data.length
        && first.cell(data[skipped]) == Cell.TEXT
        && Headings.meansLabel(first.text(data[skipped]))) {
      skipped++;
    }
    int[] named = Arrays.copyOfRange(data, skipped, data.length);
    if (named.length == 0 || first.count(Cell.NUMBER, named) < named.length) {
      return false;
    }
    double[] line = first.values(named);
    AxisSearch.Verdict verdict = AxisSearch.judge(line, below.rest(named, true));
    if (hasCorner && !labelled) {
      // Otherwise the corner is a missing or mistyped value, which is reported later.
      double[] index = below.column(corner);
      return verdict == AxisSearch.Verdict.AXIS
          || (AxisSearch.counts(line) && line[0] == 0)
          || (AxisSearch.counts(index) && index.length > 1 && AxisSearch.isOrdered(line));
    }
    if (verdict == AxisSearch.Verdict.AXIS || (labelled && first.cell(corner) == Cell.BLANK)) {
      return true;
    }
    if (verdict == AxisSearch.Verdict.DOUBTFUL
        || (labelled && line.length > 2 && AxisSearch.counts(line))) {
      context.note(
          "took line " + first.line + " as data, though it may be a header (--header yes says so)");
    }
    return false;
  }

  /** Finds a header such as "protein,fat,400,450,500", or one that has lost a wavelength. */
  private boolean hasWavelengthsAndOtherHeadings(Row first, ClassifiedRows below) {
    MetadataSearch search = new MetadataSearch(first::text, data);
    if (!search.found()) {
      return false;
    }
    int[] spectral = search.spectral();
    // One word among numbers may be a damaged row, but two are headings.
    return first.count(Cell.TEXT, data) > 1
        || AxisSearch.judge(first.values(spectral), below.rest(spectral, true))
            == AxisSearch.Verdict.AXIS;
  }

  /** Above labels such as "a_id" and "b_id", a word of the same kind is one more label. */
  private static boolean isHeading(Row first, Row second, int column) {
    return Headings.meansLabel(first.text(column))
        && !(second.cell(column) == Cell.TEXT && Headings.meansLabel(second.text(column)));
  }
}
