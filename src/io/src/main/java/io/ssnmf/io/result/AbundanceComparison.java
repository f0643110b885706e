package io.ssnmf.io.result;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.Matrix;
import io.ssnmf.Score;
import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.Input;
import io.ssnmf.io.InputException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Pairs the samples of a result with those of the truth, and compares their abundances. */
public record AbundanceComparison(
    Path folder, Summary result, ReferenceMaterials truth, Score score, List<String> notes) {
  /** Returns the RMSE, or else adds to the notes why there is none. */
  public OptionalDouble rmse(@Nullable Input expected) throws InputException {
    if (expected == null) {
      notes.add("no abundance RMSE: the truth has no abundances");
    } else if (!result.hasAbundances()) {
      notes.add("no abundance RMSE: the result was written without its abundances");
    } else if (expected.bandsInFile() != truth.spectra().count()) {
      throw new InputException(
          expected.files().getFirst(),
          "the abundances are of %s materials, but there are %s spectra"
              .formatted(expected.bandsInFile(), truth.spectra().count()));
    } else if (expected.count() != result.samples) {
      notes.add(
          "no abundance RMSE: the truth covers %s samples and the result %s, so they cannot be paired"
              .formatted(expected.count(), result.samples));
    } else {
      try (Input found = AbundanceFile.open(folder, result)) {
        return comparePixels(found, expected);
      }
    }
    return OptionalDouble.empty();
  }

  private OptionalDouble comparePixels(Input found, Input expected) throws InputException {
    ImageShape own = found.dimensions() == 3 ? found.image().orElse(null) : result.image;
    ImageShape theirs = imageOfTruth(expected);
    if (own == null && theirs != null && expected.dimensions() == 3) {
      own = new ImageShape(theirs.width(), theirs.height(), expected.format() == FileFormat.MAT);
      notes.add("took the result's samples as the truth's pixels, " + order(own));
    }
    Matrix reference = expected.matrix();
    if (own != null && theirs != null) {
      if (own.width() != theirs.width()) {
        notes.add(
            "no abundance RMSE: the truth is %s x %s pixels and the result %s x %s"
                .formatted(theirs.height(), theirs.width(), own.height(), own.width()));
        return OptionalDouble.empty();
      }
      if (expected.image().isEmpty() && result.dimensions == 3 && truth.summary() == null) {
        notes.add("took the truth's samples as the result's pixels, " + order(theirs));
      }
      reference = reordered(reference, theirs, own);
    }
    return OptionalDouble.of(score.abundanceRmse(found.matrix(), reference));
  }

  /** Returns where the samples of true abundances lie. A bare matrix follows the result's input. */
  private @Nullable ImageShape imageOfTruth(Input abundances) {
    Summary summary = truth.summary();
    ImageShape own = abundances.image().orElse(summary == null ? null : summary.image);
    if (own != null || result.image == null) {
      return own;
    }
    boolean fromMatlab = result.dimensions == 3 && abundances.format() == FileFormat.MAT;
    return fromMatlab
        ? new ImageShape(result.image.width(), result.image.height(), true)
        : result.image;
  }

  /** Renumbers the pixels of an image. */
  private static Matrix reordered(Matrix values, ImageShape from, ImageShape to) {
    if (from.equals(to)) {
      return values;
    }
    Matrix moved = Matrix.allocate(values.bands(), values.count());
    for (long sample = 0; sample < values.count(); sample++) {
      double[] column = values.column(from.sample(to.row(sample), to.column(sample)));
      long offset = sample * column.length * Double.BYTES;
      MemorySegment.copy(column, 0, moved.segment(), JAVA_DOUBLE, offset, column.length);
    }
    return moved;
  }

  private static String order(ImageShape image) {
    return image.columnMajor() ? "column by column as in MATLAB" : "row by row";
  }
}
