package io.ssnmf.blocks;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Samples on this machine that are read a range at a time, so they need not fit in memory. */
public interface StreamedSamples extends SampleSource {
  /**
   * Writes {@code count} samples, from number {@code first} on, as native-order doubles, one sample
   * after another. A NaN in any band makes the sample skipped.
   *
   * <p>Each pass asks for ranges of at most some ten thousand samples in rising order, from several
   * threads at once.
   *
   * @throws java.io.UncheckedIOException if the samples cannot be read
   */
  void read(long first, int count, MemorySegment into);

  @Override
  default <R> @Nullable R run(Pass<R> pass, Job job) {
    return new StreamedPass<>(this, pass, job).result();
  }
}
