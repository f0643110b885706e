package io.ssnmf.io.table;

import static io.ssnmf.io.Orientation.BANDS_FIRST;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.SampleReader;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.Shape.Evidence;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads CSV, TSV and their kin. */
public final class TableReader implements SampleReader {

  private final Row[] rows;
  private final int[] columns;
  private final boolean bandsAreRows;

  TableReader(ParsedTable table, boolean bandsAreRows) {
    this.rows = table.body().rows().toArray(new Row[0]);
    this.columns = table.body().data();
    this.bandsAreRows = bandsAreRows;
  }

  /** Reads a file; a single spectrum that it does not name gets this name. */
  public static StoredSamples read(ByteSource file, String name, ReadContext context)
      throws IOException {
    if (!isText(file, context)) {
      throw new FormatException(
          "unsupported format: it has binary data or control characters, but is not GeoTIFF, MAT,"
              + " NPY or HDF5, and no ENVI header (.hdr) beside it describes it");
    }
    try {
      Text text = Text.read(file, context);
      SpectrumReader spectrum =
          file.size() > SpectrumReader.MOST_BYTES
              ? null
              : SpectrumReader.of(text, context.settings());
      if (spectrum == null || (spectrum.mayBeATable() && isTableOfWavelengths(text, context))) {
        return readTable(text, context);
      }
      return spectrum.content(text, name, context);
    } catch (OutOfMemoryError _) {
      throw Limits.outOfMemory("the table");
    }
  }

  private static StoredSamples readTable(Text text, ReadContext context) throws IOException {
    Dialect dialect = Dialect.of(text, context);
    ParsedTable table = ParsedTable.of(rows(text, dialect), context);
    return content(table, text.encoding() + " text " + dialect.describe(), context);
  }

  /** Tries the text as a table, without leaving notes. */
  private static boolean isTableOfWavelengths(Text text, ReadContext context) throws IOException {
    try (ReadContext trial = new ReadContext(context.settings())) {
      return !Double.isNaN(readTable(text, trial).bands().getFirst().wavelength());
    } catch (FormatException _) {
      return false;
    }
  }

  /** Tells text from binary data by the start of a file. */
  private static boolean isText(ByteSource file, ReadContext context) throws IOException {
    String start = Text.sniff(file, context.settings().encoding);
    return start.chars().noneMatch(c -> c < ' ' && !Character.isWhitespace(c));
  }

  static List<Row> rows(Text text, Dialect dialect) throws FormatException {
    List<Row> rows = new ArrayList<>();
    LineSplitter records = new LineSplitter(text, dialect.separator());
    int numericRows = 0;
    for (List<String> cells = records.next(); cells != null; cells = records.next()) {
      if (rows.isEmpty() && cells.getFirst().startsWith("sep=")) {
        continue; // Excel's hint of the separator
      }
      // A header is among the first rows with numbers, and labels are in the first column.
      int keptCells = numericRows < 2 ? cells.size() : 1;
      Row row = new Row(records.line(), cells, dialect.decimalComma(), keptCells);
      numericRows += numericRows < 2 && row.count(Row.Cell.NUMBER) > 0 ? 1 : 0;
      rows.add(row);
    }
    return rows;
  }

  private static StoredSamples content(ParsedTable table, String storage, ReadContext context)
      throws IOException {
    List<String> columnNames = table.columnNames();
    List<String> rowNames = table.rowNames();
    String corner = table.header().of(table.nameColumn());
    int axis = table.wavelengthColumn();
    List<Double> rowWavelengths =
        axis < 0 ? List.of() : Arrays.stream(table.body().column(axis)).boxed().toList();
    if (rowWavelengths.isEmpty() || rowWavelengths.contains(Double.NaN)) {
      rowWavelengths = Headings.wavelengths(rowNames, false);
    }
    Evidence evidence = evidence(corner, rowNames, !rowWavelengths.isEmpty(), columnNames);
    if (evidence == null && isSortedByMetadata(table)) {
      evidence = new Evidence(Orientation.BANDS_LAST, "the labels say so", false);
    }
    evidence = withDictionary(evidence, corner, rowNames, columnNames, context.settings());
    long[] sides = {table.body().rows().size(), table.body().data().length};
    Shape shape = Shape.ofArray(sides, evidence, null, null, context);

    boolean bandsAreRows = shape.orientation() == BANDS_FIRST;
    List<String> bandNames = bandsAreRows ? rowNames : columnNames;
    List<Double> wavelengths =
        bandsAreRows
            ? rowWavelengths
            : Headings.wavelengths(columnNames, Headings.meansWavelength(corner));
    String unit = Headings.unit(table.header().of(axis));
    if (unit.isEmpty() && !bandNames.isEmpty()) {
      unit = Headings.unit(bandNames.getFirst());
    }
    Labels labels =
        new Labels(bandsAreRows ? columnNames : rowNames, wavelengths.isEmpty() ? "" : unit);
    List<Band> bands = Band.list(shape.bands(), ElementType.FLOAT64, bandNames, wavelengths);
    if (bandsAreRows
        && !columnNames.isEmpty()
        && columnNames.stream().allMatch(Headings::meansPercent)) {
      bands = bands.stream().map(band -> band.withReflectanceScale(Headings.PERCENT)).toList();
    }
    return new StoredSamples(
        FileFormat.CSV,
        storage,
        shape,
        bands,
        new TableReader(table, bandsAreRows),
        context.settings().dictionary && !bandsAreRows
            ? labels.with(TextColumns.of(table))
            : labels,
        null);
  }

