package io.ssnmf.robust;

import io.ssnmf.passes.Pick;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link RobustSearch} found. The search fills it in, and others only read it. */
public final class Estimate {
  /** What an estimated rank was read from. */
  public enum RankBasis {
    /** A gap in the singular values. */
    GAP,
    /** A knee in the curve of error against rank. */
    KNEE,
    /** The last rank at which every endmember is distinct from the mixtures of the others. */
    DISTINCTNESS
  }

  public final List<Pick> picks;

  /** Its value is {@link io.ssnmf.kernel.Problem#NO_SPARSITY} if the estimate is "no limit". */
  public final Choice sparsity;

  /** The picks' materials without their noise; null if the search did not get that far. */
  public double @Nullable [][] refined;

  /** Null if the search did not get that far. */
  public @Nullable Diagnosis diagnosis;

  /** Null unless the rank was estimated. */
  public @Nullable RankBasis rankBasis;

  /** The next best rank; 0 unless the rank was estimated. */
  public int secondRank;

  /** The relative error at ranks 1, 2 and so on, if the search chose the rank and had time. */
  public double[] errorCurve = {};

  /** The relative error of all the samples. It is measured only for a tolerance. */
  public double error = Double.NaN;

  public boolean ranOutOfWork;

  Estimate(List<Pick> picks, Choice sparsity) {
    this.picks = picks;
    this.sparsity = sparsity;
  }
}
