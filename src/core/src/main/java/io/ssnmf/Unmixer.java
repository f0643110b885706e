package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.greedy.Budget;
import io.ssnmf.passes.DistinctPass;
import io.ssnmf.robust.Refinement;
import java.util.Locale;
import java.util.Objects;

/**
 * A method that finds endmembers W among samples M, so that M ≈ WH with H ≥ 0.
 *
 * <pre>{@code
 * Unmixer<?> method = isExact ? Brassens.withSparsity(2) : Robust.withSparsity(2).rank(5);
 * Factorization f = method.constraint(Constraint.SUM_TO_ONE).factor(pixels);
 * }</pre>
 *
 * <p>Zero samples are never endmembers, and small negative values are accepted. NaN or infinity
 * gets an {@link IllegalArgumentException} that says where it is. Every method is immutable, so
 * threads may share it.
 *
 * @param <U> the method's own class, which each of its settings returns
 */
public abstract sealed class Unmixer<U extends Unmixer<U>>
    permits Auto, Brassens, Robust, Snpa, SparseSnpa, Spa, Vca, Xray {
  final Options options;

  Unmixer(Options options) {
    this.options = options;
  }

  abstract U with(Options changed);

  abstract MethodResult find(SampleSource samples, Job job);

  /** Sets the most endmembers in one sample. */
  public final U sparsity(int sparsity) {
    return with(options.withSparsity(sparsity));
  }

  /**
   * Sets the number of endmembers. The result has fewer if fewer already meet the tolerance or
   * explain every sample.
   */
  public final U rank(int rank) {
    return with(options.withRank(rank));
  }

  /** Sets the relative error to stop at; 0 means none. Each method says how it measures that. */
  public final U tolerance(double tolerance) {
    return with(options.withTolerance(tolerance));
  }

  /**
   * Sets the seed of the random choices in {@link Robust}, {@link Vca} and refinement; 0 by
   * default.
   */
  public final U seed(long seed) {
    Options changed = options.copy();
    changed.seed = seed;
    return with(changed);
  }

  /** Constrains the sum of each sample's final abundances. It does not affect the endmembers. */
  public final U constraint(Constraint constraint) {
    Options changed = options.copy();
    changed.constraint = Objects.requireNonNull(constraint, "constraint");
    return with(changed);
  }

  /**
   * Chooses whether to refine the endmembers, so that they need no longer be samples. Each becomes
   * the mean of its pure samples, which removes their noise. Where the mixtures show that no sample
   * is pure, it moves outwards instead. {@link UnmixingModel#columns()} then names samples near
   * them.
   */
  public final U refine(boolean refine) {
    Options changed = options.copy();
    changed.refine = refine;
    return with(changed);
  }

  /** Sets the threads, search and limits. */
  public final U settings(Settings settings) {
    Options changed = options.copy();
    changed.settings = Objects.requireNonNull(settings, "settings");
    return with(changed);
  }

  /**
   * Finds the endmembers, and every sample's abundances.
   *
   * @throws UnmixingException if this method cannot give what was asked on these samples
   */
  public final Factorization factor(Samples samples) {
    SampleSource source = Checks.open(samples);
    Job job = options.settings.startJob();
    UnmixingModel model = fit(source, job);
    return new Factorization(model, model.solver().solve(source, job));
  }

  /**
   * Finds the endmembers alone, in bounded memory however many the samples.
   *
   * @throws UnmixingException if this method cannot give what was asked on these samples
   */
  public final UnmixingModel fit(Samples samples) {
    return fit(Checks.open(samples), options.settings.startJob());
  }

  private UnmixingModel fit(SampleSource samples, Job job) {
    if (options.hasRank() && options.rank > samples.count()) {
      throw new UnmixingException(
          "rank " + options.rank + " is above the number of samples, " + samples.count());
    }
    job.stage("finding endmembers");
    MethodResult found;
    try {
      found = find(samples, job);
    } catch (Budget.Exhausted e) {
      throw new UnmixingException(advice(e));
    }
    if (options.hasRank()
        && found.picks.size() < options.rank
        && options.tolerance == 0
        && !job.limitReached()) {
      explainLowRank(found, samples, job);
    }
    if (options.refine) {
      job.stage("refining endmembers");
      found.endmembers =
          found.refined != null
              ? found.refined
              : Refinement.refine(found.picks, samples, found.sparsity(options), options.seed, job);
    }
    return new UnmixingModel(found, options, job);
  }

  private String advice(Budget.Exhausted limit) {
    String reached = "the search reached " + limit.getMessage();
    return options.tolerance == 0
        ? reached
            + " and the data is still not explained exactly; if it is noisy, give a tolerance or a rank"
        : String.format(
            Locale.ROOT,
            "%s and the best error found is %.3g; give a tolerance above that, or a rank",
            reached,
            limit.error());
  }

  /** Notes why fewer endmembers than the rank were found, or throws if too few samples differ. */
  private void explainLowRank(MethodResult found, SampleSource samples, Job job) {
    int distinct = samples.runRequiringSamples(new DistinctPass(options.rank), job).size();
    if (distinct < options.rank) {
      throw new UnmixingException(
          "rank "
              + options.rank
              + " is above the number of distinct samples, "
              + distinct
              + " (zero samples and multiples of others do not count)");
    }
    found.notes.add(
        found.method
            + " cannot reach rank "
            + options.rank
            + ": "
            + found.picks.size()
            + " endmembers already explain every sample");
  }
}
