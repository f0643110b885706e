package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.RestartableLimits;
import io.ssnmf.kernel.Tuning;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * How a call runs: its threads, its search and its limits.
 *
 * <pre>{@code
 * Settings settings = Settings.defaults().threads(4).timeLimit(Duration.ofSeconds(10));
 * }</pre>
 *
 * <p>An instance is immutable, so threads may share it. Results are the same, bit for bit, for any
 * number of threads, unless a time limit is reached. Interrupting the calling thread ends any call
 * with a {@link java.util.concurrent.CancellationException}, and leaves the thread interrupted.
 */
public final class Settings {
  private static final Settings DEFAULTS = new Settings(new Values());

  private final Values values;

  private static final class Values {
    int threads = Runtime.getRuntime().availableProcessors();
    Search search = Search.AUTOMATIC;
    InstructionSet cap = InstructionSet.AVX512;
    long nodeLimit;
    @Nullable Executor executor;
    @Nullable Duration timeLimit;
    @Nullable Instant deadline;
    @Nullable ProgressListener listener;

    Values copy() {
      Values copy = new Values();
      copy.threads = threads;
      copy.search = search;
      copy.cap = cap;
      copy.nodeLimit = nodeLimit;
      copy.executor = executor;
      copy.timeLimit = timeLimit;
      copy.deadline = deadline;
      copy.listener = listener;
      return copy;
    }
  }

  private Settings(Values values) {
    this.values = values;
  }

  /**
   * Returns the defaults: a thread for each processor, the automatic search, the widest vectors and
   * no limits.
   */
  public static Settings defaults() {
    return DEFAULTS;
  }

  /** Sets the most threads that one call uses, the calling one included. */
  public Settings threads(int threads) {
    Values changed = values.copy();
    changed.threads = Checks.atLeastOne(threads, "the number of threads");
    return new Settings(changed);
  }

  /** Runs the other threads' work on an executor. It may be busy, or use virtual threads. */
  public Settings executor(Executor executor) {
    Values changed = values.copy();
    changed.executor = Objects.requireNonNull(executor, "executor");
    return new Settings(changed);
  }

  /** Chooses the search. Every choice is exact, so this affects only the speed. */
  public Settings search(Search search) {
    Values changed = values.copy();
    changed.search = Objects.requireNonNull(search, "search");
    return new Settings(changed);
  }

  /** Uses the widest instruction set that the processor has, up to this one. */
  public Settings instructionSet(InstructionSet cap) {
    Values changed = values.copy();
    changed.cap = Objects.requireNonNull(cap, "cap");
    return new Settings(changed);
  }

  /**
   * Limits the nodes that branch and bound may visit for each sample. A sample that needs more is
   * marked as unproven.
   */
  public Settings nodeLimit(long nodes) {
    if (nodes < 1) {
      throw new IllegalArgumentException("the node limit must be at least 1, not " + nodes);
    }
    Values changed = values.copy();
    changed.nodeLimit = nodes;
    return new Settings(changed);
  }

  /**
   * Limits the time that each call spends searching. After that time, the remaining samples get
   * feasible abundances at little cost and are marked as unproven, unless proving them costs no
   * more.
   */
  public Settings timeLimit(Duration limit) {
    if (limit.isNegative()) {
      throw new IllegalArgumentException("the time limit is negative: " + limit);
    }
    Values changed = values.copy();
    changed.timeLimit = limit;
    return new Settings(changed);
  }

  /**
   * Sets a time at which a call that is still running ends with a {@code CancellationException}.
   */
  public Settings deadline(Instant deadline) {
    Values changed = values.copy();
    changed.deadline = Objects.requireNonNull(deadline, "deadline");
    return new Settings(changed);
  }

  /** Reports progress to a listener. */
  public Settings progress(ProgressListener listener) {
    Values changed = values.copy();
    changed.listener = Objects.requireNonNull(listener, "listener");
    return new Settings(changed);
  }

  @SuppressWarnings("EnumOrdinal")
  private Tuning tuning() {
    return new Tuning(values.search.ordinal(), values.cap.code(), values.nodeLimit);
  }

  /** Returns whether a solver that was prepared with the other settings serves these too. */
  boolean preparesLike(Settings other) {
    return values.search == other.values.search && values.cap == other.values.cap;
  }

  RestartableLimits restartableLimits() {
    return new RestartableLimits(tuning(), values.timeLimit, values.deadline);
  }

  Job startJob() {
    ProgressListener listener = values.listener;
    Job job =
        new Job(
            tuning(),
            values.threads,
            values.executor,
            values.timeLimit,
            values.deadline,
            listener == null ? null : listener::progress);
    job.checkCancelled();
    return job;
  }
}
