package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Stage 3, search: several independent runs of {@link SwapSearch} at one rank. Each works on its
 * own subset of a pool, and the results are compared on the whole pool.
 */
final class MultiStart {
  /** Enough to tell a result that repeats from one that does not. */
  private static final int STARTS = 6;

  /** Where a start ended, and its objective there. */
  record Result(List<Atom> atoms, double value) {}

  final Pool pool;
  final int rank;
  final Criterion criterion;
  final List<Result> results = new ArrayList<>();

  /** Whether even the first start reached the limit of work. */
  final boolean ranOutOfWork;

  private final SplittableRandom random;
  private Result best;

  /** Makes the first start. */
  MultiStart(Pool pool, int rank, Criterion criterion, SplittableRandom random) {
    this.pool = pool;
    this.rank = rank;
    this.criterion = criterion;
    this.random = random;
    pool.trials.startStage();
    best = search(List.of(), List.of());
    results.add(best);
    ranOutOfWork = pool.trials.ranOutOfWork();
  }

  /** Makes the other starts, and up to as many again until a second one confirms the best. */
  MultiStart runAll() {
    runHalf();
    while (mayStart(STARTS) || (mayStart(2 * STARTS) && !isConfirmed())) {
      startFrom(List.of());
    }
    return this;
  }

  /** Makes up to half of the starts, which is enough to compare one criterion with another. */
  MultiStart runHalf() {
    pool.trials.startStage();
    while (mayStart(STARTS / 2)) {
      startFrom(List.of());
    }
    return this;
  }

  private boolean mayStart(int most) {
    return !ranOutOfWork && results.size() < most && pool.trials.hasWorkToSpare();
  }

  private boolean isConfirmed() {
    int agreeing = 0;
    for (Result other : results) {
      agreeing += best.atoms.stream().allMatch(atom -> agrees(other, atom)) ? 1 : 0;
    }
    return agreeing > 1;
  }

  /**
   * Returns whether a start found one of the best atoms: it has an atom within 5°, and each of the
   * two is the other's nearest.
   */
  boolean agrees(Result other, Atom atom) {
    Atom match = atom.nearestOf(other.atoms);
    return match.nearestOf(best.atoms).equals(atom)
        && Vectors.angle(atom.direction, match.direction) <= Atom.DISTINCT;
  }

  /** Makes a start from some atoms. One that a limit cuts short does not count. */
  MultiStart startFrom(List<Atom> start) {
    Result result = search(start, best.atoms);
    if (pool.trials.isWithinLimits()) {
      results.add(result);
      best = result.value < best.value ? result : best;
    }
    return this;
  }

  private Result search(List<Atom> start, List<Atom> bestSoFar) {
    List<Atom> atoms = SwapSearch.onPartOf(pool, criterion, bestSoFar, random).descend(start, rank);
    if (atoms.size() < rank) {
      // They explain the part, which may have missed a few samples.
      atoms = new SwapSearch(pool, criterion, pool.members, random).descend(atoms, rank);
    }
    return new Result(atoms, pool.trials.isWithinLimits() ? criterion.value(pool, atoms) : 0);
  }

  int sparsity() {
    return criterion.sparsity();
  }

  List<Atom> best() {
    return best.atoms;
  }

  double leastValue() {
    return best.value;
  }

  Fit fit() {
    return pool.fit(Atom.directionsOf(best.atoms), sparsity());
  }

  /**
   * Makes the remaining starts. If k = 2 leaves more than noise, the materials vary, so it returns
   * a new search whose criterion prefers short edges and avoids copies.
   */
  MultiStart allowingForVariation() {
    if (sparsity() != 2 || ranOutOfWork || !pool.trials.hasTime() || fit().leavesOnlyNoise()) {
      return runAll();
    }
    MultiStart varied = new MultiStart(pool, rank, new Criterion(2, true, true), random).runAll();
    if (!pool.trials.hasTime()) {
      return this;
    }
    // If that one leaves only noise, this one was in a local minimum, and goes on from its atoms.
    return varied.fit().leavesOnlyNoise() ? startFrom(varied.best()).runAll() : varied;
  }
}
