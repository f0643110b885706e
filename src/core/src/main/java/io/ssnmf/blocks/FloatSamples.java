package io.ssnmf.blocks;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import io.ssnmf.kernel.Scratch;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** The caller's floats, on the heap or off it, which are widened to doubles a block at a time. */
public final class FloatSamples implements SampleSource {
  private final MemorySegment values;
  private final int bands;
  private final long count;
  private final boolean isByBand;

  /** Views the start of a segment, which holds one band or one sample after another. */
  public FloatSamples(MemorySegment values, int bands, long count, boolean isByBand) {
    if (bands < 1 || count < 1) {
      throw new IllegalArgumentException(
          "the samples are empty: %d bands, %d samples".formatted(bands, count));
    }
    long floats = values.byteSize() / Float.BYTES;
    if (count > floats / bands) {
      throw new IllegalArgumentException(
          "the segment has %d floats, too few for %d samples of %d bands"
              .formatted(floats, count, bands));
    }
    if (!values.scope().isAlive()) {
      throw new IllegalStateException("the segment's arena is closed");
    }
    this.values = values.asSlice(0, count * bands * Float.BYTES);
    this.bands = bands;
    this.count = count;
    this.isByBand = isByBand;
  }

  /** Views the whole of an array. */
  public static FloatSamples of(float[] values, int bands, boolean isByBand) {
    if (bands > 0 && values.length % bands != 0) {
      throw new IllegalArgumentException(
          "%d values do not make whole samples of %d bands".formatted(values.length, bands));
    }
    return new FloatSamples(
        MemorySegment.ofArray(values), bands, values.length / Math.max(bands, 1), isByBand);
  }

  @Override
  public int bands() {
    return bands;
  }

  @Override
  public long count() {
    return count;
  }

  public MemorySegment values() {
    return values;
  }

  /** Writes {@code span} samples as doubles, one after another. It allocates nothing. */
  public void read(long first, int span, MemorySegment into) {
    widen(values, first, span, into);
  }

  private void widen(MemorySegment floats, long first, int span, MemorySegment into) {
    if (!isByBand) {
      long start = first * bands;
      for (long at = 0, end = (long) span * bands; at < end; at++) {
        into.setAtIndex(JAVA_DOUBLE, at, floats.getAtIndex(JAVA_FLOAT_UNALIGNED, start + at));
      }
      return;
    }
    for (int band = 0; band < bands; band++) {
      long start = band * count + first;
      for (long j = 0; j < span; j++) {
        into.setAtIndex(
            JAVA_DOUBLE, j * bands + band, floats.getAtIndex(JAVA_FLOAT_UNALIGNED, start + j));
      }
    }
  }

  @Override
  public <R> @Nullable R run(Pass<R> pass, Job job) {
    Lifetimes.requireUsable(values, "the samples");
    boolean mayShare = Lifetimes.mayShare(values, pass, job);
    MemorySegment shared = mayShare ? Lifetimes.forOtherThreads(values) : values;
    return new LocalPass<R>(this, pass, job, mayShare, true) {
      @Override
      Block block(long first, int span, Scratch scratch) {
        MemorySegment doubles = scratch.doubles((long) span * bands);
        widen(shared, first, span, doubles);
        return new Block(doubles, bands, first, span, null);
      }
    }.result();
  }

  @Override
  public String toString() {
    return "Samples[" + bands + " x " + count + " floats, by " + (isByBand ? "band]" : "pixel]");
  }
}
