package io.ssnmf.robust;

import io.ssnmf.passes.Projection;
import io.ssnmf.robust.Estimate.RankBasis;
import java.util.SplittableRandom;

/**
 * Stage 4, choose the rank. A gap in the singular values decides where there is one, and otherwise
 * the curve of error against rank: its knee, or the last rank at which all endmembers are distinct.
 */
record RankChoice(Choice rank, RankSweep sweep, RankBasis basis) {
  /**
   * A sweep goes this many ranks past the one that it would choose, in case the error drops again.
   */
  private static final int RANKS_AHEAD = 3;

  /**
   * The step to a knee lowers ln σ at least this many times as much as the next steps do on
   * average.
   */
  private static final double SHARP_KNEE = 2;

  /** A needless atom can lower ln σ by up to this, by absorbing a material's own variation. */
  private static final double DROP_FROM_VARIATION = 0.1;

  /** And by this / f² more: with few free dimensions, some new support passes near most samples. */
  private static final double DROP_FROM_FITTING_NOISE = 0.2;

  /** A drop in ln σ of this many times {@link #leastDrop} is taken as certain. */
  static final double CLEAR_DROP = 3;

  /** Chooses at a given sparsity, or, if that is 0, at the least that suits the pool. */
  static RankChoice of(ProjectedDraw projected, Pool pool, int sparsity, SplittableRandom random) {
    int linear = projected.linearRank;
    RankChoice chosen = fromCurve(sweep(pool, sparsity == 0 ? 2 : sparsity, linear, random));
    // Interior materials add nothing to the linear rank, and only a knee shows them.
    boolean hasInterior =
        chosen.basis == RankBasis.KNEE
            && chosen.rank.value() > linear
            && chosen.sweep.sparsity < linear
            && linear > 0
            && chosen.isNearFloor(linear, random);
    if (linear > 0 && !hasInterior) {
      Subspace values = projected.unscaled;
      Choice rank = Choice.byEvidence(linear, values.gapAfter(linear), values.gapAfter(linear + 1));
      return new RankChoice(rank, chosen.sweep, RankBasis.GAP);
    }
    if (sparsity > 0) {
      return chosen;
    }
    int mostSparse = Math.min(RobustSearch.MOST_SPARSITY, pool.dimensions - 1);
    for (int next = 3; next <= mostSparse && chosen.sweep.sparsity == next - 1; next++) {
      chosen = chosen.orAtSparsity(next, random);
    }
    // Dense mixtures gain little from each step in k until k = r, so "no limit" is tried as well.
    RankChoice dense = chosen.orAtSparsity(pool.dimensions, random);
    return dense.basis == RankBasis.KNEE ? dense : chosen;
  }

  /** Returns the choice at a higher sparsity, if that explains the samples clearly better. */
  private RankChoice orAtSparsity(int sparsity, SplittableRandom random) {
    Pool pool = sweep.pool;
    if (sparsity <= sweep.sparsity
        || deviation() <= Projection.ZERO
        || !pool.trials.isWithinLimits()) {
      return this;
    }
    RankChoice denser = fromCurve(sweep(pool, sparsity, 0, random));
    int compared = Math.clamp(denser.rank.value(), rank.value(), sweep.highestRank());
    double gain = sweep.deviation(compared) / denser.deviation();
    Fit fit = denser.sweep.fit(denser.rank.value());
    return SparsityChoice.evidence(gain, sweep.fit(compared), fit) >= 1 ? denser : this;
  }

  /**
   * Returns whether dense mixtures at the linear rank fit no better than this choice, by the usual
   * test.
   */
  private boolean isNearFloor(int linear, SplittableRandom random) {
    Fit dense = new MultiStart(sweep.pool, linear, Criterion.leastError(linear), random).fit();
    double gain = deviation() / dense.deviation();
    return !(SparsityChoice.evidence(gain, sweep.fit(rank.value()), dense) >= 1);
  }

  private double deviation() {
    return sweep.deviation(rank.value());
  }

