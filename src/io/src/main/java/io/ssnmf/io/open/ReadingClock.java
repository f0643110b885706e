package io.ssnmf.io.open;

import java.time.Duration;

/** Adds up the wall time that reading takes, when several threads may read at once. */
public final class ReadingClock {
  private long aloneNanos;
  private long streamedNanos;
  private int readers;
  private int mostReaders = 1;

  /** Counts reading during which no other thread was at work. */
  public synchronized void addSince(long start) {
    aloneNanos += System.nanoTime() - start;
  }

  synchronized long enter() {
    mostReaders = Math.max(mostReaders, ++readers);
    return System.nanoTime();
  }

  synchronized void leave(long entered) {
    readers--;
    streamedNanos += System.nanoTime() - entered;
  }

  /** While one of n threads reads, the others compute, so its time costs the run one n-th. */
  public synchronized Duration elapsed() {
    return Duration.ofNanos(aloneNanos + streamedNanos / mostReaders);
  }
}
