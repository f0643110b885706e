package io.ssnmf;

import io.ssnmf.blocks.MemorySamples;
import io.ssnmf.blocks.SampleSource;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/** Checks of the API's arguments. */
final class Checks {
  private Checks() {}

  static int atLeastOne(int value, String name) {
    if (value < 1) {
      throw new IllegalArgumentException(name + " must be at least 1, not " + value);
    }
    return value;
  }

  static double tolerance(double value) {
    if (!(value >= 0 && value < 1)) {
      throw new IllegalArgumentException(
          "the tolerance is a relative error, at least 0 and below 1, not " + value);
    }
    return value;
  }

  static void sameBands(int bands, String name, int expected, String other) {
    if (bands != expected) {
      throw new IllegalArgumentException(
          "the number of bands is " + bands + " in " + name + ", but " + expected + " in " + other);
    }
  }

  /** Returns a matrix's columns, to be kept unchanged. A message calls each one {@code kind}. */
  static double[][] finiteColumns(Matrix matrix, String kind) {
    double[][] columns = matrix.sharedColumns(kind);
    for (int j = 0; j < columns.length; j++) {
      finite(columns[j], kind, j);
    }
    return columns;
  }

  static void finite(double[] column, String kind, long index) {
    for (int i = 0; i < column.length; i++) {
      if (!Double.isFinite(column[i])) {
        throw new IllegalArgumentException(
            "%s %d has %s in band %d (both counted from 0)".formatted(kind, index, column[i], i));
      }
    }
  }

  /** Throws if this thread is interrupted. It is for long loops that have no {@code Job} to ask. */
  static void notInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  static SampleSource open(Samples samples) {
    return samples instanceof Matrix matrix
        ? new MemorySamples(matrix.segment(), matrix.bands(), null)
        : (SampleSource) Objects.requireNonNull(samples, "samples");
  }
}
