package io.ssnmf.benchmarks.timing;

import java.time.Duration;

/** How long is spent on each timing. The constants give milliseconds. */
enum TimingLength {
  SMOKE(5, 10_000, 30_000, 0, 0, 1),
  QUICK(120, 5000, 2000, 900, 100, 4),
  FULL(400, 10_000, 30_000, 2400, 200, 10);

  /** A slow baseline takes no more samples once a run is this long. */
  final Duration enough;

  /** A baseline's run is stopped after this long. */
  final Duration limit;

  /** Work that takes longer than this is timed only once. */
  final Duration longestRepeated;

  final Duration warmUp;
  final Duration iteration;
  final int iterations;

  TimingLength(
      int enough, int limit, int longestRepeated, int warmUp, int iteration, int iterations) {
    this.enough = Duration.ofMillis(enough);
    this.limit = Duration.ofMillis(limit);
    this.longestRepeated = Duration.ofMillis(longestRepeated);
    this.warmUp = Duration.ofMillis(warmUp);
    this.iteration = Duration.ofMillis(iteration);
    this.iterations = iterations;
  }
}
