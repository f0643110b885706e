package io.ssnmf.blocks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.ssnmf.kernel.Limits;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Lets a caller stop waiting for a step that cannot be interrupted, such as one call of LAPACK. The
 * step then runs to its end on a daemon thread, so it must use no memory of the caller's. Steps do
 * not nest.
 */
public final class UninterruptibleStep {
  /**
   * Keeps abandoned steps from piling up. It is below the number of callers that OpenBLAS usually
   * admits (one a core, and at most 24 if it is shared), so short calls still get in.
   */
  static final int MOST_AT_ONCE = Math.clamp(Runtime.getRuntime().availableProcessors() - 1, 2, 23);

  /** In estimated nanoseconds. A step of up to 40 ms runs on the calling thread. */
  private static final double LEAST_WORK = 4e7;

  private static final long MILLIS_BETWEEN_CHECKS = 10;
  private static final Semaphore PERMITS = new Semaphore(MOST_AT_ONCE);

  private UninterruptibleStep() {}

  public static boolean isLong(double work) {
    return work > LEAST_WORK;
  }

  /** Estimates the nanoseconds of a QR or Cholesky factorisation, as 0.2 · m · n · min(m, n). */
  public static double workOfFactoring(double[][] columns) {
    double rows = columns[0].length;
    return 0.2 * rows * columns.length * Math.min(rows, columns.length);
  }

  public static <T> T run(double work, Limits limits, Supplier<T> step) {
    if (!isLong(work)) {
      return step.get();
    }
    var task = new FutureTask<T>(step::get);
    try {
      startWhenPermitted(task, limits);
      while (true) {
        try {
          return task.get(MILLIS_BETWEEN_CHECKS, MILLISECONDS);
        } catch (TimeoutException _) {
          limits.checkCancelled();
        }
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      throw e.getCause() instanceof Error error ? error : new AssertionError(e);
    }
  }

  private static void startWhenPermitted(FutureTask<?> task, Limits limits)
      throws InterruptedException {
    Thread thread =
        WorkerThreads.newDaemon(
            () -> {
              task.run();
              PERMITS.release();
            });
    do {
      limits.checkCancelled();
    } while (!PERMITS.tryAcquire(MILLIS_BETWEEN_CHECKS, MILLISECONDS));
    try {
      thread.start();
    } catch (OutOfMemoryError noThread) {
      PERMITS.release();
      throw noThread;
    }
  }
}
