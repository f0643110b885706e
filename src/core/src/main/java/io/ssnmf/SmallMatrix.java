package io.ssnmf;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The values of a small {@link Matrix}, which move off the heap when their memory is first needed.
 * A dictionary that is only handed to a solver never needs it, and fresh native memory would cost
 * about as much as solving one sample.
 */
final class SmallMatrix {
  /** Up to here, a second copy of the values takes at most 32 KiB. */
  static final int MOST_VALUES = 4096;

  private final double[][] columns;
  private volatile @Nullable MemorySegment segment;

  /** Takes columns that nobody will change. */
  SmallMatrix(double[][] columns) {
    this.columns = columns;
  }

  /** Returns the columns, or null once they have moved, as the memory may be written to then. */
  double @Nullable [][] columnsOnHeap() {
    return segment == null ? columns : null;
  }

  MemorySegment segment() {
    MemorySegment moved = segment;
    return moved != null ? moved : move();
  }

  private synchronized MemorySegment move() {
    MemorySegment moved = segment;
    if (moved == null) {
      moved = Matrix.copyOffHeap(columns).segment();
      segment = moved;
    }
    return moved;
  }
}
