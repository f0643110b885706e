package io.ssnmf;

import io.ssnmf.kernel.Problem;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings of every method. A setter changes a fresh copy, so an instance that a method holds
 * never changes.
 */
final class Options {
  static final int NO_RANK = Integer.MAX_VALUE;

  int sparsity = Problem.NO_SPARSITY;
  boolean estimatesSparsity;
  int rank = NO_RANK;
  double tolerance;
  long seed;
  boolean refine;
  boolean centre = true;
  boolean faces = true;
  int candidateLimit;
  long[] start = {};
  Constraint constraint = Constraint.NONNEGATIVE;
  QuadraticForm objective = QuadraticForm.squaredNorm();
  @Nullable ConvexFunction function;
  Settings settings = Settings.defaults();

  Options copy() {
    Options copy = new Options();
    copy.sparsity = sparsity;
    copy.estimatesSparsity = estimatesSparsity;
    copy.rank = rank;
    copy.tolerance = tolerance;
    copy.seed = seed;
    copy.refine = refine;
    copy.centre = centre;
    copy.faces = faces;
    copy.candidateLimit = candidateLimit;
    copy.start = start;
    copy.constraint = constraint;
    copy.objective = objective;
    copy.function = function;
    copy.settings = settings;
    return copy;
  }

  boolean hasRank() {
    return rank != NO_RANK;
  }

  void requireRankWithinBands(String method, int bands) {
    if (hasRank() && rank > bands) {
      throw new UnmixingException(
          method + " cannot reach rank " + rank + ": its limit is the number of bands, " + bands);
    }
  }

  Options withSparsity(int changed) {
    Options copy = copy();
    copy.sparsity = Checks.atLeastOne(changed, "the sparsity");
    copy.estimatesSparsity = false;
    return copy;
  }

  Options withRank(int changed) {
    Options copy = copy();
    copy.rank = Math.min(Checks.atLeastOne(changed, "the rank"), NO_RANK - 1);
    return copy;
  }

  Options withTolerance(double changed) {
    Options copy = copy();
    copy.tolerance = Checks.tolerance(changed);
    return copy;
  }

  Options withObjective(QuadraticForm changed) {
    Options copy = copy();
    copy.objective = Objects.requireNonNull(changed, "objective");
    copy.function = null;
    return copy;
  }
}
