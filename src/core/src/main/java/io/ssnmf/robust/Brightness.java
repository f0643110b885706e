package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import io.ssnmf.robust.DrawPass.Drawn;
import java.io.Serializable;
import java.util.List;

/**
 * The range of brightness in which a scene's samples are reliable.
 *
 * @param brightNorm a sample of greater norm is scaled down to this one
 * @param darkNorm the direction of a sample of smaller norm is mostly noise
 * @param ceiling the highest value drawn, taken as the level at which the sensor clips; infinite if
 *     too many samples reach it to be outliers
 */
record Brightness(double brightNorm, double darkNorm, double ceiling) implements Serializable {
  /** Glints and spikes lie above this quantile, and would outweigh the scene in a squared error. */
  private static final double BRIGHT_QUANTILE = 0.99;

  /** Water, the darkest common material, is a tenth as bright as land. */
  private static final double DARK_SHARE_OF_MEDIAN = 1.0 / 32;

  static Brightness of(List<Drawn> drawn) {
    double highest = 0;
    for (Drawn one : drawn) {
      for (double value : one.pick().values) {
        highest = value > highest ? value : highest;
      }
    }
    double[] norms = new double[drawn.size()];
    double[] weights = new double[norms.length];
    double total = 0;
    double clipped = 0;
    for (int j = 0; j < norms.length; j++) {
      norms[j] = Vectors.norm(drawn.get(j).pick().values);
      weights[j] = drawn.get(j).weight();
      total += weights[j];
      clipped += isClippedAt(highest, drawn.get(j).pick().values) ? weights[j] : 0;
    }
    boolean clips = clipped <= Draw.MOST_OUTLIER_SHARE * total;
    for (int j = 0; j < norms.length && clips; j++) {
      weights[j] = isClippedAt(highest, drawn.get(j).pick().values) ? 0 : weights[j];
    }
    return new Brightness(
        Quantile.of(norms, weights, BRIGHT_QUANTILE),
        DARK_SHARE_OF_MEDIAN * Quantile.of(norms, weights, 0.5),
        clips ? highest : Double.POSITIVE_INFINITY);
  }

  /** Asks for two bands at the ceiling, since some band holds the highest value of any scene. */
  private static boolean isClippedAt(double ceiling, double[] sample) {
    int count = 0;
    for (double value : sample) {
      count += value == ceiling ? 1 : 0;
    }
    return count > 1;
  }

  boolean isSaturated(double[] sample) {
    return isClippedAt(ceiling, sample);
  }

  /** Returns whether a sample is clipped or nearly black, so that its direction is unreliable. */
  boolean isSaturatedOrDark(double[] sample) {
    return isSaturated(sample) || Vectors.norm(sample) < darkNorm;
  }

  /** Returns what a sample is divided by, so that its norm is at most 1. */
  double divisor(double[] sample) {
    return Math.max(brightNorm, Vectors.norm(sample));
  }
}
