package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.blocks.UninterruptibleStep;
import io.ssnmf.greedy.Screening;
import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import io.ssnmf.passes.SpanProjection;
import io.ssnmf.passes.TrianglePass;
import java.util.Arrays;
import java.util.List;

/**
 * The successive projection algorithm (Araújo and others, 2001), which is QR with column pivoting:
 * it picks the sample farthest from the span of its earlier picks, all scaled to unit l1 norm.
 *
 * <pre>{@code
 * Factorization f = Spa.withRank(3).factor(pixels);
 * Matrix few = pixels.selectBands(Spa.selectBands(pixels, 3));
 * }</pre>
 *
 * <p>It needs at least as many bands as endmembers. See {@link Unmixer} for NaN and threads.
 */
public final class Spa extends Unmixer<Spa> {
  private Spa(Options options) {
    super(options);
  }

  /** Returns an SPA that stops at this rank, or sooner if every sample is in the picks' span. */
  public static Spa withRank(int rank) {
    return new Spa(new Options().withRank(rank));
  }

  /** Returns an SPA that stops at this relative distance of the scaled samples from the span. */
  public static Spa withTolerance(double tolerance) {
    return new Spa(new Options().withTolerance(tolerance));
  }

  /**
   * Returns the bands that SPA picks on the unscaled transpose, counted from 0, in rising order.
   */
  public static int[] selectBands(Samples samples, int count) {
    return selectBands(samples, count, Settings.defaults());
  }

  /**
   * Selects bands with the given settings.
   *
   * @throws UnmixingException if the samples have fewer independent bands
   */
  public static int[] selectBands(Samples samples, int count, Settings settings) {
    if (Checks.atLeastOne(count, "the number of bands to select") > samples.bands()) {
      throw new UnmixingException("cannot select " + count + " of " + samples.bands() + " bands");
    }
    Job job = settings.startJob();
    job.stage("selecting bands");
    // R in [1 Mᵀ] = QR has the same inner products between bands as M, so it gives the same pivots.
    double[][] triangle = Checks.open(samples).runRequiringSamples(new TrianglePass(job), job);
    double[][] bands = Arrays.copyOfRange(triangle, 1, triangle.length);
    int[] order =
        UninterruptibleStep.run(
            2 * UninterruptibleStep.workOfFactoring(bands), job, () -> pivots(bands));
    if (order.length < count) {
      throw new UnmixingException(
          "cannot select " + count + " bands: only " + order.length + " are independent");
    }
    int[] selected = Arrays.copyOf(order, count);
    Arrays.sort(selected);
    return selected;
  }

  private static int[] pivots(double[][] columns) {
    try (Scratch scratch = Scratch.borrow()) {
      return Dense.of(columns, scratch).pivotColumns(Projection.ZERO);
    }
  }

  @Override
  Spa with(Options changed) {
    return new Spa(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    options.requireRankWithinBands("spa", samples.bands());
    int rank = Math.min(options.rank, samples.bands());
    return new GreedyFit("spa", options, samples, job)
        .pick(List.of(), new Span(samples.bands()), rank);
  }

  private record Span(int bands) implements Screening.Rule {
    @Override
    public Projection onto(List<Pick> picks) {
      return new SpanProjection(picks, bands);
    }
  }
}
