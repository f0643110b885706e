package io.ssnmf.robust;

import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import java.util.Arrays;

/**
 * Stage 5, centre. Noise makes the best-fitting sample an extreme one, so this moves each endmember
 * to the mean of the samples that are pure up to the noise. That is the middle of a cluster where
 * there is one, and at a sharp corner it is the corner.
 */
final class Centring {
  /**
   * A sample counts as pure if its fit Wh is within this many standard deviations of the
   * endmember's ray.
   */
  private static final double PURE_DEVIATIONS = 2;

  /**
   * A round moves an endmember by up to a standard deviation, and few start further out than six.
   */
  private static final int ROUNDS = 6;

  /** Unit directions of the pool. */
  final double[][] directions;

  /** For each sample, the endmember that it was averaged into, or −1. */
  final int[] owners;

  private final Pool pool;

  Centring(Pool pool, double[][] start, int sparsity) {
    this.pool = pool;
    directions = start.clone();
    owners = new int[pool.size()];
    Arrays.fill(owners, -1);
    for (int round = 0; round < ROUNDS && pool.trials.isWithinLimits(); round++) {
      average(pool.fit(directions.clone(), sparsity));
    }
  }

  private void average(Fit fit) {
    double[][] fitted = new double[pool.size()][];
    for (int j = 0; j < fitted.length; j++) {
      fitted[j] = fit.fitted(j);
      owners[j] = fit.atom(j, fit.dominantSlot(j));
    }
    var loss = new Loss(pool.shares, fit.residuals);
    double[] weights = new double[fitted.length];
    Arrays.setAll(weights, j -> loss.leastSquaresWeight(j, fit.residuals[j]));
    double[] deviations = deviations(fitted, weights);
    double[][] sums = new double[directions.length][pool.dimensions];
    for (int j = 0; j < fitted.length; j++) {
      int owner = owners[j];
      if (owner >= 0
          && weights[j] > 0
          && distanceFromRay(fitted[j], directions[owner]) <= PURE_DEVIATIONS * deviations[owner]) {
        Vectors.addMultiple(sums[owner], weights[j], pool.samples[j]);
      } else {
        owners[j] = -1;
      }
    }
    Arrays.setAll(directions, j -> Vectors.l1(sums[j]) > 0 ? Vectors.unit(sums[j]) : directions[j]);
  }

  /**
   * Returns for each endmember √λₘₐₓ(Σ wⱼ ρⱼρⱼᵀ / Σ wⱼ), over the residual vectors ρⱼ of the
   * samples that it dominates. That is their largest standard deviation in any direction.
   */
  private double[] deviations(double[][] fitted, double[] weights) {
    double[][][] moments = new double[directions.length][pool.dimensions][pool.dimensions];
    double[] totals = new double[directions.length];
    for (int j = 0; j < fitted.length; j++) {
      if (owners[j] >= 0) {
        double[] residual = pool.samples[j].clone();
        Vectors.addMultiple(residual, -1, fitted[j]);
        for (int i = 0; i < residual.length; i++) {
          Vectors.addMultiple(moments[owners[j]][i], weights[j] * residual[i], residual);
        }
        totals[owners[j]] += weights[j];
      }
    }
    double[] deviations = new double[directions.length];
    for (int j = 0; j < deviations.length && pool.trials.isWithinLimits(); j++) {
      try (Scratch scratch = Scratch.borrow()) {
        double largest = Dense.of(moments[j], scratch).svd().values[0];
        deviations[j] = totals[j] > 0 ? Math.sqrt(largest / totals[j]) : 0;
      }
    }
    return deviations;
  }

  private static double distanceFromRay(double[] point, double[] direction) {
    double[] across = point.clone();
    Vectors.addMultiple(across, -Vectors.dot(point, direction), direction);
    return Vectors.norm(across);
  }
}
