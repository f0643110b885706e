package io.ssnmf.robust;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.LazySolver;
import io.ssnmf.passes.Pick;
import io.ssnmf.robust.DrawPass.Drawn;
import java.util.List;

/** Stage 1, sample: a bounded number of nonzero samples, weighted to stand for all of them. */
final class Draw {
  /**
   * Saturated or isolated samples are outliers only if they are at most this share of the scene.
   */
  static final double MOST_OUTLIER_SHARE = 0.05;

  /** A material that covers 0.1% of a scene is expected in 12 of these. */
  private static final int UNIFORM_DRAWS = 12_000;

  /** Bounds the memory of a draw of many bands, at 32 MiB. */
  private static final int MOST_VALUES = 1 << 22;

  /** About this many more are drawn by their residual, to catch materials that are rarer still. */
  private static final int DRAWS_BY_RESIDUAL = 500;

  final List<Drawn> drawn;
  final Brightness brightness;

  /** The number of nonzero samples that the draw stands for. */
  final double population;

  private final DrawPass pass;

  private Draw(List<Drawn> drawn, DrawPass pass) {
    this.drawn = drawn;
    this.pass = pass;
    brightness = Brightness.of(drawn);
    double total = 0;
    for (Drawn one : drawn) {
      total += one.weight();
    }
    population = total;
  }

  /**
   * Draws every sample with the same chance. It aims for at least 500 + 2r, however many the bands.
   */
  static Draw uniform(SampleSource samples, int rank, long seed, Job job) {
    double size =
        Math.max(
            DRAWS_BY_RESIDUAL + 2.0 * rank, Math.min(UNIFORM_DRAWS, MOST_VALUES / samples.bands()));
    double chance = size / (double) samples.count();
    while (true) {
      var pass = new DrawPass(seed, Math.min(1, chance), null);
      List<Drawn> drawn = samples.runRequiringSamples(pass, job);
      if (chance >= 1 && drawn.isEmpty()) {
        throw new IllegalArgumentException("every sample is zero, so none can be an endmember");
      }
      if (chance >= 1 || drawn.size() >= size / 2) {
        return new Draw(drawn, pass);
      }
      // Most samples were zero or skipped.
      chance *= size / (drawn.size() + 1.0);
    }
  }

  /**
   * Returns this draw and more samples, taken with a chance in proportion to min(e² − median(e)²,
   * cap), where e is the residual under some endmembers. Only the excess over the median counts,
   * since noise in many bands gives every sample about the same e.
   */
  Draw enlarged(SampleSource samples, double[][] endmembers, int sparsity, Trials trials, Job job) {
    double[] residuals = residuals(endmembers, sparsity, trials);
    double[] weights = new double[size()];
    for (int j = 0; j < weights.length; j++) {
      weights[j] = drawn.get(j).weight() / population;
    }
    double median = Quantile.of(residuals, weights, 0.5);
    double[] excesses = new double[size()];
    for (int j = 0; j < excesses.length; j++) {
      excesses[j] = Math.sqrt(Math.max(0, residuals[j] * residuals[j] - median * median));
    }
    var loss = new Loss(weights, excesses);
    // The scene's mean of excess² / cap. The last term allows for a material that this draw missed:
    // it covers under about 1 / size of the scene, and all its samples are at the cap.
    double meanShare = loss.of(excesses) / loss.cap + 1.0 / size();
    var problem = new Problem(endmembers, sparsity, Problem.NONNEGATIVE, samples.count());
    var bias =
        new DrawPass.Bias(
            new LazySolver(problem, Whitening.NONE),
            median * brightness.brightNorm(),
            Math.sqrt(loss.cap) * brightness.brightNorm(),
            DRAWS_BY_RESIDUAL / meanShare / population);
    var biased = new DrawPass(pass.seed(), pass.leastChance(), bias);
    return new Draw(samples.runRequiringSamples(biased, job), biased);
  }

  /** Returns the drawn samples' residuals in all bands, divided by the bright norm. */
  private double[] residuals(double[][] endmembers, int sparsity, Trials trials) {
    double[][] values = new double[size()][];
    for (int j = 0; j < values.length; j++) {
      values[j] = pick(j).values;
    }
    try (Scratch scratch = Scratch.borrow()) {
      var problem = new Problem(endmembers, sparsity, Problem.NONNEGATIVE, size());
      double[] residuals =
          trials.solve(problem, scratch.copyOf(values), false, scratch).residualArray();
      return Vectors.divided(residuals, brightness.brightNorm());
    }
  }

  /** Estimates ‖M − WH‖ / ‖M‖ for all the samples. */
  double relativeError(double[][] endmembers, int sparsity, Trials trials) {
    double[] errors = residuals(endmembers, sparsity, trials);
    double[] norms = new double[size()];
    for (int j = 0; j < norms.length; j++) {
      double factor = Math.sqrt(drawn.get(j).weight());
      errors[j] *= factor;
      norms[j] = factor * (Vectors.norm(pick(j).values) / brightness.brightNorm());
    }
    return Vectors.norm(errors) / Vectors.norm(norms);
  }

  boolean isEverySample() {
    return pass.leastChance() == 1;
  }

  int size() {
    return drawn.size();
  }

  int bands() {
    return pick(0).values.length;
  }

  Pick pick(int position) {
    return drawn.get(position).pick();
  }
}
