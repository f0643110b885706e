package io.ssnmf.io.tiff;

import io.ssnmf.io.source.BufferPool;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.SampleReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Blanks the pixels at which a mask or an alpha band is zero. */
public final class Transparency implements SampleReader {
  private static final int RUNS_SAMPLED = 32;
  private static final int RUN_LENGTH = 1 << 14;

  private final SampleReader image;
  private final SampleReader mask;
  private final UnaryOperator<int[]> maskBands;
  private final BufferPool<double[]> buffers = new BufferPool<>();

  /** The operator gives the bands of the mask that bear on some bands of the image. */
  public Transparency(SampleReader image, SampleReader mask, UnaryOperator<int[]> maskBands) {
    this.image = image;
    this.mask = mask;
    this.maskBands = maskBands;
  }

  /**
   * Applies a band that the file marks as alpha, and tells the user what was done.
   *
   * @param band its place in the image, from 0
   * @param number its number in the input, for the note
   * @return null if the band turns out to be data
   */
  public static @Nullable SampleReader byAlpha(
      SampleReader image, int band, int number, long pixels, int bits, ReadContext context)
      throws IOException {
    if (!isAlpha(image, band, pixels, bits)) {
      context.note(
          "took band " + number + " as data: it is marked as alpha, but varies like a measurement");
      return null;
    }
    context.note("skipped the pixels that alpha band " + number + " makes transparent");
    return new Transparency(image, image, _ -> new int[] {band});
  }

  /**
   * Returns whether a band marked as alpha is one: zero or opaque, mostly. GDAL marks the fourth of
   * any four byte bands so, near infrared included.
   */
  private static boolean isAlpha(SampleReader image, int band, long pixels, int bits)
      throws IOException {
    double[] values = new double[RUN_LENGTH];
    long visible = 0;
    long opaque = 0;
    boolean negative = false;
    for (long first = 0; first < pixels; first += Math.max(RUN_LENGTH, pixels / RUNS_SAMPLED)) {
      int count = (int) Math.min(RUN_LENGTH, pixels - first);
      image.read(first, count, new int[] {band}, values);
      for (int i = 0; i < count; i++) {
        visible += values[i] > 0 ? 1 : 0;
        negative |= values[i] < 0;
        opaque += isOpaque(values[i], bits) ? 1 : 0;
      }
    }
    return visible == 0 ? !negative : opaque * 4 >= visible * 3;
  }

  /** Writers use 1, 255, or the largest value of the type with or without a sign. */
  private static boolean isOpaque(double value, int bits) {
    return value == 1
        || value == 255
        || value == Math.scalb(1.0, bits) - 1
        || value == Math.scalb(1.0, bits - 1) - 1;
  }

  @Override
  public void read(long first, int count, int[] bands, double[] into) throws IOException {
    image.read(first, count, bands, into);
    int[] flags = maskBands.apply(bands);
    double[] opacity = BufferPool.doubles(buffers, count * flags.length);
    mask.read(first, count, flags, opacity);
    for (int i = 0; i < count * flags.length; i++) {
      if (opacity[i] == 0) {
        int sample = i / flags.length;
        Arrays.fill(into, sample * bands.length, (sample + 1) * bands.length, Double.NaN);
      }
    }
    buffers.give(opacity);
  }
}
