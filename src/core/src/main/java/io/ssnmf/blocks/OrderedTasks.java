package io.ssnmf.blocks;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on several threads, and hands their results to the calling thread in order.
 *
 * <p>The calling thread runs tasks too, and waits only for those that have begun. A worker with
 * nothing to do ends instead of waiting. So any executor will do, even a busy one or one that runs
 * tasks on the spot.
 */
public abstract class OrderedTasks<R> {
  /** Bounds the results that wait for an earlier one. */
  private static final int TASKS_AHEAD_PER_THREAD = 16;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition finished = lock.newCondition();
  private final Job job;
  private final long count;
  private final int threads;
  private final @Nullable Object[] results;
  private final boolean[] ready;

  private long claimed;
  private long delivered;
  private int running;
  private int workers;
  private @Nullable Throwable failure;

  protected OrderedTasks(Job job, long count, boolean mayShare) {
    this(job, count, mayShare, 1);
  }

  /** For results that are each {@code size} times as large as usual, so that fewer may wait. */
  protected OrderedTasks(Job job, long count, boolean mayShare, int size) {
    this.job = job;
    this.count = count;
    threads = mayShare ? Math.clamp(count, 1, Math.min(job.threads(), 1024)) : 1;
    results = new Object[threads > 1 ? threads * Math.max(2, TASKS_AHEAD_PER_THREAD / size) : 0];
    ready = new boolean[results.length];
  }

  /** Runs one task, on any thread. */
  protected abstract @Nullable R compute(long task);

  /** Takes one result, on the calling thread. */
  protected abstract void deliver(long task, @Nullable R result);

  /** Returns when all is delivered. It throws only once no task is running any more. */
  public final void run() {
    if (threads == 1) {
      for (long task = 0; task < count; task++) {
        deliver(task, compute(task));
      }
      return;
    }
    try {
      startWorkers();
      while (delivered < count && (deliverNext() || workOnce() || awaitNext())) {
        startWorkers();
      }
    } catch (Throwable e) {
      fail(e);
    }
    rethrowOnceIdle();
  }

  private void startWorkers() {
    while (needsWorker()) {
      try {
        job.executor().execute(new Worker());
      } catch (RejectedExecutionException e) {
        // The refused worker stays counted, so that the executor is not asked for it again.
        return;
      }
    }
  }

  private boolean needsWorker() {
    lock.lock();
    try {
      boolean needed = workers < threads - 1 && claimed + 1 < count && canClaim();
      workers += needed ? 1 : 0;
      return needed;
    } finally {
      lock.unlock();
    }
  }

  private boolean canClaim() {
    return failure == null && claimed < count && claimed - delivered < results.length;
  }

  private boolean workOnce() {
    long task;
    lock.lock();
    try {
      if (!canClaim()) {
        return false;
      }
      task = claimed++;
      running++;
    } finally {
      lock.unlock();
    }
    R result = null;
    try {
      result = compute(task);
    } catch (Throwable e) {
      fail(e);
    }
    lock.lock();
    try {
      results[slot(task)] = result;
      ready[slot(task)] = true;
      running--;
      finished.signal();
    } finally {
      lock.unlock();
    }
    return true;
  }

  @SuppressWarnings("unchecked")
  private boolean deliverNext() {
    long task = delivered;
    R result;
    lock.lock();
    try {
      if (failure != null || !ready[slot(task)]) {
        return false;
      }
      result = (R) results[slot(task)];
      results[slot(task)] = null;
      ready[slot(task)] = false;
      delivered++;
    } finally {
      lock.unlock();
    }
    deliver(task, result);
    return true;
  }

  /** Waits for the next result. An interrupt makes the running tasks fail, which ends the wait. */
  private boolean awaitNext() {
    lock.lock();
    try {
      while (failure == null && !ready[slot(delivered)]) {
        pause();
      }
      return failure == null;
    } finally {
      lock.unlock();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private void pause() {
    if (Thread.currentThread().isInterrupted()) {
      job.abandon();
      finished.awaitUninterruptibly();
      return;
    }
    try {
      finished.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void fail(Throwable cause) {
    lock.lock();
    try {
      failure = failure == null ? cause : failure;
      job.abandon();
    } finally {
      lock.unlock();
    }
  }

  private void rethrowOnceIdle() {
    lock.lock();
    try {
      while (running > 0) {
        pause();
      }
      if (failure != null) {
        rethrow(failure);
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Kotlin and Scala code throws checked exceptions undeclared, and expects them back as they are.
   */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable failure) throws T {
    throw (T) failure;
  }

  private int slot(long task) {
    return (int) (task % results.length);
  }

  private final class Worker implements Runnable {
    @Override
    public void run() {
      boolean worked;
      do {
        worked = workOnce();
      } while (worked);
      lock.lock();
      try {
        workers--;
      } finally {
        lock.unlock();
      }
    }
  }
}
