package io.ssnmf.blocks;

import io.ssnmf.kernel.Limits;
import io.ssnmf.kernel.Tuning;
import java.lang.foreign.SegmentAllocator;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One call of the library: its threads, its limits and its progress listener. */
public final class Job implements Limits {
  /** Receives the progress of the current pass. */
  public interface Listener {
    void progress(String stage, long done, long total);
  }

  private static final long NANOS_BETWEEN_REPORTS = 50_000_000;

  private final Thread caller = Thread.currentThread();
  private final Tuning tuning;
  private final int threads;
  private final @Nullable Executor executor;
  private final @Nullable Instant deadline;
  private final @Nullable Listener listener;

  /** In seconds, or −1 for none. */
  private final double timeLimit;

  private final long start;

  private volatile @Nullable BooleanSupplier isKilled;
  private @Nullable SegmentAllocator taskMemory;
  private volatile boolean abandoned;
  private volatile boolean limitReached;
  private String stage = "solving";
  private long lastReport;
  private boolean stageIsNew = true;

  /** Starts a job on the calling thread. A null executor means the library's own. */
  public Job(
      Tuning tuning,
      int threads,
      @Nullable Executor executor,
      @Nullable Duration timeLimit,
      @Nullable Instant deadline,
      @Nullable Listener listener) {
    this.tuning = tuning;
    this.threads = threads;
    this.executor = executor;
    this.deadline = deadline;
    this.listener = listener;
    this.timeLimit =
        timeLimit == null ? -1 : timeLimit.toSeconds() + 1e-9 * timeLimit.toNanosPart();
    start = timeLimit == null ? 0 : System.nanoTime();
  }

  /** Starts a job that stays on the calling thread and has no limit of time. */
  public static Job single(Tuning tuning) {
    return new Job(tuning, 1, null, null, null, null);
  }

  /** Starts the part of a job that a cluster's task does. Any thread may ask {@code isKilled}. */
  public static Job ofTask(
      Tuning tuning,
      @Nullable Duration timeLimit,
      BooleanSupplier isKilled,
      @Nullable SegmentAllocator memory) {
    Job job = new Job(tuning, 1, null, timeLimit, null, null);
    job.isKilled = isKilled;
    job.taskMemory = memory;
    return job;
  }

  /** Starts a job for small steps that must finish, though they can still be cancelled. */
  public Job withoutLimits() {
    Job job = new Job(new Tuning(0, tuning.isaCap(), 0), 1, null, null, deadline, null);
    job.isKilled = isKilled;
    return job;
  }

  /**
   * Starts a job for trial fits, whose abundances need no proof. It has the time that this job has
   * left, but a limit that it reaches is not recorded in this job.
   */
  public Job forTrials(long nodeLimit) {
    Duration left = timeLimit < 0 ? null : Duration.ofNanos((long) (1e9 * secondsLeft()));
    Job job = new Job(new Tuning(0, tuning.isaCap(), nodeLimit), 1, null, left, deadline, null);
    job.isKilled = isKilled;
    return job;
  }

  /** Returns the memory that ends with a cluster's task, if this is one. */
  public @Nullable SegmentAllocator taskMemory() {
    return taskMemory;
  }

  @Override
  public Tuning tuning() {
    return tuning;
  }

  @Override
  public double secondsLeft() {
    return timeLimit < 0 ? -1 : Math.max(0, timeLimit - 1e-9 * (System.nanoTime() - start));
  }

  /** Returns whether the time limit has passed, and if so records that it cut the work short. */
  public boolean isOutOfTime() {
    boolean isOut = secondsLeft() == 0;
    if (isOut) {
      noteLimitReached();
    }
    return isOut;
  }

  @Override
  public boolean isCancelled() {
    BooleanSupplier task = isKilled;
    return abandoned
        || caller.isInterrupted()
        || isOverdue()
        || (task != null && task.getAsBoolean());
  }

  @Override
  public boolean isOverdue() {
    return deadline != null && !Instant.now().isBefore(deadline);
  }

  @Override
  public void noteLimitReached() {
    limitReached = true;
  }

  public boolean limitReached() {
    return limitReached;
  }

  /** Names the work that follows, for the listener. */
  public void stage(String name) {
    stage = name;
    stageIsNew = true;
  }

  /**
   * Reports a pass's progress, at most every 50 ms except at a stage's start and a pass's end. For
   * the calling thread only.
   */
  public void report(long done, long total) {
    report(stage, done, total, stageIsNew || done == total);
    stageIsNew = false;
  }

  /** Reports the progress of work between passes, at most every 50 ms. */
  public void reportStep(String step, long done, long total) {
    report(step, done, total, false);
  }

  private void report(String name, long done, long total, boolean isDue) {
    if (listener != null && (isDue || System.nanoTime() - lastReport > NANOS_BETWEEN_REPORTS)) {
      lastReport = System.nanoTime();
      listener.progress(name, done, total);
    }
  }

  /** Stops the other threads after one has failed. */
  void abandon() {
    abandoned = true;
  }

  int threads() {
    return threads;
  }

  Executor executor() {
    return executor != null ? executor : WorkerThreads.POOL;
  }

  /** Returns whether the calling thread runs code of the library's user during a pass. */
  boolean runsUserCode() {
    return listener != null || executor != null;
  }
}
