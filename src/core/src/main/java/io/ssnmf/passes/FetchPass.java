package io.ssnmf.passes;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Copies the samples with the given numbers. */
public final class FetchPass implements Pass<List<Pick>> {
  private static final long serialVersionUID = 1;

  private final long[] wanted;

  public FetchPass(long[] indices) {
    wanted = indices.clone();
    Arrays.sort(wanted);
  }

  @Override
  public List<Pick> visit(Block block, Job job) {
    List<Pick> found = new ArrayList<>();
    for (int j = 0; j < block.count(); j++) {
      if (Arrays.binarySearch(wanted, block.index(j)) >= 0) {
        found.add(new Pick(block.index(j), block.sample(j)));
        if (!Double.isFinite(Vectors.l1(found.getLast().values))) {
          throw new NotFiniteException();
        }
      }
    }
    return found;
  }

  @Override
  public List<Pick> merge(List<Pick> earlier, List<Pick> later) {
    earlier.addAll(later);
    return earlier;
  }
}
