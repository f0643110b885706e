package io.ssnmf.blocks;

import io.ssnmf.kernel.Limits;
import io.ssnmf.kernel.Tuning;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Limits that are reused from call to call, for callers that must not allocate a {@link Job} for
 * each.
 */
public final class RestartableLimits implements Limits {
  private final Tuning tuning;
  private final double timeLimit;

  /** In milliseconds of the epoch, since reading the clock as an Instant would create one. */
  private final double deadline;

  private volatile @Nullable Thread caller;
  private long start;

  public RestartableLimits(
      Tuning tuning, @Nullable Duration timeLimit, @Nullable Instant deadline) {
    this.tuning = tuning;
    this.timeLimit =
        timeLimit == null ? -1 : timeLimit.toSeconds() + 1e-9 * timeLimit.toNanosPart();
    this.deadline = deadline == null ? Double.POSITIVE_INFINITY : millisOf(deadline);
  }

  @SuppressWarnings("JavaInstantGetSecondsGetNano")
  private static double millisOf(Instant instant) {
    return 1e3 * instant.getEpochSecond() + Math.floor(1e-6 * instant.getNano());
  }

  /** Starts a call on this thread. */
  public void start() {
    caller = Thread.currentThread();
    start = timeLimit < 0 ? 0 : System.nanoTime();
  }

  /** Ends a call, and drops the reference to its thread. */
  public void stop() {
    caller = null;
  }

  @Override
  public Tuning tuning() {
    return tuning;
  }

  @Override
  public double secondsLeft() {
    return timeLimit < 0 ? -1 : Math.max(0, timeLimit - 1e-9 * (System.nanoTime() - start));
  }

  @Override
  public boolean isCancelled() {
    Thread thread = caller;
    return (thread != null && thread.isInterrupted()) || isOverdue();
  }

  @Override
  public boolean isOverdue() {
    return Double.isFinite(deadline) && (double) System.currentTimeMillis() >= deadline;
  }

  @Override
  public void noteLimitReached() {
    // The caller learns it from the number of unproven samples.
  }
}
