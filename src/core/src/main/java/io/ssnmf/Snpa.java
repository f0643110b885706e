package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.greedy.Screening;
import io.ssnmf.passes.FunctionProjection;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.List;
import java.util.Objects;

/**
 * The successive nonnegative projection algorithm (Gillis, 2014): it picks the sample farthest from
 * the convex hull of the origin and its earlier picks, all scaled to unit l1 norm.
 *
 * <pre>{@code
 * Factorization f = Snpa.withRank(5).factor(pixels);
 * }</pre>
 *
 * <p>It finds the exterior endmembers, however many more than the bands, and no interior one. See
 * {@link Unmixer} for NaN and threads.
 */
public final class Snpa extends Unmixer<Snpa> {
  private Snpa(Options options) {
    super(options);
  }

  /** Returns an SNPA that stops at this rank, or sooner if every sample is explained. */
  public static Snpa withRank(int rank) {
    return new Snpa(new Options().withRank(rank));
  }

  /** Returns an SNPA that stops at this relative error of the scaled samples; 0 means exact. */
  public static Snpa withTolerance(double tolerance) {
    return new Snpa(new Options().withTolerance(tolerance));
  }

  /** Measures residuals by a quadratic form. */
  public Snpa objective(QuadraticForm form) {
    return with(options.withObjective(form));
  }

  /**
   * Measures residuals by any function while picking, which is far slower than a quadratic form.
   * The final abundances minimise the squared norm.
   */
  public Snpa objective(ConvexFunction function) {
    Options changed = options.withObjective(QuadraticForm.squaredNorm());
    changed.function = Objects.requireNonNull(function, "function");
    return with(changed);
  }

  @Override
  Snpa with(Options changed) {
    return new Snpa(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    var fit = new GreedyFit("snpa", options, samples, job);
    ConvexFunction function = options.function;
    return fit.pick(
        function == null ? fit.screening.convexHull() : new HullUnder(function, samples.bands()));
  }

  private record HullUnder(ConvexFunction function, int bands)
      implements Screening.Rule, FunctionProjection.Smooth {
    @Override
    public Projection onto(List<Pick> picks) {
      return new FunctionProjection(picks, bands, this);
    }

    @Override
    public double value(double[] residual) {
      return function.value(residual);
    }

    @Override
    public double[] gradient(double[] residual) {
      return function.gradient(residual).clone();
    }
  }
}
