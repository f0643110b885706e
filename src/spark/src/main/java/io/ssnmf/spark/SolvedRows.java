package io.ssnmf.spark;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.Abundances;
import io.ssnmf.SparseNnls;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.MemorySamples;
import io.ssnmf.blocks.Pass;
import io.ssnmf.blocks.SampleSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.jspecify.annotations.Nullable;

/** A partition's rows with their output columns, solved a block at a time as they are read. */
final class SolvedRows implements Iterator<InternalRow> {
  private static final int MOST_ROWS = 4096;
  private static final int MOST_VALUES = 1 << 20;

  /** Rows may carry large columns besides their samples. */
  private static final int MOST_HELD_BYTES = 8 << 20;

  private final Iterator<InternalRow> input;
  private final SolveTask solveTask;
  private final TaskContext task;

  private final SparseNnls solver;
  private final int[] bands;
  private final int blockSize;
  private final MemorySegment samples;
  private final List<InternalRow> held = new ArrayList<>();
  private final BitSet isValid = new BitSet();

  private @Nullable Abundances solved;
  private long rowsRead;
  private int nextRow;
  private int nextSample;

  SolvedRows(Iterator<InternalRow> input, SolveTask solveTask, TaskContext task, Arena arena) {
    this.input = input;
    this.solveTask = solveTask;
    this.task = task;

    solver = solveTask.solverParams().solver(solveTask.model().endmembers()).prepare(arena);
    bands = solveTask.model().bands();
    blockSize = Math.clamp(MOST_VALUES / bands.length, 1, MOST_ROWS);
    samples = arena.allocate((long) blockSize * bands.length * Double.BYTES, 64);
  }

  @Override
  public boolean hasNext() {
    if (nextRow == held.size()) {
      int count = gather();
      solved = count == 0 ? null : solve(count);
    }
    return nextRow < held.size();
  }

  @Override
  public InternalRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    InternalRow added =
        solved != null && isValid.get(nextRow)
            ? solveTask.outputs().values(solved, nextSample++, bands.length)
            : solveTask.outputs().nulls();
    return new JoinedRow(held.get(nextRow++), added);
  }

  /** Reads the next block of rows, and returns how many are valid. */
  private int gather() {
    held.clear();
    isValid.clear();
    nextRow = 0;
    nextSample = 0;
    int count = 0;
    long bytes = 0;
    for (; held.size() < blockSize && bytes < MOST_HELD_BYTES && input.hasNext(); rowsRead++) {
      InternalRow row = input.next();
      String reason = store(solveTask.column().read(row), count);
      if (reason == null) {
        isValid.set(held.size());
        count++;
      } else if (solveTask.handleInvalid().equals("error")) {
        throw solveTask
            .column()
            .refusal("row " + rowsRead + " of partition " + task.partitionId(), reason);
      } else if (solveTask.handleInvalid().equals("skip")) {
        continue;
      }
      held.add(row.copy());
      bytes += row instanceof UnsafeRow packed ? packed.getSizeInBytes() : 0;
    }
    return count;
  }

  /** Writes the model's bands of a row into the block, or returns why it is invalid. */
  private @Nullable String store(double @Nullable [] values, int position) {
    if (values == null) {
      return InvalidRowReasons.NULL;
    }
    if (values.length != solveTask.model().rowLength()) {
      return InvalidRowReasons.ofLength(
          values.length, solveTask.model().rowLength(), "the model needs");
    }
    for (int i = 0; i < bands.length; i++) {
      double value = values[bands[i]];
      if (!Double.isFinite(value)) {
        return InvalidRowReasons.ofValue(value, bands[i]);
      }
      samples.setAtIndex(JAVA_DOUBLE, (long) position * bands.length + i, value);
    }
    return null;
  }

  private Abundances solve(int count) {
    MemorySegment filled = samples.asSlice(0, (long) count * bands.length * Double.BYTES);
    var block = new UntilKilled(new MemorySamples(filled, bands.length, null), task);
    try {
      return solver.solve(block);
    } catch (CancellationException e) {
      task.killTaskIfInterrupted();
      throw e;
    }
  }

  /**
   * Samples whose passes stop when the task ends. Spark may end one without interrupting its
   * thread.
   */
  private record UntilKilled(SampleSource samples, TaskContext task) implements SampleSource {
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
      BooleanSupplier isOver = () -> task.isInterrupted() || task.isCompleted();
      return samples.run(pass, Job.ofTask(job.tuning(), null, isOver, null));
    }
  }
}
