package io.ssnmf.greedy;

import io.ssnmf.blocks.Job;
import io.ssnmf.kernel.Solver;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.ArrayList;
import java.util.List;

/**
 * Lines 3 to 5 of BRASSENS (the paper's Algorithm 2): drops the picks that are k-sparse
 * combinations of the others.
 */
public record PostProcessing(
    Screening screening,
    int sparsity,
    Whitening whitening,
    double tolerance,
    double zero,
    Job job) {

  /** Returns the vertices among {@code picks}, of which the first {@code exterior} are SNPA's. */
  public List<Pick> vertices(List<Pick> picks, int exterior) {
    List<Pick> kept = new ArrayList<>(picks);
    List<Pick> dropped = new ArrayList<>();
    // One at a time, so that two near copies cannot remove each other. SNPA's picks come last: only
    // negative values or a near tie can make one of them redundant.
    for (int turn = 0; turn < picks.size(); turn++) {
      job.reportStep("dropping redundant candidates", turn, picks.size());
      int position = (exterior + turn) % picks.size();
      Pick pick = picks.get(position);
      kept.remove(pick);
      if (!kept.isEmpty() && isCombination(pick, kept, position >= exterior ? tolerance : 0)) {
        dropped.add(pick);
      } else {
        kept.add(pick);
      }
    }
    int survivors = kept.size();
    if (!dropped.isEmpty()) {
      restore(kept, dropped);
    }
    if (tolerance == 0 && (kept.size() > survivors || zero > Projection.ZERO)) {
      kept = fewest(kept, dropped);
    }
    List<Pick> inOrder = new ArrayList<>(picks);
    inOrder.retainAll(kept);
    return inOrder;
  }

  private boolean isCombination(Pick pick, List<Pick> others, double allowed) {
    job.checkCancelled();
    double[] sample = whitening.apply(pick.scaled());
    double residual =
        Solver.residual(whitening.apply(Pick.scaledValuesOf(others)), sparsity, sample, job);
    return residual <= Math.max(zero, allowed * Vectors.norm(sample));
  }

  /**
   * Looks for a smaller set that explains the samples. If a true vertex was dropped because other
   * picks explained it by chance, its mixtures could not be dropped. So this puts back each dropped
   * pick in turn, and tries again to drop the others.
   */
  private List<Pick> fewest(List<Pick> kept, List<Pick> dropped) {
    List<Pick> best = kept;
    for (int turn = -1; turn < dropped.size() && !job.isOutOfTime(); turn++) {
      List<Pick> tried = new ArrayList<>(best);
      if (turn >= 0) {
        tried.add(dropped.get(turn));
      }
      for (Pick pick : best) {
        tried.remove(pick);
        if (tried.isEmpty() || !isCombination(pick, tried, 0) || !explains(tried)) {
          tried.add(pick);
        }
      }
      best = tried.size() < best.size() ? tried : best;
    }
    return best;
  }

  private boolean explains(List<Pick> picks) {
    return screening.explains(picks, screening.sparseCone(sparsity));
  }

  /**
   * Puts back dropped picks, the most useful first, until the samples are explained. A vertex can
   * lie between two others and still be needed, as in the paper's Figure 2.
   */
  private void restore(List<Pick> kept, List<Pick> dropped) {
    boolean isEnough = explains(kept);
    while (!isEnough && !dropped.isEmpty() && !job.isOutOfTime()) {
      Pick mostUseful = dropped.getFirst();
      double leastError = Double.POSITIVE_INFINITY;
      for (Pick pick : dropped) {
        kept.add(pick);
        boolean explains = explains(kept);
        kept.removeLast();
        if (screening.error() < leastError) {
          mostUseful = pick;
          leastError = screening.error();
          isEnough = explains;
        }
      }
      dropped.remove(mostUseful);
      kept.add(mostUseful);
    }
  }
}
