package io.ssnmf.io.geo;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Maps a pixel's outer corner to the ground. The fields are in the order of GDAL's transform. */
public record Affine(
    double x, double xPerColumn, double xPerRow, double y, double yPerColumn, double yPerRow) {

  /** Returns null unless all six numbers are finite and the pixels have an area. */
  public static @Nullable Affine of(double... t) {
    boolean valid = t.length == 6 && t[1] * t[5] != t[2] * t[4];
    for (double value : t) {
      valid &= Math.abs(value) < 1e100;
    }
    return valid ? new Affine(t[0], t[1], t[2], t[3], t[4], t[5]) : null;
  }

  /** Turns a grid that is anchored at the centre of the first pixel into one at its corner. */
  public Affine fromCentre() {
    return new Affine(
        x - (xPerColumn + xPerRow) / 2,
        xPerColumn,
        xPerRow,
        y - (yPerColumn + yPerRow) / 2,
        yPerColumn,
        yPerRow);
  }

  Affine scaled(double ratio) {
    return new Affine(
        x, xPerColumn * ratio, xPerRow * ratio, y, yPerColumn * ratio, yPerRow * ratio);
  }

  public List<Double> toList() {
    return List.of(x, xPerColumn, xPerRow, y, yPerColumn, yPerRow);
  }

  /** Allows for the rounding of numbers in a text header. */
  public boolean isCloseTo(Affine other) {
    double pixel = Math.hypot(xPerColumn, yPerColumn);
    double steps =
        Math.hypot(xPerColumn - other.xPerColumn, yPerColumn - other.yPerColumn)
            + Math.hypot(xPerRow - other.xPerRow, yPerRow - other.yPerRow);
    return Math.hypot(x - other.x, y - other.y) <= 0.05 * pixel && steps <= 1e-5 * pixel;
  }

  boolean isRotated() {
    return xPerRow != 0 || yPerColumn != 0;
  }

  public String describe() {
    return "corner at (%s, %s), pixels of %s x %s%s"
        .formatted(
            text(x),
            text(y),
            text(Math.hypot(xPerColumn, yPerColumn)),
            text(Math.hypot(xPerRow, yPerRow)),
            isRotated() ? ", rotated" : "");
  }

  /** Writes a number in full, without an exponent. */
  static String text(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
