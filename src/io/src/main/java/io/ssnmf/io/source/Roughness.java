package io.ssnmf.io.source;

import java.io.IOException;
import java.util.Arrays;

/**
 * How rough a cube is along each axis: the median of |x[i-1] - 2 x[i] + x[i+1]| in a box at its
 * centre. Rows and columns are about as rough as each other, so the bands are the axis that
 * differs: smoother if they are many and narrow, and rougher if they are few.
 */
public final class Roughness {
  /** Gives the values in a box of a cube, with the last axis fastest. */
  public interface Cube {
    double[] box(long[] corner, long[] lengths) throws IOException;
  }

  private static final int BOX_SIDE = 32;

  /**
   * The factor by which two axes must differ. With it the bands were found in 245 of 280 small
   * crops of seven hyperspectral scenes, and no crop whose bands were the shorter end was turned.
   */
  private static final double CONTRAST = 2;

  private final double[] medians = new double[3];

  Roughness(long[] sides, Cube cube) throws IOException {
    long[] lengths = Arrays.stream(sides).map(side -> Math.min(side, BOX_SIDE)).toArray();
    long[] corner = new long[sides.length];
    Arrays.setAll(corner, axis -> (sides[axis] - lengths[axis]) / 2);
    double[] values = cube.box(corner, lengths);
    int step = values.length;
    for (int axis = 0; axis < medians.length; axis++) {
      step /= (int) lengths[axis];
      medians[axis] = median(values, step, (int) lengths[axis]);
    }
  }

  /** Returns whether axis 0 or 2 is clearly the smoothest. A constant axis is no spectrum. */
  boolean isSmoothest(int end) {
    return othersAreAlike(end)
        && medians[end] > 0
        && CONTRAST * medians[end] < Math.min(medians[1], medians[2 - end]);
  }

  boolean isRoughest(int end) {
    return medians[end] > CONTRAST * Math.max(medians[1], medians[2 - end]);
  }

  private boolean othersAreAlike(int end) {
    return medians[1] < CONTRAST * medians[2 - end] && medians[2 - end] < CONTRAST * medians[1];
  }

  /** Returns NaN, which passes no test, if the axis is too short. */
  private static double median(double[] values, int step, int length) {
    double[] bends = new double[values.length];
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      int place = i / step % length;
      if (place > 0 && place < length - 1) {
        bends[count] = Math.abs(values[i - step] - 2 * values[i] + values[i + step]);
        count += Double.isFinite(bends[count]) ? 1 : 0;
      }
    }
    Arrays.sort(bends, 0, count);
    return count == 0 ? Double.NaN : bends[count / 2];
  }
}
