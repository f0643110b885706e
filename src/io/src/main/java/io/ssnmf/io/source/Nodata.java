package io.ssnmf.io.source;

/** The stored values that a nodata marker stands for, since either may have been rounded. */
public record Nodata(double low, double high) {
  public static final Nodata NONE = new Nodata(Double.NaN, Double.NaN);

  public static Nodata of(double marker, ElementType type) {
    Nodata range = new Nodata(marker, marker).including(type.asStored(marker));
    // Data that were converted from float to double keep the marker as the float rounded it.
    boolean isReal = type == ElementType.FLOAT32 || type == ElementType.FLOAT64;
    double asFloat = ElementType.FLOAT32.asStored(marker);
    return isReal && Double.isFinite(asFloat) && Math.abs(asFloat) >= Float.MIN_NORMAL
        ? range.including(asFloat).including((float) marker)
        : range;
  }

  private Nodata including(double value) {
    return new Nodata(Math.min(low, value), Math.max(high, value));
  }

  public boolean marks(double stored) {
    // With data on both sides of a marker, the test of a range is an unpredictable branch.
    return low == high ? stored == low : stored >= low && stored <= high;
  }
}
