package io.ssnmf.spark;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Tuning;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/** Runs a pass over one partition, on the task's thread and in memory that ends with the task. */
final class PassTask<R> implements Function2<Integer, Iterator<byte[]>, Iterator<byte[]>> {
  private static final long serialVersionUID = 1;

  private final Pass<R> pass;
  private final PartitionLayout layout;
  private final Tuning tuning;

  /** An instant and not a duration, since a task may wait long for its turn. */
  private final @Nullable Instant endOfTimeLimit;

  PassTask(Pass<R> pass, PartitionLayout layout, Job job) {
    this.pass = pass;
    this.layout = layout;
    tuning = job.tuning();
    double seconds = job.secondsLeft();
    endOfTimeLimit = seconds < 0 ? null : Instant.now().plusNanos((long) (seconds * 1e9));
  }

  @Override
  public Iterator<byte[]> call(Integer partition, Iterator<byte[]> chunks) {
    TaskContext task = TaskContext.get();

    PassResult<R> result;
    try (Arena arena = Arena.ofConfined()) {
      Job job = Job.ofTask(tuning, timeLeft(), task::isInterrupted, arena);
      result = visit(partition, chunks, arena, job);
    } catch (CancellationException e) {
      task.killTaskIfInterrupted();
      throw e;
    }
    return List.of(JavaSerialization.write(result)).iterator();
  }

  private @Nullable Duration timeLeft() {
    Instant now = Instant.now();
    if (endOfTimeLimit == null) {
      return null;
    }
    return now.isBefore(endOfTimeLimit) ? Duration.between(now, endOfTimeLimit) : Duration.ZERO;
  }

  private PassResult<R> visit(int partition, Iterator<byte[]> chunks, Arena arena, Job job) {
    PassResult<R> result = new PassResult<>();
    var seen = new RowStatistics();
    var blocks =
        new BlockBuilder(
            layout.firstRow(partition),
            layout.bands(),
            pass.blockSize(layout.bands()),
            arena,
            block -> result.add(pass, block.accept(pass, job)));
    try {
      while (chunks.hasNext()) {
        var chunk = new Chunk(chunks.next());
        seen.add(chunk);
        blocks.add(chunk);
      }
      blocks.flush();
      layout.requireUnchanged(partition, seen);
    } catch (IllegalArgumentException refusal) {
      result.value = null;
      result.refusal = refusal;
    }
    result.limitReached = job.limitReached();
    return result;
  }
}
