package io.ssnmf.spark;

import io.ssnmf.blocks.Block;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Gathers a partition's chunks into native blocks. A block ends at each multiple of the block size,
 * as it does on one machine, and at the partition's end. Invalid rows and rows of another length
 * are skipped, and keep their numbers.
 */
final class BlockBuilder {
  private final int bands;
  private final int blockSize;
  private final MemorySegment values;
  private final long[] indices;
  private final Consumer<Block> consumer;
  private long first;
  private int span;
  private int count;

  BlockBuilder(long first, int bands, int blockSize, Arena arena, Consumer<Block> consumer) {
    this.first = first;
    this.bands = bands;
    this.blockSize = blockSize;
    this.consumer = consumer;
    values = arena.allocate((long) blockSize * bands * Double.BYTES, 64);
    indices = new long[blockSize];
  }

  void add(Chunk chunk) {
    for (int from = 0; from < chunk.rows; ) {
      int room = blockSize - (int) ((first + span) % blockSize);
      int taken = Math.min(room, chunk.rows - from);
      if (chunk.bands == bands) {
        take(chunk, from, taken);
      }
      from += taken;
      span += taken;
      if (taken == room) {
        flush();
      }
    }
  }

  private void take(Chunk chunk, int from, int taken) {
    boolean isWhole = chunk.validRows == chunk.rows;
    if (isWhole) {
      chunk.copy(from, taken, values, count);
    }
    for (int j = 0; j < taken; j++) {
      if (isWhole) {
        indices[count++] = first + span + j;
      } else if (chunk.isValid(from + j)) {
        chunk.copy(from + j, 1, values, count);
        indices[count++] = first + span + j;
      }
    }
  }

  /** Hands on the rows that have been gathered. */
  void flush() {
    if (span > 0) {
      long[] numbers = count == span ? null : Arrays.copyOf(indices, count);
      consumer.accept(new Block(values, bands, first, span, numbers));
    }
    first += span;
    span = 0;
    count = 0;
  }
}
