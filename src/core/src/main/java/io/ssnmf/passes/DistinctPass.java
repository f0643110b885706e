package io.ssnmf.passes;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Collects nonzero samples of which none is a multiple of another, until it has enough. */
public record DistinctPass(int enough) implements Pass<List<double[]>> {
  @Override
  public List<double[]> visit(Block block, Job job) {
    List<double[]> distinct = new ArrayList<>();
    for (int j = 0; j < block.count() && distinct.size() < enough; j++) {
      add(distinct, new Pick(j, block.sample(j)).scaled());
    }
    return distinct;
  }

  @Override
  public List<double[]> merge(List<double[]> earlier, List<double[]> later) {
    for (int j = 0; j < later.size() && earlier.size() < enough; j++) {
      add(earlier, later.get(j));
    }
    return earlier;
  }

  private static void add(List<double[]> distinct, double[] scaled) {
    for (double[] other : distinct) {
      double gap = 0;
      for (int i = 0; i < scaled.length; i++) {
        gap += Math.abs(scaled[i] - other[i]);
      }
      if (gap <= Projection.ZERO) {
        return;
      }
    }
    if (Vectors.l1(scaled) > 0) {
      distinct.add(scaled);
    }
  }
}
