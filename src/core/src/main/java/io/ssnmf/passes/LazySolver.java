package io.ssnmf.passes;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.UninterruptibleStep;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solver;
import io.ssnmf.kernel.Whitening;
import java.io.Serializable;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import org.jspecify.annotations.Nullable;

/** A problem that is prepared once in each process that solves it. */
public final class LazySolver implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * Preparing may be repeated if it takes at most this many nanoseconds, as it does up to about 60
   * atoms.
   */
  private static final double MOST_WORK_DONE_TWICE = 1e5;

  private final Problem problem;
  private final Whitening whitening;
  private transient volatile @Nullable Solver prepared;

  /** A race on this costs only time, as both ways of preparing give the same bits. */
  private transient boolean wasUsed;

  public LazySolver(Problem problem, Whitening whitening) {
    this.problem = problem;
    this.whitening = whitening;
  }

  /** Returns the solver. Every caller must ask for the same search and instruction set. */
  public Solver get(Job job) {
    Solver solver = prepared;
    if (solver != null) {
      return solver;
    }
    SegmentAllocator ofTask = job.taskMemory();
    return ofTask != null
        ? prepare(job, ofTask)
        : UninterruptibleStep.run(workOfPreparing(job), job, () -> prepare(job, Arena.ofAuto()));
  }

  /**
   * Returns the solver for one sample. A dictionary may be made for just that one, so the first
   * such call prepares in scratch memory, which is far cheaper than memory of its own.
   */
  public Solver forOneSample(Job job, Scratch scratch) {
    if (prepared != null || wasUsed || workOfPreparing(job) > MOST_WORK_DONE_TWICE) {
      return get(job);
    }
    wasUsed = true;
    return new Solver(problem, whitening, job.tuning(), scratch);
  }

  /** Prepares the solver in the caller's memory, unless that takes too long to wait for. */
  void prepareIfQuick(Job job, SegmentAllocator memory) {
    if (!UninterruptibleStep.isLong(workOfPreparing(job))) {
      prepare(job, memory);
    }
  }

  private double workOfPreparing(Job job) {
    double bands = problem.bands();
    return problem.workOfPreparing(job.tuning())
        + (whitening.isNone() ? 0 : bands * bands * problem.atoms().length);
  }

  /** Returns the residual of each sample. */
  public double[] residuals(MemorySegment samples, Job job) {
    try (Scratch scratch = Scratch.borrow()) {
      return get(job).solve(samples, MemorySegment.NULL, false, scratch, job).residualArray();
    }
  }

  /** Prepares the solver in the caller's memory, unless it is prepared already. */
  public synchronized Solver prepare(Job job, SegmentAllocator memory) {
    Solver solver = prepared;
    if (solver == null) {
      solver = new Solver(problem, whitening, job.tuning(), memory);
      prepared = solver;
    }
    return solver;
  }
}
