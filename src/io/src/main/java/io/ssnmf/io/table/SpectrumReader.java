package io.ssnmf.io.table;

import static io.ssnmf.io.Orientation.BANDS_FIRST;
import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a spectrum as instruments and the ECOSTRESS library write one: wavelengths and values, with
 * a preamble, a count or a footer.
 */
final class SpectrumReader {
  /** A hundred thousand points take less. Larger files are spared the search. */
  static final int MOST_BYTES = 4 << 20;

  private final NumericLines lines;
  private final Dialect dialect;
  private final ReadSettings settings;
  private final List<String> dialectNotes;
  private final List<Row> rows = new ArrayList<>();
  private final @Nullable Row count;
  private final int width;
  private final Preamble preamble;

  private SpectrumReader(NumericLines lines, Text numbers, ReadSettings settings)
      throws FormatException {
    this.lines = lines;
    this.settings = settings;
    // The notes are held back, since the file may yet be read as a table.
    try (ReadContext trial = new ReadContext(settings)) {
      dialect = Dialect.of(numbers, trial);
      dialectNotes = trial.notes();
    }
    TableReader.rows(numbers, dialect).stream().filter(row -> !row.comment).forEach(rows::add);
    boolean counted =
        rows.size() > 1
            && rows.getFirst().filledLength() == 1
            && rows.getFirst().value(0) == rows.size() - 1;
    count = counted ? rows.removeFirst() : null;
    width = Row.typicalLength(rows.stream().mapToInt(Row::filledLength));
    preamble = new Preamble(lines.above(), dialect.separator(), width);
  }

  /** Returns null unless the text is points that start with wavelengths, and more than a header. */
  static @Nullable SpectrumReader of(Text text, ReadSettings settings) throws FormatException {
    if (text.contains("(X++(Y..Y))")) {
      throw jcamp();
    }
    boolean oneLabel = settings.labelColumns == null || settings.labelColumns == 1;
    NumericLines lines = oneLabel ? NumericLines.of(text) : null;
    if (lines == null) {
      return null;
    }
    SpectrumReader reader;
    try {
      reader = new SpectrumReader(lines, lines.numbers(text), settings);
    } catch (FormatException _) {
      // The table's reader meets the same fault, and reports it.
      return null;
    }
    if (reader.lacksValues()) {
      throw new FormatException("the spectrum has wavelengths, but no values beside them");
    }
    return reader.hasDescription() && reader.startsWithWavelengths() ? reader : null;
  }

  private boolean lacksValues() {
    return width == 1 && preamble.statesTheAxis() && AxisSearch.couldBeWavelengths(firstColumn());
  }

  private double[] firstColumn() {
    return rows.stream().mapToDouble(row -> row.value(0)).toArray();
  }

  /** Returns whether the text around the points could as well be a table's titles and remarks. */
  boolean mayBeATable() {
    boolean pairs =
        width == 2
            && !Boolean.TRUE.equals(settings.header)
            && AxisSearch.isMostlyOrdered(firstColumn())
            && rows.stream()
                .allMatch(
                    row ->
                        row.count(Row.Cell.NUMBER) == row.filledLength()
                            && row.filledLength() == 2);
    return !pairs && !isFromAnInstrument();
  }

  private boolean isFromAnInstrument() {
    return count != null || preamble.describesASpectrum() || preamble.reflectanceColumn() > 0;
  }

  private boolean hasDescription() {
    boolean headerAtMost = lines.above().size() <= (preamble.heading(0).isEmpty() ? 0 : 1);
    return width > 1 && (isFromAnInstrument() || !headerAtMost || !lines.below().isEmpty());
  }

  private boolean startsWithWavelengths() {
    List<Row> sound =
        rows.stream()
            .filter(row -> row.count(Row.Cell.NUMBER) > 0 && Double.isFinite(row.value(0)))
            .toList();
    if (2 * sound.size() <= rows.size()) {
      return false;
    }
    if (preamble.namesTheWavelengths() || settings.labelColumns != null) {
      return true;
    }
    String heading = preamble.heading(0);
    if (!heading.isEmpty()
        && (Headings.meansLabel(heading) || Headings.namesBandOrSample(heading))) {
      return false;
    }
    ClassifiedRows block = new ClassifiedRows(sound, valueColumns(), List.of(0), width);
    double[] first = block.column(0);
    if (AxisSearch.counts(first)) {
      return false;
    }
    if (AxisSearch.judge(first, block.rest(block.data(), false)) == AxisSearch.Verdict.AXIS) {
      return true;
    }
    if (isFromAnInstrument()) {
      return AxisSearch.isOrdered(first);
    }
    // Settings above unheaded columns remove the doubt that bare numbers leave.
    return heading.isEmpty()
        && preamble.hasSettings()
        && AxisSearch.isEven(first)
        && (width == 2 ? AxisSearch.isOrdered(first) : AxisSearch.couldBeWavelengths(first));
  }

