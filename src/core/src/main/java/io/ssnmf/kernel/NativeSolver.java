package io.ssnmf.kernel;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.ssnmf.bindings.NativeLibraries;
import io.ssnmf.bindings.generated.SsnmfH;
import io.ssnmf.bindings.generated.ssnmf_batch;
import io.ssnmf.bindings.generated.ssnmf_problem;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/** The C kernel's prepared solver. Every size is checked or derived here before a foreign call. */
final class NativeSolver {
  /** The cosines of this many atoms take 128 MiB. */
  private static final int MOST_ATOMS_WITH_COSINES = 4096;

  private static final long MOST_PRODUCTS_WITHOUT_BLAS = 1 << 17;

  /** Enumeration or pivoting that should take less than this, in nanoseconds, is not watched. */
  private static final double UNWATCHED_WORK = 1e6;

  final int bands;
  final int slots;
  final int search;
  final int isa;
  final double sampleCost;
  final boolean ordersSamples;
  private final boolean oftenBranches;

  final MemorySegment plan;
  final MemorySegment solver;
  final long workspaceBytes;

  NativeSolver(Problem problem, Tuning tuning, SegmentAllocator memory) {
    NativeLibraries.loadKernel();
    bands = problem.bands();
    plan = ssnmf_problem.allocate(memory);
    ssnmf_problem.bands(plan, bands);
    ssnmf_problem.atom_count(plan, problem.atoms.length);
    ssnmf_problem.sparsity(plan, problem.sparsity);
    ssnmf_problem.constraint(plan, problem.constraint);
    ssnmf_problem.search(plan, tuning.search());
    ssnmf_problem.isa_cap(plan, tuning.isaCap());
    ssnmf_problem.has_cosines(plan, 0);
    ssnmf_problem.last_atom_is_new(plan, problem.lastAtomIsNew ? 1 : 0);
    ssnmf_problem.expected_samples(plan, problem.expectedSamples);
    ssnmf_problem.min_gain(plan, problem.minGain);
    try (Scratch scratch = Scratch.borrow()) {
      ssnmf_problem.classes(plan, classes(problem, scratch));
      Kernel.check(SsnmfH.ssnmf_plan(plan));
      search = ssnmf_problem.chosen_search(plan);
      oftenBranches = ssnmf_problem.often_branches(plan) != 0;
      MemorySegment cosines = MemorySegment.NULL;
      if (oftenBranches && needsCosines(problem)) {
        cosines = cosines(problem.atoms, scratch);
        ssnmf_problem.has_cosines(plan, 1);
        Kernel.check(SsnmfH.ssnmf_plan(plan));
      }
      solver = memory.allocate(ssnmf_problem.solver_bytes(plan), SsnmfH.SSNMF_ALIGNMENT());
      MemorySegment atoms = scratch.copyOf(problem.atoms);
      Kernel.check(SsnmfH.ssnmf_prepare(plan, atoms, cosines, solver, solver.byteSize()));
    }
    slots = ssnmf_problem.slots(plan);
    isa = ssnmf_problem.chosen_isa(plan);
    sampleCost = ssnmf_problem.sample_cost(plan);
    ordersSamples = ssnmf_problem.orders_samples(plan) != 0;
    workspaceBytes = ssnmf_problem.workspace_bytes(plan);
  }

  boolean isOpen() {
    return solver.scope().isAlive();
  }

  boolean mayTakeLong(int count) {
    return (search == SsnmfH.SSNMF_ARBORESCENT() && oftenBranches)
        || Math.max(32, count) * sampleCost > UNWATCHED_WORK;
  }

  private static MemorySegment classes(Problem problem, Scratch scratch) {
    if (problem.classes == null) {
      return MemorySegment.NULL;
    }
    MemorySegment classes = scratch.ints(problem.atoms.length);
    MemorySegment.copy(problem.classes, 0, classes, JAVA_INT, 0, problem.atoms.length);
    return classes;
  }

