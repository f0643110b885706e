package io.ssnmf.robust;

import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.LazySolver;
import io.ssnmf.passes.Pick;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the fewest endmembers whose relative error is at most a tolerance. The draw suggests the
 * ranks to try, and passes over all the samples measure their errors.
 */
record ToleranceSearch(RobustSearch search, double tolerance, int mostRank) {
  /** An error that is estimated on the draw can be off by this factor, either way. */
  private static final double MARGIN = 1.25;

  Estimate run() {
    // The usual search gives the sparsity, and on exact data the pure samples that the draw lacks.
    Estimate usual = measured(search.atEstimatedRank(mostRank));
    usual.rankBasis = null;
    usual.secondRank = 0;
    if (!search.trials.hasTime()) {
      return usual;
    }
    int highest = usual.error <= tolerance ? usual.picks.size() : mostRank;
    RankSweep sweep = sweepTo(highest, usual.sparsity.value());
    Estimate best = fewest(sweep, Math.min(highest, sweep.highestRank()), usual);
    if (best.error <= tolerance && !best.equals(usual) && search.trials.hasTime()) {
      Estimate centred = measured(search.atRank(best.picks.size(), usual.sparsity.value()));
      best = centred.error <= tolerance ? centred : best;
    }
    best.ranOutOfWork |= best.error > tolerance && sweep.ranOutOfWork();
    best.errorCurve = search.errorCurve(sweep, best);
    return best;
  }

  private RankSweep sweepTo(int highest, int sparsity) {
    Trials trials = search.trials;
    trials.startStage();
    Pool plain = new ProjectedDraw(search.draw, highest, false, trials).pool(highest, trials);
    var sweep = new RankSweep(plain, sparsity, search.random);
    // Dropping atoms from a higher rank often improves the last ones that count.
    int last = highest + SwapSearch.SPARE_ATOMS;
    do {
      if (estimatedError(sweep, sweep.highestRank()) <= tolerance / MARGIN) {
        last = Math.min(last, sweep.highestRank() + SwapSearch.SPARE_ATOMS);
      }
    } while (sweep.highestRank() < last && sweep.addRank());
    sweep.improveDownwards();
    return sweep;
  }

  /**
   * Returns the lowest rank that meets the tolerance, or else the least error, among the sweep and
   * a rival.
   */
  private Estimate fewest(RankSweep sweep, int highest, Estimate rival) {
    List<Estimate> tried = new ArrayList<>();
    for (int rank = 1; rank <= highest; rank++) {
      if (rank == highest || estimatedError(sweep, rank) <= tolerance * MARGIN) {
        tried.add(new Estimate(Atom.picksOf(sweep.atoms(rank)), new Choice(sweep.sparsity, 0)));
      }
    }
    measure(tried);
    Estimate best = rival;
    for (Estimate other : tried) {
      boolean isFewer = other.error <= tolerance && other.picks.size() < best.picks.size();
      best = isFewer || (best.error > tolerance && other.error < best.error) ? other : best;
    }
    return best;
  }

  private double estimatedError(RankSweep sweep, int rank) {
    return search.error(Atom.picksOf(sweep.atoms(rank)), sweep.sparsity);
  }

  private Estimate measured(Estimate estimate) {
    measure(List.of(estimate));
    return estimate;
  }

  private void measure(List<Estimate> estimates) {
    List<LazySolver> solvers = new ArrayList<>();
    for (Estimate estimate : estimates) {
      var problem =
          new Problem(
              Pick.valuesOf(estimate.picks),
              estimate.sparsity.value(),
              Problem.NONNEGATIVE,
              search.samples.count());
      solvers.add(new LazySolver(problem, Whitening.NONE));
    }
    double[] norms = search.samples.runRequiringSamples(new ErrorPass(solvers), search.job);
    for (int at = 0; at < estimates.size(); at++) {
      estimates.get(at).error = norms[at] / norms[estimates.size()];
    }
  }
}
