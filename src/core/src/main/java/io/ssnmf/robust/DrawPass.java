package io.ssnmf.robust;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.Scratch;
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
    // In a large scene even the highest chance is small, so few samples need their residual.
    double highestChance = leastChance + (bias == null ? 0 : bias.chance);
    int[] eligible = new int[block.count()];
    int count = 0;
    for (int j = 0; j < eligible.length; j++) {
      if (uniform(block.index(j)) < highestChance) {
        eligible[count++] = j;
      }
    }
    double[] chances = addedChances(block, eligible, count, job);
    List<Drawn> drawn = new ArrayList<>();
    for (int at = 0; at < count; at++) {
      long index = block.index(eligible[at]);
      double chance = leastChance + chances[at];
      if (uniform(index) < chance) {
        Pick pick = new Pick(index, block.sample(eligible[at]));
        if (Vectors.l1(pick.values) > 0) {
          drawn.add(new Drawn(pick, 1 / Math.min(1, chance)));
        }
      }
    }
    return drawn;
  }

  private double[] addedChances(Block block, int[] positions, int count, Job job) {
    if (bias == null || count == 0) {
      return new double[count];
    }
    try (Scratch scratch = Scratch.borrow()) {
      double[] chances = bias.solver.residuals(block.gather(positions, count, scratch), job);
      for (int j = 0; j < count; j++) {
        double share =
            (chances[j] - bias.usual) / bias.far * ((chances[j] + bias.usual) / bias.far);
        chances[j] = share > 0 ? bias.chance * (share < 1 ? share : 1) : 0;
      }
      return chances;
    }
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
