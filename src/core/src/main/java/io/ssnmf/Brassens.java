package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.greedy.Budget;
import io.ssnmf.greedy.FaceCompletion;
import io.ssnmf.greedy.PostProcessing;
import io.ssnmf.greedy.Screening;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * BRASSENS (Nadisic, Vandaele, Cohen and Gillis, <i>Sparse Separable Nonnegative Matrix
 * Factorization</i>, 2020): it finds interior endmembers too, if each sample mixes only a few.
 *
 * <pre>{@code
 * Factorization f = Brassens.withSparsity(2).tolerance(0.04).factor(pixels);
 * }</pre>
 *
 * <p>On exact data it finds every endmember, provided that none is a k-sparse combination of other
 * samples. On noisy data it needs a tolerance or a rank: without either, it throws an {@link
 * UnmixingException} after 256 candidates or a few seconds of work.
 *
 * <p>The tolerance is the paper's δ: the relative error of the samples scaled to unit l1 norm. If
 * meeting it would take more endmembers than the rank allows, the picks are divided between SNPA
 * and kSSNPA in the way that leaves the least error. See {@link Unmixer} for NaN and threads.
 */
public final class Brassens extends Unmixer<Brassens> {
  /** How interior candidates are picked at zero tolerance. Both ways have the same guarantee. */
  public enum Picking {
    /**
     * Picks the vertices of the face that the farthest sample lies in, which takes far fewer
     * candidates.
     */
    FACE_COMPLETION,
    /** Picks the farthest sample, as the paper does. With a tolerance, this way is always used. */
    FARTHEST_POINT
  }

  private static final String NAME = "brassens";

  Brassens(Options options) {
    super(options);
  }

  /** Returns a BRASSENS for exact data, with at most this many endmembers in each sample. */
  public static Brassens withSparsity(int sparsity) {
    return new Brassens(new Options().withSparsity(sparsity));
  }

  /** Chooses how candidates are picked; face completion is the default. */
  public Brassens picking(Picking picking) {
    Options changed = options.copy();
    changed.faces = !picking.equals(Picking.FARTHEST_POINT);
    return with(changed);
  }

  /** Sets the most samples to pick before giving up, and lifts the limit on work. */
  public Brassens candidateLimit(int candidates) {
    Options changed = options.copy();
    changed.candidateLimit = Checks.atLeastOne(candidates, "the limit of candidates");
    return with(changed);
  }

  /** Measures residuals by a quadratic form. */
  public Brassens objective(QuadraticForm form) {
    return with(options.withObjective(form));
  }

  @Override
  Brassens with(Options changed) {
    return new Brassens(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    Budget budget =
        options.candidateLimit > 0
            ? new Budget(options.candidateLimit, Double.POSITIVE_INFINITY)
            : Budget.standard(samples.count());
    MethodResult found =
        options.hasRank()
            ? findWithinRank(samples, job, budget)
            : findVertices(samples, job, budget, Projection.ZERO);
    return (found != null ? found : findAtRank(samples, job))
        .noteSparsity(options.sparsity, samples.bands());
  }

  /** The paper's Algorithm 2, with {@code zero} as the distance at which a sample is explained. */
  MethodResult findVertices(SampleSource samples, Job job, Budget budget, double zero) {
    int k = options.sparsity;
    Whitening whitening = options.objective.whitening(samples.bands());
    var screening = new Screening(samples, job, whitening, budget, options.tolerance, zero);
    Screening.Rule sparse = screening.sparseCone(k);
    if (options.faces && options.tolerance == 0) {
      sparse = new FaceCompletion(sparse, samples, k, zero, budget, job);
    }

    int mostExterior = options.hasRank() ? options.rank + 1 : Options.NO_RANK;
    List<Pick> exterior = screening.extend(List.of(), screening.convexHull(), mostExterior);
    List<Pick> all =
        exterior.size() == mostExterior
            ? exterior
            : screening.extend(exterior, sparse, Options.NO_RANK);
    var postProcessing = new PostProcessing(screening, k, whitening, options.tolerance, zero, job);
    MethodResult found =
        new MethodResult(
            NAME, screening.finished() ? postProcessing.vertices(all, exterior.size()) : all);

    found.candidates = all.size() - exterior.size();
    return found;
  }

  private @Nullable MethodResult findWithinRank(SampleSource samples, Job job, Budget budget) {
    try {
      MethodResult found = findVertices(samples, job, budget, Projection.ZERO);
      return found.picks.size() <= options.rank ? found : null;
    } catch (Budget.Exhausted e) {
      return null;
    }
  }

  /**
   * Tries each way to divide the rank between the picks of SNPA and those of kSSNPA, and keeps the
   * one with the least error.
   */
  private MethodResult findAtRank(SampleSource samples, Job job) {
    Screening screening = new GreedyFit(NAME, options, samples, job).screening;
    Screening.Rule sparse = screening.sparseCone(options.sparsity);
    List<Pick> exterior = screening.extend(List.of(), screening.convexHull(), options.rank);
    MethodResult best = new MethodResult(NAME, exterior);
    double leastError = Double.POSITIVE_INFINITY;
    for (int count = exterior.size();
        count >= Math.min(exterior.size(), options.sparsity) && !job.isOutOfTime();
        count--) {
      List<Pick> all = screening.extend(exterior.subList(0, count), sparse, options.rank);
      screening.explains(all, sparse);
      if (screening.error() < leastError) {
        leastError = screening.error();
        best = new MethodResult(NAME, all);
        best.candidates = all.size() - count;
      }
    }
    if (options.tolerance > 0 && leastError > options.tolerance) {
      best.noteToleranceNotMet(options.tolerance, leastError);
    }
    return best;
  }
}
