package io.ssnmf.robust;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.LazySolver;
import io.ssnmf.passes.Pick;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for each of some unit spectra, the sample at the least angle from it that is neither
 * saturated nor dark. A sample counts only for the spectrum that it is nearest to, so no two get
 * the same.
 */
final class NearestPass implements Pass<NearestPass.Nearest> {
  private static final long serialVersionUID = 1;

  private final LazySolver solver;
  private final int count;
  private final Brightness brightness;

  NearestPass(double[][] spectra, Brightness brightness) {
    solver = new LazySolver(new Problem(spectra, 1, Problem.NONNEGATIVE, 0), Whitening.NONE);
    count = spectra.length;
    this.brightness = brightness;
  }

  static final class Nearest implements Serializable {
    private static final long serialVersionUID = 1;

    /** Null for a spectrum that no sample is nearest to. */
    private final @Nullable Pick[] picks;

    /**
     * The tangent of each pick's angle from its spectrum: its residual divided by its abundance.
     */
    private final double[] tangents;

    private Nearest(int count) {
      picks = new Pick[count];
      tangents = new double[count];
      Arrays.fill(tangents, Double.POSITIVE_INFINITY);
    }

    /** Returns the nearest samples, and the present pick where there is none or it is taken. */
    List<Pick> or(List<Pick> present) {
      List<Pick> chosen = new ArrayList<>(present);
      for (int j = 0; j < picks.length; j++) {
        Pick nearest = picks[j];
        if (nearest != null && !chosen.contains(nearest)) {
          chosen.set(j, nearest);
        }
      }
      return chosen;
    }
  }

  @Override
  public Nearest visit(Block block, Job job) {
    Nearest found = new Nearest(count);
    try (Scratch scratch = Scratch.borrow()) {
      // One-atom fits are quick, and a time limit could leave a sample with the wrong atom.
      Job untimed = job.withoutLimits();
      Solutions solved =
          solver.get(job).solve(block.values(), MemorySegment.NULL, true, scratch, untimed);
      int[] spectra = solved.atomArray();
      double[] along = solved.weightArray();
      double[] across = solved.residualArray();
      for (int j = 0; j < across.length; j++) {
        int at = spectra[j];
        if (at >= 0
            && across[j] / along[j] < found.tangents[at]
            && !brightness.isSaturatedOrDark(block.sample(j))) {
          found.tangents[at] = across[j] / along[j];
          found.picks[at] = new Pick(block.index(j), block.sample(j));
        }
      }
    }
    return found;
  }

  @Override
  public Nearest merge(Nearest earlier, Nearest later) {
    for (int at = 0; at < count; at++) {
      if (later.tangents[at] < earlier.tangents[at]) {
        earlier.tangents[at] = later.tangents[at];
        earlier.picks[at] = later.picks[at];
      }
    }
    return earlier;
  }
}
