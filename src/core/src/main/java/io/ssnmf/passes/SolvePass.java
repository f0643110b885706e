package io.ssnmf.passes;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Solver;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Solves every sample, and keeps the weights or hands them on. */
public final class SolvePass implements Pass<List<SolvedRange>> {
  private static final long serialVersionUID = 1;

  /** Expensive samples come in small blocks, so that threads share even a few; in nanoseconds. */
  private static final double WORK_PER_BLOCK = 1e6;

  /**
   * A large block's results are handed on in ranges of this many, as a consumer may expand them.
   */
  private static final int RANGE = 1024;

  /** A solver that gains from large blocks still gets this many, for the threads to share. */
  private static final int LEAST_BLOCKS = 16;

  /** Bounds the memory of a large block that is read from a file, at 8 MiB. */
  private static final int MOST_VALUES = 1 << 20;

  private final LazySolver solver;
  private final int blockSize;

  /** 0 unless the kernel solves similar samples together, and there are enough of them. */
  private final int largeBlockSize;

  private final transient @Nullable Consumer<SolvedRange> consumer;

  /**
   * Sets up a pass over so many samples. With a consumer, each merge hands it all but the last
   * range, which the result still holds.
   */
  public SolvePass(
      LazySolver solver, long count, Job job, @Nullable Consumer<SolvedRange> consumer) {
    this.solver = solver;
    this.consumer = consumer;
    Solver prepared = solver.get(job);
    int affordable = Math.max(1, (int) (WORK_PER_BLOCK / prepared.sampleCost()));
    blockSize =
        Math.min(
            prepared.largestBatch(), Math.ceilDiv(Math.min(affordable, USUAL_BLOCK_SIZE), 32) * 32);
    long large = Math.min(count / LEAST_BLOCKS, prepared.orderedTogether());
    largeBlockSize = (int) Math.min(large, MOST_VALUES / prepared.bands()) / RANGE * RANGE;
  }

  @Override
  public int blockSize(int bands) {
    return largeBlockSize > 0 ? largeBlockSize : Math.min(blockSize, Pass.super.blockSize(bands));
  }

  @Override
  public List<SolvedRange> visit(Block block, Job job) {
    try (Scratch scratch = Scratch.borrow()) {
      Solutions solved =
          solver.get(job).solve(block.values(), MemorySegment.NULL, true, scratch, job);
      if (largeBlockSize == 0) {
        return listOf(rangeOf(block, solved, job));
      }
      List<SolvedRange> ranges = new ArrayList<>();
      int position = 0;
      for (Block part : block.inParts(RANGE)) {
        ranges.add(
            part.count() == 0
                ? SolvedRange.skipped(part.first(), part.span())
                : rangeOf(part, solved.copyOfPart(position, part.count(), scratch), job));
        position += part.count();
      }
      return ranges;
    }
  }

  private static SolvedRange rangeOf(Block block, Solutions solved, Job job) {
    double sampleNorm = Kernel.norm(block.values(), job.tuning());
    if (Double.isNaN(sampleNorm)) {
      throw new NotFiniteException();
    }
    double residualNorm = Kernel.norm(solved.residuals, job.tuning());
    return SolvedRange.of(block.first(), solved, residualNorm, sampleNorm).spreadOver(block);
  }

  @Override
  public List<SolvedRange> visitSkipped(long first, int span) {
    int length = largeBlockSize == 0 ? span : RANGE;
    List<SolvedRange> ranges = new ArrayList<>();
    for (int from = 0; from < span; from += length) {
      ranges.add(SolvedRange.skipped(first + from, Math.min(length, span - from)));
    }
    return ranges;
  }

  private static List<SolvedRange> listOf(SolvedRange range) {
    return new ArrayList<>(List.of(range));
  }

  @Override
  public List<SolvedRange> merge(List<SolvedRange> earlier, List<SolvedRange> later) {
    earlier.addAll(later);
    while (consumer != null && earlier.size() > 1) {
      consumer.accept(earlier.removeFirst());
    }
    return earlier;
  }

  @Override
  public boolean runsUserCode() {
    return consumer != null;
  }
}
