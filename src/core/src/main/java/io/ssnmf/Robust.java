package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.robust.Estimate;
import io.ssnmf.robust.RobustSearch;

/**
 * The search for noisy data. It looks for the samples whose k-sparse mixtures explain the others,
 * and then moves each of them to the middle of its material's pure samples.
 *
 * <pre>{@code
 * Factorization f = Robust.withSparsity(2).rank(5).factor(pixels);
 * }</pre>
 *
 * <p>It is a local search. The same seed gives the same result, but nothing proves that its
 * endmembers are the true materials: see {@link UnmixingModel#assessment()}. It works on a random
 * subset of about 12,000 samples, and reads all of them only a few times. With neither a rank nor a
 * tolerance it estimates the rank.
 *
 * <p>A tolerance asks for the fewest endmembers whose relative error, in the input's units and with
 * nonnegative abundances, is at most that. It tries up to the given rank, or up to 40 without one.
 * If none meets the tolerance, the result has the least error found, and a note says so. See {@link
 * Unmixer} for NaN and threads.
 */
public final class Robust extends Unmixer<Robust> {
  private static final String NAME = "robust";

  Robust(Options options) {
    super(options);
  }

  /** Returns a search, for at most this many endmembers in each sample. */
  public static Robust withSparsity(int sparsity) {
    return new Robust(new Options().withSparsity(sparsity));
  }

  /**
   * Chooses whether endmembers move to the middle of their materials, as they do by default.
   * Without centring the error is lower, but on real scenes the endmembers are farther from the
   * true materials.
   */
  public Robust centre(boolean centre) {
    Options changed = options.copy();
    changed.centre = centre;
    return with(changed);
  }

  @Override
  Robust with(Options changed) {
    return new Robust(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    boolean isRankGiven = options.hasRank() && options.tolerance == 0;
    int mostRank = options.hasRank() ? options.rank : RobustSearch.MOST_RANK;
    var search =
        new RobustSearch(
            samples,
            options.estimatesSparsity ? 0 : options.sparsity,
            isRankGiven ? options.rank : 0,
            options.seed,
            options.centre,
            job);
    Estimate estimate =
        options.tolerance > 0
            ? search.within(options.tolerance, mostRank)
            : isRankGiven ? search.atRank(mostRank) : search.atEstimatedRank(mostRank);
    MethodResult found = describe(estimate);
    return options.estimatesSparsity
        ? found.withEstimatedSparsity(estimate.sparsity.value())
        : found.noteSparsity(options.sparsity, samples.bands());
  }

  private MethodResult describe(Estimate estimate) {
    MethodResult found = new MethodResult(NAME, estimate.picks);
    found.refined = estimate.refined;
    found.errorCurve = estimate.errorCurve;
    if (estimate.rankBasis != null) {
      found.rankWasEstimated = true;
      String basis =
          switch (estimate.rankBasis) {
            case GAP -> "a gap in the singular values";
            case KNEE -> "a knee in the curve of error against rank";
            case DISTINCTNESS ->
                "how distinct the endmembers are, as the errors have no clear knee";
          };
      found.notes.add(
          "rank %s is an estimate from %s; give a rank to overrule it"
              .formatted(estimate.picks.size(), basis));
    }
    if (estimate.error > options.tolerance) {
      found.noteToleranceNotMet(options.tolerance, estimate.error);
    }
    if (estimate.ranOutOfWork) {
      found.limitReached = true;
      found.notes.add("the search reached its limit of work; a lower sparsity costs far less");
    }
    if (estimate.diagnosis != null) {
      found.assessment = new Assessment(estimate, estimate.diagnosis, options.refine);
      found.notes.addAll(found.assessment.warnings());
    }
    return found;
  }
}
