package io.ssnmf.robust;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.LazySolver;
import java.util.List;

/** Computes ‖M − WH‖ for each of some dictionaries W. One more entry at the end holds ‖M‖. */
record ErrorPass(List<LazySolver> solvers) implements Pass<double[]> {
  @Override
  public double[] visit(Block block, Job job) {
    double[] norms = new double[solvers.size() + 1];
    for (int i = 0; i < solvers.size(); i++) {
      norms[i] = Vectors.norm(solvers.get(i).residuals(block.values(), job));
    }
    norms[solvers.size()] = Kernel.norm(block.values(), job.tuning());
    return norms;
  }

  @Override
  public double[] merge(double[] earlier, double[] later) {
    for (int i = 0; i < earlier.length; i++) {
      earlier[i] = Math.hypot(earlier[i], later[i]);
    }
    return earlier;
  }
}
