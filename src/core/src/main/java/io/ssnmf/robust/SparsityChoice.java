package io.ssnmf.robust;

import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.List;
import java.util.SplittableRandom;

/** Stage 4, choose the sparsity: the least that explains the samples as well as a higher one. */
final class SparsityChoice {
  /** Two values of σ within this factor count as the same level of noise. */
  static final double NEAR_FLOOR = 1.05;

  /** Picking other noisy samples of the same materials changes σ by up to this factor. */
  private static final double GAIN_FROM_PICKS = 1.2;

  /** The search at the chosen sparsity. */
  final MultiStart starts;

  private final boolean isLinear;
  private double evidenceForChosen = Double.POSITIVE_INFINITY;
  private double evidenceForNext;

  SparsityChoice(Pool pool, int rank, int linearRank, SplittableRandom random) {
    // Independent materials are the corners of a cone, and are found without any sparsity.
    isLinear = rank > 2 && rank == linearRank;
    MultiStart chosen =
        new MultiStart(pool, rank, Criterion.leastError(isLinear ? rank : 2), random).runHalf();
    int mostSparse = Math.min(RobustSearch.MOST_SPARSITY, Math.min(rank, pool.dimensions) - 1);
    for (int sparsity = 3;
        sparsity <= mostSparse && chosen.sparsity() == sparsity - 1;
        sparsity++) {
      chosen = better(chosen, sparsity, random);
    }
    if (chosen.sparsity() < rank && rank <= pool.dimensions) {
      chosen = better(chosen, rank, random);
    }
    starts = chosen.allowingForVariation();
  }

  private MultiStart better(MultiStart sparser, int sparsity, SplittableRandom random) {
    Trials trials = sparser.pool.trials;
    double before = sparser.ranOutOfWork || !trials.hasTime() ? 0 : sparser.fit().deviation();
    if (before <= Projection.ZERO) {
      return sparser;
    }
    var denser = new MultiStart(sparser.pool, sparser.rank, Criterion.leastError(sparsity), random);
    if (!trials.hasTime() || denser.best().size() < sparser.best().size()) {
      return sparser;
    }
    Fit fit = denser.fit();
    double gain = before / fit.deviation();
    double evidence =
        sparsity == sparser.rank && haveSeparatePeaks(denser.best(), trials)
            ? gain
            : evidence(gain, sparser.fit(), fit);
    if (!(evidence >= 1)) {
      evidenceForNext = Math.max(evidenceForNext, evidence);
      return sparser;
    }
    evidenceForChosen = evidence;
    evidenceForNext = 0;
    return denser;
  }

  /**
   * Returns whether the atoms' mean distance from the cone of the others is above sin 45°, as for
   * dyes and Raman spectra. No material varies that much, so all are exterior, and can be found
   * with no limit on the sparsity.
   */
  private static boolean haveSeparatePeaks(List<Atom> atoms, Trials trials) {
    double sum = 0;
    for (int j = 0; j < atoms.size(); j++) {
      double[][] others = Pick.valuesOf(Atom.picksOf(Atom.without(atoms, j)));
      sum += trials.distance(Vectors.unit(atoms.get(j).pick.values), others, atoms.size());
    }
    return sum / atoms.size() > Math.sqrt(0.5);
  }

  /**
   * Returns {@code gain}, the factor by which a denser fit lowers σ, divided by the least that
   * justifies it. That is 1.4 · 2^(1/f), with f at least 1/2: 1.4 for the variation that it
   * absorbs, and 2^(1/f) because choosing among more supports is worth about one bit, spread over f
   * dimensions. It is only 1.2 if the denser fit has no limit, and so no choice of supports, and
   * both fits leave only noise.
   */
  static double evidence(double gain, Fit sparser, Fit denser) {
    int rank = denser.directions.length;
    if (denser.sparsity >= rank && denser.leavesOnlyNoise() && sparser.leavesOnlyNoise()) {
      return gain / GAIN_FROM_PICKS;
    }
    double freedom = Math.max(0.5, denser.pool.dimensions - Math.min(rank, denser.sparsity));
    return gain / Fit.GAIN_FROM_VARIATION / Math.pow(2, 1 / freedom);
  }

  /** Returns the sparsity for the abundances, given centred directions. */
  Choice forAbundances(double[][] directions, int bands) {
    Choice choice = upToRank(directions, bands);
    boolean hasLimit = choice.value() < directions.length || choice.value() == 2;
    return hasLimit ? choice : new Choice(Problem.NO_SPARSITY, choice.second());
  }

  private Choice upToRank(double[][] directions, int bands) {
    Pool pool = starts.pool;
    int rank = directions.length;
    int sparsity = starts.sparsity();
    if (rank <= 2 || !pool.trials.isWithinLimits()) {
      return new Choice(sparsity, 0);
    }
    if (isLinear) {
      return leastNearFloor(pool, directions);
    }
    // If the search's sparsity leaves more than noise, some samples hold one more material. So the
    // abundances get k + 1, as long as they stay unique.
    boolean hasRoom = sparsity < rank && (sparsity + 1 < bands || rank <= bands);
    if (hasRoom && !pool.fit(directions, sparsity).leavesOnlyNoise()) {
      return new Choice(Math.min(rank, sparsity + 1), sparsity);
    }
    boolean isHigher = sparsity == 2 || (hasRoom && evidenceForChosen * evidenceForNext >= 1);
    return new Choice(sparsity, isHigher ? sparsity + 1 : sparsity - 1);
  }

  private static Choice leastNearFloor(Pool pool, double[][] directions) {
    int rank = directions.length;
    double enough = NEAR_FLOOR * pool.fit(directions, rank).deviation() + Projection.ZERO;
    int mostSparse = Math.min(RobustSearch.MOST_SPARSITY, rank - 1);
    for (int sparsity = 2; sparsity <= mostSparse && pool.trials.isWithinLimits(); sparsity++) {
      if (pool.fit(directions, sparsity).deviation() <= enough) {
        return new Choice(sparsity, sparsity + 1);
      }
    }
    return new Choice(rank, mostSparse);
  }
}
