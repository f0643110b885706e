package io.ssnmf.greedy;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Solver;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * kSSNPA's picking rule for exact data. The farthest sample is seldom a vertex, but it lies in a
 * face spanned by k of them. If k − 1 of those are picked already, they and the farthest sample
 * span that face. SNPA on the samples in the span then finds its other vertices.
 *
 * @param zero the distance at which a sample is explained
 */
public record FaceCompletion(
    Screening.Rule cone, SampleSource samples, int sparsity, double zero, Budget budget, Job job)
    implements Screening.Rule {
  private static final double MOST_FACES = 50_000;

  /** A sample's own rounding error is taken to be {@code zero} divided by this. */
  private static final double ZERO_OVER_PRECISION = 8;

  @Override
  public Projection onto(List<Pick> picks) {
    return cone.onto(picks);
  }

  @Override
  public void add(List<Pick> picks, Pick farthest) {
    int held = picks.size();
    if (sparsity > 1 && sparsity < samples.bands() && reserveWorkForFaces(held)) {
      picks.addAll(vertices(picks, farthest));
    }
    if (picks.size() == held || (!picks.contains(farthest) && isUnexplained(farthest, picks))) {
      picks.add(farthest);
    }
  }

  /**
   * Charges the budget for testing all C(held, k − 1) faces, unless they are too many or would take
   * over a quarter of it. Each is estimated at m (100 + 0.3 n) nanoseconds.
   */
  private boolean reserveWorkForFaces(int held) {
    double faces = Problem.supports(held, sparsity - 1);
    double work = faces * samples.bands() * (100 + 0.3 * (double) samples.count());
    boolean isAffordable = faces <= MOST_FACES && work <= budget.workLeft() / 4;
    budget.spend(isAffordable ? work : 0);
    return isAffordable;
  }

  /** Returns the vertices, not yet held, of the faces that the apex lies in. */
  private Set<Pick> vertices(List<Pick> picks, Pick apex) {
    List<Face> faces =
        Face.around(
            apex.scaled(), Pick.scaledValuesOf(picks), sparsity - 1, zero / ZERO_OVER_PRECISION);
    List<Map.Entry<Integer, List<Pick>>> occupied =
        new ArrayList<>(
            samples.runRequiringSamples(new FacePass(faces, job.tuning()), job).entrySet());
    // In rounded data, samples lie in many faces by chance. The true ones hold the most.
    occupied.sort(Comparator.comparingInt(entry -> -entry.getValue().size()));
    Set<Pick> vertices = new LinkedHashSet<>();
    for (Map.Entry<Integer, List<Pick>> entry : occupied) {
      if (vertices.size() >= sparsity) {
        break;
      }
      Face face = faces.get(entry.getKey());
      List<Pick> members = entry.getValue();
      members.add(apex);
      for (int corner : face.corners) {
        members.add(picks.get(corner));
      }
      List<Pick> extremes = FacePass.extremes(members, face, job);
      budget.spend(200.0 * members.size() * extremes.size());
      extremes.removeAll(picks);
      vertices.addAll(extremes);
    }
    return vertices;
  }

  private boolean isUnexplained(Pick pick, List<Pick> picks) {
    return Solver.residual(Pick.scaledValuesOf(picks), sparsity, pick.scaled(), job) > zero;
  }
}
