package io.ssnmf.io.match;

import io.ssnmf.io.source.Wording;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds what a dictionary's values must be multiplied by to be in the scene's units. */
final class ScaleFactors {
  /** A scale that was stored as a float is off by less than this share. */
  private static final double ROUNDING = 1e-6;

  private ScaleFactors() {}

  /**
   * Returns a factor for each file. Those that declare a scale are brought to the scene's, or to
   * the first one's if the scene has none or the caller gives the factor.
   */
  static double[] of(List<Spectra> parts, Bands scene, @Nullable Double given, List<String> notes) {
    double[] declared = parts.stream().mapToDouble(p -> p.bands().reflectanceScale()).toArray();
    double[] known = Arrays.stream(declared).filter(scale -> !Double.isNaN(scale)).toArray();
    double target = given == null ? scene.reflectanceScale() : Double.NaN;
    if (Double.isNaN(target) && known.length > 0) {
      target = known[0];
      if (given == null && !isOne(target)) {
        notes.add(
            "its values are reflectances times %s, and the samples declare no scale (--dictionary-scale gives a factor)"
                .formatted(Wording.decimal(target, 6)));
      }
    }
    if (known.length > 0 && known.length < declared.length) {
      notes.add("only some of its files declare a scale, so the others' units may differ");
    }
    double[] factors = new double[declared.length];
    for (int i = 0; i < factors.length; i++) {
      double ratio = target / declared[i];
      factors[i] = (Double.isNaN(ratio) || isOne(ratio) ? 1 : ratio) * (given == null ? 1 : given);
    }
    return factors;
  }

  private static boolean isOne(double ratio) {
    return Math.abs(ratio - 1) < ROUNDING;
  }
}
