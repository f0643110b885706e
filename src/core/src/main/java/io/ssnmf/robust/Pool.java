package io.ssnmf.robust;

import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Vectors;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Weighted samples, projected on a few dimensions. Endmembers are chosen from them and judged by
 * them.
 */
final class Pool {
  /** A trial's cost grows with this size, and its sampling error is about 1 / √size, or 3%. */
  private static final int THINNED_SIZE = 1200;

  final double[][] samples;
  final int dimensions;

  /** The samples as possible endmembers, in their order. */
  final List<Atom> members;

  /** Each sample's share of the scene. They sum to one. */
  final double[] shares;

  /** Each sample's weight in the search's loss. They sum to one. */
  final double[] weights;

  final Trials trials;

  private final MemorySegment values;

  Pool(double[][] samples, List<Atom> members, double[] shares, double[] weights, Trials trials) {
    this.samples = samples;
    this.members = members;
    this.shares = Vectors.divided(shares, Vectors.l1(shares));
    this.weights = Vectors.divided(weights, Vectors.l1(weights));
    this.trials = trials;
    dimensions = samples[0].length;
    values = Arena.ofAuto().allocate(ValueLayout.JAVA_DOUBLE, (long) dimensions * samples.length);
    for (int j = 0; j < samples.length; j++) {
      long offset = (long) j * dimensions * Double.BYTES;
      MemorySegment.copy(samples[j], 0, values, ValueLayout.JAVA_DOUBLE, offset, dimensions);
    }
  }

  int size() {
    return samples.length;
  }

  /** Returns a pool of other samples, with the same shares and weights. */
  Pool withSamples(double[][] others) {
    return new Pool(others, members, shares, weights, trials);
  }

  /**
   * Returns a subset that stands for this pool. Sample j is kept with the chance min(1, size · (wⱼ
   * + ℓⱼ / L) / 2), where ℓⱼ is its part of the loss L, and its weight is divided by that chance.
   * One random offset serves all samples (systematic sampling), which keeps the subset's size
   * steady.
   */
  Pool thinned(double[] residuals, SplittableRandom random) {
    int size = THINNED_SIZE;
    if (size() <= size) {
      return this;
    }
    var loss = new Loss(weights, residuals);
    double total = loss.of(residuals) + Double.MIN_NORMAL;
    double[][] keptSamples = new double[size + 1][];
    List<Atom> kept = new ArrayList<>();
    double[] keptShares = new double[size + 1];
    double[] keptWeights = new double[size + 1];
    double sum = random.nextDouble();
    for (int j = 0; j < size(); j++) {
      double chance = Math.min(1, size * (weights[j] + loss.share(j, residuals[j]) / total) / 2);
      sum += chance;
      if (sum >= 1) {
        sum--;
        keptSamples[kept.size()] = samples[j];
        keptShares[kept.size()] = shares[j] / chance;
        keptWeights[kept.size()] = weights[j] / chance;
        kept.add(members.get(j));
      }
    }
    return new Pool(
        Arrays.copyOf(keptSamples, kept.size()),
        kept,
        Arrays.copyOf(keptShares, kept.size()),
        Arrays.copyOf(keptWeights, kept.size()),
        trials);
  }

  /** Returns each sample's distance from the k-sparse combinations of some directions. */
  double[] residuals(double[][] directions, int sparsity) {
    if (directions.length == 0) {
      double[] norms = new double[size()];
      Arrays.setAll(norms, j -> Vectors.norm(samples[j]));
      return norms;
    }
    return residuals(problem(directions, sparsity));
  }

  /** As {@link #residuals}, but may leave out the combinations without the last direction. */
  double[] residualsWithLast(double[][] directions, int sparsity) {
    double[][] needed =
        sparsity == 1 ? new double[][] {directions[directions.length - 1]} : directions;
    return residuals(problem(needed, sparsity).withLastAtomNew());
  }

  private double[] residuals(Problem problem) {
    try (Scratch scratch = Scratch.borrow()) {
      return trials.solve(problem, values, false, scratch).residualArray();
    }
  }

  Fit fit(double[][] directions, int sparsity) {
    try (Scratch scratch = Scratch.borrow()) {
      Solutions solved = trials.solve(problem(directions, sparsity), values, true, scratch);
      return new Fit(this, directions, sparsity, solved);
    }
  }

  private Problem problem(double[][] directions, int sparsity) {
    return new Problem(directions, sparsity, Problem.NONNEGATIVE, size());
  }
}
