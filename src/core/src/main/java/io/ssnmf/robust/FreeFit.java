package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Finds the directions of least k-sparse error, free of the rule that they be samples. */
final class FreeFit {
  /**
   * Convergence is only linear, and on exact data the result must end nearest to the right sample.
   */
  private static final int MOST_STEPS = 300;

  private FreeFit() {}

  /** Returns the local minimum from the directions of a fit, on a part of its pool. */
  static double[][] from(Fit fit) {
    return on(partOf(fit), fit.directions, fit.sparsity);
  }

  /**
   * As {@link #from}, but escapes local minima as a {@link SwapSearch} does: it adds spare
   * directions where the fit is worst and drops the least useful, for as long as that clearly
   * lowers σ.
   */
  static double[][] restartedFrom(Fit start) {
    Pool part = partOf(start);
    int sparsity = start.sparsity;
    Fit best = part.fit(on(part, start.directions, sparsity), sparsity);
    while (part.trials.hasWorkToSpare() && !best.leavesOnlyNoise()) {
      double[][] directions = best.directions;
      for (int spare = 0; spare < SwapSearch.SPARE_ATOMS; spare++) {
        directions = on(part, withWorstSample(part.fit(directions, sparsity)), sparsity);
      }
      while (directions.length > best.directions.length) {
        directions = on(part, withoutLeastUseful(part, directions, sparsity), sparsity);
      }
      Fit next = part.fit(directions, sparsity);
      if (!(next.deviation() * SparsityChoice.NEAR_FLOOR < best.deviation())) {
        break;
      }
      best = next;
    }
    return inOrderOf(start.directions, best.directions);
  }

  /**
   * Returns the local minimum on a whole pool. With at most one free dimension, the error hardly
   * depends on where an edge ends, so the criterion then prefers short edges.
   */
  static double[][] on(Pool pool, double[][] start, int sparsity) {
    var criterion = new Criterion(sparsity, pool.dimensions - sparsity <= 1, false);
    return new AlternatingLeastSquares(new Objective(pool, start, criterion))
        .improve(start, MOST_STEPS);
  }

  private static Pool partOf(Fit fit) {
    return fit.pool.thinned(fit.residuals, new SplittableRandom(0));
  }

  private static double[][] withWorstSample(Fit fit) {
    var loss = new Loss(fit.pool.weights, fit.residuals);
    int worst = 0;
    for (int j = 1; j < fit.residuals.length; j++) {
      boolean counts = loss.leastSquaresWeight(j, fit.residuals[j]) > 0;
      worst = counts && fit.residuals[j] > fit.residuals[worst] ? j : worst;
    }
    double[][] more = Arrays.copyOf(fit.directions, fit.directions.length + 1);
    more[fit.directions.length] = fit.pool.members.get(worst).direction;
    return more;
  }

  private static double[][] withoutLeastUseful(Pool pool, double[][] directions, int sparsity) {
    double[][] best = Arrays.copyOf(directions, directions.length - 1);
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < directions.length && pool.trials.isWithinLimits(); j++) {
      List<double[]> others = new ArrayList<>(List.of(directions));
      others.remove(j);
      double[][] fewer = others.toArray(new double[0][]);
      double deviation = pool.fit(fewer, sparsity).deviation();
      best = deviation < least ? fewer : best;
      least = Math.min(least, deviation);
    }
    return best;
  }

  /** Reorders directions to match the starts that they came from, pairing the closest first. */
  private static double[][] inOrderOf(double[][] starts, double[][] directions) {
    double[][] ordered = new double[starts.length][0];
    List<double[]> left = new ArrayList<>(List.of(directions));
    while (!left.isEmpty()) {
      int place = 0;
      int taken = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < starts.length; i++) {
        for (int j = 0; j < left.size() && ordered[i].length == 0; j++) {
          double distance = Vectors.squaredDistance(starts[i], left.get(j));
          if (distance < least) {
            least = distance;
            place = i;
            taken = j;
          }
        }
      }
      ordered[place] = left.remove(taken);
    }
    return ordered;
  }
}
