package io.ssnmf.spark;

import java.lang.foreign.Arena;
import java.util.Iterator;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.TaskCompletionListener;

/** All that a transform sends to a task. */
record SolveTask(
    FeatureColumn column,
    ModelData model,
    SolverParams solverParams,
    String handleInvalid,
    OutputColumns outputs)
    implements InternalRows.Mapping {
  @Override
  @SuppressWarnings("MustBeClosedChecker") // The task closes the arena, however it ends.
  public Iterator<InternalRow> apply(Iterator<InternalRow> rows) {
    if (!rows.hasNext()) {
      return rows;
    }
    TaskContext task = TaskContext.get();
    // Shared, since some operators read their input on a thread of their own.
    Arena arena = Arena.ofShared();
    task.addTaskCompletionListener((TaskCompletionListener) ended -> closeOnceIdle(arena));
    return new SolvedRows(rows, this, task, arena);
  }

  /**
   * Closing fails while another thread is in the kernel. That call stops once it sees that the task
   * has ended, so this retries.
   */
  private static void closeOnceIdle(Arena arena) {
    while (arena.scope().isAlive()) {
      try {
        arena.close();
      } catch (IllegalStateException inUse) {
        LockSupport.parkNanos(1_000_000);
      }
    }
  }
}
