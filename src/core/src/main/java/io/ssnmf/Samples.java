package io.ssnmf;

import io.ssnmf.blocks.FloatSamples;
import io.ssnmf.blocks.SampleSource;
import java.lang.foreign.MemorySegment;

/**
 * The data to unmix: a {@link Matrix} in memory, a view of the caller's floats, or a file that the
 * {@code io} module reads in blocks.
 *
 * <pre>{@code
 * float[] reflectance = {0.1f, 0.4f, 0.3f, 0.2f, 0.2f, 0.5f};
 * Abundances h = solver.solve(Samples.byPixel(reflectance, 3));
 * }</pre>
 *
 * <p>Samples count from 0. A file may skip some, such as pixels without data; they keep their
 * numbers. Threads may share an instance.
 *
 * <p>A view of floats is read anew in each call, a block at a time, and is never copied whole or
 * written to. Its values may change between calls, but not during one. As in a matrix, NaN and
 * infinity are refused with their place.
 */
public sealed interface Samples permits Matrix, SampleSource {
  /**
   * Views floats that hold one sample after another: band i of sample j is at {@code j * bands +
   * i}.
   */
  static Samples byPixel(float[] values, int bands) {
    return FloatSamples.of(values, bands, false);
  }

  /**
   * Views the start of a segment that holds one sample after another, as floats in the platform's
   * byte order. It may be on the heap or off it, with any alignment.
   */
  static Samples byPixel(MemorySegment floats, int bands, long count) {
    return new FloatSamples(floats, bands, count, false);
  }

  /**
   * Views floats that hold one band after another: band i of sample j is at {@code i * count + j}.
   */
  static Samples byBand(float[] values, int bands) {
    return FloatSamples.of(values, bands, true);
  }

  /**
   * Views the start of a segment that holds one band after another, as floats in the platform's
   * byte order. It may be on the heap or off it, with any alignment.
   */
  static Samples byBand(MemorySegment floats, int bands, long count) {
    return new FloatSamples(floats, bands, count, true);
  }

  /** Returns the number of values in each sample. */
  int bands();

  /** Returns the number of samples, skipped ones included. */
  long count();
}
