package io.ssnmf.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;
import java.util.List;

/** Arithmetic on single spectra, which are so short that a foreign call would cost more. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** Returns the Euclidean norm, safe from overflow and underflow. */
  public static double norm(double[] x) {
    double square = dot(x, x);
    if (square > 0x1p-900 && square < 0x1p900) {
      return Math.sqrt(square);
    }
    double largest = 0;
    for (double value : x) {
      largest = Math.max(largest, Math.abs(value));
    }
    double[] scaled = divided(x, largest);
    return largest * Math.sqrt(dot(scaled, scaled));
  }

  public static double squaredDistance(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (x[i] - y[i]) * (x[i] - y[i]);
    }
    return sum;
  }

  public static double l1(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += Math.abs(value);
    }
    return sum;
  }

  /** Returns {@code x / divisor}, or zeros if the divisor is zero. */
  public static double[] divided(double[] x, double divisor) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length && divisor != 0; i++) {
      result[i] = x[i] / divisor;
    }
    return result;
  }

  public static double[] unit(double[] x) {
    return divided(x, norm(x));
  }

  public static void addMultiple(double[] to, double factor, double[] x) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * x[i];
    }
  }

  /** Returns the part of {@code x} that is orthogonal to some orthonormal vectors. */
  public static double[] orthogonalPart(double[] x, List<double[]> basis) {
    double[] rest = x.clone();
    // A second round removes what rounding left of the first.
    for (int round = 0; round < 2; round++) {
      for (double[] axis : basis) {
        addMultiple(rest, -dot(axis, rest), axis);
      }
    }
    return rest;
  }

  /** Returns the angle between two vectors in radians, accurate when it is small too. */
  public static double angle(double[] x, double[] y) {
    double[] difference = unit(x);
    double[] sum = difference.clone();
    double[] other = unit(y);
    addMultiple(difference, -1, other);
    addMultiple(sum, 1, other);
    return 2 * Math.atan2(norm(difference), norm(sum));
  }

  /** Copies one column out of a column-major matrix. */
  public static double[] column(MemorySegment matrix, int rows, long column) {
    double[] values = new double[rows];
    MemorySegment.copy(matrix, JAVA_DOUBLE, column * rows * Double.BYTES, values, 0, rows);
    return values;
  }
}
