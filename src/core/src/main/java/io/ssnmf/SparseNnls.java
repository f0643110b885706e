package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Lifetimes;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Solver;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.LazySolver;
import io.ssnmf.passes.SolvePass;
import io.ssnmf.passes.SolvedRange;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Exact k-sparse nonnegative least squares: for each sample b, the h ≥ 0 with at most k nonzeros
 * that minimises ‖Wh − b‖.
 *
 * <pre>{@code
 * SparseNnls solver = SparseNnls.of(dictionary, 2).constraint(Constraint.SUM_TO_ONE);
 * Abundances h = solver.solve(pixels);
 * }</pre>
 *
 * <p>A result is proved optimal up to rounding, about 1e-13 of the sample's norm, unless it is
 * marked as unproven. Atoms may be dependent, duplicate or zero. The branch-and-bound search
 * follows Arborescent, as described by Nadisic, Vandaele, Cohen and Gillis in <i>Sparse Separable
 * Nonnegative Matrix Factorization</i> (2020).
 *
 * <p>NaN or infinity gets an {@link IllegalArgumentException} that says where it is. A solver
 * copies its dictionary, and prepares it on first use in memory that the garbage collector frees,
 * unless {@link #prepare} is given an arena. Threads may share it.
 */
public final class SparseNnls {
  private final double[][] atoms;
  private final int sparsity;
  private final Constraint constraint;
  private final QuadraticForm objective;
  private final int @Nullable [] classes;
  private final double minGain;
  private final Settings settings;
  private final LazySolver solver;

  /**
   * One byte from the caller's arena, if there is one. It shows whether this thread may use that
   * arena.
   */
  private final @Nullable MemorySegment owner;

  SparseNnls(
      double[][] atoms,
      int sparsity,
      Constraint constraint,
      QuadraticForm objective,
      Settings settings) {
    this(atoms, sparsity, constraint, objective, null, 0, settings);
  }

  private SparseNnls(
      double[][] atoms,
      int sparsity,
      Constraint constraint,
      QuadraticForm objective,
      int @Nullable [] classes,
      double minGain,
      Settings settings) {
    this.atoms = atoms;
    this.sparsity = Checks.atLeastOne(sparsity, "the sparsity");
    this.constraint = Objects.requireNonNull(constraint, "constraint");
    this.objective = Objects.requireNonNull(objective, "objective");
    this.classes = classes;
    this.minGain = minGain;
    this.settings = settings;
    solver = unprepared();
    owner = null;
  }

  private SparseNnls(
      SparseNnls like, Settings settings, LazySolver solver, @Nullable MemorySegment owner) {
    atoms = like.atoms;
    sparsity = like.sparsity;
    constraint = like.constraint;
    objective = like.objective;
    classes = like.classes;
    minGain = like.minGain;
    this.settings = settings;
    this.solver = solver;
    this.owner = owner;
  }

  @SuppressWarnings("EnumOrdinal")
  private LazySolver unprepared() {
    Whitening whitening = objective.whitening(bands());
    double gainInNorm = Math.min(minGain * whitening.normPerRmse(bands()), Double.MAX_VALUE);
    Problem problem = new Problem(atoms, sparsity, constraint.ordinal(), 0).withMinGain(gainInNorm);
    return new LazySolver(classes == null ? problem : problem.withClasses(classes), whitening);
  }

  /**
   * Returns a solver with no limit on the sparsity, which is plain NNLS, for a dictionary with an
   * atom in each column.
   */
  public static SparseNnls of(Matrix dictionary) {
    return of(dictionary, Problem.NO_SPARSITY);
  }

  /**
   * Returns a solver that gives each sample at most {@code sparsity} of the dictionary's columns.
   */
  public static SparseNnls of(Matrix dictionary, int sparsity) {
    return new SparseNnls(
        Checks.finiteColumns(dictionary, "atom"),
        sparsity,
        Constraint.NONNEGATIVE,
        QuadraticForm.squaredNorm(),
        Settings.defaults());
  }

  /** Returns the most atoms in one sample, if there is a limit. */
  public OptionalInt sparsity() {
    return sparsity == Problem.NO_SPARSITY ? OptionalInt.empty() : OptionalInt.of(sparsity);
  }

  /** Sets the most atoms in one sample. */
  public SparseNnls sparsity(int sparsity) {
    return new SparseNnls(atoms, sparsity, constraint, objective, classes, minGain, settings);
  }

  /** Returns the constraint on each sample's abundances. */
  public Constraint constraint() {
    return constraint;
  }

  /** Constrains the sum of each sample's abundances. */
  public SparseNnls constraint(Constraint constraint) {
    return new SparseNnls(atoms, sparsity, constraint, objective, classes, minGain, settings);
  }

  /** Returns the function of the residual that is minimised. */
  public QuadraticForm objective() {
    return objective;
  }

  /** Minimises a quadratic form of the residual instead of its squared norm. */
  public SparseNnls objective(QuadraticForm objective) {
    return new SparseNnls(atoms, sparsity, constraint, objective, classes, minGain, settings);
  }

  /** Returns a copy of each atom's class, if they were given to {@link #onePerClass}. */
  public Optional<int[]> classes() {
    return Optional.ofNullable(classes).map(int[]::clone);
  }

  /**
   * Gives each sample at most one atom of each class. The sparsity, if there is one, holds too.
   *
   * @param classOfAtom each atom's class, as a number from 0
   */
  public SparseNnls onePerClass(int[] classOfAtom) {
    int[] copy = Objects.requireNonNull(classOfAtom, "classOfAtom").clone();
    if (copy.length != rank()) {
      throw new IllegalArgumentException(
          "each of the " + rank() + " atoms needs a class, but " + copy.length + " are given");
    }
    for (int atom = 0; atom < copy.length; atom++) {
      if (copy[atom] < 0) {
        throw new IllegalArgumentException(
            "the class of atom "
                + atom
                + " (counted from 0) must be at least 0, not "
                + copy[atom]);
      }
    }
    return new SparseNnls(atoms, sparsity, constraint, objective, copy, minGain, settings);
  }

  /** Returns how much each atom after the first must lower a sample's RMSE. The default is 0. */
  public double minGain() {
    return minGain;
  }

  /**
   * Takes a larger support only if it lowers the sample's RMSE by more than {@code gain} for each
   * atom that it adds. That is, the abundances minimise RMSE + gain × max(1, nonzeros) over all the
   * supports that are allowed, and a tie goes to the smaller.
   *
   * <p>The RMSE of a residual x is ‖x‖ / √bands, in the samples' units. With an {@link #objective}
   * xᵀQx it is the weighted one, √(xᵀQx / trace Q).
   */
  public SparseNnls minGain(double gain) {
    if (!(gain >= 0 && Double.isFinite(gain))) {
      throw new IllegalArgumentException(
          "the minimum gain must be finite and at least 0, not " + gain);
    }
    return new SparseNnls(atoms, sparsity, constraint, objective, classes, gain, settings);
  }

  /**
   * Sets the threads, search and limits. The new solver shares this one's prepared dictionary,
   * unless the search or the instruction set differs.
   */
  public SparseNnls settings(Settings settings) {
    return settings.preparesLike(this.settings)
        ? new SparseNnls(this, settings, solver, owner)
        : new SparseNnls(this, settings, unprepared(), null);
  }

  /**
   * Returns this solver, prepared now in memory that is freed with {@code arena}. Once that is
   * closed, a call gets an {@link IllegalStateException}. A confined arena keeps all the work on
   * its own thread. Unlike preparing on first use, this cannot be interrupted.
   */
  public SparseNnls prepare(Arena arena) {
    var prepared = new SparseNnls(this, settings, unprepared(), arena.allocate(1));
    prepared.solver.prepare(prepared.startJob(), arena);
    return prepared;
  }

  private Job startJob() {
    if (owner == null) {
      return settings.startJob();
    }
    Lifetimes.requireUsable(owner, "the solver");
    return (Lifetimes.isConfined(owner) ? settings.threads(1) : settings).startJob();
  }

  /** Returns the number of bands that a sample must have. */
  public int bands() {
    return atoms[0].length;
  }

  /** Returns the number of atoms. */
  public int rank() {
    return atoms.length;
  }

  /** Returns a copy of the dictionary, with an atom in each column. */
  public Matrix dictionary() {
    return Matrix.ofColumns(atoms);
  }

  /**
   * Returns the search that this solver prepared, which is never {@link Search#AUTOMATIC}. If the
   * choice was automatic and enumeration is expensive, the solver may still use branch and bound on
   * some samples, for as long as that proves faster.
   */
  @SuppressWarnings("EnumOrdinal")
  public Search search() {
    return Search.values()[solver.get(startJob()).search()];
  }

  /** Returns the instruction set that this solver runs on. */
  @SuppressWarnings("EnumOrdinal")
  public InstructionSet instructionSet() {
    return InstructionSet.values()[solver.get(startJob()).isa()];
  }

  /** Solves every sample. */
  public Abundances solve(Samples samples) {
    return solve(Checks.open(samples), startJob());
  }

  Abundances solve(SampleSource samples, Job job) {
    return new Abundances(run(samples, null, job), rank());
  }

  /**
   * Solves every sample in bounded memory. The consumer gets each block's abundances in order, on
   * the calling thread.
   */
  public SolveSummary solve(Samples samples, Consumer<? super Abundances> consumer) {
    var stream = new BlockStream(Objects.requireNonNull(consumer, "consumer"));
    for (SolvedRange last : run(Checks.open(samples), stream, startJob())) {
      stream.accept(last);
    }
    return new SolveSummary(stream.totals);
  }

  private final class BlockStream implements Consumer<SolvedRange> {
    private final Consumer<? super Abundances> consumer;
    private SolvedRange.Totals totals = new SolvedRange.Totals(0, 0, 0, 0);

    BlockStream(Consumer<? super Abundances> consumer) {
      this.consumer = consumer;
    }

    @Override
    public void accept(SolvedRange range) {
      totals = totals.plus(range.totals);
      consumer.accept(new Abundances(List.of(range), rank()));
    }
  }

  private List<SolvedRange> run(
      SampleSource samples, @Nullable Consumer<SolvedRange> consumer, Job job) {
    Checks.sameBands(samples.bands(), "the samples", bands(), "the dictionary");
    job.stage("solving for abundances");
    return samples.runRequiringSamples(new SolvePass(solver, samples.count(), job, consumer), job);
  }

  /**
   * Returns new working memory, with which one thread at a time solves into its own arrays or
   * segments without allocating. All of a solver's workspaces share what it prepared.
   */
  public Workspace workspace() {
    Job job = startJob();
    // Blocks of the size that solve uses give the same bits. Only with a large library and many
    // samples does solve take larger ones.
    int blockSize = new SolvePass(solver, 0, job, null).blockSize(bands());
    return new Workspace(solver.get(job), bands(), blockSize, settings.restartableLimits(), owner);
  }

  /** Solves one sample. */
  public Abundances solve(double[] sample) {
    double[] values = checked(sample);
    Job job = startJob();
    try (Scratch scratch = Scratch.borrow()) {
      Solutions solved =
          solver
              .forOneSample(job, scratch)
              .solve(scratch.copyOf(values), MemorySegment.NULL, true, scratch, job);
      var range = SolvedRange.of(0, solved, solved.residualArray()[0], Vectors.norm(values));
      return new Abundances(List.of(range), rank());
    }
  }

  /**
   * Solves one sample at each sparsity, with Arborescent. Entry i of the list has at most i + 1
   * nonzeros. It ends at this solver's sparsity, or sooner if more atoms could not help any sample.
   * Classes and a minimum gain hold in each entry.
   */
  public List<Abundances> solveEachSparsity(double[] sample) {
    double[] values = checked(sample);
    Job job = startJob();
    Solver prepared = solver.get(job);
    try (Scratch scratch = Scratch.borrow()) {
      SolvedRange levels = SolvedRange.of(0, prepared.solveLevels(values, scratch, job), 0, 0);
      List<Abundances> results = new ArrayList<>();
      for (int level = 0; level < levels.count; level++) {
        results.add(new Abundances(List.of(levels.only(level, Vectors.norm(values))), rank()));
      }
      return List.copyOf(results);
    }
  }

  private double[] checked(double[] sample) {
    Checks.sameBands(sample.length, "the sample", bands(), "the dictionary");
    Checks.finite(sample, "sample", 0);
    return sample;
  }
}
