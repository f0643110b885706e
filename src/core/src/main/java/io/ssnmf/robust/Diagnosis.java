package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Pick;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** The evidence for and against the endmembers of a search. Arrays are in their order. */
public final class Diagnosis {
  /** A sample is nearly pure if one endmember gives this share of it. */
  private static final double NEARLY_PURE = 0.9;

  /**
   * A start is about as good as the best if its objective is within this factor, as two seeds' can
   * be.
   */
  private static final double AS_GOOD = 1.25;

  public final int starts;

  /** How many starts found each endmember. */
  public final int[] agreeingStarts;

  /** Whether a start that is about as good as the best lacks the endmember. */
  public final boolean[] isContested;

  /** The number of nearly pure samples, estimated from the draw. */
  public final long[] pureSamples;

  /** The angle in radians from each pick to its refined spectrum; 0 unless that moved outwards. */
  public final double[] anglesToPure;

  /** Whether the fit leaves any dimension free, in which to see residuals. */
  public final boolean hasResiduals;

  public final boolean leavesOnlyNoise;
  public final boolean lacksMaterial;

  Diagnosis(
      ProjectedDraw projected,
      MultiStart search,
      Refinement refinement,
      Estimate estimate,
      SplittableRandom random) {
    Pool pool = search.pool;
    int rank = estimate.picks.size();
    pool.trials.startStage();
    Fit fit = pool.fit(refinement.directions, search.sparsity());
    hasResiduals = Math.min(search.sparsity(), rank) < pool.dimensions;
    leavesOnlyNoise = fit.leavesOnlyNoise();
    starts = search.results.size();
    agreeingStarts = new int[rank];
    isContested = new boolean[rank];
    compareStarts(search);

    double[][] picked = Pick.valuesOf(estimate.picks);
    Fit ofPicks = pool.fit(projected.directions(picked, pool), estimate.sparsity.value());
    pureSamples = countPure(ofPicks, projected.draw.population);
    anglesToPure = new double[rank];
    if (refinement.movedOutwards) {
      Arrays.setAll(anglesToPure, j -> Vectors.angle(picked[j], refinement.spectra[j]));
    }
    lacksMaterial = !fit.isExact() && gainsFromOneMore(search, random);
  }

  private void compareStarts(MultiStart search) {
    List<Atom> best = search.best();
    double asGood = (leavesOnlyNoise ? SparsityChoice.NEAR_FLOOR : AS_GOOD) * search.leastValue();
    for (MultiStart.Result other : search.results) {
      for (int j = 0; j < best.size(); j++) {
        boolean agrees = search.agrees(other, best.get(j));
        agreeingStarts[j] += agrees ? 1 : 0;
        isContested[j] |= !agrees && other.value() <= asGood;
      }
    }
  }

  private static long[] countPure(Fit fit, double population) {
    double[] shares = new double[fit.directions.length];
    for (int j = 0; j < fit.residuals.length; j++) {
      double sum = 0;
      for (int slot = 0; slot < fit.slots; slot++) {
        sum += fit.abundance(j, slot);
      }
      int slot = fit.dominantSlot(j);
      if (fit.abundance(j, slot) > NEARLY_PURE * sum) {
        shares[fit.atom(j, slot)] += fit.pool.shares[j];
      }
    }
    long[] counts = new long[shares.length];
    // The pick itself is pure, though it may not have been drawn.
    Arrays.setAll(counts, j -> Math.max(1, Math.round(shares[j] * population)));
    return counts;
  }

  /**
   * Searches with one more atom, and measures the drop in ln σ in units of {@link
   * RankChoice#leastDrop}. A material is missing if a drop of at least 1 turns the residuals into
   * noise, or if a clear drop leaves only noise or comes with atoms that are all distinct.
   */
  private boolean gainsFromOneMore(MultiStart search, SplittableRandom random) {
    Pool pool = search.pool;
    List<Atom> best = search.best();
    int sparsity = search.sparsity() >= best.size() ? best.size() + 1 : search.sparsity();
    // The test means nothing if no dimension is free, or with under two samples for each atom.
    if (search.ranOutOfWork || sparsity >= pool.dimensions || 2 * (best.size() + 1) > pool.size()) {
      return false;
    }
    var further = SwapSearch.onPartOf(pool, Criterion.leastError(sparsity), best, random);
    Fit before = pool.fit(Atom.directionsOf(further.swap(best)), sparsity);
    List<Atom> more = further.swap(further.add(best));
    Fit after = pool.fit(Atom.directionsOf(more), sparsity);
    double drop =
        Math.log(before.deviation() / after.deviation())
            / RankChoice.leastDrop(pool.dimensions, sparsity);
    if (drop >= RankChoice.CLEAR_DROP) {
      return after.leavesOnlyNoise() || Atom.leastDistinctness(more, sparsity, pool.trials) >= 1;
    }
    return drop >= 1 && !leavesOnlyNoise && after.leavesOnlyNoise();
  }
}
