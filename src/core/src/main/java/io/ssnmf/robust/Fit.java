package io.ssnmf.robust;

import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Projection;
import java.util.SplittableRandom;

/** The best k-sparse fit of each sample of a pool to some unit directions. */
final class Fit {
  /**
   * A fit with more freedom can divide σ by up to this just by absorbing the materials' own
   * variation.
   */
  static final double GAIN_FROM_VARIATION = 1.4;

  /**
   * Pure noise can raise {@link #kurtosisRatio} to this, by chance and since the endmembers are
   * noisy samples.
   */
  private static final double MOST_KURTOSIS_RATIO_OF_NOISE = 1.2;

  /** The kurtosis leaves out this share of the largest residuals, which may be outliers. */
  private static final double TRIMMED_SHARE = 0.005;

  /** A loss is negligible below this fraction of L₁, the loss with one atom in each sample. */
  private static final double NEGLIGIBLE = 1e-3;

  final Pool pool;
  final double[][] directions;
  final int sparsity;
  final double[] residuals;

  /**
   * The most atoms in a sample. Each slot of a sample holds an atom's position and its abundance.
   */
  final int slots;

  private final int[] atoms;
  private final double[] abundances;

  Fit(Pool pool, double[][] directions, int sparsity, Solutions solved) {
    this.pool = pool;
    this.directions = directions;
    this.sparsity = sparsity;
    residuals = solved.residualArray();
    slots = solved.slots;
    atoms = solved.atomArray();
    abundances = solved.weightArray();
  }

  /** Returns the atom in one of a sample's slots, or −1 if that is unused. */
  int atom(int sample, int slot) {
    return atoms[slot * residuals.length + sample];
  }

  double abundance(int sample, int slot) {
    return abundances[slot * residuals.length + sample];
  }

  /** Returns the slot with a sample's largest abundance. */
  int dominantSlot(int sample) {
    int dominant = 0;
    for (int slot = 1; slot < slots; slot++) {
      dominant = abundance(sample, slot) > abundance(sample, dominant) ? slot : dominant;
    }
    return dominant;
  }

  /** Returns Wh for one sample. */
  double[] fitted(int sample) {
    double[] fitted = new double[pool.dimensions];
    for (int slot = 0; slot < slots; slot++) {
      if (atom(sample, slot) >= 0) {
        Vectors.addMultiple(fitted, abundance(sample, slot), directions[atom(sample, slot)]);
      }
    }
    return fitted;
  }

  /**
   * Returns σ, the residuals' standard deviation in each dimension that the fit leaves free: σ² =
   * Lₖ / Σⱼ wⱼ (d − nonzerosⱼ). Unlike the loss, it does not fall when a further atom only fits
   * noise.
   */
  double deviation() {
    double freedom = Double.MIN_NORMAL;
    for (int j = 0; j < residuals.length; j++) {
      int free = pool.dimensions;
      for (int slot = 0; slot < slots; slot++) {
        free -= atom(j, slot) >= 0 ? 1 : 0;
      }
      freedom += pool.weights[j] * free;
    }
    return Math.sqrt(new Loss(pool.weights, residuals).of(residuals) / freedom);
  }

  /** Returns whether the residuals are negligible, or look like noise. */
  boolean leavesOnlyNoise() {
    return leavesOnlyNoise(directions);
  }

  /**
   * Returns whether (kurtosis ratio − 1.2) · Lₖ / L₁ is negligible, with L₁ measured from the
   * reference directions. So the smaller the residuals are, the less they need to look like noise.
   */
  boolean leavesOnlyNoise(double[][] reference) {
    if (isExact()) {
      return true;
    }
    return Math.min(sparsity, directions.length) < pool.dimensions
        && (kurtosisRatio() - MOST_KURTOSIS_RATIO_OF_NOISE) * lossOverOneAtomLoss(reference)
            < NEGLIGIBLE;
  }

  /** Returns whether the residuals are negligible, and yet are not noise. */
  boolean leavesSmallSystematicError() {
    return !isExact() && isNegligible() && kurtosisRatio() > MOST_KURTOSIS_RATIO_OF_NOISE;
  }

  boolean isNegligible() {
    return lossOverOneAtomLoss(directions) < NEGLIGIBLE;
  }

  private double lossOverOneAtomLoss(double[][] reference) {
    return lossOf(residuals) / (lossOf(pool.residuals(reference, 1)) + Double.MIN_NORMAL);
  }

  /** Returns whether nothing but rounding is left, outliers aside. */
  boolean isExact() {
    return deviation() <= Projection.ZERO;
  }

  private double lossOf(double[] errors) {
    return new Loss(pool.shares, errors).of(errors);
  }

  /**
   * Returns the residuals' kurtosis, divided by that of a simulation: the fitted samples plus white
   * noise of deviation σ, fitted again. Noise gives all samples residuals of about one size, and so
   * a ratio near 1. What the model lacks gives some samples far larger ones.
   */
  private double kurtosisRatio() {
    double deviation = deviation();
    SplittableRandom random = new SplittableRandom(0);
    double[][] simulated = new double[residuals.length][];
    for (int j = 0; j < simulated.length; j++) {
      simulated[j] = fitted(j);
      for (int i = 0; i < pool.dimensions; i++) {
        simulated[j][i] += deviation * random.nextGaussian();
      }
    }
    return kurtosis(residuals)
        / kurtosis(pool.withSamples(simulated).residuals(directions, sparsity));
  }

  /** Returns E[e⁴] / E[e²]², without outliers. */
  private double kurtosis(double[] errors) {
    var loss = new Loss(pool.shares, errors);
    double most = Quantile.of(errors, pool.shares, 1 - TRIMMED_SHARE);
    double second = Double.MIN_NORMAL;
    double fourth = 0;
    for (int j = 0; j < errors.length; j++) {
      double weight = errors[j] > most ? 0 : loss.leastSquaresWeight(j, errors[j]);
      double square = errors[j] * errors[j];
      second += weight * square;
      fourth += weight * square * square;
    }
    return fourth / second / second;
  }
}
