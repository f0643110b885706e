package io.ssnmf.blocks;

import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The default executor: daemon threads that start on demand and end after two idle seconds. */
final class WorkerThreads implements ThreadFactory {
  /**
   * A call that finds them all busy works on its own thread, so many callers do not overload the
   * machine.
   */
  private static final int MOST_THREADS = Math.max(8, Runtime.getRuntime().availableProcessors());

  static final Executor POOL =
      new ThreadPoolExecutor(
          0, MOST_THREADS, 2, TimeUnit.SECONDS, new SynchronousQueue<>(), new WorkerThreads());

  private WorkerThreads() {}

  @Override
  public Thread newThread(Runnable work) {
    return newDaemon(work);
  }

  static Thread newDaemon(Runnable work) {
    Thread thread = new Thread(null, work, "ssnmf-worker", 0, false);
    thread.setDaemon(true);
    return thread;
  }
}
