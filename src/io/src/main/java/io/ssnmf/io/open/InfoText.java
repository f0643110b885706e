package io.ssnmf.io.open;

import io.ssnmf.io.Input;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;

/** The text of {@code ssnmf info}. */
public final class InfoText {
  private static final int NAMES_SHOWN = 8;

  private final StringBuilder text = new StringBuilder();

  private InfoText() {}

  public static String of(
      Input input,
      StoredSamples content,
      FileSamples.Statistics statistics,
      boolean gapsAreRefused) {
    InfoText lines = new InfoText();
    for (Path file : input.files()) {
      lines.add("File", file.toString());
    }
    lines.add("Format", content.storage());
    lines.addBands(input);
    lines.addSamples(input, statistics);
    if (content.georeference() != null) {
      lines.add("Location", content.georeference().toString());
    }
    if (gapsAreRefused && statistics.skipped() > 0) {
      lines.add("Note", "samples with a missing value (NaN) need --skip-missing, or other --bands");
    }
    input.assumptions().forEach(assumption -> lines.add("Note", assumption));
    return lines.text.toString();
  }

  private void addBands(Input input) {
    int used = input.bands();
    String which = " of " + input.bandsInFile() + ": " + Wording.ranges(input.bandNumbers());
    add("Bands", used + (used == input.bandsInFile() ? "" : which));
    addNames("Band names", input.bandNames());
    List<Double> wavelengths = input.wavelengths();
    if (!wavelengths.isEmpty()) {
      String unit = input.wavelengthUnit().map(name -> " " + name).orElse("");
      add(
          "Wavelengths",
          number(wavelengths.getFirst()) + " to " + number(wavelengths.getLast()) + unit);
    }
  }

  private void addSamples(Input input, FileSamples.Statistics statistics) {
    String axis = input.orientation() == Orientation.BANDS_FIRST ? "columns" : "rows";
    add("Samples", input.count() + (input.dimensions() == 2 ? ", as " + axis : ""));
    addNames("Labels", input.sampleLabels());
    input
        .image()
        .ifPresent(
            image ->
                add(
                    "Image",
                    image.height()
                        + " rows x "
                        + image.width()
                        + " columns, numbered "
                        + (image.columnMajor() ? "column by column" : "row by row")));
    input.nodata().ifPresent(value -> add("Nodata", number(value)));
    if (statistics.skipped() == input.count()) {
      add("Skipped", statistics.skipped() + ": no sample is usable");
    } else {
      add("Skipped", Long.toString(statistics.skipped()));
      add("Values", number(statistics.minimum()) + " to " + number(statistics.maximum()));
    }
  }

  private void addNames(String heading, List<String> names) {
    if (names.size() > NAMES_SHOWN) {
      add(
          heading,
          String.join(", ", names.subList(0, NAMES_SHOWN - 1)) + " ... " + names.getLast());
    } else if (!names.isEmpty()) {
      add(heading, String.join(", ", names));
    }
  }

  private void add(String heading, String value) {
    text.append("%-12s %s\n".formatted(heading, Wording.oneLine(value)));
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(7)).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e10
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
