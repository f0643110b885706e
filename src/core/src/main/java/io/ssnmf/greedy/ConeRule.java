package io.ssnmf.greedy;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Solver;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.ExtremePass;
import io.ssnmf.passes.HighestScorers;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * XRAY's "max" rule: picks the sample x with the largest ρᵀx / ‖x‖₁, where ρ is the residual of the
 * sample that is farthest from the cone of the picks.
 */
public record ConeRule(Screening screening, SampleSource samples, Job job)
    implements Screening.Rule {
  @Override
  public Projection onto(List<Pick> picks) {
    return screening.sparseCone(Problem.NO_SPARSITY).onto(picks);
  }

  @Override
  public void add(List<Pick> picks, Pick farthest) {
    double[] outward = Vectors.unit(residual(farthest.scaled(), Pick.scaledValuesOf(picks)));
    HighestScorers rays = samples.runRequiringSamples(new ExtremePass(new Reach(outward)), job);
    // A residual near zero points anywhere, even at an earlier pick.
    picks.add(rays.isEmpty() || picks.contains(rays.winner()) ? farthest : rays.winner());
  }

  private double[] residual(double[] sample, double[][] atoms) {
    if (atoms.length == 0) {
      return sample;
    }
    try (Scratch scratch = Scratch.borrow()) {
      var problem = new Problem(atoms, Problem.NO_SPARSITY, Problem.NONNEGATIVE, 1);
      Solutions solved =
          new Solver(problem, job.tuning(), scratch)
              .solve(scratch.copyOf(sample), MemorySegment.NULL, true, scratch, job);
      int[] used = solved.atomArray();
      double[] weights = solved.weightArray();
      for (int slot = 0; slot < used.length; slot++) {
        if (used[slot] >= 0) {
          Vectors.addMultiple(sample, -weights[slot], atoms[used[slot]]);
        }
      }
      return sample;
    }
  }

  private static final class Reach implements ExtremePass.Scoring {
    private static final long serialVersionUID = 1;

    private final double[] outward;

    Reach(double[] outward) {
      this.outward = outward;
    }

    @Override
    public double of(double[] sample) {
      return Vectors.dot(outward, sample) / Vectors.l1(sample);
    }
  }
}
