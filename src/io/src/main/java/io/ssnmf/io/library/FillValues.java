package io.ssnmf.io.library;

import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Wording;

/** Finds the values that stand for "no data" in a library that does not declare them. */
final class FillValues {
  /** The customary ones, the extreme floats and doubles, and netCDF's default. */
  private static final double[] CUSTOMARY = {
    -999,
    -9999,
    -99_999,
    -32_767,
    -32_768,
    -Float.MAX_VALUE,
    Float.MAX_VALUE,
    -Double.MAX_VALUE,
    Double.MAX_VALUE,
    9.96921e36
  };

  /** They may have been printed to six digits. */
  private static final double ROUNDING = 1e-5;

  /** A fill value is this many times as far from zero as any other value of its sign. */
  private static final double APART = 10;

  private FillValues() {}

  /** Replaces them by NaN, and says so. */
  static void blank(double[][] spectra, ReadContext context) {
    double least = 0;
    double most = 0;
    for (double[] spectrum : spectra) {
      for (double value : spectrum) {
        if (Double.isFinite(value) && !isCustomary(value)) {
          least = Math.min(least, value);
          most = Math.max(most, value);
        }
      }
    }
    for (double[] spectrum : spectra) {
      for (int band = 0; band < spectrum.length; band++) {
        double value = spectrum[band];
        if ((value < APART * least || value > APART * most) && isCustomary(value)) {
          spectrum[band] = Double.NaN;
          context.note("took " + Wording.number(value, 6) + " as the mark of a missing value");
        }
      }
    }
  }

  private static boolean isCustomary(double value) {
    for (double fill : CUSTOMARY) {
      if (Math.abs(value - fill) < ROUNDING * Math.abs(fill)) {
        return true;
      }
    }
    return false;
  }
}
