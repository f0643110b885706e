package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Projection;

/**
 * Lowers an objective over directions W that need not be samples. It alternates between the exact
 * k-sparse abundances H for W, and the least-squares W for H. Plain steps converge slowly, so each
 * is extrapolated (Ang and Gillis, 2019), with momentum t / (t + 2) after t steps that all helped.
 */
record AlternatingLeastSquares(Objective objective) {
  /**
   * It stops after four steps in a row that each lower the objective by less than this fraction.
   */
  private static final double LEAST_GAIN = 1e-3;

  /** Returns the best directions seen. */
  double[][] improve(double[][] start, int mostSteps) {
    double[][] best = start;
    double[][] previous = start;
    double[][] next = start;
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0, run = 0, idle = 0;
        step < mostSteps && idle < 4 && objective.pool.trials.isWithinLimits();
        step++) {
      NormalEquations equations = new NormalEquations(next);
      idle = equations.value < least * (1 - LEAST_GAIN) ? 0 : idle + 1;
      if (equations.value > least) {
        next = previous;
        run = 0;
        continue;
      }
      least = equations.value;
      best = next;
      double[][] solved = equations.solve(next);
      next = extrapolated(solved, previous, run / (run + 2.0));
      previous = solved;
      run++;
    }
    return best;
  }

  /** Returns now + momentum · (now − before), as unit directions. */
  private static double[][] extrapolated(double[][] now, double[][] before, double momentum) {
    double[][] extrapolated = new double[now.length][];
    for (int j = 0; j < now.length; j++) {
      double[] moved = Vectors.divided(now[j], 1 / (1 + momentum));
      Vectors.addMultiple(moved, -momentum, before[j]);
      extrapolated[j] = Vectors.unit(moved);
    }
    return extrapolated;
  }

  /**
   * The equations W (HDHᵀ) = MDHᵀ, summed over the objective's terms. For a term Lᵖ, the diagonal D
   * holds the samples' weights times p / L, which is the derivative of ln Lᵖ with respect to L.
   */
  private final class NormalEquations {
    final double[][] gram;
    final double[][] moments;
    double value = 1;

    NormalEquations(double[][] directions) {
      gram = new double[directions.length][directions.length];
      moments = new double[directions.length][objective.pool.dimensions];
      for (Objective.Term term : objective.terms) {
        Fit fit = objective.pool.fit(directions, term.sparsity());
        double loss = term.loss().of(fit.residuals);
        value *= Math.pow(loss, term.power());
        double importance = term.power() / (loss + Projection.ZERO * Projection.ZERO);
        for (int j = 0; j < fit.residuals.length; j++) {
          add(fit, j, importance * term.loss().leastSquaresWeight(j, fit.residuals[j]));
        }
      }
    }

    private void add(Fit fit, int sample, double weight) {
      for (int slot = 0; slot < fit.slots; slot++) {
        int atom = fit.atom(sample, slot);
        if (atom < 0) {
          continue;
        }
        double factor = weight * fit.abundance(sample, slot);
        Vectors.addMultiple(moments[atom], factor, fit.pool.samples[sample]);
        for (int other = 0; other < fit.slots; other++) {
          if (fit.atom(sample, other) >= 0) {
            gram[atom][fit.atom(sample, other)] += factor * fit.abundance(sample, other);
          }
        }
      }
    }

    /** Takes three sweeps of Gauss–Seidel. A direction that no sample uses stays where it is. */
    double[][] solve(double[][] start) {
      double[][] solved = start.clone();
      for (int turn = 0; turn < 3 * solved.length; turn++) {
        int j = turn % solved.length;
        double[] rest = moments[j].clone();
        for (int other = 0; other < solved.length; other++) {
          Vectors.addMultiple(rest, other == j ? 0 : -gram[j][other], solved[other]);
        }
        solved[j] = gram[j][j] > 0 ? Vectors.divided(rest, gram[j][j]) : solved[j];
      }
      for (int j = 0; j < solved.length; j++) {
        solved[j] = Vectors.unit(solved[j]);
      }
      return solved;
    }
  }
}
