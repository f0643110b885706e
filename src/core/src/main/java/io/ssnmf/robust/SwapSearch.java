package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Projection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** One start of stage 3: a local search that adds, drops and swaps atoms to lower the objective. */
final class SwapSearch {
  /** A start adds this many atoms too many and drops the least useful, to escape local minima. */
  static final int SPARE_ATOMS = 2;

  /**
   * The candidates for a position are this many samples drawn by their loss, the worst-fitted
   * sample, and the {@link #NEARBY} ones nearest to where least squares would move the atom.
   */
  private static final int DRAWS = 10;

  private static final int NEARBY = 3;

  /**
   * Swapping ends when a round gains less than this fraction, which is about the pool's sampling
   * error.
   */
  private static final double LEAST_GAIN = 0.02;

  /** Bounds the rounds of swaps, and the steps of least squares in each. */
  private static final int MOST_ROUNDS = 8;

  private final Pool pool;
  private final Criterion criterion;
  private final int sparsity;
  private final List<Atom> candidates;
  private final SplittableRandom random;

  /** Searches among a pool's members, and among some candidates near them. */
  SwapSearch(Pool pool, Criterion criterion, List<Atom> candidates, SplittableRandom random) {
    this.pool = pool;
    this.criterion = criterion;
    sparsity = criterion.sparsity();
    this.candidates = candidates;
    this.random = random;
  }

  /** Searches on a part of a pool, drawn in part by the residuals of some atoms. */
  static SwapSearch onPartOf(
      Pool whole, Criterion criterion, List<Atom> atoms, SplittableRandom random) {
    int used = whole.trials.isWithinLimits() ? criterion.sparsity() : 1;
    Pool part = whole.thinned(whole.residuals(Atom.directionsOf(atoms), used), random);
    return new SwapSearch(part, criterion, whole.members, random);
  }

  /** Returns {@code rank} atoms that are a local minimum, or fewer if those explain the pool. */
  List<Atom> descend(List<Atom> start, int rank) {
    List<Atom> atoms = start;
    // With no limit on the sparsity every endmember is exterior, and spare atoms cost the most.
    int spare = sparsity < rank ? SPARE_ATOMS : 0;
    for (int size = start.size();
        size < rank + (pool.trials.isWithinLimits() ? spare : 0) && atoms.size() == size;
        size++) {
      atoms = add(atoms);
    }
    atoms = swap(atoms);
    while (atoms.size() > rank) {
      atoms = swap(drop(atoms));
    }
    while (atoms.size() > 1 && explains(atoms) && explains(drop(atoms))) {
      atoms = drop(atoms);
    }
    return atoms;
  }

  /** Returns whether some atoms leave no residual but rounding. */
  private boolean explains(List<Atom> atoms) {
    if (!pool.trials.isWithinLimits()) {
      return false;
    }
    double[] residuals = pool.residuals(Atom.directionsOf(atoms), sparsity);
    return residuals[worst(residuals)] <= Projection.ZERO;
  }

  /** Adds the most useful of some samples, or none if all are explained. */
  List<Atom> add(List<Atom> atoms) {
    var objective =
        (pool.trials.isWithinLimits() ? criterion : Criterion.leastError(1)).at(pool, atoms);
    var fixed = objective.new FixedAtoms(atoms);
    List<Atom> best = atoms;
    double least = Double.POSITIVE_INFINITY;
    for (Atom atom : draw(objective, fixed, atoms)) {
      double value = fixed.with(atom, least);
      if (value < least) {
        least = value;
        best = Atom.with(atoms, atom);
      }
      if (!pool.trials.isWithinLimits()) {
        break;
      }
    }
    return best;
  }

  /** Drops the atom that is missed least; or the last, once a limit is reached. */
  List<Atom> drop(List<Atom> atoms) {
    int best = atoms.size() - 1;
    if (pool.trials.isWithinLimits()) {
      var objective = criterion.at(pool, atoms);
      double least = Double.POSITIVE_INFINITY;
      for (int j = best; j >= 0 && pool.trials.isWithinLimits(); j--) {
        double value = objective.of(Atom.without(atoms, j));
        best = value < least ? j : best;
        least = Math.min(least, value);
      }
    }
    return Atom.without(atoms, best);
  }

