package io.ssnmf.kernel;

import java.util.concurrent.CancellationException;

/** What a kernel call needs to know of the work that it is part of. */
public interface Limits {
  Tuning tuning();

  /** Returns the time left before results go unproven, or a negative number for no limit. */
  double secondsLeft();

  /** Returns whether the work is to be abandoned. Any thread may ask. */
  boolean isCancelled();

  /** Returns whether the deadline has passed, which is one reason to abandon it. */
  boolean isOverdue();

  /** Throws {@link CancellationException} if the work is to be abandoned. */
  default void checkCancelled() {
    if (isCancelled()) {
      throw new CancellationException(isOverdue() ? "the deadline has passed" : "interrupted");
    }
  }

  /** Records that a limit left some result unproven. */
  void noteLimitReached();
}
