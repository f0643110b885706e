package io.ssnmf.io.match;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * The spectra of one file or result, on their own bands. A missing value is NaN.
 *
 * @param values as {@code [spectrum][band]}
 * @param flagged the bands that the file marks as bad
 * @param names one for each spectrum, or none
 * @param classes one for each spectrum, or none
 * @param isModel whether they are a result's, whose bands were chosen
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Spectra(
    Path file,
    Bands bands,
    double[][] values,
    boolean[] flagged,
    List<String> names,
    List<String> classes,
    boolean isModel) {
  public Spectra named(List<String> newNames) {
    return new Spectra(file, bands, values, flagged, newNames, classes, isModel);
  }

  public int count() {
    return values.length;
  }

  /**
   * Returns the bands that cannot be used: the flagged ones, and those that a spectrum lacks. If
   * such spectra are skipped instead, a band is lost only if they all lack it.
   */
  boolean[] bad(boolean skipsSpectra) {
    boolean[] bad = new boolean[flagged.length];
    for (int band = 0; band < bad.length; band++) {
      int lacking = 0;
      for (double[] spectrum : values) {
        lacking += Double.isNaN(spectrum[band]) ? 1 : 0;
      }
      bad[band] = flagged[band] || lacking >= (skipsSpectra ? values.length : 1);
    }
    return bad;
  }

  /** Libraries blank their water bands with zeros, which must not leak into the bands beside. */
  boolean isBlank(int band) {
    return Arrays.stream(values).allMatch(spectrum -> spectrum[band] == 0);
  }
}