  /** Replaces atoms by other samples, until a round gains little. */
  List<Atom> swap(List<Atom> start) {
    List<Atom> atoms = new ArrayList<>(start);
    for (int round = 0; round < MOST_ROUNDS && pool.trials.isWithinLimits(); round++) {
      var objective = criterion.at(pool, atoms);
      double before = objective.initialValue * criterion.penalty(atoms, pool.trials);
      List<List<Atom>> near = new ArrayList<>();
      List<Atom> together = new ArrayList<>();
      for (double[] aim :
          new AlternatingLeastSquares(objective).improve(Atom.directionsOf(atoms), MOST_ROUNDS)) {
        near.add(nearest(aim, together));
        together.add(near.getLast().getFirst());
      }
      double least = Math.min(before, objective.of(together));
      atoms = least < before ? together : atoms;
      for (int j = 0; j < atoms.size() && pool.trials.isWithinLimits(); j++) {
        var fixed = objective.new FixedAtoms(Atom.without(atoms, j));
        List<Atom> tried = draw(objective, fixed, atoms);
        tried.addAll(near.get(j));
        for (Atom atom : tried) {
          double value =
              atoms.contains(atom) || !pool.trials.isWithinLimits()
                  ? least
                  : fixed.with(atom, least);
          if (value < least) {
            least = value;
            atoms.set(j, atom);
          }
        }
      }
      if (least >= before * (1 - LEAST_GAIN)) {
        break;
      }
    }
    return atoms;
  }

  /**
   * Draws unexplained samples, each with a chance in proportion to its loss, and adds the
   * worst-fitted one.
   */
  private List<Atom> draw(Objective objective, Objective.FixedAtoms fixed, List<Atom> held) {
    double[] residuals = fixed.residuals[0];
    Loss loss = objective.terms.getFirst().loss();
    double[] sums = new double[residuals.length];
    double sum = 0;
    for (int j = 0; j < sums.length; j++) {
      sum += loss.share(j, residuals[j]);
      sums[j] = sum;
    }
    List<Atom> drawn = new ArrayList<>();
    // Without sparsity the worst sample is nearly always the best, and trials are expensive.
    int draws = sparsity > Math.max(2, held.size() - 1) ? DRAWS / 4 : DRAWS;
    for (int turn = 0; turn <= draws; turn++) {
      int at =
          turn == draws ? worst(residuals) : Arrays.binarySearch(sums, sum * random.nextDouble());
      at = at < 0 ? -1 - at : at;
      Atom atom = pool.members.get(at);
      if (residuals[at] > Projection.ZERO && !held.contains(atom) && !drawn.contains(atom)) {
        drawn.add(atom);
      }
    }
    return drawn;
  }

  private static int worst(double[] residuals) {
    int worst = 0;
    for (int j = 1; j < residuals.length; j++) {
      worst = residuals[j] > residuals[worst] ? j : worst;
    }
    return worst;
  }

  /** Returns the candidates nearest to a direction that are not taken, the nearest first. */
  private List<Atom> nearest(double[] direction, List<Atom> taken) {
    List<Atom> nearest = new ArrayList<>();
    double[] distances = new double[NEARBY + 1];
    for (Atom atom : candidates) {
      double distance = Vectors.squaredDistance(atom.direction, direction);
      int at = nearest.size();
      if ((at == NEARBY && distance >= distances[at - 1]) || taken.contains(atom)) {
        continue;
      }
      for (; at > 0 && distance < distances[at - 1]; at--) {
        distances[at] = distances[at - 1];
      }
      distances[at] = distance;
      nearest.add(at, atom);
      if (nearest.size() > NEARBY) {
        nearest.removeLast();
      }
    }
    return nearest;
  }
}
