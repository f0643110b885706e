package io.ssnmf.blocks;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.Scratch;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** A pass that reads each block, and closes up the gaps of skipped samples. */
final class StreamedPass<R> extends LocalPass<R> {
  private final StreamedSamples samples;
  private final Job job;

  StreamedPass(StreamedSamples samples, Pass<R> pass, Job job) {
    super(samples, pass, job, true, true);
    this.samples = samples;
    this.job = job;
  }

  @Override
  Block block(long first, int span, Scratch scratch) {
    int bands = samples.bands();
    MemorySegment memory = scratch.doubles((long) span * bands);
    samples.read(first, span, memory);
    if (!Double.isNaN(Kernel.norm(memory, job.tuning()))) {
      return new Block(memory, bands, first, span, null);
    }
    double[] values = memory.toArray(JAVA_DOUBLE);
    long[] indices = new long[span];
    int count = 0;
    for (int j = 0; j < span; j++) {
      boolean isSkipped = false;
      for (int i = 0; i < bands; i++) {
        double value = values[j * bands + i];
        values[count * bands + i] = value;
        isSkipped |= Double.isNaN(value);
      }
      if (!isSkipped) {
        indices[count++] = first + j;
      }
    }
    MemorySegment.copy(values, 0, memory, JAVA_DOUBLE, 0, count * bands);
    return new Block(memory, bands, first, span, Arrays.copyOf(indices, count));
  }
}
