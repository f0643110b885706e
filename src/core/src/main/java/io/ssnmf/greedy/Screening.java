package io.ssnmf.greedy;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.FarthestPass;
import io.ssnmf.passes.FarthestPass.Farthest;
import io.ssnmf.passes.HullProjection;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The loop that SPA, SNPA, kSSNPA and XRAY share. It measures the distance of every sample from
 * what the picks can make, and a {@link Rule} adds picks given the farthest. The relative error is
 * √(Σ distance² / Σ ‖x‖²), over the samples x at unit l1 norm.
 */
public final class Screening {
  /**
   * A sample's last distance bounds its next, which spares most measurements. Keeping this many
   * takes 64 MiB; a larger scene measures every sample in every pass.
   */
  private static final long MOST_BOUNDS = 1 << 23;

  /**
   * A method's two choices: the set that distances are measured from, and the samples to pick next.
   */
  public interface Rule {
    Projection onto(List<Pick> picks);

    /** Adds at least one sample, given the farthest. */
    default void add(List<Pick> picks, Pick farthest) {
      picks.add(farthest);
    }
  }

  private final SampleSource samples;
  private final Job job;
  private final Whitening whitening;
  private final Budget budget;
  private final double tolerance;
  private final double zero;

  private double squaredNormOfSamples = Double.NaN;
  private double error = 1;
  private boolean finished;

  /**
   * Sets up screenings of the same samples.
   *
   * @param tolerance the relative error, at unit l1 norm, at which to stop
   * @param zero the distance at which one sample is explained
   */
  public Screening(
      SampleSource samples,
      Job job,
      Whitening whitening,
      Budget budget,
      double tolerance,
      double zero) {
    this.samples = samples;
    this.job = job;
    this.whitening = whitening;
    this.budget = budget;
    this.tolerance = tolerance;
    this.zero = zero;
  }

  /** SNPA's rule: the convex hull of the picks and the origin. */
  public Rule convexHull() {
    return new Hull(Problem.NO_SPARSITY, Problem.SUM_AT_MOST_ONE);
  }

  /** kSSNPA's rule: the nonnegative combinations of at most {@code sparsity} picks. */
  public Rule sparseCone(int sparsity) {
    return new Hull(sparsity, Problem.NONNEGATIVE);
  }

  private final class Hull implements Rule {
    private final int sparsity;
    private final int constraint;

    Hull(int sparsity, int constraint) {
      this.sparsity = sparsity;
      this.constraint = constraint;
    }

    @Override
    public Projection onto(List<Pick> picks) {
      // The kernel sizes its table of supports by the samples that it expects. With no tolerance,
      // the bounds spare most samples, so it is told to expect an eighth.
      long expected =
          tolerance > 0 ? samples.count() : Math.min(samples.count(), 64 + samples.count() / 8);
      return new HullProjection(picks, samples.bands(), sparsity, constraint, whitening, expected);
    }
  }

  /** Adds to {@code start} until the samples are explained or there are {@code rank} picks. */
  public List<Pick> extend(List<Pick> start, Rule rule, int rank) {
    List<Pick> picks = new ArrayList<>(start);
    Map<Long, double[]> bounds = samples.count() <= MOST_BOUNDS ? new ConcurrentHashMap<>() : null;
    finished = false;
    while (picks.size() < rank && (picks.isEmpty() || !job.isOutOfTime())) {
      // The work allowed for each sample is four times the mean, since expensive samples cluster.
      double share = 4 * budget.workLeft() / (double) samples.count();
      Farthest found = measure(rule.onto(picks), tolerance > 0, share, bounds);
      budget.spend(found.work);
      if (picks.isEmpty()) {
        requireSignal(found);
      } else if (!found.ranOutOfWork && isGoodEnough(found, rule, zero)) {
        finished = true;
        break;
      }
      budget.check(picks.size(), found.ranOutOfWork, error);
      rule.add(picks, found.highestScorers.winner());
    }
    return picks;
  }

  private void requireSignal(Farthest found) {
    if (found.highestScorers.isEmpty()) {
      throw new IllegalArgumentException("every sample is zero, so none can be an endmember");
    }
    squaredNormOfSamples = found.square;
  }

  private boolean isGoodEnough(Farthest found, Rule rule, double explained) {
    if (Double.isNaN(squaredNormOfSamples)) {
      requireSignal(measure(List.of(), rule));
    }
    error = Math.sqrt(found.square / squaredNormOfSamples);
    return found.highestScorers.highest() <= explained || error <= tolerance;
  }

  private Farthest measure(List<Pick> picks, Rule rule) {
    return measure(rule.onto(picks), true, Double.POSITIVE_INFINITY, null);
  }

  private Farthest measure(
      Projection projection,
      boolean needsTotal,
      double workPerSample,
      @Nullable Map<Long, double[]> bounds) {
    try (Scratch scratch = Scratch.borrow()) {
      projection.prepare(scratch, job);
      return samples.runRequiringSamples(
          new FarthestPass(projection, zero, needsTotal, workPerSample, bounds), job);
    }
  }

  /**
   * Returns whether picks explain the samples, and sets {@link #error()}. It allows four times the
   * rounding that {@link #extend} does, since dropping a pick can add its error to a sample's own.
   */
  public boolean explains(List<Pick> picks, Rule rule) {
    Farthest found = measure(picks, rule);
    budget.spend(found.work);
    budget.check(picks.size(), false, error);
    return isGoodEnough(found, rule, 4 * zero);
  }

  /** Returns whether the last {@link #extend} ended because it met the tolerance. */
  public boolean finished() {
    return finished;
  }

  /** Returns the last relative error seen; an upper bound during a screening with no tolerance. */
  public double error() {
    return error;
  }
}
