package io.ssnmf;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.kernel.Vectors;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Makes the synthetic scenes of Nadisic, Vandaele, Cohen and Gillis (2020), section 5.1.
 *
 * <pre>{@code
 * SyntheticScene scene = SceneGenerator.of(3, 1000, 5, 2).seed(7).noise(0.01).generate();
 * }</pre>
 *
 * <p>The first endmembers, one for each band, are uniform in [0, 1]; the rest are interior, as
 * random combinations of those. The first samples are the endmembers, and each later one mixes k of
 * them. All have unit l1 norm before noise. An instance is immutable, so threads may share it.
 */
public final class SceneGenerator {
  private final int bands;
  private final long count;
  private final int rank;
  private final int sparsity;
  private final long seed;
  private final double noise;

  private SceneGenerator(int bands, long count, int rank, int sparsity, long seed, double noise) {
    this.bands = bands;
    this.count = count;
    this.rank = rank;
    this.sparsity = sparsity;
    this.seed = seed;
    this.noise = noise;
  }

  /**
   * Returns a generator of exact scenes with seed 0. The arguments are the paper's m, n, r and k.
   */
  public static SceneGenerator of(int bands, long samples, int rank, int sparsity) {
    Checks.atLeastOne(bands, "the number of bands");
    Checks.atLeastOne(sparsity, "the sparsity");
    if (samples < Checks.atLeastOne(rank, "the rank")) {
      throw new IllegalArgumentException(
          "rank " + rank + " is above the number of samples, " + samples);
    }
    return new SceneGenerator(bands, samples, rank, Math.min(sparsity, rank), 0, 0);
  }

  /**
   * Sets the seed. A seed gives the same scene on every machine, and the same endmembers and
   * abundances at every level of noise.
   */
  public SceneGenerator seed(long seed) {
    return new SceneGenerator(bands, count, rank, sparsity, seed, noise);
  }

  /** Adds Gaussian noise N with ‖N‖ = {@code level} · ‖M‖. Values may then be negative. */
  public SceneGenerator noise(double level) {
    if (!(level >= 0 && Double.isFinite(level))) {
      throw new IllegalArgumentException("the noise must be finite and at least 0, not " + level);
    }
    return new SceneGenerator(bands, count, rank, sparsity, seed, level);
  }

  /** Makes the scene. An interrupt ends it with a {@code CancellationException}. */
  public SyntheticScene generate() {
    // Random gives the same numbers on every JVM, but near seeds give near first numbers. So the
    // seed is scrambled first.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double[][] endmembers = drawEndmembers(random);
    Matrix samples = Matrix.allocate(bands, count);
    Matrix abundances = Matrix.allocate(rank, count);
    int[] order = new int[rank];
    Arrays.setAll(order, atom -> atom);
    double square = 0;
    for (long j = 0; j < count; j++) {
      Checks.notInterrupted();
      double[] fractions = new double[rank];
      if (j < rank) {
        fractions[(int) j] = 1;
      } else {
        drawMixture(random, order, fractions);
      }
      double[] sample = mix(endmembers, fractions);
      square += Vectors.dot(sample, sample);
      set(samples, j, sample);
      set(abundances, j, fractions);
    }
    if (noise > 0) {
      addNoise(samples.segment(), noise * Math.sqrt(square), random.nextLong());
    }
    return new SyntheticScene(samples, Matrix.ofColumns(endmembers), abundances, sparsity);
  }

  private double[][] drawEndmembers(Random random) {
    double[][] endmembers = new double[rank][];
    for (int j = 0; j < rank; j++) {
      double[] drawn = drawNormalised(random, bands);
      endmembers[j] = j < bands ? drawn : mix(endmembers, drawn);
    }
    return endmembers;
  }

  private void drawMixture(Random random, int[] order, double[] fractions) {
    double[] drawn = drawNormalised(random, sparsity);
    for (int slot = 0; slot < sparsity; slot++) {
      int chosen = slot + random.nextInt(rank - slot);
      int atom = order[chosen];
      order[chosen] = order[slot];
      order[slot] = atom;
      fractions[atom] = drawn[slot];
    }
  }

  /** Draws values uniformly in (0, 1], and scales them to sum to one. */
  private static double[] drawNormalised(Random random, int size) {
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      values[i] = 1 - random.nextDouble();
    }
    return Vectors.divided(values, Vectors.l1(values));
  }

  private double[] mix(double[][] endmembers, double[] fractions) {
    double[] mixture = new double[bands];
    for (int j = 0; j < fractions.length; j++) {
      if (fractions[j] > 0) {
        Vectors.addMultiple(mixture, fractions[j], endmembers[j]);
      }
    }
    return mixture;
  }

  /** Draws the noise twice, first for its norm, so that it needs no memory. */
  private void addNoise(MemorySegment values, double norm, long noiseSeed) {
    Random random = new Random(noiseSeed);
    double square = 0;
    for (long at = 0; at < count * bands; at++) {
      Checks.notInterrupted();
      double drawn = random.nextGaussian();
      square += drawn * drawn;
    }
    double factor = norm / Math.sqrt(square);
    random = new Random(noiseSeed);
    for (long at = 0; at < count * bands; at++) {
      Checks.notInterrupted();
      values.setAtIndex(
          JAVA_DOUBLE, at, values.getAtIndex(JAVA_DOUBLE, at) + factor * random.nextGaussian());
    }
  }

  private static void set(Matrix matrix, long column, double[] values) {
    long offset = column * values.length * Double.BYTES;
    MemorySegment.copy(values, 0, matrix.segment(), JAVA_DOUBLE, offset, values.length);
  }
}
