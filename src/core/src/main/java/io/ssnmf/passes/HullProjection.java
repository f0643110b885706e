package io.ssnmf.passes;

import io.ssnmf.blocks.Job;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Whitening;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Projects samples of unit l1 norm on the convex hull, the cone or the k-sparse cone of picks. */
public final class HullProjection implements Projection {
  private static final long serialVersionUID = 1;

  private final int bands;
  private final Whitening whitening;
  private final boolean isPlainNorm;
  private final LazySolver solver;

  public HullProjection(
      List<Pick> picks,
      int bands,
      int sparsity,
      int constraint,
      Whitening whitening,
      long expectedSamples) {
    this.bands = bands;
    this.whitening = whitening;
    isPlainNorm = picks.isEmpty() && whitening.isNone();
    double[][] atoms =
        picks.isEmpty() ? new double[1][bands] : whitening.apply(Pick.scaledValuesOf(picks));
    solver =
        new LazySolver(new Problem(atoms, sparsity, constraint, expectedSamples), Whitening.NONE);
  }

  @Override
  public Distances measure(MemorySegment samples, int count, Scratch scratch, Job job) {
    Kernel.UnitScales unit = Kernel.unitScales(samples, bands, scratch, job.tuning());
    if (isPlainNorm) {
      return new Distances(unit.norms(), count * sampleCost(job));
    }
    MemorySegment whitened = whitening.apply(samples, count, scratch);
    Solutions solved = solver.get(job).solve(whitened, unit.scales(), false, scratch, job);
    return new Distances(solved.residuals, solved.work());
  }

  @Override
  public void prepare(Scratch scratch, Job job) {
    if (!isPlainNorm) {
      solver.prepareIfQuick(job, scratch);
    }
  }

  @Override
  public double sampleCost(Job job) {
    return 0.1 * bands + (isPlainNorm ? 0 : solver.get(job).sampleCost());
  }
}
