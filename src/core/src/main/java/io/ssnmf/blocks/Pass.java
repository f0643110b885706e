package io.ssnmf.blocks;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A function from a block of samples to a small result, and a merge of such results. Blocks are
 * visited from many threads, or on other machines, so a pass and its results are serialisable.
 */
public interface Pass<R> extends Serializable {
  /** The samples in a block, unless {@link #blockSize} gives another number. */
  int USUAL_BLOCK_SIZE = 4096;

  /** Visits a block with at least one sample. Its memory is gone after the call. */
  R visit(Block block, Job job);

  /** Merges the results of two runs of blocks. It may change and return {@code earlier}. */
  R merge(R earlier, R later);

  /** Stands in for {@link #visit} where a whole range of samples was skipped. */
  default @Nullable R visitSkipped(long first, int span) {
    return null;
  }

  /**
   * Returns how many samples a block should hold. It must not depend on the threads. By default a
   * block takes at most 8 MiB.
   */
  default int blockSize(int bands) {
    return Math.clamp((1 << 20) / bands, 1, USUAL_BLOCK_SIZE);
  }

  /** Returns whether visiting or merging runs code of the library's user. */
  default boolean runsUserCode() {
    return false;
  }
}
