package io.ssnmf.robust;

import io.ssnmf.blocks.Job;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Solver;
import java.lang.foreign.MemorySegment;

/**
 * Runs a search's trial fits on the calling thread, and keeps it within its limits. Work is
 * counted, not timed, so a search without a time limit ends at the same point on every run.
 */
final class Trials {
  /**
   * One stage's limit, in estimated nanoseconds. A start on an ordinary scene takes about 1% of it.
   */
  private static final double MOST_WORK = 1e10;

  /**
   * Limits branch and bound for each sample. A trial only compares endmembers, so it needs no
   * proof.
   */
  private static final long MOST_NODES = 200;

  private final Job job;
  private final Job limits;
  private double work;

  Trials(Job job) {
    this.job = job;
    limits = job.forTrials(MOST_NODES);
  }

  Solutions solve(Problem problem, MemorySegment samples, boolean withAbundances, Scratch scratch) {
    job.checkCancelled();
    Solutions solved =
        new Solver(problem, limits.tuning(), scratch)
            .solve(samples, MemorySegment.NULL, withAbundances, scratch, limits);
    work += solved.work();
    job.reportStep(
        "searching a pool of samples", (long) Math.min(work, MOST_WORK), (long) MOST_WORK);
    return solved;
  }

  /** Returns the distance from a vector to the k-sparse combinations of some others. */
  double distance(double[] vector, double[][] others, int sparsity) {
    return Solver.residual(others, sparsity, vector, limits);
  }

  /** Once this is false, each stage does only what it must to give an answer. */
  boolean isWithinLimits() {
    return hasTime() && !ranOutOfWork();
  }

  boolean hasTime() {
    job.checkCancelled();
    return !job.isOutOfTime();
  }

  /** Returns whether this stage has been cheap so far, so that it may do what is optional. */
  boolean hasWorkToSpare() {
    return isWithinLimits() && work < MOST_WORK / 5;
  }

  /** Gives the next stage work of its own, so that a long search still gets centred. */
  void startStage() {
    work = 0;
  }

  boolean ranOutOfWork() {
    return work > MOST_WORK;
  }
}
