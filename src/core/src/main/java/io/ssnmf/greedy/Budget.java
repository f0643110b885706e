package io.ssnmf.greedy;

/**
 * Bounds a search that might otherwise pick every sample. Work is counted, not timed, so a search
 * ends at the same point on every run.
 */
public final class Budget {
  public static final int DEFAULT_PICKS = 256;

  // In estimated nanoseconds: 2.5 s, plus 10 µs for each sample.
  private static final double FIXED_WORK = 2.5e9;
  private static final double WORK_PER_SAMPLE = 1e4;

  private final int mostPicks;
  private double workLeft;

  public Budget(int mostPicks, double work) {
    this.mostPicks = mostPicks;
    workLeft = work;
  }

  public static Budget standard(long samples) {
    return new Budget(DEFAULT_PICKS, FIXED_WORK + WORK_PER_SAMPLE * (double) samples);
  }

  public static Budget unlimited() {
    return new Budget(Integer.MAX_VALUE, Double.POSITIVE_INFINITY);
  }

  /** The search reached its limit with samples still unexplained. */
  public static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final double error;

    Exhausted(String limit, double error) {
      super(limit, null, false, false);
      this.error = error;
    }

    /** Returns the relative error that the search had reached. */
    public double error() {
      return error;
    }
  }

  public double workLeft() {
    return workLeft;
  }

  public void spend(double work) {
    workLeft -= work;
  }

  /** Throws if the search, which holds {@code picks} samples, may not go on. */
  public void check(int picks, boolean ranOutOfWork, double error) {
    if (picks >= mostPicks) {
      throw new Exhausted("its limit of " + mostPicks + " candidates", error);
    }
    if (ranOutOfWork || workLeft < 0) {
      throw new Exhausted("its limit of work, after " + picks + " candidates,", error);
    }
  }
}
