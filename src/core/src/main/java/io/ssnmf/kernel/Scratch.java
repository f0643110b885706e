package io.ssnmf.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayDeque;

/**
 * Native working memory, borrowed for one step and then reused. It is not zeroed.
 *
 * <p>Thread-locals would keep memory for every virtual thread. So there are a few pools instead,
 * and a thread uses the one that its id selects.
 */
public final class Scratch implements SegmentAllocator, AutoCloseable {
  private static final int ALIGNMENT = 64;
  private static final long SMALLEST_BYTES = 16 << 10;
  private static final long LARGEST_KEPT_BYTES = 32 << 20;
  private static final int MOST_KEPT_IN_A_POOL = 8;
  private static final Pool[] POOLS = new Pool[2 * Runtime.getRuntime().availableProcessors()];

  static {
    for (int i = 0; i < POOLS.length; i++) {
      POOLS[i] = new Pool();
    }
  }

  private final Pool pool;
  private MemorySegment memory = MemorySegment.NULL;
  private long used;

  private Scratch(Pool pool) {
    this.pool = pool;
  }

  public static Scratch borrow() {
    return POOLS[(int) (Thread.currentThread().threadId() % POOLS.length)].take();
  }

  @Override
  public MemorySegment allocate(long bytes, long alignment) {
    long padded = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (used + padded > memory.byteSize() || memory.byteSize() == 0) {
      grow(padded);
    }
    MemorySegment slice = memory.asSlice(used, bytes);
    used += padded;
    return slice;
  }

  /** Replaces the memory by a larger one. Slices of the old one keep it from being freed. */
  private void grow(long bytes) {
    // Half as much again as this step has used so far, so that the next such step fits whole.
    long wanted = Math.max(SMALLEST_BYTES, (used + bytes) / 2 * 3);
    try {
      memory = Arena.ofAuto().allocate(wanted <= LARGEST_KEPT_BYTES ? wanted : bytes, ALIGNMENT);
    } catch (OutOfMemoryError e) {
      // The JVM collects garbage before it fails again, and can then free what the pools held.
      for (Pool other : POOLS) {
        other.clear();
      }
      memory = MemorySegment.NULL;
      memory = Arena.ofAuto().allocate(bytes, ALIGNMENT);
    }
    used = 0;
  }

  public MemorySegment doubles(long count) {
    return allocate(count * Double.BYTES, ALIGNMENT);
  }

  public MemorySegment ints(long count) {
    return allocate(count * Integer.BYTES, ALIGNMENT);
  }

  public MemorySegment copyOf(double[] values) {
    MemorySegment copy = doubles(values.length);
    MemorySegment.copy(values, 0, copy, JAVA_DOUBLE, 0, values.length);
    return copy;
  }

  /** Copies arrays of one length as the columns of a matrix. */
  public MemorySegment copyOf(double[][] columns) {
    long rows = columns[0].length;
    MemorySegment copy = doubles(rows * columns.length);
    for (int j = 0; j < columns.length; j++) {
      MemorySegment.copy(columns[j], 0, copy, JAVA_DOUBLE, j * rows * Double.BYTES, (int) rows);
    }
    return copy;
  }

  @Override
  public void close() {
    used = 0;
    if (memory.byteSize() <= LARGEST_KEPT_BYTES) {
      pool.put(this);
    }
  }

  private static final class Pool {
    private final ArrayDeque<Scratch> idle = new ArrayDeque<>();

    synchronized Scratch take() {
      Scratch scratch = idle.pollLast();
      return scratch != null ? scratch : new Scratch(this);
    }

    synchronized void clear() {
      idle.clear();
    }

    synchronized void put(Scratch scratch) {
      if (idle.size() < MOST_KEPT_IN_A_POOL) {
        idle.addLast(scratch);
      }
    }
  }
}
