package io.ssnmf.passes;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.blocks.UninterruptibleStep;
import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.Scratch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns of R in the QR factorisation of [1 Mᵀ], where M has the samples. Without its
 * first column, RᵀR = MMᵀ. Without its first row too, RᵀR is the same for the centred samples.
 * Forming MMᵀ itself would square the condition number.
 */
public final class TrianglePass implements Pass<double[][]> {
  private static final long serialVersionUID = 1;

  /** The job on whose thread results are merged. It is null on a cluster's executors. */
  private final transient @Nullable Job merger;

  public TrianglePass(Job merger) {
    this.merger = merger;
  }

  @Override
  public double[][] visit(Block block, Job job) {
    if (Double.isNaN(Kernel.norm(block.values(), job.tuning()))) {
      throw new NotFiniteException();
    }
    int bands = block.bands();
    double[] values = block.values().toArray(JAVA_DOUBLE);
    double[][] columns = new double[bands + 1][block.count()];
    Arrays.fill(columns[0], 1);
    for (int i = 0; i < bands; i++) {
      double[] column = columns[i + 1];
      for (int j = 0; j < column.length; j++) {
        column[j] = values[j * bands + i];
      }
    }
    return triangle(columns, job);
  }

  @Override
  public double[][] merge(double[][] earlier, double[][] later) {
    double[][] stacked = new double[earlier.length][];
    for (int j = 0; j < stacked.length; j++) {
      stacked[j] = Arrays.copyOf(earlier[j], earlier[j].length + later[j].length);
      System.arraycopy(later[j], 0, stacked[j], earlier[j].length, later[j].length);
    }
    return merger == null ? triangle(stacked) : triangle(stacked, merger);
  }

  private static double[][] triangle(double[][] columns, Job job) {
    return UninterruptibleStep.run(
        UninterruptibleStep.workOfFactoring(columns), job, () -> triangle(columns));
  }

  private static double[][] triangle(double[][] columns) {
    try (Scratch scratch = Scratch.borrow()) {
      return Dense.of(columns, scratch).factorQr(false);
    }
  }

  @Override
  public int blockSize(int bands) {
    return 1024;
  }
}
