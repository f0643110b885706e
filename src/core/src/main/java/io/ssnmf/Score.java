package io.ssnmf;

import io.ssnmf.kernel.Vectors;
import java.util.Arrays;

/**
 * How near some endmembers are to reference materials, matched one to one so that the sum of the
 * spectral angles is least (Kuhn, 1955).
 *
 * <pre>{@code
 * Score score = Score.of(f.endmembers(), truth.selectBands(bands));
 * double degrees = score.meanAngle();
 * }</pre>
 *
 * <p>No figure depends on the scale of a spectrum. A spectrum that is zero or not finite gets an
 * {@link IllegalArgumentException}. An instance is immutable, so threads may share it.
 */
public final class Score {
  private final int rank;
  private final int[] matches;
  private final double[] angles;

  /**
   * ‖endmember‖ / ‖material‖, which converts an endmember's abundance to its material's scale. An
   * unmatched endmember takes the nearest material.
   */
  private final double[] brightness;

  private Score(double[][] endmembers, double[][] materials) {
    rank = endmembers.length;
    double[][] degrees = new double[materials.length][rank];
    for (int i = 0; i < materials.length; i++) {
      Checks.notInterrupted();
      for (int j = 0; j < rank; j++) {
        degrees[i][j] = Math.toDegrees(Vectors.angle(materials[i], endmembers[j]));
      }
    }
    matches = Matching.cheapest(degrees);
    angles = new double[materials.length];
    brightness = new double[rank];
    for (int j = 0; j < rank; j++) {
      int nearest = 0;
      for (int i = 1; i < materials.length && matches[nearest] != j; i++) {
        nearest = matches[i] == j || degrees[i][j] < degrees[nearest][j] ? i : nearest;
      }
      brightness[j] = Vectors.norm(endmembers[j]) / Vectors.norm(materials[nearest]);
    }
    Arrays.setAll(angles, i -> matches[i] < 0 ? Double.NaN : degrees[i][matches[i]]);
  }

  /** Scores endmembers against a reference. Both have a spectrum in each column. */
  public static Score of(Matrix endmembers, Matrix reference) {
    Checks.sameBands(endmembers.bands(), "the endmembers", reference.bands(), "the reference");
    return new Score(spectra(endmembers, "endmember"), spectra(reference, "reference material"));
  }

  private static double[][] spectra(Matrix matrix, String kind) {
    double[][] columns = Checks.finiteColumns(matrix, kind);
    for (int j = 0; j < columns.length; j++) {
      if (Vectors.l1(columns[j]) == 0) {
        throw new IllegalArgumentException(
            kind + " " + j + " (counted from 0) is zero, so it has no angle");
      }
    }
    return columns;
  }

  /**
   * Returns each reference material's endmember, or -1 for a material that is left over because
   * there are too few endmembers.
   */
  public int[] matches() {
    return matches.clone();
  }

  /** Returns each reference material's angle to its endmember in degrees, or NaN if it has none. */
  public double[] angles() {
    return angles.clone();
  }

  /** Returns the mean of the matched materials' angles, in degrees. */
  public double meanAngle() {
    return Arrays.stream(angles).filter(Double::isFinite).average().orElseThrow();
  }

  /**
   * Returns the root mean square error of the materials' fractions. Abundances are first rescaled
   * as if each endmember were as bright as its material, and then each sample's to a sum of one, in
   * the reference too. A material with no endmember has fraction 0. A sample with NaN on either
   * side is left out.
   *
   * @param abundances a row for each endmember, and a column for each sample
   * @param reference a row for each reference material, and a column for each sample
   */
  public double abundanceRmse(Matrix abundances, Matrix reference) {
    requireShape(abundances, "abundances", rank, abundances.count());
    requireShape(reference, "reference abundances", matches.length, abundances.count());
    double square = 0;
    long count = 0;
    for (long sample = 0; sample < abundances.count(); sample++) {
      Checks.notInterrupted();
      double error = squaredError(abundances.column(sample), reference.column(sample));
      if (!Double.isNaN(error)) {
        square += error;
        count++;
      }
    }
    if (count == 0) {
      throw new IllegalArgumentException("no sample has abundances on both sides");
    }
    return Math.sqrt(square / (double) count / matches.length);
  }

  private double squaredError(double[] found, double[] expected) {
    for (int j = 0; j < rank; j++) {
      found[j] *= brightness[j];
    }
    double[] fractions = Vectors.divided(found, Vectors.l1(found));
    double[] errors = Vectors.divided(expected, Vectors.l1(expected));
    for (int i = 0; i < errors.length; i++) {
      errors[i] -= matches[i] < 0 ? 0 : fractions[matches[i]];
    }
    return Vectors.dot(errors, errors);
  }

  private static void requireShape(Matrix matrix, String name, int rows, long columns) {
    if (matrix.bands() != rows || matrix.count() != columns) {
      throw new IllegalArgumentException(
          "the %s are %d × %d, but must be %d × %d"
              .formatted(name, matrix.bands(), matrix.count(), rows, columns));
    }
  }

  @Override
  public String toString() {
    return "Score[angles " + Arrays.toString(angles) + "]";
  }
}
