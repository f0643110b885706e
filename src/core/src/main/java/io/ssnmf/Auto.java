package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;

/**
 * The method to start with: it finds the endmembers of exact or noisy data. Given a rank or a
 * tolerance, it runs {@link Robust}. Given neither, it returns the answer of {@link Brassens} if
 * the data is exactly sparse separable, up to rounding to float or to six decimals; otherwise it
 * estimates the rank.
 *
 * <pre>{@code
 * UnmixingModel model = Auto.withEstimatedSparsity().fit(pixels);
 * model.rank(); model.solver().sparsity(); model.assessment();
 * }</pre>
 *
 * <p>Its work is bounded on any data. See {@link Unmixer} for NaN and threads.
 */
public final class Auto extends Unmixer<Auto> {
  /** Larger data is tried as exact only if the robust search finds next to no error in it. */
  private static final long MOST_VALUES_TRIED_FIRST = 1 << 23;

  private Auto(Options options) {
    super(options);
  }

  /**
   * Returns a method that also estimates the sparsity from the samples, as 2 or more, or as no
   * limit. A later call of {@link #sparsity} overrules that.
   */
  public static Auto withEstimatedSparsity() {
    Options options = new Options();
    options.estimatesSparsity = true;
    return new Auto(options);
  }

  /** Returns a method that allows at most this many endmembers in each sample. */
  public static Auto withSparsity(int sparsity) {
    return new Auto(new Options().withSparsity(sparsity));
  }

  @Override
  Auto with(Options changed) {
    return new Auto(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    if (options.hasRank() || options.tolerance > 0) {
      return new Robust(options).find(samples, job);
    }
    var check = new ExactDataCheck(options, samples, job);
    boolean isSmall = samples.count() <= MOST_VALUES_TRIED_FIRST / samples.bands();
    MethodResult exact = isSmall ? check.tryBriefly() : null;
    if (exact != null) {
      return exact;
    }
    MethodResult estimated = new Robust(options).find(samples, job);
    exact = check.tryIfNearlyExact(estimated);
    return exact != null ? exact : estimated;
  }
}
