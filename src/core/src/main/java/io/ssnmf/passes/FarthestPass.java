package io.ssnmf.passes;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.Scratch;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sample farthest from a projection's set, and the total distance.
 *
 * <p>Distances only fall as atoms are added, so an earlier pass's distances are upper bounds. Where
 * those are known and measuring is expensive, it measures only the samples that could be the
 * farthest.
 */
public final class FarthestPass implements Pass<FarthestPass.Farthest> {
  private static final long serialVersionUID = 1;

  // For one sample, in about nanoseconds: copying it, and the least cost at which bounds pay.
  private static final double COST_OF_GATHERING = 6;
  private static final double LEAST_COST_WITH_BOUNDS = 8;

  // A part of a block stays in the cache, and ends soon enough to check the limits.
  private static final int VALUES_AT_ONCE = 1 << 15;
  private static final double WORK_AT_ONCE = 2e5;

  /** What a pass found. */
  public static final class Farthest implements Serializable {
    private static final long serialVersionUID = 1;

    /** Empty if every sample is explained. */
    public final HighestScorers highestScorers = new HighestScorers();

    /** The sum of squared distances; an upper bound unless the pass was asked for the total. */
    public double square;

    public double work;
    public boolean ranOutOfWork;
  }

  private final Projection projection;
  private final double zero;
  private final boolean needsTotal;
  private final double workPerSample;

  /**
   * Each sample's last measured distance, by its block's first number. It is not serialised, so a
   * cluster's tasks measure every sample.
   */
  private final transient @Nullable Map<Long, double[]> bounds;

  /**
   * Sets up a pass.
   *
   * @param zero the distance at which a sample is explained
   * @param workPerSample what a block may spend on average before it gives up
   */
  public FarthestPass(
      Projection projection,
      double zero,
      boolean needsTotal,
      double workPerSample,
      @Nullable Map<Long, double[]> bounds) {
    this.projection = projection;
    this.zero = zero;
    this.needsTotal = needsTotal;
    this.workPerSample = workPerSample;
    this.bounds = bounds;
  }

  @Override
  public Farthest visit(Block block, Job job) {
    double cost = projection.sampleCost(job);
    int atOnce = Math.min(VALUES_AT_ONCE / block.bands(), (int) (WORK_AT_ONCE / cost)) / 32 * 32;
    Farthest found = new Farthest();
    if (bounds == null || cost < LEAST_COST_WITH_BOUNDS) {
      measureAll(block, Math.max(32, atOnce), null, found, job);
      return found;
    }
    double[] upperBounds = bounds.get(block.first());
    if (upperBounds == null) {
      upperBounds = new double[block.count()];
      bounds.put(block.first(), upperBounds);
      measureAll(block, Math.max(32, atOnce), upperBounds, found, job);
    } else if (needsTotal && unexplainedShare(upperBounds) * (cost + COST_OF_GATHERING) > cost) {
      measureAll(block, Math.max(32, atOnce), upperBounds, found, job);
    } else {
      measureThoseThatMayWin(
          block, upperBounds, Math.clamp(atOnce, 32, needsTotal ? 1024 : 128), found, job);
    }
    return found;
  }

  /**
   * Estimates the share from every 31st sample. A prime step seldom lines up with an image's rows.
   */
  private double unexplainedShare(double[] upperBounds) {
    int unexplained = 0;
    int seen = 0;
    for (int j = 0; j < upperBounds.length; j += 31, seen++) {
      unexplained += upperBounds[j] > zero ? 1 : 0;
    }
    return (double) unexplained / seen;
  }

  private void measureAll(
      Block block, int atOnce, double @Nullable [] saved, Farthest found, Job job) {
    for (int from = 0; from < block.count() && canGoOn(block, found, job); from += atOnce) {
      int count = Math.min(atOnce, block.count() - from);
      try (Scratch scratch = Scratch.borrow()) {
        var distances = projection.measure(block.values(from, count), count, scratch, job);
        double norm = Kernel.norm(distances.values(), job.tuning());
        if (Double.isNaN(norm)) {
          throw new NotFiniteException();
        }
        if (saved != null) {
          MemorySegment.copy(distances.values(), JAVA_DOUBLE, 0, saved, from, count);
        }
        found.square += norm * norm;
        found.work += distances.work();
        double threshold =
            leastTie(
                Math.max(
                    Kernel.largest(distances.values(), job.tuning()),
                    found.highestScorers.highest()));
        for (int j : Kernel.positionsAtLeast(distances.values(), threshold, job.tuning())) {
          offer(block, from + j, distances.values().getAtIndex(JAVA_DOUBLE, j), found);
        }
      }
    }
  }

  private void measureThoseThatMayWin(
      Block block, double[] upperBounds, int atOnce, Farthest found, Job job) {
    int[] chosen = new int[atOnce];
    for (int next = 0; next < upperBounds.length && canGoOn(block, found, job); ) {
      // A fresh distance can exceed its bound by rounding, so this leaves a wide margin of 1e-6.
      double threshold =
          Math.max(
              zero, needsTotal ? 0 : found.highestScorers.highest() * (1 - 1e-6) - Projection.ZERO);
      int count = 0;
      for (; next < upperBounds.length && count < atOnce; next++) {
        chosen[count] = next;
        count += upperBounds[next] > threshold ? 1 : 0;
      }
      if (count > 0) {
        measureChosen(block, chosen, count, upperBounds, found, job);
      }
    }
    try (Scratch scratch = Scratch.borrow()) {
      double norm = Kernel.norm(scratch.copyOf(upperBounds), job.tuning());
      found.square += norm * norm;
    }
    found.work += upperBounds.length;
  }

  private void measureChosen(
      Block block, int[] chosen, int count, double[] upperBounds, Farthest found, Job job) {
    try (Scratch scratch = Scratch.borrow()) {
      var distances = projection.measure(block.gather(chosen, count, scratch), count, scratch, job);
      found.work += distances.work();
      double[] fresh = distances.values().toArray(JAVA_DOUBLE);
      double highest =
          Math.max(
              found.highestScorers.highest(), Kernel.largest(distances.values(), job.tuning()));
      for (int j = 0; j < count; j++) {
        upperBounds[chosen[j]] = fresh[j];
      }
      double threshold = leastTie(highest);
      for (int j = 0; j < count; j++) {
        if (fresh[j] >= threshold) {
          offer(block, chosen[j], fresh[j], found);
        }
      }
    }
  }

  private double leastTie(double highest) {
    return Math.max(Math.nextUp(zero), HighestScorers.leastTie(highest));
  }

  private static void offer(Block block, int position, double distance, Farthest found) {
    found.highestScorers.add(new Pick(block.index(position), block.sample(position)), distance);
  }

  private boolean canGoOn(Block block, Farthest found, Job job) {
    job.checkCancelled();
    found.ranOutOfWork = found.work > workPerSample * block.count();
    return !found.ranOutOfWork;
  }

  @Override
  public Farthest merge(Farthest earlier, Farthest later) {
    earlier.highestScorers.addAll(later.highestScorers);
    earlier.square += later.square;
    earlier.work += later.work;
    earlier.ranOutOfWork |= later.ranOutOfWork;
    return earlier;
  }

  @Override
  public boolean runsUserCode() {
    return projection.runsUserCode();
  }
}