  private static RankSweep sweep(Pool pool, int sparsity, int linear, SplittableRandom random) {
    pool.trials.startStage();
    var sweep = new RankSweep(pool, sparsity, random);
    boolean rose = true;
    while (rose && sweep.highestRank() < RobustSearch.MOST_RANK) {
      int highest =
          Math.max(knee(sweep), linear > 0 ? linear : distinctRank(sweep, sweep.highestRank()));
      rose = sweep.highestRank() < highest + RANKS_AHEAD && !enclosesPool(sweep) && sweep.addRank();
    }
    sweep.improveDownwards();
    // A search in a local minimum needs one atom too many, so the rank below the knee is redone.
    for (int tried = 0;
        knee(sweep) > 1 && knee(sweep) != tried && leavesOnlyNoiseAt(sweep, knee(sweep)); ) {
      tried = knee(sweep);
      sweep.restart(tried - 1);
    }
    return sweep;
  }

  /**
   * Returns whether the atoms leave no free dimension and a negligible error. Further atoms would
   * only widen their cone around the noise.
   */
  private static boolean enclosesPool(RankSweep sweep) {
    return !sweep.hasFreeDimension(sweep.highestRank())
        && sweep.pool.trials.isWithinLimits()
        && sweep.fit(sweep.highestRank()).isNegligible();
  }

  private static RankChoice fromCurve(RankSweep sweep) {
    int knee = knee(sweep);
    int last = Math.min(sweep.highestRank(), knee + RANKS_AHEAD);
    boolean isSharp =
        knee == 1
            || knee == last
            || drop(sweep, knee - 1, knee) * (last - knee) >= SHARP_KNEE * drop(sweep, knee, last);
    if (isSharp && leavesOnlyNoiseAt(sweep, knee)) {
      Choice rank = Choice.byEvidence(knee, dropAt(sweep, knee), dropAt(sweep, knee + 1));
      return new RankChoice(rank, sweep, RankBasis.KNEE);
    }
    // A table too small to show a knee is judged by its endmembers alone.
    int rank = distinctRank(sweep, 2 * (knee + 1) > sweep.pool.size() ? sweep.highestRank() : knee);
    double forRank = Math.min(dropAt(sweep, rank), distinctness(sweep, rank));
    double forNext = Math.min(dropAt(sweep, rank + 1), distinctness(sweep, rank + 1));
    return new RankChoice(Choice.byEvidence(rank, forRank, forNext), sweep, RankBasis.DISTINCTNESS);
  }

  /**
   * Returns 0.1 + 0.2 / f², by which a further endmember must lower ln σ. f counts as at least 1.
   */
  static double leastDrop(int dimensions, int sparsity) {
    double freedom = Math.max(1, dimensions - sparsity);
    return DROP_FROM_VARIATION + DROP_FROM_FITTING_NOISE / (freedom * freedom);
  }

  /**
   * Returns the rank r with the least ln σ + r · leastDrop. It is at most half the number of
   * samples, since every sample explains itself.
   */
  private static int knee(RankSweep sweep) {
    int knee = 1;
    for (int rank = 2; rank <= Math.min(sweep.highestRank(), sweep.pool.size() / 2); rank++) {
      knee = drop(sweep, knee, rank) > rank - knee ? rank : knee;
    }
    return knee;
  }

  /** Returns the drop in ln σ between two ranks, in units of the least drop. */
  private static double drop(RankSweep sweep, int from, int to) {
    double ratio =
        (sweep.deviation(from) + Projection.ZERO) / (sweep.deviation(to) + Projection.ZERO);
    return Math.log(ratio) / leastDrop(sweep.pool.dimensions, sweep.sparsity);
  }

  private static double dropAt(RankSweep sweep, int rank) {
    return rank == 1 || rank > sweep.highestRank() ? 0 : drop(sweep, rank - 1, rank);
  }

  private static boolean leavesOnlyNoiseAt(RankSweep sweep, int rank) {
    // With no free dimension the residuals show nothing, so a clear drop stands in for that test.
    if (!sweep.hasFreeDimension(rank)) {
      return dropAt(sweep, rank) >= CLEAR_DROP;
    }
    return sweep.pool.trials.isWithinLimits() && sweep.fit(rank).leavesOnlyNoise();
  }

  /** Returns the rank before the first at which some endmember is not distinct. */
  private static int distinctRank(RankSweep sweep, int most) {
    int rank = 1;
    while (rank < most && distinctness(sweep, rank + 1) >= 1) {
      rank++;
    }
    return rank;
  }

  private static double distinctness(RankSweep sweep, int rank) {
    return rank > sweep.highestRank()
        ? 0
        : Atom.leastDistinctness(sweep.atoms(rank), sweep.sparsity, sweep.pool.trials);
  }
}
