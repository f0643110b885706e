package io.ssnmf.spark;

import org.jspecify.annotations.Nullable;

/** Why a row is invalid, as the end of a sentence that starts with the row: "row 7 is null". */
final class InvalidRowReasons {
  static final String NULL = "is null";

  private InvalidRowReasons() {}

  /** Returns why a row of any length is invalid, or null if it is valid. */
  static @Nullable String of(double @Nullable [] values) {
    if (values == null) {
      return NULL;
    }
    for (int band = 0; band < values.length; band++) {
      if (!Double.isFinite(values[band])) {
        return ofValue(values[band], band);
      }
    }
    return values.length == 0 ? "is empty" : null;
  }

  static String ofValue(double value, int band) {
    return "has %s in band %s (counted from 0)"
        .formatted(Double.isNaN(value) ? "NaN or null" : value, band);
  }

  static String ofLength(int length, int expected, String whoExpects) {
    return "has " + length + " bands, but " + whoExpects + " " + expected;
  }
}
