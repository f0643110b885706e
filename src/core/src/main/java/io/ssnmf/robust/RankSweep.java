package io.ssnmf.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The best atoms found at each rank from 1 up, at one sparsity. */
final class RankSweep {
  /**
   * Noise in the atoms raises σ by up to √2. If a {@link FreeFit} lowers it by more than this, the
   * atoms were not quite pure.
   */
  private static final double LEAST_GAIN_FROM_FREE_FIT = 2;

  final Pool pool;
  final int sparsity;

  private final Criterion criterion;
  private final SplittableRandom random;
  private final List<Best> ranks = new ArrayList<>();
  private boolean ranOutOfWork;

  private record Best(List<Atom> atoms, double value, double deviation) {}

  /** Finds rank 1. */
  RankSweep(Pool pool, int sparsity, SplittableRandom random) {
    this.pool = pool;
    this.sparsity = sparsity;
    criterion = Criterion.leastError(sparsity);
    this.random = random;
    ranks.add(measure(searchFrom(List.of()).add(List.of())));
  }

  int highestRank() {
    return ranks.size();
  }

  List<Atom> atoms(int rank) {
    return ranks.get(rank - 1).atoms;
  }

  Fit fit(int rank) {
    return pool.fit(Atom.directionsOf(atoms(rank)), sparsity);
  }

  boolean hasFreeDimension(int rank) {
    return Math.min(rank, sparsity) < pool.dimensions;
  }

  /** Returns {@link Fit#deviation()} at a rank. */
  double deviation(int rank) {
    return ranks.get(rank - 1).deviation;
  }

  /** Adds a rank, unless the pool is explained or a limit is reached. */
  boolean addRank() {
    if (!pool.trials.isWithinLimits()) {
      ranOutOfWork = pool.trials.ranOutOfWork();
      return false;
    }
    SwapSearch search = searchFrom(atoms(highestRank()));
    List<Atom> atoms = search.add(atoms(highestRank()));
    if (atoms.size() == highestRank()) {
      return false;
    }
    ranks.add(measure(search.swap(atoms)));
    return true;
  }

  /** Returns whether the limit of work kept the sweep from a rank that was asked for. */
  boolean ranOutOfWork() {
    return ranOutOfWork;
  }

  /** From the top down, tries at each rank the atoms of the rank above, less one. */
  void improveDownwards() {
    for (int rank = highestRank() - 1; rank >= 1 && pool.trials.isWithinLimits(); rank--) {
      SwapSearch search = searchFrom(atoms(rank));
      keepIfBetter(search.swap(search.drop(atoms(rank + 1))));
    }
  }

  /** Searches one rank afresh. */
  void restart(int rank) {
    keepIfBetter(new MultiStart(pool, rank, criterion, random).runHalf().best());
  }

  private void keepIfBetter(List<Atom> atoms) {
    Best offered = measure(atoms);
    if (pool.trials.isWithinLimits() && offered.value < ranks.get(atoms.size() - 1).value) {
      ranks.set(atoms.size() - 1, offered);
    }
  }

  private SwapSearch searchFrom(List<Atom> atoms) {
    return SwapSearch.onPartOf(pool, criterion, atoms, random);
  }

  private Best measure(List<Atom> atoms) {
    Fit fit = pool.fit(Atom.directionsOf(atoms), sparsity);
    double deviation = fit.deviation();
    // Atoms that are not quite pure leave a small error that any further atom would lower, which
    // would hide the knee. The σ of a free fit has no such error.
    if (sparsity < Math.min(atoms.size(), pool.dimensions)
        && pool.trials.isWithinLimits()
        && fit.leavesSmallSystematicError()) {
      double[][] free = FreeFit.from(fit);
      double least = pool.fit(free, sparsity).deviation();
      deviation = deviation > LEAST_GAIN_FROM_FREE_FIT * least ? least : deviation;
    }
    return new Best(atoms, criterion.value(pool, atoms), deviation);
  }
}
