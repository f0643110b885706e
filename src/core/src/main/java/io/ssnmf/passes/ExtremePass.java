package io.ssnmf.passes;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Vectors;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;

/** Finds the nonzero sample with the highest score, among those that score above zero. */
public record ExtremePass(Scoring scoring) implements Pass<HighestScorers> {
  /** Scores one sample, on a scale where 1 is large. */
  public interface Scoring extends Serializable {
    double of(double[] sample);
  }

  @Override
  public HighestScorers visit(Block block, Job job) {
    HighestScorers found = new HighestScorers();
    double[] sample = new double[block.bands()];
    for (int j = 0; j < block.count(); j++) {
      long offset = (long) j * sample.length * Double.BYTES;
      MemorySegment.copy(block.values(), JAVA_DOUBLE, offset, sample, 0, sample.length);
      double score = scoring.of(sample);
      if (score > 0
          && score >= HighestScorers.leastTie(found.highest())
          && Vectors.l1(sample) > 0) {
        found.add(new Pick(block.index(j), sample.clone()), score);
      }
    }
    return found;
  }

  @Override
  public HighestScorers merge(HighestScorers earlier, HighestScorers later) {
    earlier.addAll(later);
    return earlier;
  }
}