  /** Weighs the labels, from the plainest sign to the faintest. */
  private static @Nullable Evidence evidence(
      String corner, List<String> rowNames, boolean rowWavelengths, List<String> columnNames) {
    boolean bandRows = rowWavelengths || Headings.nameBands(rowNames);
    boolean bandColumns = Headings.nameBands(columnNames);
    // A corner such as "wavelength" may head the row beside it instead of the column below.
    // Each pair says whether the sign makes bands of the rows, and whether of the columns.
    boolean[][] signs = {
      {Headings.meansBand(corner) && (bandRows || !bandColumns), false},
      {bandRows && !Headings.meansSample(corner), bandColumns},
      {Headings.nameSamples(columnNames), Headings.nameSamples(rowNames)},
      {false, Headings.meansSample(corner)},
    };
    for (boolean[] sign : signs) {
      Evidence evidence = Evidence.of(sign[0], sign[1], "the labels say so");
      if (evidence != null) {
        // Names such as "red" or "B1" suit paints and samples too; wavelengths do not.
        boolean firm =
            evidence.orientation() == BANDS_FIRST
                ? rowWavelengths || Headings.meansBand(corner)
                : !Headings.wavelengths(columnNames, false).isEmpty();
        return firm ? evidence : evidence.faint();
      }
    }
    return null;
  }

  /** Samples in the order of a concentration have labels that look like micrometres. */
  private static boolean isSortedByMetadata(ParsedTable table) {
    int column = table.nameColumn();
    return !table.header().of(column).isEmpty()
        && !Headings.meansBand(table.header().of(column))
        && !AxisSearch.couldBeNanometres(table.body().column(column))
        && !Headings.wavelengths(table.columnNames(), false).isEmpty();
  }

  /** Adds the signs that only a dictionary, or a table that is matched with one, can give. */
  private static @Nullable Evidence withDictionary(
      @Nullable Evidence own,
      String corner,
      List<String> rowNames,
      List<String> columnNames,
      ReadSettings settings) {
    if (own != null && own.firm()) {
      return own;
    }
    Evidence shared =
        Evidence.of(
            settings.likelyBandNames.test(rowNames),
            settings.likelyBandNames.test(columnNames),
            "the bands have the dictionary's names");
    if (shared != null || own != null) {
      return shared != null ? shared : own;
    }
    boolean spectra =
        settings.dictionary && settings.orientation == null && Headings.meansAtom(corner);
    return spectra ? new Evidence(Orientation.BANDS_LAST, "the labels say so", false) : null;
  }

  @Override
  public void read(long first, int count, int[] bands, double[] into) {
    for (int i = 0; i < bands.length; i++) {
      for (int j = 0; j < count; j++) {
        int sample = (int) first + j;
        into[j * bands.length + i] =
            bandsAreRows
                ? rows[bands[i]].value(columns[sample])
                : rows[sample].value(columns[bands[i]]);
      }
    }
  }

  @Override
  public String locate(int band, long sample) {
    Row row = rows[bandsAreRows ? band : (int) sample];
    int column = columns[bandsAreRows ? (int) sample : band];
    String empty = row.cell(column) == Row.Cell.BLANK ? " is empty" : "";
    return "line " + row.line + ", column " + (column + 1) + empty;
  }
}
