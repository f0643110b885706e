package io.ssnmf.blocks;

import io.ssnmf.Samples;
import io.ssnmf.kernel.Scratch;
import org.jspecify.annotations.Nullable;

/** One pass over samples on this machine, in blocks whose bounds do not depend on the threads. */
abstract class LocalPass<R> extends OrderedTasks<R> {
  private final Pass<R> pass;
  private final Job job;
  private final long count;
  private final int blockSize;
  private final boolean reports;
  private @Nullable R merged;

  LocalPass(Samples samples, Pass<R> pass, Job job, boolean mayShare, boolean reports) {
    super(
        job,
        Math.ceilDiv(samples.count(), pass.blockSize(samples.bands())),
        mayShare,
        Math.ceilDiv(pass.blockSize(samples.bands()), Pass.USUAL_BLOCK_SIZE));
    this.pass = pass;
    this.job = job;
    this.reports = reports;
    count = samples.count();
    blockSize = pass.blockSize(samples.bands());
  }

  abstract Block block(long first, int span, Scratch scratch);

  final @Nullable R result() {
    run();
    return merged;
  }

  @Override
  protected final @Nullable R compute(long task) {
    long first = task * blockSize;
    try (Scratch scratch = Scratch.borrow()) {
      return block(first, (int) Math.min(blockSize, count - first), scratch).accept(pass, job);
    }
  }

  @Override
  protected final void deliver(long task, @Nullable R result) {
    if (result != null) {
      merged = merged == null ? result : pass.merge(merged, result);
    }
    if (reports) {
      job.report(Math.min(count, (task + 1) * blockSize), count);
    }
  }
}
