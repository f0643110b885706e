package io.ssnmf.blocks;

import io.ssnmf.kernel.Kernel;
import java.lang.foreign.MemorySegment;

/** Checks whether a caller's memory is still open, and which threads may use it. */
public final class Lifetimes {
  /** Never started: only asked whether a segment is confined to some other thread. */
  private static final Thread OTHER_THREAD =
      new Thread(null, null, "ssnmf-never-started", 0, false);

  static {
    // Otherwise the thread would keep its creator's class loader from ever being unloaded.
    OTHER_THREAD.setContextClassLoader(null);
  }

  private Lifetimes() {}

  public static boolean isConfined(MemorySegment memory) {
    return !memory.isAccessibleBy(OTHER_THREAD);
  }

  /**
   * Returns whether other threads may read the memory during a pass. A confined arena can be closed
   * only by the calling thread, so it is safe to share unless that thread runs the user's code.
   */
  static boolean mayShare(MemorySegment memory, Pass<?> pass, Job job) {
    return !isConfined(memory) || !(pass.runsUserCode() || job.runsUserCode());
  }

  /** Returns a view that any thread can read. Use it only where {@link #mayShare} allows. */
  static MemorySegment forOtherThreads(MemorySegment memory) {
    return isConfined(memory) ? Kernel.unconfined(memory) : memory;
  }

  /** Throws unless this thread may use the memory now. The message calls it {@code name}. */
  public static void requireUsable(MemorySegment memory, String name) {
    if (!memory.isAccessibleBy(Thread.currentThread())) {
      throw new WrongThreadException("the arena of " + name + " is confined to another thread");
    }
    if (!memory.scope().isAlive()) {
      throw new IllegalStateException("the arena of " + name + " is closed");
    }
  }
}
