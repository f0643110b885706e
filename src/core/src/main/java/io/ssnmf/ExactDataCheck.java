package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.greedy.Budget;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Solver;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import io.ssnmf.passes.RoundingPass;
import io.ssnmf.robust.RobustSearch;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether data is exactly sparse separable, by running BRASSENS with a small budget. The
 * thresholds here are heuristics, not derived.
 */
final class ExactDataCheck {
  /** With more error than this left, the data is noisy and not merely rounded. */
  private static final double MOST_ERROR_OF_ROUNDING = 1e-4;

  private static final int BRIEF_PICKS = 80;

  /** In estimated nanoseconds. */
  private static final double BRIEF_WORK = 2e8;

  /**
   * Up to this many samples, sparsities above 2 are tried too. The robust search needs more samples
   * to tell sparsities apart.
   */
  private static final int MOST_SAMPLES_TRIED_DENSER = 2000;

  /** About how far apart unrelated samples of unit l1 norm lie. */
  private static final double USUAL_DISTANCE = 0.05;

  private final Options options;
  private final SampleSource samples;
  private final Job job;
  private double rounding = Double.NaN;

  ExactDataCheck(Options options, SampleSource samples, Job job) {
    this.options = options;
    this.samples = samples;
    this.job = job;
  }

  /**
   * Returns BRASSENS's answer if it comes with little work, at the least sparsity that gives one.
   */
  @Nullable MethodResult tryBriefly() {
    if (!options.estimatesSparsity) {
      return tryWithin(new Budget(BRIEF_PICKS, BRIEF_WORK), options.sparsity);
    }
    // Larger data that is exact at a higher sparsity is found later, by tryIfNearlyExact.
    int most = samples.count() > MOST_SAMPLES_TRIED_DENSER ? 2 : samples.bands();
    MethodResult found = tryWithin(new Budget(BRIEF_PICKS, BRIEF_WORK), 2);
    for (int k = 3; k <= Math.min(most, RobustSearch.MOST_SPARSITY) && found == null; k++) {
      found = tryWithin(new Budget(BRIEF_PICKS, BRIEF_WORK / k), k);
    }
    return found;
  }

  /**
   * Returns BRASSENS's answer if the robust search left no more error than rounding could, and
   * BRASSENS confirms that.
   */
  @Nullable MethodResult tryIfNearlyExact(MethodResult estimated) {
    int rank = estimated.picks.size();
    if (estimated.errorCurve.length < rank
        || estimated.errorCurve[rank - 1] > MOST_ERROR_OF_ROUNDING) {
      return null;
    }
    var budget = new Budget(4 * rank + 8, Budget.standard(samples.count()).workLeft());
    return tryWithin(budget, estimated.sparsity(options));
  }

  private @Nullable MethodResult tryWithin(Budget budget, int sparsity) {
    if (Double.isNaN(rounding)) {
      // A sample's rounding adds to that of its endmembers.
      rounding = 2 * samples.runRequiringSamples(new RoundingPass(), job).error(samples.bands());
    }
    // Values that are rounded more coarsely, such as small integers, must fit exactly.
    boolean isRounded = rounding > Projection.ZERO && rounding <= MOST_ERROR_OF_ROUNDING;
    double precision = isRounded ? rounding : Projection.ZERO;
    try {
      MethodResult found =
          new Brassens(options.withSparsity(sparsity))
              .findVertices(samples, job, budget, precision);
      if (job.limitReached() || !isMoreThanChance(found.picks, sparsity, precision)) {
        return null;
      }
      if (isRounded) {
        noteRounding(found, precision);
      }
      if (!options.estimatesSparsity) {
        return found.noteSparsity(sparsity, samples.bands());
      }
      boolean hasLimit = sparsity == 2 || sparsity < found.picks.size();
      return found.withEstimatedSparsity(hasLimit ? sparsity : Problem.NO_SPARSITY);
    } catch (Budget.Exhausted e) {
      return null;
    }
  }

  private static void noteRounding(MethodResult found, double precision) {
    found.precision = Math.max(found.precision, precision);
    found.notes.add(
        String.format(Locale.ROOT, "the data is exact up to a rounding of about %.0e", precision));
  }

  /**
   * Returns whether an exact fit is evidence of structure. The picks explain themselves, so it
   * needs n > 1.25 r. An unrelated sample lies within ε of one of the C(r, k) supports with a
   * chance of about C(r, k) · (ε / 0.05)^(m − k), which must be below 0.1.
   */
  private boolean isMoreThanChance(List<Pick> picks, int sparsity, double precision) {
    int used = Math.min(sparsity, picks.size());
    int freedom = samples.bands() - used;
    if (freedom <= 0) {
      return hasOnlySharpCorners(picks);
    }
    double supports = Problem.supports(picks.size(), used);
    return samples.count() > 1.25 * picks.size()
        && supports * Math.pow(precision / USUAL_DISTANCE, freedom) < 0.1;
  }

  /**
   * With k ≥ m any data is fitted exactly by the vertices of its cone. Noise gives many vertices
   * that barely stick out, so each must be well away from the cone of the others.
   */
  private boolean hasOnlySharpCorners(List<Pick> picks) {
    for (Pick pick : picks) {
      List<Pick> others = new ArrayList<>(picks);
      others.remove(pick);
      double[][] atoms = Pick.scaledValuesOf(others);
      if (Solver.residual(atoms, Problem.NO_SPARSITY, pick.scaled(), job) < USUAL_DISTANCE / 20) {
        return false;
      }
    }
    return true;
  }
}
