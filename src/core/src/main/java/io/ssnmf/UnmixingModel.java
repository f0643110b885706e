package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Solver;
import io.ssnmf.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The endmembers that a method found, and a solver for the abundances of any samples.
 *
 * <pre>{@code
 * UnmixingModel model = Brassens.withSparsity(2).fit(scene);
 * Abundances h = model.solver().solve(anotherScene);
 * }</pre>
 *
 * <p>An instance is immutable and needs no closing, and threads may share it. Arrays and matrices
 * are copies.
 */
public final class UnmixingModel {
  private final MethodResult found;

  private final boolean[] isInterior;
  private final SparseNnls solver;

  UnmixingModel(MethodResult found, Options options, Job job) {
    this.found = found;

    isInterior = findInterior(found, job);
    if (job.limitReached()) {
      found.limitReached = true;
      found.notes.add("a limit of time or steps cut the search for endmembers short");
    }
    solver =
        new SparseNnls(
            found.endmembers,
            found.sparsity(options),
            options.constraint,
            options.objective,
            options.settings);
  }

  private static boolean[] findInterior(MethodResult found, Job job) {
    List<double[]> others = new ArrayList<>();
    for (double[] endmember : found.endmembers) {
      others.add(Vectors.divided(endmember, Vectors.l1(endmember)));
    }
    boolean[] isInterior = new boolean[others.size()];
    Job untimed = job.withoutLimits();
    for (int j = 0; j < isInterior.length; j++) {
      double[] endmember = others.remove(j);
      double[][] atoms = others.toArray(new double[0][]);
      isInterior[j] =
          Solver.residual(atoms, Problem.NO_SPARSITY, endmember, untimed) <= found.precision;
      others.add(j, endmember);
    }
    return isInterior;
  }

  /** Returns the name of the method that found the endmembers, such as {@code brassens}. */
  public String method() {
    return found.method;
  }

  /** Returns the number of endmembers. */
  public int rank() {
    return isInterior.length;
  }

  /** Returns W, with an endmember in each column, in the input's units. */
  public Matrix endmembers() {
    return Matrix.ofColumns(found.endmembers);
  }

  /** Returns the numbers of the samples chosen as endmembers, in W's order. */
  public long[] columns() {
    long[] columns = new long[rank()];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = found.picks.get(j).index;
    }
    return columns;
  }

  /**
   * Returns those of {@link #columns()} whose endmembers are nonnegative combinations of others.
   */
  public long[] interior() {
    long[] columns = columns();
    int count = 0;
    for (int j = 0; j < columns.length; j++) {
      if (isInterior[j]) {
        columns[count++] = columns[j];
      }
    }
    return Arrays.copyOf(columns, count);
  }

  /** Returns whether a column of W is a nonnegative combination of the others. */
  public boolean isInterior(int endmember) {
    return isInterior[endmember];
  }

  /**
   * Returns how many samples BRASSENS added after SNPA, before post-processing. It is 0 for other
   * methods.
   */
  public int candidates() {
    return found.candidates;
  }

  /**
   * Returns the solver for these endmembers, with the method's sparsity, constraint, objective and
   * settings.
   */
  public SparseNnls solver() {
    return solver;
  }

  /** Returns whether the rank is an estimate. The notes say how it was estimated. */
  public boolean rankWasEstimated() {
    return found.rankWasEstimated;
  }

  /** Returns whether the method chose the sparsity of {@link #solver()} from the samples. */
  public boolean sparsityWasEstimated() {
    return found.estimatedSparsity > 0;
  }

  /**
   * Returns how far the endmembers can be trusted. Only the search of {@link Robust}, which {@link
   * Auto} uses on noisy data, gathers that evidence, and only if no limit stops it first.
   */
  public Optional<Assessment> assessment() {
    return Optional.ofNullable(found.assessment);
  }

  /**
   * Returns the relative error at ranks 1, 2 and so on, as estimated on a part of the samples. It
   * is empty unless the robust search had to choose the rank.
   */
  public double[] errorCurve() {
    return found.errorCurve.clone();
  }

  /** Returns whether a limit ended the search for endmembers. The notes say which. */
  public boolean limitReached() {
    return found.limitReached;
  }

  /** Returns notes and warnings to show the user. The wording may change. */
  public List<String> notes() {
    return List.copyOf(found.notes);
  }

  @Override
  public String toString() {
    return "UnmixingModel["
        + method()
        + ", columns "
        + Arrays.toString(columns())
        + ", interior "
        + Arrays.toString(interior())
        + "]";
  }
}
