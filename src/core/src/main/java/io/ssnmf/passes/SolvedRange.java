package io.ssnmf.passes;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.ssnmf.blocks.Block;
import io.ssnmf.kernel.Solutions;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The sparse weights of consecutive samples. Slot s of sample j is entry {@code s * count + j}; an
 * unused slot has atom -1, and a skipped sample has a residual of NaN.
 */
public final class SolvedRange implements Serializable {
  private static final long serialVersionUID = 1;

  public final long first;
  public final int count;
  public final int[] atoms;
  public final double[] weights;
  public final double[] residuals;
  public final Totals totals;

  private final byte @Nullable [] unproven;

  /** Sums over any number of samples. */
  public record Totals(double residualNorm, double sampleNorm, long unproven, long skipped)
      implements Serializable {
    public Totals plus(Totals other) {
      return new Totals(
          Math.hypot(residualNorm, other.residualNorm),
          Math.hypot(sampleNorm, other.sampleNorm),
          unproven + other.unproven,
          skipped + other.skipped);
    }

    public double relativeError() {
      return residualNorm == 0 ? 0 : residualNorm / sampleNorm;
    }
  }

  private SolvedRange(
      long first,
      int[] atoms,
      double[] weights,
      double[] residuals,
      byte @Nullable [] unproven,
      Totals totals) {
    this.first = first;
    this.count = residuals.length;
    this.atoms = atoms;
    this.weights = weights;
    this.residuals = residuals;
    this.unproven = unproven;
    this.totals = totals;
  }

  /** Copies the kernel's results to the heap. */
  public static SolvedRange of(
      long first, Solutions solved, double residualNorm, double sampleNorm) {
    return new SolvedRange(
        first,
        solved.atomArray(),
        solved.weightArray(),
        solved.residualArray(),
        solved.unprovenCount() > 0 ? solved.unproven.toArray(JAVA_BYTE) : null,
        new Totals(residualNorm, sampleNorm, solved.unprovenCount(), 0));
  }

  static SolvedRange skipped(long first, int count) {
    return blank(first, count, 0, false, new Totals(0, 0, 0, count));
  }

  private static SolvedRange blank(
      long first, int count, int slots, boolean withFlags, Totals totals) {
    int[] atoms = new int[slots * count];
    double[] residuals = new double[count];
    Arrays.fill(atoms, -1);
    Arrays.fill(residuals, Double.NaN);
    return new SolvedRange(
        first,
        atoms,
        new double[atoms.length],
        residuals,
        withFlags ? new byte[count] : null,
        totals);
  }

  /** Opens the gaps where a block's samples were skipped. */
  SolvedRange spreadOver(Block block) {
    int span = block.span();
    if (span == count) {
      return this;
    }
    Totals sums = totals.plus(new Totals(0, 0, 0, span - count));
    SolvedRange spread = blank(first, span, slots(), unproven != null, sums);
    for (int j = 0; j < count; j++) {
      copy(j, spread, (int) (block.index(j) - first));
    }
    return spread;
  }

  /** Returns one sample's results alone, as those of a sample with the given norm. */
  public SolvedRange only(int position, double sampleNorm) {
    Totals sums = new Totals(residuals[position], sampleNorm, isUnproven(position) ? 1 : 0, 0);
    SolvedRange one = blank(0, 1, slots(), unproven != null, sums);
    copy(position, one, 0);
    return one;
  }

  private void copy(int position, SolvedRange to, int place) {
    for (int from = position, at = place; from < atoms.length; from += count, at += to.count) {
      to.atoms[at] = atoms[from];
      to.weights[at] = weights[from];
    }
    to.residuals[place] = residuals[position];
    if (unproven != null && to.unproven != null) {
      to.unproven[place] = unproven[position];
    }
  }

  public int slots() {
    return atoms.length / count;
  }

  public boolean isUnproven(int position) {
    return unproven != null && unproven[position] != 0;
  }
}
