package io.ssnmf.blocks;

import io.ssnmf.kernel.Scratch;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Samples in native memory, whose blocks are views. */
public final class MemorySamples implements SampleSource {

  private final MemorySegment values;
  private final int bands;
  private final long count;
  private final long @Nullable [] indices;

  /**
   * Views samples.
   *
   * @param indices null for a user's matrix; for a few samples gathered from elsewhere, their
   *     rising numbers there. Passes over those stay on one thread and report no progress.
   */
  public MemorySamples(MemorySegment values, int bands, long @Nullable [] indices) {

    this.values = values;
    this.bands = bands;
    this.count = values.byteSize() / Double.BYTES / bands;
    this.indices = indices;
  }

  @Override
  public int bands() {
    return bands;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public <R> @Nullable R run(Pass<R> pass, Job job) {
    Lifetimes.requireUsable(values, "the samples");
    boolean mayShare = indices == null && Lifetimes.mayShare(values, pass, job);
    MemorySegment shared = mayShare ? Lifetimes.forOtherThreads(values) : values;
    return new LocalPass<R>(this, pass, job, mayShare, indices == null) {
      @Override
      Block block(long first, int span, Scratch scratch) {
        long[] numbers =
            indices == null ? null : Arrays.copyOfRange(indices, (int) first, (int) first + span);
        long sampleBytes = (long) bands * Double.BYTES;
        MemorySegment part = shared.asSlice(first * sampleBytes, span * sampleBytes);
        // If a mapped file shrinks, Java's read throws, but native code's would end the process.
        MemorySegment safe =
            values.isMapped() ? scratch.allocate(part.byteSize()).copyFrom(part) : part;
        return new Block(safe, bands, first, span, numbers);
      }
    }.result();
  }
}
