package io.ssnmf.io.mat;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.RawArray;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.StoredSamples;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one variable of a MAT file, with what its neighbours say of its size and names. */
public final class MatReader {
  private static final Set<String> ROWS = Set.of("nrow", "nrows");
  private static final Set<String> COLUMNS = Set.of("ncol", "ncols");
  private static final Set<String> BANDS = Set.of("nband", "nbands");
  private static final Set<String> WAVELENGTHS = Set.of("wavelength", "wavelengths", "wl", "wvl");
  private static final Set<String> NAMES = Set.of("cood", "names", "labels", "materials");

  private final MatFile file;
  private final Variable data;

  private MatReader(MatFile file, Variable data) {
    this.file = file;
    this.data = data;
  }

  public static StoredSamples read(MatFile file, ReadContext context) throws IOException {
    return new MatReader(file, VariableChoice.of(file, context)).content(context);
  }

  private StoredSamples content(ReadContext context) throws IOException {
    int rows = size(ROWS);
    int columns = size(COLUMNS);
    ImageShape image = rows > 0 && columns > 0 ? new ImageShape(columns, rows, true) : null;
    List<Double> wavelengths = wavelengths();
    Shape.Evidence evidence = evidence(image, wavelengths);
    RawArray numbers = data.numbers();
    Shape shape =
        Shape.ofArray(
            data.sides,
            evidence != null ? evidence : neighbouringImage(),
            image,
            numbers.cube(data.sides, true),
            context);
    List<Band> bands =
        Band.list(
            shape.bands(),
            numbers.type(),
            List.of(),
            wavelengths.size() == shape.bands() ? wavelengths : List.of());
    return new StoredSamples(
        FileFormat.MAT,
        file.version + ", variable " + data.summary() + ", stored as " + numbers.type(),
        shape,
        bands,
        numbers.reader(data.sides, true, shape, context),
        new Labels(sampleNames(shape, context), ""),
        null);
  }

  private Shape.@Nullable Evidence evidence(@Nullable ImageShape image, List<Double> wavelengths)
      throws IOException {
    long[] sides = data.sides;
    if (image != null && sides.length == 3) {
      return Shape.Evidence.of(
          sides[1] == image.height() && sides[2] == image.width(),
          sides[0] == image.height() && sides[1] == image.width(),
          "that fits nRow and nCol");
    }
    int bands = wavelengths.isEmpty() ? size(BANDS) : wavelengths.size();
    return Shape.Evidence.of(
        sides[0] == bands,
        sides[sides.length - 1] == bands,
        wavelengths.isEmpty() ? "that fits nBand" : "that fits the wavelengths");
  }

  /** A map or a cube of abundances beside a cube has the same rows and columns. */
  private Shape.@Nullable Evidence neighbouringImage() {
    long[] sides = data.sides;
    boolean first = false;
    boolean last = false;
    for (Variable other : file.variables) {
      int rank = other.sides.length;
      if (sides.length == 3 && rank <= 3 && other.isMatrix() && scope(other).equals(scope(data))) {
        boolean atEnd = Arrays.equals(sides, 1, 3, other.sides, rank - 2, rank);
        boolean atStart = Arrays.equals(sides, 0, 2, other.sides, 0, 2);
        first |= atEnd && !atStart;
        last |= atStart && !atEnd;
      }
    }
    Shape.Evidence evidence =
        Shape.Evidence.of(first, last, "another variable has the size of the other two");
    return evidence == null ? null : evidence.faint();
  }

  /** Returns a positive whole scalar, or 0. */
  private int size(Set<String> names) throws IOException {
    Variable variable = neighbour(names);
    if (variable == null || variable.kind != Variable.Kind.REAL || variable.values != 1) {
      return 0;
    }
    double value = variable.numbers().head(1)[0];
    return value >= 1 && value == (int) value ? (int) value : 0;
  }

  private List<Double> wavelengths() throws IOException {
    Variable variable = neighbour(WAVELENGTHS);
    if (variable != null
        && variable.kind == Variable.Kind.REAL
        && !variable.isMatrix()
        && variable.values > 0
        && variable.values <= Limits.BANDS) {
      return Arrays.stream(variable.numbers().head((int) variable.values)).boxed().toList();
    }
    return List.of();
  }

  private List<String> sampleNames(Shape shape, ReadContext context) throws IOException {
    Variable variable = neighbour(NAMES);
    if (variable == null
        || (variable.sides[0] != shape.count() && variable.values != shape.count())) {
      return List.of();
    }
    try {
      List<String> names = file.strings(variable.name);
      if (names.size() != shape.count()) {
        return List.of();
      }
      if (names.getFirst().regionMatches(true, 0, "wavelength", 0, "wavelength".length())) {
        context.note(
            "took every column as a spectrum, though the first is named "
                + FormatException.quote(names.getFirst()));
      }
      return names;
    } catch (FormatException notNames) {
      context.note("took no names from the file: " + notNames.getMessage());
      return List.of();
    }
  }

  /** Finds another variable of one of these names, in the same structure as the data. */
  private @Nullable Variable neighbour(Set<String> names) {
    for (Variable variable : file.variables) {
      if (names.contains(variable.ownName())
          && !variable.name.equals(data.name)
          && scope(variable).equals(scope(data))) {
        return variable;
      }
    }
    return null;
  }

  private static String scope(Variable variable) {
    return variable.name.substring(0, variable.name.lastIndexOf('.') + 1);
  }
}
