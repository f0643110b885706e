package io.ssnmf.io.open;

import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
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
          "applied the file's scale and offset, such as value x %s + %s (--raw-values leaves them out)"
              .formatted(scaled.scale(), scaled.offset()));
    }
    if (given) {
      context.note(
          "took each value x %s + %s, as --scale and --offset say%s"
              .formatted(scale, settings.offset, twice ? ", on top of the file's own" : ""));
    }
    return bands.stream()
        .map(band -> settings.rawValues ? stored(unpacked(band)) : unpacked(band))
        .map(band -> rescaled(band, scale, settings.offset))
        .toList();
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
