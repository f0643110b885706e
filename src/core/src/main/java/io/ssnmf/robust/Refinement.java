package io.ssnmf.robust;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Pick;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Estimates the materials' spectra without their noise. They are the means of the pure samples,
 * unless least squares finds endmembers that explain the data better, and down to its noise.
 */
public final class Refinement {
  /** Unit directions of the pool. */
  final double[][] directions;

  /** Unit spectra in the data's own bands. */
  final double[][] spectra;

  /** Whether the mixtures show endmembers beyond every sample, so that no sample is pure. */
  final boolean movedOutwards;

  /** Refines some directions of the whole pool of a draw. */
  Refinement(ProjectedDraw projected, Pool pool, double[][] start, int sparsity) {
    int rank = start.length;
    int linearRank = projected.linearRank;
    var centring = new Centring(pool, start, sparsity);
    double[][] means = centring.directions;
    double[][] fitted = null;
    double gain = 1;
    boolean isSparse = sparsity < rank;
    if (pool.trials.isWithinLimits()
        && Math.min(sparsity, rank) < pool.dimensions
        && (isSparse || linearRank == rank)) {
      Fit before = pool.fit(means, sparsity);
      double[][] free =
          isSparse
              ? FreeFit.restartedFrom(pool.fit(start, sparsity))
              : MinimumVolumeCone.corners(pool, means);
      Fit after = pool.fit(free, sparsity);
      gain = before.deviation() / after.deviation();
      // A wider cone always fits better, so a large gain counts only if it leaves nothing but
      // noise. After a small gain, a sparse free fit is taken if the means already leave only
      // noise.
      if (gain > Fit.GAIN_FROM_VARIATION
          ? after.leavesOnlyNoise(means)
          : isSparse && before.leavesOnlyNoise()) {
        fitted = isSparse ? FreeFit.on(pool, free, sparsity) : free;
      }
    }
    movedOutwards = fitted != null && gain > Fit.GAIN_FROM_VARIATION;
    directions = fitted != null ? fitted : means;
    // Beyond the linear rank a spectrum has only noise.
    int dimensions =
        Math.min(pool.dimensions, linearRank > 0 ? Math.max(linearRank, rank) : pool.dimensions);
    spectra = new double[rank][];
    Arrays.setAll(spectra, j -> projected.spectrum(directions[j], dimensions));
    if (fitted == null && linearRank == 0) {
      averageInAllBands(projected.draw, pool, centring.owners);
    }
  }

  /** Averages the pure samples again in all bands, to keep what the projection left out. */
  private void averageInAllBands(Draw draw, Pool pool, int[] owners) {
    double[][] sums = new double[spectra.length][draw.bands()];
    for (int j = 0; j < owners.length; j++) {
      if (owners[j] >= 0) {
        double[] values = draw.pick(j).values;
        double[] scaled = Vectors.divided(values, draw.brightness.divisor(values));
        Vectors.addMultiple(sums[owners[j]], pool.shares[j], scaled);
      }
    }
    Arrays.setAll(spectra, j -> Vectors.l1(sums[j]) > 0 ? Vectors.unit(sums[j]) : spectra[j]);
  }

  /** Returns refined endmembers for the picks of any method. */
  public static double[][] refine(
      List<Pick> picks, SampleSource samples, int sparsity, long seed, Job job) {
    if (job.isOutOfTime()) {
      return Pick.valuesOf(picks);
    }
    var trials = new Trials(job);
    Draw draw = Draw.uniform(samples, picks.size(), new SplittableRandom(seed).nextLong(), job);
    var projected = new ProjectedDraw(draw, picks.size(), true, trials);
    Pool pool = projected.pool(Math.max(picks.size(), projected.linearRank), trials);
    double[][] start = projected.directions(Pick.valuesOf(picks), pool);
    return new Refinement(projected, pool, start, sparsity).endmembers(picks);
  }

  /** Returns the spectra made nonnegative, each with the norm of its pick. */
  double[][] endmembers(List<Pick> picks) {
    double[][] endmembers = Pick.valuesOf(picks);
    for (int j = 0; j < endmembers.length; j++) {
      double[] spectrum = spectra[j].clone();
      Arrays.setAll(spectrum, i -> Math.max(0, spectrum[i]));
      if (Vectors.l1(spectrum) > 0) {
        double norm = Vectors.norm(endmembers[j]);
        endmembers[j] = new double[spectrum.length];
        Vectors.addMultiple(endmembers[j], norm, Vectors.unit(spectrum));
      }
    }
    return endmembers;
  }
}
