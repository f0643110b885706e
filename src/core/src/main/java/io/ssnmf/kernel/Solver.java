package io.ssnmf.kernel;

import io.ssnmf.bindings.generated.SsnmfH;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A prepared k-sparse NNLS, which threads may share. With many more bands than atoms it factors A =
 * QR and minimises ‖Rh − Qᵀb‖ instead, since the part of b outside the atoms' span changes no
 * weight. That part does change how much an atom lowers the residual's norm, so a problem with a
 * minimum gain is not shrunk.
 */
public final class Solver {
  /** Below this, shrinking saves less than it costs, and would load OpenBLAS for nothing. */
  private static final int MOST_BANDS_UNSHRUNK = 24;

  /** A piece of this many values stays in the cache from the product to the residuals. */
  private static final int CACHED_VALUES = 1 << 15;

  final int bands;
  final NativeSolver kernel;
  final Whitening whitening;
  final @Nullable Basis basis;

  /** The atoms as given, if the kernel sees them otherwise. */
  final @Nullable Dense original;

  public Solver(Problem problem, Tuning tuning, SegmentAllocator memory) {
    this(problem, Whitening.NONE, tuning, memory);
  }

  /** Prepares to minimise the whitened residual. The residuals reported are the plain ones. */
  public Solver(Problem problem, Whitening whitening, Tuning tuning, SegmentAllocator memory) {
    this.whitening = whitening;
    bands = problem.bands();
    double[][] atoms = whitening.apply(problem.atoms);
    if (bands > MOST_BANDS_UNSHRUNK && bands > 1.5 * atoms.length && problem.minGain == 0) {
      Dense axes = keep(atoms, memory);
      atoms = axes.factorQr(true);
      basis = new Basis(axes, tuning, memory);
    } else {
      basis = null;
    }
    original = basis == null && whitening.isNone() ? null : keep(problem.atoms, memory);
    kernel = new NativeSolver(problem.withAtoms(atoms), tuning, memory);
  }

  static Dense keep(double[][] columns, SegmentAllocator memory) {
    try (Scratch scratch = Scratch.borrow()) {
      MemorySegment values = scratch.copyOf(columns);
      MemorySegment kept = memory.allocate(values.byteSize(), Double.BYTES).copyFrom(values);
      return new Dense(kept, columns[0].length, columns.length);
    }
  }

  public int bands() {
    return bands;
  }

  /** Returns the most nonzeros in a solution. */
  public int slots() {
    return kernel.slots;
  }

  public int search() {
    return kernel.search;
  }

  public int isa() {
    return kernel.isa;
  }

  /** Returns the estimated work for one sample, in about nanoseconds. */
  public double sampleCost() {
    return kernel.sampleCost + shrinkingCost();
  }

  private double shrinkingCost() {
    return basis == null ? 0 : bands * (0.2 + 0.05 * basis.size());
  }

  /** Returns how many samples the kernel sorts at once, to solve similar ones together; or 0. */
  public int orderedTogether() {
    return kernel.ordersSamples ? SsnmfH.SSNMF_SAMPLES_ORDERED_TOGETHER() : 0;
  }

  /** Returns how many samples to solve in one call, at most. */
  public int largestBatch() {
    return original == null ? Integer.MAX_VALUE : Math.max(32, CACHED_VALUES / bands / 32 * 32);
  }

  /** Solves each sample times its entry of {@code scales}, which may be NULL. */
  public Solutions solve(
      MemorySegment samples,
      MemorySegment scales,
      boolean withWeights,
      Scratch scratch,
      Limits limits) {
    int count = Math.toIntExact(Kernel.count(samples) / bands);
    Solutions solved = new Solutions(count, kernel.slots, withWeights || original != null, scratch);
    try {
      kernel.solve(transformed(samples, count, scratch), scales, false, solved, limits);
      if (original != null) {
        kernel.measure(original, samples, scales, solved);
      }
    } catch (AssertionError e) {
      requireOpen(e);
      throw e;
    }
    solved.work += count * shrinkingCost();
    return solved;
  }

  /** Solves one sample at each sparsity from 1 to {@link #slots()}. */
  public Solutions solveLevels(double[] sample, Scratch scratch, Limits limits) {
    Solutions solved = new Solutions(kernel.slots, kernel.slots, true, scratch);
    try {
      MemorySegment input = transformed(scratch.copyOf(sample), 1, scratch);
      kernel.solve(input, MemorySegment.NULL, true, solved, limits);
      if (original != null) {
        double[][] copies = new double[solved.count][];
        Arrays.fill(copies, sample);
        kernel.measure(original, scratch.copyOf(copies), MemorySegment.NULL, solved);
      }
    } catch (AssertionError e) {
      requireOpen(e);
      throw e;
    }
    return solved;
  }

  /** The generated bindings wrap what the JVM throws when an argument's arena has closed. */
  void requireOpen(AssertionError failure) {
    if (!kernel.isOpen()) {
      throw new IllegalStateException("the arena of the solver is closed", failure.getCause());
    }
  }

  /** Returns the least residual of one sample, for a problem that is used just once. */
  public static double residual(double[][] atoms, int sparsity, double[] sample, Limits limits) {
    if (atoms.length == 0) {
      return Vectors.norm(sample);
    }
    try (Scratch scratch = Scratch.borrow()) {
      var once =
          new NativeSolver(
              new Problem(atoms, sparsity, Problem.NONNEGATIVE, 1), limits.tuning(), scratch);
      Solutions solved = new Solutions(1, once.slots, false, scratch);
      once.solve(scratch.copyOf(sample), MemorySegment.NULL, false, solved, limits);
      return solved.residualArray()[0];
    }
  }

  private MemorySegment transformed(MemorySegment samples, int count, Scratch scratch) {
    MemorySegment whitened = whitening.apply(samples, count, scratch);
    if (basis == null) {
      return whitened;
    }
    Dense shrunk = Dense.in(scratch, basis.size(), count);
    basis.project(new Dense(whitened, bands, count), count, shrunk);
    return shrunk.values();
  }
}
