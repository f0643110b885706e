package io.ssnmf.kernel;

import io.ssnmf.bindings.generated.SsnmfH;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A k-sparse NNLS without its samples. Nobody changes the atoms once they are here. */
public final class Problem implements Serializable {
  public static final int NO_SPARSITY = Integer.MAX_VALUE;

  // The constraints, numbered as in the kernel's header.
  public static final int NONNEGATIVE = 0;
  public static final int SUM_AT_MOST_ONE = 1;

  private static final long serialVersionUID = 1;

  final double[][] atoms;
  final int sparsity;
  final int constraint;
  final long expectedSamples;
  final boolean lastAtomIsNew;

  /** Each atom's class, numbered from 0 with no gap, if a support may have only one of each. */
  final int @Nullable [] classes;

  /** What each atom after the first must take off the residual's norm. */
  final double minGain;

  /**
   * States a problem.
   *
   * @param expectedSamples how many samples share the cost of preparing; 0 for very many
   */
  public Problem(double[][] atoms, int sparsity, int constraint, long expectedSamples) {
    this(atoms, sparsity, constraint, expectedSamples, false, null, 0);
  }

  private Problem(
      double[][] atoms,
      int sparsity,
      int constraint,
      long expectedSamples,
      boolean lastAtomIsNew,
      int @Nullable [] classes,
      double minGain) {
    this.atoms = atoms;
    this.sparsity = sparsity;
    this.constraint = constraint;
    this.expectedSamples = expectedSamples;
    this.lastAtomIsNew = lastAtomIsNew;
    this.classes = classes;
    this.minGain = minGain;
  }

  /** Returns how many ways there are to choose {@code size} of some atoms. */
  public static double supports(int atoms, int size) {
    double ways = 1;
    for (int i = 0; i < size; i++) {
      ways *= (atoms - i) / (i + 1.0);
    }
    return ways;
  }

  /**
   * Estimates the nanoseconds of preparing: the QR and the cosines, at bands × atoms² operations,
   * and the table of a forced enumeration. A table that the kernel chooses is always small.
   */
  public double workOfPreparing(Tuning tuning) {
    double work = 0.4 * Math.max(bands(), 64) * atoms.length * atoms.length;
    int width = Math.min(sparsity, Math.min(bands(), atoms.length));
    return tuning.search() == SsnmfH.SSNMF_ENUMERATION()
        ? work + 150 * supports(atoms.length, Math.min(width, atoms.length / 2))
        : work;
  }

  /** Lets the search leave out supports without the last atom, whose best the caller knows. */
  public Problem withLastAtomNew() {
    return new Problem(atoms, sparsity, constraint, expectedSamples, true, classes, minGain);
  }

  public Problem withAtoms(double[][] others) {
    return new Problem(
        others, sparsity, constraint, expectedSamples, lastAtomIsNew, classes, minGain);
  }

  /** Allows a support only one of the atoms that share a label. */
  public Problem withClasses(int[] labels) {
    int[] distinct = Arrays.stream(labels).distinct().sorted().toArray();
    int[] numbered =
        Arrays.stream(labels).map(label -> Arrays.binarySearch(distinct, label)).toArray();
    return new Problem(
        atoms, sparsity, constraint, expectedSamples, lastAtomIsNew, numbered, minGain);
  }

  /** Adds this much to the norm that is minimised for each atom after the first. */
  public Problem withMinGain(double gain) {
    return new Problem(atoms, sparsity, constraint, expectedSamples, lastAtomIsNew, classes, gain);
  }

  public double[][] atoms() {
    return atoms;
  }

  public int bands() {
    return atoms[0].length;
  }
}
