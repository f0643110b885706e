package io.ssnmf.io.open;

import io.ssnmf.Matrix;
import io.ssnmf.blocks.StreamedSamples;
import java.lang.foreign.MemorySegment;

/** Decoded samples of which some are skipped: solvers would refuse the NaN in a plain matrix. */
public record GappedMatrix(Matrix values) implements StreamedSamples {
  @Override
  public int bands() {
    return values.bands();
  }

  @Override
  public long count() {
    return values.count();
  }

  @Override
  public void read(long first, int count, MemorySegment into) {
    long sampleBytes = (long) bands() * Double.BYTES;
    MemorySegment.copy(values.segment(), first * sampleBytes, into, 0, count * sampleBytes);
  }
}
