package io.ssnmf.greedy;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.blocks.UninterruptibleStep;
import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.ExtremePass;
import io.ssnmf.passes.HighestScorers;
import io.ssnmf.passes.TrianglePass;
import java.io.Serializable;
import java.util.Arrays;

/** VCA's map of samples to a simplex in r dimensions: x becomes (Ax + a) / (bᵀx + c). */
public final class SignalSpace implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[][] axes;
  private final double[] offsets;
  private final double[] divisorAxis;
  private final double divisorOffset;

  private SignalSpace(
      double[][] axes, double[] offsets, double[] divisorAxis, double divisorOffset) {
    this.axes = axes;
    this.offsets = offsets;
    this.divisorAxis = divisorAxis;
    this.divisorOffset = divisorOffset;
  }

  /** Chooses the projective map, or at a low signal-to-noise ratio the affine one. */
  public static SignalSpace of(SampleSource samples, int rank, Job job) {
    double[][] triangle = samples.runRequiringSamples(new TrianglePass(job), job);
    int bands = samples.bands();
    // The triangle is R in [1 Mᵀ] = QR, so its first entry is ±√n. Divided by that, the rest of its
    // first row is the mean, and the rows below have the covariance as their Gram matrix.
    double root = triangle[0][0];
    double[] mean = new double[bands];
    double[][] whole = new double[bands][];
    double[][] centred = new double[bands][];
    for (int i = 0; i < bands; i++) {
      // Zero rows give the decomposition an axis for each band, however few the samples.
      whole[i] = Vectors.divided(Arrays.copyOf(triangle[i + 1], bands + 1), root);
      mean[i] = whole[i][0];
      centred[i] = Arrays.copyOfRange(whole[i], 1, bands + 1);
    }
    Dense.Svd spread = decompose(centred, job);
    return rank == 1 || isClean(spread.values, Vectors.norm(mean), rank)
        ? projective(Arrays.copyOf(decompose(whole, job).axes, rank), mean)
        : affine(Arrays.copyOf(spread.axes, rank), mean, samples, job);
  }

  private static Dense.Svd decompose(double[][] columns, Job job) {
    return UninterruptibleStep.run(
        10 * UninterruptibleStep.workOfFactoring(columns),
        job,
        () -> {
          try (Scratch scratch = Scratch.borrow()) {
            return Dense.of(columns, scratch).svd();
          }
        });
  }

  /**
   * The VCA paper's test, SNR ≥ 15 + 10 log₁₀ r dB. It estimates SNR = (1 − ν − r / m) / ν, where ν
   * is the fraction of the samples' power outside the mean and the first r principal axes.
   */
  private static boolean isClean(double[] spread, double meanNorm, int rank) {
    double all = Math.hypot(Vectors.norm(spread), meanNorm);
    double outside = Vectors.norm(Arrays.copyOfRange(spread, rank, spread.length)) / all;
    double noise = outside * outside;
    double signal = 1 - noise - (double) rank / spread.length;
    return !(signal < noise * Math.pow(10, 1.5) * rank);
  }

  /** x becomes Ax / (bᵀx), where A holds the axes and b is the direction of the projected mean. */
  private static SignalSpace projective(double[][] axes, double[] mean) {
    double[] projectedMean = new double[mean.length];
    for (double[] axis : axes) {
      Vectors.addMultiple(projectedMean, Vectors.dot(axis, mean), axis);
    }
    return new SignalSpace(axes, new double[axes.length], Vectors.unit(projectedMean), 0);
  }

  /**
   * x becomes (A(x − mean) / c, 1), where A holds the first r − 1 principal axes and c is the
   * largest ‖A(x − mean)‖ of any sample.
   */
  private static SignalSpace affine(double[][] axes, double[] mean, SampleSource samples, Job job) {
    int last = axes.length - 1;
    axes[last] = new double[mean.length];
    double[] offsets = new double[axes.length];
    for (int i = 0; i < last; i++) {
      offsets[i] = -Vectors.dot(axes[i], mean);
    }
    var unscaled = new SignalSpace(axes, offsets, axes[last], 1);
    double radius =
        samples.runRequiringSamples(new ExtremePass(new Length(unscaled)), job).highest();
    offsets[last] = radius;
    return new SignalSpace(axes, offsets, axes[last], radius);
  }

  public double[] map(double[] sample) {
    double[] mapped = new double[axes.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = Vectors.dot(axes[i], sample) + offsets[i];
    }
    return Vectors.divided(mapped, divisor(sample));
  }

  private double divisor(double[] sample) {
    return Math.max(0, Vectors.dot(divisorAxis, sample) + divisorOffset);
  }

  /** Finds the sample whose image reaches farthest along a direction, either way. */
  public HighestScorers extreme(double[] direction, SampleSource samples, Job job) {
    double[] axis = new double[divisorAxis.length];
    for (int i = 0; i < axes.length; i++) {
      Vectors.addMultiple(axis, direction[i], axes[i]);
    }
    double[] offset = {Vectors.dot(direction, offsets)};
    var line = new SignalSpace(new double[][] {axis}, offset, divisorAxis, divisorOffset);
    return samples.runRequiringSamples(new ExtremePass(new Length(line)), job);
  }

  private record Length(SignalSpace space) implements ExtremePass.Scoring {
    @Override
    public double of(double[] sample) {
      return Vectors.norm(space.map(sample));
    }
  }
}
