package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import java.util.Arrays;

/** Which samples point in about the same direction: how crowded each is, and which are alone. */
final class Neighbourhoods {
  /**
   * A neighbourhood's radius, as a fraction of the root mean square sine of the samples' angles
   * from their mean.
   */
  private static final double RADIUS = 0.5;

  /** Crowding is counted among this many evenly drawn samples. */
  private static final int REFERENCES = 1000;

  /** A point with fewer is isolated. One is not enough, as two outliers can be near by chance. */
  private static final int LEAST_NEIGHBOURS = 2;

  private final double[][] points;
  private final double[] shares;
  private final double[][] directions;
  private final double[] norms;
  private final double radius;
  private final double usualNorm;

  /** Takes the first coordinates of some points, and each one's share of the scene. */
  Neighbourhoods(double[][] points, int dimensions, double[] shares) {
    this.points = points;
    this.shares = shares;
    directions = new double[points.length][];
    norms = new double[points.length];
    double[] mean = new double[dimensions];
    for (int j = 0; j < points.length; j++) {
      double[] inside = Arrays.copyOf(points[j], dimensions);
      norms[j] = Vectors.norm(inside);
      directions[j] = Vectors.divided(inside, norms[j]);
      Vectors.addMultiple(mean, shares[j], inside);
    }
    mean = Vectors.unit(mean);
    double all = 0;
    double across = 0;
    for (int j = 0; j < points.length; j++) {
      double cosine = Vectors.dot(mean, directions[j]);
      all += shares[j] * norms[j] * norms[j];
      across += shares[j] * norms[j] * norms[j] * Math.max(0, 1 - cosine * cosine);
    }
    usualNorm = Math.sqrt(all);
    radius = RADIUS * Math.sqrt(across / all);
  }

  /**
   * Returns for each point the share of the scene within the radius of it: (2 + references within
   * it) / 1000. The 2 bounds the weight of a rare sample.
   */
  double[] crowding() {
    int dimensions = directions[0].length;
    float[][] references = new float[dimensions][REFERENCES];
    double below = 0;
    for (int j = 0, taken = 0; j < points.length; j++) {
      below += shares[j];
      for (; taken < REFERENCES && taken + 0.5 < below * REFERENCES; taken++) {
        for (int i = 0; i < dimensions; i++) {
          references[i][taken] = (float) directions[j][i];
        }
      }
    }
    double[] crowding = new double[points.length];
    float[] squares = new float[REFERENCES];
    for (int j = 0; j < crowding.length; j++) {
      crowding[j] =
          (LEAST_NEIGHBOURS + countNear(directions[j], references, squares)) / (double) REFERENCES;
    }
    return crowding;
  }

  /**
   * Counts the references within the radius. They are floats, stored by dimension, so that the JIT
   * vectorises the loops.
   */
  private int countNear(double[] direction, float[][] references, float[] squares) {
    Arrays.fill(squares, 0);
    for (int i = 0; i < direction.length; i++) {
      addSquaredDifferences(squares, references[i], (float) direction[i]);
    }
    float most = (float) (radius * radius);
    int count = 0;
    for (float square : squares) {
      // Adds the sign bit, which is 1 if square < most, and needs no branch.
      count += Float.floatToRawIntBits(square - most) >>> 31;
    }
    return count;
  }

  private static void addSquaredDifferences(float[] sums, float[] values, float from) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += (values[j] - from) * (values[j] - from);
    }
  }

  /**
   * Marks the points with fewer than two neighbours, or none if over 5% would be marked, as in a
   * small table.
   *
   * <p>A neighbour of x has a direction within √(reach² − excess²) / ‖x‖ of x's. The reach is
   * max(radius, sin 5°) · max(usual norm, ‖x‖): never less than one material varies, and a wider
   * angle for a dark sample, which noise turns further. The excess is how much further x lies
   * outside the subspace than 95% of the scene does.
   */
  boolean[] isolated() {
    int dimensions = directions[0].length;
    double[] outside = new double[points.length];
    for (int j = 0; j < points.length; j++) {
      outside[j] = Subspace.distanceOutside(points[j], dimensions);
    }
    double usualOutside = Quantile.of(outside, shares, 1 - Draw.MOST_OUTLIER_SHARE);
    boolean[] isolated = new boolean[points.length];
    double share = 0;
    for (int j = 0; j < points.length && share <= Draw.MOST_OUTLIER_SHARE; j++) {
      double reach = Math.max(radius, Atom.DISTINCT) * Math.max(usualNorm, norms[j]);
      double excess = Math.max(0, outside[j] - usualOutside);
      isolated[j] = !hasNeighbours(j, (reach * reach - excess * excess) / (norms[j] * norms[j]));
      share += isolated[j] ? shares[j] : 0;
    }
    return share <= Draw.MOST_OUTLIER_SHARE ? isolated : new boolean[points.length];
  }

  private boolean hasNeighbours(int point, double squaredAngle) {
    int found = 0;
    for (int step = 1; step < points.length && found < LEAST_NEIGHBOURS; step++) {
      double[] other = directions[(point + step) % points.length];
      found += Vectors.squaredDistance(directions[point], other) <= squaredAngle ? 1 : 0;
    }
    return found == LEAST_NEIGHBOURS;
  }
}
