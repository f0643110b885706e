package io.ssnmf.io.open;

import io.ssnmf.io.source.Nodata;

/**
 * Finds the stored values that need a closer look: NaN, huge ones, and any band's nodata. It goes
 * by magnitude alone, so it may find others too.
 *
 * <p>Magnitudes have the order of their bits, with NaN above infinity. Arithmetic on those bits
 * needs no branch, unlike a comparison of doubles.
 */
final class UnusualValues {
  private final long largestPlain;
  private final long leastNodata;
  private final long largestNodata;

  /** Prepares for the nodata of each band, and for magnitudes from {@code huge} on. */
  UnusualValues(Nodata[] nodata, double huge) {
    long least = Long.MAX_VALUE;
    long largest = 0;
    for (Nodata range : nodata) {
      if (!Double.isNaN(range.low())) {
        long low = magnitude(range.low());
        long high = magnitude(range.high());
        boolean spansZero = range.low() <= 0 && range.high() >= 0;
        least = Math.min(least, spansZero ? 0 : Math.min(low, high));
        largest = Math.max(largest, Math.max(low, high));
      }
    }
    largestPlain = magnitude(huge) - 1;
    leastNodata = least;
    largestNodata = largest;
  }

  /** Returns whether there is none before an index. */
  boolean areAbsent(double[] values, int end) {
    // Most nodata values are larger than any data, and this test takes a third of the time.
    if (leastNodata > 0 && largestMagnitude(values, end) < Math.min(largestPlain, leastNodata)) {
      return true;
    }
    long flags = 0;
    for (int i = 0; i < end; i++) {
      flags |= flag(values[i]);
    }
    return flags >= 0;
  }

  private static long largestMagnitude(double[] values, int end) {
    double largest = 0;
    for (int i = 0; i < end; i++) {
      largest = Math.max(largest, Math.abs(values[i]));
    }
    return magnitude(largest);
  }

  /** Returns the index of the first one in a range, or else {@code end}. */
  int next(double[] values, int from, int end) {
    for (int i = from; i < end; i++) {
      if (flag(values[i]) < 0) {
        return i;
      }
    }
    return end;
  }

  /** Returns a negative number if the magnitude is above the plain ones or among the nodata. */
  private long flag(double value) {
    long size = magnitude(value);
    return (largestPlain - size) | ~((size - leastNodata) | (largestNodata - size));
  }

  private static long magnitude(double value) {
    return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
  }
}
