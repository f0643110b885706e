package io.ssnmf.robust;

import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Projection;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The leading singular values and directions of some spectra. */
final class Subspace {
  /**
   * Steps of subspace iteration. Each shrinks the error of direction i by (s / sᵢ)², where s is the
   * first singular value that is left out.
   */
  private static final int POWER_STEPS = 2;

  /**
   * The noise floor is judged on this many singular values after the signal; three at the least.
   */
  static final int FLOOR_LENGTH = 6;

  /** In a floor, ln sᵢ falls by at most this from one value to the next, on average. */
  private static final double MOST_STEP_IN_FLOOR = 0.075;

  /** A gap is a drop in ln sᵢ of at least this many of the floor's mean steps. */
  private static final double STEPS_IN_GAP = 8;

  /** A gap is also at least this drop, since with many samples the steps tend to zero. */
  private static final double LEAST_GAP = 0.2;

  final double[][] axes;

  private final double[] values;

  private Subspace(Dense.Svd svd) {
    axes = svd.axes;
    values = svd.values;
  }

  /** Uses subspace iteration from a fixed start (Halko, Martinsson and Tropp, 2011). */
  static Subspace of(double[][] spectra, int mostDimensions) {
    int bands = spectra[0].length;
    int dimensions = Math.min(mostDimensions, Math.min(bands, spectra.length));
    SplittableRandom random = new SplittableRandom(0);
    double[][] start = new double[dimensions][bands];
    for (double[] axis : start) {
      Arrays.setAll(axis, _ -> random.nextDouble(-1, 1));
    }
    try (Scratch scratch = Scratch.borrow()) {
      Dense matrix = Dense.of(spectra, scratch);
      Dense axes = Dense.of(start, scratch);
      Dense weights = Dense.in(scratch, spectra.length, dimensions);
      for (int step = dimensions == bands ? POWER_STEPS : 0; step <= POWER_STEPS; step++) {
        axes.factorQr(true);
        weights.setToInnerProducts(matrix, axes);
        if (step == POWER_STEPS) {
          weights.factorQr(true);
        }
        axes.values().fill((byte) 0);
        axes.subtractProduct(matrix, weights);
      }
      return new Subspace(Dense.of(transposed(axes.toColumns()), scratch).svd());
    }
  }

  /** Returns the number of singular values above a flat floor of noise, or 0 if there is none. */
  int linearRank() {
    int rank = 1;
    while (rank < values.length && gapAfter(rank) < 1) {
      rank++;
    }
    while (gapAfter(rank + 1) >= 1) {
      rank++;
    }
    return rank < values.length ? rank : 0;
  }

  /**
   * Returns the drop in ln sᵢ after {@code count} values, divided by max(0.2, 8 · the floor's mean
   * step). From 1 up it is a gap. It is 0 if no flat floor follows.
   */
  double gapAfter(int count) {
    int steps = Math.min(FLOOR_LENGTH, values.length - count) - 1;
    if (count < 1 || steps < 2) {
      return 0;
    }
    double step = drop(count, count + steps) / steps;
    return step > MOST_STEP_IN_FLOOR
        ? 0
        : drop(count - 1, count) / Math.max(LEAST_GAP, STEPS_IN_GAP * step);
  }

  private double drop(int from, int to) {
    // Whatever rounding leaves is one flat floor.
    double least = Projection.ZERO * values[0];
    return Math.log(Math.max(least, values[from]) / Math.max(least, values[to]));
  }

  /** Returns each spectrum's coordinates, and after them the length of what they leave out. */
  double[][] coordinates(double[][] spectra) {
    try (Scratch scratch = Scratch.borrow()) {
      Dense basis = Dense.of(axes, scratch);
      Dense outside = Dense.of(spectra, scratch);
      Dense inside = Dense.in(scratch, axes.length, spectra.length);
      inside.setToInnerProducts(basis, outside);
      outside.subtractProduct(basis, inside);
      double[][] coordinates = inside.toColumns();
      for (int j = 0; j < coordinates.length; j++) {
        coordinates[j] = Arrays.copyOf(coordinates[j], axes.length + 1);
        coordinates[j][axes.length] =
            Vectors.norm(Vectors.column(outside.values(), outside.rows(), j));
      }
      return coordinates;
    }
  }

  /**
   * Marks the spectra whose distance from the span of the first axes is at most twice the 95th
   * percentile of that distance.
   */
  boolean[] areInSpan(double[][] spectra, int dimensions, double[] shares) {
    double[][] coordinates = coordinates(spectra);
    double[] outside = new double[spectra.length];
    Arrays.setAll(outside, j -> distanceOutside(coordinates[j], dimensions));
    double common = Quantile.of(outside, shares, 1 - Draw.MOST_OUTLIER_SHARE);
    boolean[] isInSpan = new boolean[spectra.length];
    for (int j = 0; j < isInSpan.length; j++) {
      isInSpan[j] = outside[j] <= 2 * common + Projection.ZERO;
    }
    return isInSpan;
  }

  /** Returns a point's distance from the span of the first axes. */
  static double distanceOutside(double[] coordinates, int dimensions) {
    return Vectors.norm(Arrays.copyOfRange(coordinates, dimensions, coordinates.length));
  }

  static double[][] transposed(double[][] columns) {
    double[][] rows = new double[columns[0].length][columns.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        rows[i][j] = columns[j][i];
      }
    }
    return rows;
  }

  /** Returns the spectrum that has these coordinates on the first axes. */
  double[] spectrum(double[] coordinates, int dimensions) {
    double[] spectrum = new double[axes[0].length];
    for (int i = 0; i < dimensions; i++) {
      Vectors.addMultiple(spectrum, coordinates[i], axes[i]);
    }
    return spectrum;
  }
}