  private static boolean needsCosines(Problem problem) {
    return problem.atoms.length <= MOST_ATOMS_WITH_COSINES && problem.expectedSamples != 1;
  }

  private static MemorySegment cosines(double[][] atoms, Scratch scratch) {
    int count = atoms.length;
    double[][] units = new double[count][];
    for (int j = 0; j < count; j++) {
      units[j] = Vectors.unit(atoms[j]);
    }
    if ((long) count * count * units[0].length > MOST_PRODUCTS_WITHOUT_BLAS) {
      Dense gram = Dense.in(scratch, count, count);
      Dense matrix = Dense.of(units, scratch);
      gram.setToInnerProducts(matrix, matrix);
      return gram.values();
    }
    double[] gram = new double[count * count];
    for (int j = 0; j < count; j++) {
      for (int i = 0; i <= j; i++) {
        gram[j * count + i] = gram[i * count + j] = Vectors.dot(units[i], units[j]);
      }
    }
    return scratch.copyOf(gram);
  }

  /** Solves {@code into.count} samples, or one sample at that many levels of sparsity. */
  void solve(
      MemorySegment samples, MemorySegment scales, boolean levels, Solutions into, Limits limits) {
    MemorySegment input = samples.asSlice(0, (levels ? 1L : into.count) * bands * Double.BYTES);
    boolean watched = levels || mayTakeLong(into.count);
    try (Scratch scratch = Scratch.borrow()) {
      MemorySegment batch = batch(into, scratch);
      ssnmf_batch.node_limit(batch, limits.tuning().nodeLimit());
      ssnmf_batch.seconds(batch, limits.secondsLeft());
      MemorySegment workspace = scratch.allocate(workspaceBytes);
      try {
        if (watched) {
          Watchdog.watch(batch, limits);
        }
        Kernel.check(
            levels
                ? SsnmfH.ssnmf_solve_levels(
                    solver,
                    workspace,
                    workspace.byteSize(),
                    batch,
                    input,
                    into.atoms,
                    into.weights,
                    into.residuals,
                    into.unproven)
                : SsnmfH.ssnmf_solve(
                    solver,
                    workspace,
                    workspace.byteSize(),
                    batch,
                    input,
                    checked(scales, into),
                    into.atoms,
                    into.weights,
                    into.residuals,
                    into.unproven));
      } finally {
        if (watched) {
          Watchdog.forget(batch);
        }
      }
      into.unprovenCount = ssnmf_batch.unproven_count(batch);
      into.work = ssnmf_batch.work(batch);
    }
    if (into.unprovenCount > 0) {
      limits.checkCancelled();
      limits.noteLimitReached();
    }
  }

  /** Recomputes the residuals of solved samples against other atoms of the same number. */
  void measure(Dense atoms, MemorySegment samples, MemorySegment scales, Solutions solved) {
    if (atoms.columns() != ssnmf_problem.atom_count(plan) || solved.weights.byteSize() == 0) {
      throw new IllegalArgumentException("these are not this solver's atoms or weights");
    }
    MemorySegment input = new Dense(samples, atoms.rows(), solved.count).values();
    try (Scratch scratch = Scratch.borrow()) {
      SsnmfH.ssnmf_residuals(
          plan,
          atoms.rows(),
          batch(solved, scratch),
          atoms.values(),
          input,
          checked(scales, solved),
          solved.atoms,
          solved.weights,
          solved.residuals);
    }
  }

  private static MemorySegment checked(MemorySegment scales, Solutions solutions) {
    return scales.byteSize() == 0
        ? MemorySegment.NULL
        : scales.asSlice(0, solutions.residuals.byteSize());
  }

  private static MemorySegment batch(Solutions solutions, Scratch scratch) {
    MemorySegment batch = ssnmf_batch.allocate(scratch);
    ssnmf_batch.count(batch, solutions.count);
    ssnmf_batch.stride(batch, solutions.count);
    ssnmf_batch.cancel(batch, 0);
    return batch;
  }
}
