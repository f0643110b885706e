package io.ssnmf.io.open;

import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.Wording;
import java.util.List;

/**
 * Settles what each band's stored values are multiplied by, and what a reflectance then reads as.
 */
public final class Rescaling {
  /**
   * With a scale below this, even the largest 16-bit number gives less than 100. The values then
   * cannot be percentages, so a reflectance of one is taken to read as 1.
   */
  private static final double PACKED = 1e-3;

  /** A scale is often stored as a float, whose further digits are only rounding. */
  private static final int DIGITS = 7;

  private Rescaling() {}

  /** Applies the file's scale and offset, and then the caller's. */
  public static List<Band> of(List<Band> bands, ReadContext context) {
    ReadSettings settings = context.settings();
    Band scaled = bands.stream().filter(Band::isScaled).findFirst().orElse(null);
    boolean given = settings.scale != null || settings.offset != 0;
    double scale = settings.scale == null ? 1 : settings.scale;
    if (scaled == null && !given) {
      return bands;
    }
    boolean twice = scaled != null && !settings.rawValues;
    if (scaled != null && twice) {
      context.note(
          "applied the file's scale and offset, by which the values%s are %s (--raw-values leaves them out)"
              .formatted(
                  areAlike(bands) ? "" : " of some bands",
                  inWords(scaled.scale(), scaled.offset())));
    }
    if (given) {
      String options =
          settings.offset == 0
              ? "--scale says"
              : settings.scale == null ? "--offset says" : "--scale and --offset say";
      context.note(
          "the values are %s, as %s%s"
              .formatted(
                  inWords(scale, settings.offset),
                  options,
                  twice ? ", after the file's own scale and offset" : ""));
    }
    return bands.stream()
        .map(band -> settings.rawValues ? stored(unpacked(band)) : unpacked(band))
        .map(band -> rescaled(band, scale, settings.offset))
        .toList();
  }

  private static boolean areAlike(List<Band> bands) {
    Band first = bands.getFirst();
    return bands.stream()
        .allMatch(band -> band.scale() == first.scale() && band.offset() == first.offset());
  }

  /** Returns words such as "multiplied by 0.0001 and then lowered by 0.1". */
  private static String inWords(double scale, double offset) {
    String product = "multiplied by " + Wording.decimal(scale, DIGITS);
    String sum =
        (offset < 0 ? "lowered by " : "raised by ") + Wording.decimal(Math.abs(offset), DIGITS);
    return offset == 0 ? product : scale == 1 ? sum : product + " and then " + sum;
  }

  private static Band unpacked(Band band) {
    boolean implied = Double.isNaN(band.reflectanceScale()) && Math.abs(band.scale()) < PACKED;
    return implied ? band.withReflectanceScale(1) : band;
  }

  private static Band stored(Band band) {
    double factor = band.offset() == 0 ? band.reflectanceScale() / band.scale() : Double.NaN;
    return band.scaledBy(1, 0).withReflectanceScale(factor);
  }

  private static Band rescaled(Band band, double scale, double offset) {
    return unpacked(
        band.scaledBy(band.scale() * scale, band.offset() * scale + offset)
            .withReflectanceScale(band.reflectanceScale() * scale));
  }
}
