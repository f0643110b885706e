package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.greedy.ConeRule;

/**
 * XRAY with the "max" rule (Kumar, Sindhwani and Kambadur, 2013): it projects the samples, scaled
 * to unit l1 norm, on the cone of its picks, and adds the ray that the worst residual points to.
 *
 * <pre>{@code
 * Factorization f = Xray.withRank(5).factor(pixels);
 * }</pre>
 *
 * <p>It finds the exterior endmembers, however many more than the bands, and no interior one. See
 * {@link Unmixer} for NaN and threads.
 */
public final class Xray extends Unmixer<Xray> {
  private Xray(Options options) {
    super(options);
  }

  /** Returns an XRAY that stops at this rank, or sooner if every sample is explained. */
  public static Xray withRank(int rank) {
    return new Xray(new Options().withRank(rank));
  }

  /** Returns an XRAY that stops at this relative error of the scaled samples; 0 means exact. */
  public static Xray withTolerance(double tolerance) {
    return new Xray(new Options().withTolerance(tolerance));
  }

  @Override
  Xray with(Options changed) {
    return new Xray(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    var fit = new GreedyFit("xray", options, samples, job);
    return fit.pick(new ConeRule(fit.screening, samples, job));
  }
}
