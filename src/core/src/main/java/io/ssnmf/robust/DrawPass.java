package io.ssnmf.robust;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.LazySolver;
import io.ssnmf.passes.Pick;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Draws each nonzero sample with a chance of its own. The seed and the sample's number decide, so
 * the draw is the same however the samples are divided.
 */
record DrawPass(long seed, double leastChance, @Nullable Bias bias)
    implements Pass<List<DrawPass.Drawn>> {
  /** A drawn sample. It stands for {@code weight} samples, which is 1 / its chance. */
  record Drawn(Pick pick, double weight) implements Serializable {}

  /**
   * Adds {@code chance} · clamp((e² − usual²) / far², 0, 1) to the chance of a sample with residual
   * e.
   */
  record Bias(LazySolver solver, double usual, double far, double chance) implements Serializable {}

  @Override
  public List<Drawn> visit(Block block, Job job) {
    if (Double.isNaN(Kernel.norm(block.values(), job.tuning()))) {
      throw new NotFiniteException();
    }
    double[] chances = chances(block, job);
    List<Drawn> drawn = new ArrayList<>();
    for (int j = 0; j < chances.length; j++) {
      double chance = leastChance + chances[j];
      if (uniform(block.index(j)) < chance) {
        Pick pick = new Pick(block.index(j), block.sample(j));
        if (Vectors.l1(pick.values) > 0) {
          drawn.add(new Drawn(pick, 1 / Math.min(1, chance)));
        }
      }
    }
    return drawn;
  }

  private double[] chances(Block block, Job job) {
    if (bias == null) {
      return new double[block.count()];
    }
    double[] chances = bias.solver.residuals(block, job);
    for (int j = 0; j < chances.length; j++) {
      double share = (chances[j] - bias.usual) / bias.far * ((chances[j] + bias.usual) / bias.far);
      chances[j] = share > 0 ? bias.chance * (share < 1 ? share : 1) : 0;
    }
    return chances;
  }

  /**
   * Returns a number in [0, 1) for a sample. This is SplitMix64 (Steele, Lea and Flood, 2014) at
   * position {@code index}, without its last shift, which changes only the low bits.
   */
  private double uniform(long index) {
    long bits = seed + index * 0x9e3779b97f4a7c15L;
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return (double) (bits >>> 11) * 0x1p-53;
  }

  @Override
  public List<Drawn> merge(List<Drawn> earlier, List<Drawn> later) {
    earlier.addAll(later);
    return earlier;
  }
}
