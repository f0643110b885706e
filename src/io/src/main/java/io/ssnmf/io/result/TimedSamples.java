package io.ssnmf.io.result;

import io.ssnmf.Matrix;
import io.ssnmf.Samples;
import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.MemorySamples;
import io.ssnmf.blocks.Pass;
import io.ssnmf.blocks.SampleSource;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Samples that time one pass: its preparation, and then the wall time during which at least one
 * thread computes on a block. Reading a block and merging its result, which writes it, do not
 * count.
 */
final class TimedSamples implements SampleSource {
  private final SampleSource samples;
  private final LongSupplier clock;
  private int computing;
  private long since;
  private long nanos;

  /** Starts timing the preparation, by a clock in nanoseconds. */
  TimedSamples(Samples samples, LongSupplier clock) {
    this.samples =
        samples instanceof Matrix matrix
            ? new MemorySamples(matrix.segment(), matrix.bands(), null)
            : (SampleSource) samples;
    this.clock = clock;
    enter();
  }

  @Override
  public int bands() {
    return samples.bands();
  }

  @Override
  public long count() {
    return samples.count();
  }

  @Override
  public <R> @Nullable R run(Pass<R> pass, Job job) {
    leave();
    return samples.run(new TimedPass<>(pass, this), job);
  }

  synchronized double computeSeconds() {
    return nanos / 1e9;
  }

  private synchronized void enter() {
    if (computing++ == 0) {
      since = clock.getAsLong();
    }
  }

  private synchronized void leave() {
    if (--computing == 0) {
      nanos += clock.getAsLong() - since;
    }
  }

  /** It runs only on this machine, so it is never serialised. */
  private record TimedPass<R>(Pass<R> pass, TimedSamples timer) implements Pass<R> {
    @Override
    public R visit(Block block, Job job) {
      timer.enter();
      try {
        return pass.visit(block, job);
      } finally {
        timer.leave();
      }
    }

    @Override
    public R merge(R earlier, R later) {
      return pass.merge(earlier, later);
    }

    @Override
    public @Nullable R visitSkipped(long first, int span) {
      return pass.visitSkipped(first, span);
    }

    @Override
    public int blockSize(int bands) {
      return pass.blockSize(bands);
    }

    @Override
    public boolean runsUserCode() {
      return pass.runsUserCode();
    }
  }
}
