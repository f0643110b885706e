package io.ssnmf.robust;

import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import java.util.Arrays;

/**
 * The cone of least volume that holds some samples up to their noise. It finds the corners of dense
 * mixtures from their facets, so it needs no pure sample (as in Bioucas-Dias's SISAL, 2009).
 *
 * <p>With Q = W⁻¹, a sample x has the abundances h = Qx. This maximises the likelihood of
 * exponentially distributed abundances under noise, log |det Q| − Σᵢ mean(hᵢ + 2 min(hᵢ, 0)² /
 * sᵢ²), where sᵢ is the noise in hᵢ. The factor 2 leaves a facet of evenly spread samples where it
 * is. Each row of Q is the normal of a facet, and the problem is convex in one row when the others
 * are fixed.
 */
final class MinimumVolumeCone {
  /**
   * In sweep t the noise is taken as at least 2^(−1 − t/2) of the mean abundance. That soft start
   * lets the facets turn.
   */
  private static final int SWEEPS = 60;

  /**
   * As a fraction of the mean abundance. Less would make Newton's equations singular on exact data.
   */
  private static final double LEAST_NOISE = 1e-6;

  private final double[][] samples;
  private final double[] shares;
  private final double[][] facets;

  private MinimumVolumeCone(double[][] samples, double[] shares, double[][] facets) {
    this.samples = samples;
    this.shares = shares;
    this.facets = facets;
  }

  /** Returns the corners, as unit directions of a pool whose first axes span its signal. */
  static double[][] corners(Pool pool, double[][] start) {
    int rank = start.length;
    double[][] samples = new double[pool.size()][];
    double[] outside = new double[pool.size()];
    for (int j = 0; j < samples.length; j++) {
      samples[j] = Arrays.copyOf(pool.samples[j], rank);
      outside[j] = Subspace.distanceOutside(pool.samples[j], rank);
    }
    double noise = Math.sqrt(new Loss(pool.shares, outside).of(outside) / (pool.dimensions - rank));
    double[][] square = new double[rank][];
    Arrays.setAll(square, j -> Arrays.copyOf(start[j], rank));
    var cone = new MinimumVolumeCone(samples, pool.shares, dual(square));
    for (int sweep = 0; sweep < SWEEPS && pool.trials.isWithinLimits(); sweep++) {
      for (int facet = 0; facet < rank; facet++) {
        cone.improve(facet, noise, Math.max(LEAST_NOISE, Math.pow(2, -1 - sweep / 2.0)));
      }
    }
    double[][] corners = dual(cone.facets);
    Arrays.setAll(corners, j -> Vectors.unit(Arrays.copyOf(corners[j], pool.dimensions)));
    return corners;
  }

  /**
   * Takes one Newton step on a facet q, halved until it lowers {@link #cost}. With the other facets
   * fixed, det Q is proportional to q·w, where w is the corner opposite q.
   */
  private void improve(int facet, double noise, double leastNoise) {
    double[] corner = dual(facets)[facet];
    double[] mean = new double[corner.length];
    for (int j = 0; j < samples.length; j++) {
      Vectors.addMultiple(mean, shares[j], samples[j]);
    }
    double[] q = facets[facet];
    double size = Math.abs(Vectors.dot(q, mean));
    // 4 / s², where s = noise · ‖q‖ is the noise in this facet's abundance.
    double penalty = 4 / Math.pow(Math.max(leastNoise * size, noise * Vectors.norm(q)), 2);
    double[] gradient = mean.clone();
    Vectors.addMultiple(gradient, -1, corner);
    double[][] hessian = new double[q.length][q.length];
    addOuterProduct(hessian, 1, corner);
    for (int j = 0; j < samples.length; j++) {
      double abundance = Vectors.dot(q, samples[j]);
      if (abundance < 0) {
        Vectors.addMultiple(gradient, penalty * shares[j] * abundance, samples[j]);
        addOuterProduct(hessian, penalty * shares[j], samples[j]);
      }
    }
    // Keeps the step finite when fewer samples lie outside the facet than it has dimensions.
    for (double[] other : dual(facets)) {
      addOuterProduct(hessian, 1e-2, other);
    }
    double[][] inverse = dual(hessian);
    double before = cost(q, corner, mean, penalty);
    for (double length = 1; length > 1e-9; length /= 2) {
      double[] moved = q.clone();
      for (int i = 0; i < q.length; i++) {
        moved[i] -= length * Vectors.dot(inverse[i], gradient);
      }
      if (cost(moved, corner, mean, penalty) < before) {
        facets[facet] = moved;
        return;
      }
    }
  }

  /** Returns q·mean − ln(q·w) + (penalty / 2) Σⱼ shareⱼ min(q·xⱼ, 0)². */
  private double cost(double[] q, double[] corner, double[] mean, double penalty) {
    double cost = Vectors.dot(q, mean) - Math.log(Vectors.dot(q, corner));
    for (int j = 0; j < samples.length; j++) {
      double below = Math.min(0, Vectors.dot(q, samples[j]));
      cost += penalty / 2 * shares[j] * below * below;
    }
    return cost;
  }

  private static void addOuterProduct(double[][] matrix, double factor, double[] x) {
    for (int i = 0; i < x.length; i++) {
      Vectors.addMultiple(matrix[i], factor * x[i], x);
    }
  }

  /** Returns vectors yᵢ with yᵢ·xⱼ = δᵢⱼ: with the xⱼ as rows of USVᵀ, yᵢ = V S⁻² Vᵀ xᵢ. */
  private static double[][] dual(double[][] vectors) {
    int size = vectors.length;

    double[][] dual = new double[size][size];
    try (Scratch scratch = Scratch.borrow()) {
      Dense.Svd svd = Dense.of(Subspace.transposed(vectors), scratch).svd();
      for (int i = 0; i < size; i++) {
        for (int axis = 0; axis < size; axis++) {
          double along = Vectors.dot(svd.axes[axis], vectors[i]) / svd.values[axis];
          Vectors.addMultiple(dual[i], along / svd.values[axis], svd.axes[axis]);
        }
      }
    }
    return dual;
  }
}
