package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.UninterruptibleStep;
import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.kernel.Whitening;
import java.util.Optional;

/**
 * The function f(x) = xᵀQx that measures a residual, for a positive-definite Q.
 *
 * <pre>{@code
 * Brassens.withSparsity(2).objective(QuadraticForm.ofWeights(1, 1, 0.1));
 * }</pre>
 *
 * <p>It decides which endmembers and abundances are best, and what a tolerance means. Reported
 * residuals and errors stay Euclidean. NaN is refused. An instance is immutable, so threads may
 * share it.
 */
public final class QuadraticForm {
  private static final QuadraticForm SQUARED_NORM =
      new QuadraticForm(new double[0], new double[0][], Whitening.NONE);

  /** Q counts as symmetric if every |Qᵢⱼ − Qⱼᵢ| is at most this times √(Qᵢᵢ Qⱼⱼ). */
  private static final double ASYMMETRY_OF_ROUNDING = 1e-9;

  private final double[] weights;
  private final double[][] columns;
  private final Whitening whitening;

  private QuadraticForm(double[] weights, double[][] columns, Whitening whitening) {
    this.weights = weights;
    this.columns = columns;
    this.whitening = whitening;
  }

  /** Returns the default, the sum of squares, for any number of bands. */
  public static QuadraticForm squaredNorm() {
    return SQUARED_NORM;
  }

  /** Returns the sum of squares, each times its band's positive weight. */
  public static QuadraticForm ofWeights(double... weights) {
    Checks.atLeastOne(weights.length, "the number of weights");
    double[][] lower = new double[weights.length][weights.length];
    for (int i = 0; i < weights.length; i++) {
      if (!(weights[i] > 0 && Double.isFinite(weights[i]))) {
        throw new IllegalArgumentException(
            "weight " + i + " (counted from 0) must be positive and finite, not " + weights[i]);
      }
      lower[i][i] = Math.sqrt(weights[i]);
    }
    return new QuadraticForm(weights.clone(), new double[0][], whiteningBy(lower));
  }

  /** Returns the form of a symmetric positive-definite matrix, such as an inverse covariance. */
  public static QuadraticForm of(Matrix matrix) {
    if (matrix.count() != matrix.bands()) {
      throw new IllegalArgumentException("a quadratic form needs a square matrix, not " + matrix);
    }
    double[][] columns = Checks.finiteColumns(matrix, "column");
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < j; i++) {
        double size = Math.sqrt(Math.abs(columns[i][i])) * Math.sqrt(Math.abs(columns[j][j]));
        if (Math.abs(columns[j][i] - columns[i][j]) > ASYMMETRY_OF_ROUNDING * size) {
          throw new IllegalArgumentException(
              "the form's matrix is not symmetric at row " + i + ", column " + j);
        }
      }
    }
    Job job = Settings.defaults().startJob();
    return UninterruptibleStep.run(
        UninterruptibleStep.workOfFactoring(columns), job, () -> factored(columns));
  }

  private static QuadraticForm factored(double[][] columns) {
    try (Scratch scratch = Scratch.borrow()) {
      double[][] lower = Dense.of(columns, scratch).cholesky();
      if (lower == null) {
        throw new IllegalArgumentException("the form's matrix is not positive definite");
      }
      return new QuadraticForm(new double[0], columns, whiteningBy(lower));
    }
  }

  /** Returns the weights that were given to {@link #ofWeights}, or else none. */
  public double[] weights() {
    return weights.clone();
  }

  /** Returns a copy of the matrix, if one was given to {@link #of}. */
  public Optional<Matrix> matrix() {
    return columns.length == 0 ? Optional.empty() : Optional.of(Matrix.ofColumns(columns));
  }

  /**
   * Returns x ↦ Lᵀx for Q = LLᵀ, with L scaled so that its longest column has norm 1. That moves no
   * minimum, and keeps absolute thresholds such as 1e-13 meaningful.
   */
  private static Whitening whiteningBy(double[][] lower) {
    double largest = 0;
    for (double[] column : lower) {
      largest = Math.max(largest, Vectors.norm(column));
    }
    for (int j = 0; j < lower.length; j++) {
      lower[j] = Vectors.divided(lower[j], largest);
    }
    return new Whitening(lower);
  }

  Whitening whitening(int sampleBands) {
    if (!whitening.isNone()) {
      Checks.sameBands(
          Math.max(weights.length, columns.length), "the quadratic form", sampleBands, "the data");
    }
    return whitening;
  }
}
