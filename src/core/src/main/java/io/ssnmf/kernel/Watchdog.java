package io.ssnmf.kernel;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.ssnmf.bindings.generated.ssnmf_batch;
import java.lang.foreign.MemorySegment;
import java.util.IdentityHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * Raises the cancel flag of kernel calls whose work was interrupted or is overdue, which a thread
 * inside native code cannot see for itself. Its daemon thread ends after a second without calls.
 */
final class Watchdog implements Runnable {
  private static final long PERIOD_NANOS = 10_000_000;
  private static final int IDLE_PERIODS = 100;
  private static final Watchdog INSTANCE = new Watchdog();

  /** Unlike other maps, it creates no object for an entry. */
  private final IdentityHashMap<MemorySegment, Limits> calls = new IdentityHashMap<>();

  private int periodsLeft;

  private Watchdog() {}

  static void watch(MemorySegment batch, Limits limits) {
    INSTANCE.add(batch, limits);
  }

  static void forget(MemorySegment batch) {
    synchronized (INSTANCE) {
      INSTANCE.calls.remove(batch);
    }
  }

  private synchronized void add(MemorySegment batch, Limits limits) {
    if (periodsLeft == 0) {
      Thread thread = new Thread(null, this, "ssnmf-watchdog", 0, false);
      thread.setDaemon(true);
      thread.start();
    }
    periodsLeft = IDLE_PERIODS;
    calls.put(batch, limits);
  }

  @Override
  public void run() {
    do {
      Thread.interrupted();
      LockSupport.parkNanos(PERIOD_NANOS);
    } while (checkCalls());
  }

  private synchronized boolean checkCalls() {
    try {
      for (var call : calls.entrySet()) {
        if (call.getValue().isCancelled()) {
          // The kernel reads it without a lock, so the store must be atomic and must not wait.
          JAVA_INT.varHandle().setVolatile(call.getKey(), ssnmf_batch.cancel$offset(), 1);
        }
      }
    } catch (OutOfMemoryError e) {
      // The heap may have room next time. If this thread died, it would print a stack trace and
      // leave
      // every later call unwatched.
      return true;
    }
    return !calls.isEmpty() || --periodsLeft > 0;
  }
}