  /** Leaves out columns such as the bands' widths or the values' errors. */
  private int[] valueColumns() {
    int[] values =
        IntStream.range(1, width)
            .filter(column -> !describesTheBands(preamble.heading(column)))
            .toArray();
    return values.length > 0 ? values : IntStream.range(1, width).toArray();
  }

  private static boolean describesTheBands(String heading) {
    return Headings.meansUncertainty(heading)
        || (!heading.isEmpty() && Headings.meansLabel(heading) && !Headings.meansSample(heading));
  }

  /** A spectrum that the text does not name gets the name of its file. */
  StoredSamples content(Text text, String fileName, ReadContext context) throws FormatException {
    if (preamble.hasFactors()) {
      throw jcamp();
    }
    List<Double> wavelengths = wavelengths();
    int reflectance = preamble.reflectanceColumn();
    int[] columns = reflectance > 0 ? new int[] {reflectance} : valueColumns();
    List<String> headings = IntStream.range(0, width).mapToObj(preamble::heading).toList();
    ClassifiedRows body = new ClassifiedRows(rows, columns, List.of(0), width);
    ParsedTable table = new ParsedTable(new Header(new Row(0, headings, false, width), 0), body);
    table.check();
    dialectNotes.forEach(context::note);
    noteWhatIsLeftOut(columns, context);

    // The points are always the bands, so --samples can only be meant for the other file of a run.
    Shape shape = new Shape(2, BANDS_FIRST, Limits.bands(rows.size()), columns.length, null, true);
    boolean percent = IntStream.of(columns).allMatch(preamble::isPercent);
    List<String> bandNames = rows.stream().map(row -> row.text(0)).toList();
    List<Band> bands =
        Band.list(shape.bands(), ElementType.FLOAT64, bandNames, wavelengths).stream()
            .map(band -> percent ? band.withReflectanceScale(Headings.PERCENT) : band)
            .toList();
    return new StoredSamples(
        FileFormat.CSV,
        text.encoding() + " text " + dialect.describe(),
        shape,
        bands,
        new TableReader(table, true),
        new Labels(names(columns, fileName), preamble.wavelengthUnit()),
        null);
  }

  private List<Double> wavelengths() throws FormatException {
    List<Double> wavelengths = new ArrayList<>();
    for (Row row : rows) {
      if (!Double.isFinite(row.value(0))) {
        throw new FormatException(
            "line %d, among the numbers, starts with %s, which is no wavelength"
                .formatted(row.line, quote(row.text(0))));
      }
      wavelengths.add(row.value(0));
    }
    Row first = rows.getFirst();
    if (first.length() == 1) {
      throw new FormatException(
          "line %d has only %s, which is not the count of the %d points below it"
              .formatted(first.line, quote(first.text(0)), rows.size() - 1));
    }
    if (!AxisSearch.isMostlyOrdered(firstColumn())) {
      throw new FormatException("the first column must be the wavelengths, but it is in no order");
    }
    return wavelengths;
  }

  private List<String> names(int[] columns, String fileName) {
    String own = preamble.name();
    List<String> names = new ArrayList<>();
    for (int column : columns) {
      String heading = preamble.heading(column);
      if (columns.length > 1) {
        names.add(heading.isEmpty() ? (own.isEmpty() ? fileName : own) + " " + column : heading);
      } else {
        boolean quantity = Headings.meansReflectance(heading) || Headings.meansReading(heading);
        boolean unnamed =
            heading.isEmpty() || (quantity && (isFromAnInstrument() || preamble.hasSettings()));
        names.add(!own.isEmpty() ? own : unnamed ? fileName : heading);
      }
    }
    return names;
  }

  private void noteWhatIsLeftOut(int[] columns, ReadContext context) {
    context.note(
        "took lines %d to %d as the points of %s, and the rest as a description"
            .formatted(
                rows.getFirst().line,
                rows.getLast().line,
                columns.length == 1 ? "a spectrum" : columns.length + " spectra"));
    if (columns.length < width - 1) {
      context.note(
          "took the values from column%s %s, and left out the others"
              .formatted(
                  columns.length == 1 ? "" : "s",
                  IntStream.of(columns)
                      .mapToObj(column -> String.valueOf(column + 1))
                      .collect(Collectors.joining(", "))));
    }
    double announced = Numbers.parse(preamble.points(), false);
    if (announced > 0 && announced != rows.size()) {
      context.note(
          "found %d points, though the file announces %s"
              .formatted(rows.size(), preamble.points()));
    }
  }

  private static FormatException jcamp() {
    return new FormatException(
        "unsupported format: JCAMP-DX with packed or scaled values; export the spectrum as two"
            + " columns of text");
  }
}
