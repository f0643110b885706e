package io.ssnmf.blocks;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some samples in native memory, one after another, with their numbers in the whole. */
public final class Block {
  /** Up to this many values, a loop copies a sample faster than a call does. */
  private static final int MOST_BANDS_COPIED_SINGLY = 8;

  private final MemorySegment values;
  private final int bands;
  private final int count;
  private final long first;
  private final int span;
  private final long @Nullable [] indices;

  /**
   * Views samples taken from the {@code span} numbers that start at {@code first}.
   *
   * @param indices their rising numbers, or null if none was skipped
   */
  public Block(MemorySegment values, int bands, long first, int span, long @Nullable [] indices) {
    this.count = indices == null ? span : indices.length;
    this.values = values.asSlice(0, (long) count * bands * Double.BYTES);
    this.bands = bands;
    this.first = first;
    this.span = span;
    this.indices = indices;
  }

  public MemorySegment values() {
    return values;
  }

  /** Returns {@code length} of the samples, starting at position {@code from}. */
  public MemorySegment values(int from, int length) {
    long sampleBytes = (long) bands * Double.BYTES;
    return values.asSlice(from * sampleBytes, length * sampleBytes);
  }

  /** Returns the samples at the first {@code length} of some rising positions, side by side. */
  public MemorySegment gather(int[] chosen, int length, Scratch scratch) {
    if (chosen[length - 1] - chosen[0] == length - 1) {
      return values(chosen[0], length);
    }
    long bytes = (long) bands * Double.BYTES;
    MemorySegment gathered = scratch.allocate(length * bytes);
    if (bands > MOST_BANDS_COPIED_SINGLY) {
      for (int j = 0; j < length; j++) {
        MemorySegment.copy(values, chosen[j] * bytes, gathered, j * bytes, bytes);
      }
      return gathered;
    }
    for (long offset = 0; offset < bytes; offset += Double.BYTES) {
      for (int j = 0; j < length; j++) {
        gathered.set(
            JAVA_DOUBLE_UNALIGNED,
            j * bytes + offset,
            values.get(JAVA_DOUBLE_UNALIGNED, chosen[j] * bytes + offset));
      }
    }
    return gathered;
  }

  public int bands() {
    return bands;
  }

  public int count() {
    return count;
  }

  /** Returns the first number of the range that this block covers. */
  public long first() {
    return first;
  }

  /** Returns the length of that range: {@link #count()} plus the skipped samples. */
  public int span() {
    return span;
  }

  /** Returns the number, in the whole input, of the sample at a position in this block. */
  public long index(int position) {
    return indices == null ? first + position : indices[position];
  }

  public double[] sample(int position) {
    return Vectors.column(values, bands, position);
  }

  /** Returns views that each span {@code length} numbers, but for the last. Some may be empty. */
  public List<Block> inParts(int length) {
    List<Block> parts = new ArrayList<>();
    int position = 0;
    for (int from = 0; from < span; from += length) {
      int partSpan = Math.min(length, span - from);
      int end = indices == null ? position + partSpan : position;
      while (end < count && index(end) < first + from + partSpan) {
        end++;
      }
      long[] numbers = indices == null ? null : Arrays.copyOfRange(indices, position, end);
      parts.add(
          new Block(values(position, end - position), bands, first + from, partSpan, numbers));
      position = end;
    }
    return parts;
  }

  /** Applies a pass. If it meets a value that is not finite, the error says which. */
  public <R> @Nullable R accept(Pass<R> pass, Job job) {
    job.checkCancelled();
    try {
      return count == 0 ? pass.visitSkipped(first, span) : pass.visit(this, job);
    } catch (NotFiniteException e) {
      for (long at = 0; at < (long) count * bands; at++) {
        double value = values.getAtIndex(JAVA_DOUBLE, at);
        if (!Double.isFinite(value)) {
          throw new IllegalArgumentException(
              "sample %d has %s in band %d (both counted from 0)"
                  .formatted(index((int) (at / bands)), value, at % bands));
        }
      }
      throw e;
    } catch (AssertionError e) {
      // The generated bindings wrap what the JVM throws when an argument's arena has closed.
      if (!values.scope().isAlive()) {
        throw new IllegalStateException("the arena of the samples is closed", e.getCause());
      }
      throw e;
    }
  }
}
