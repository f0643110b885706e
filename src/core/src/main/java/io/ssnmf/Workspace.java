package io.ssnmf;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import io.ssnmf.blocks.FloatSamples;
import io.ssnmf.blocks.Lifetimes;
import io.ssnmf.blocks.RestartableLimits;
import io.ssnmf.kernel.NotFiniteException;
import io.ssnmf.kernel.ReusableBatch;
import io.ssnmf.kernel.Solver;
import io.ssnmf.kernel.Vectors;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SparseNnls} with working memory of its own, which solves into the caller's arrays or
 * segments without allocating.
 *
 * <pre>{@code
 * Workspace workspace = solver.workspace();
 * int[] atoms = new int[count * workspace.slots()];
 * double[] weights = new double[atoms.length];
 * double[] residuals = new double[count];
 * workspace.solve(pixels, 0, count, atoms, weights, residuals);
 * }</pre>
 *
 * <p>The outputs are filled from their start. Each sample gets {@link #slots()} consecutive entries
 * in {@code atoms}, their abundances in {@code weights}, and one residual ‖b − Wh‖. Its atoms with
 * a positive abundance come first, in rising order; the other slots have the atom -1 and the
 * abundance 0. The rest of the outputs is left as it was.
 *
 * <p>The samples are a {@link Matrix} or a view of floats. NaN or infinity gets an {@link
 * IllegalArgumentException} that says where it is, and earlier samples' results may have been
 * written by then.
 *
 * <p>A call runs on the calling thread alone. It obeys the solver's limits, and reports no
 * progress. Threads may take turns with a workspace, but a call during another gets an {@link
 * IllegalStateException}. The garbage collector frees it.
 */
public final class Workspace {
  private final int bands;
  private final int slots;
  private final ReusableBatch batch;
  private final RestartableLimits limits;
  private final @Nullable MemorySegment owner;
  private final int[] blockAtoms;
  private final double[] blockWeights;

  /** Two calls in one working memory could crash the kernel. */
  private final AtomicBoolean isBusy = new AtomicBoolean();

  Workspace(
      Solver solver,
      int bands,
      int blockSize,
      RestartableLimits limits,
      @Nullable MemorySegment owner) {
    this.bands = bands;
    this.limits = limits;
    this.owner = owner;
    slots = solver.slots();
    batch = new ReusableBatch(solver, blockSize);
    blockAtoms = new int[blockSize * slots];
    blockWeights = new double[blockSize * slots];
  }

  /**
   * Returns how many atoms and weights are written for each sample. It is at most the solver's
   * sparsity, and less if no sample could use that many.
   */
  public int slots() {
    return slots;
  }

  /**
   * Solves {@code count} samples, from number {@code first} on, into arrays.
   *
   * @return how many of them a limit left with feasible abundances that are not proved optimal
   */
  @SuppressWarnings("ReferenceEquality") // It asks whether two arrays are one.
  public int solve(
      Samples samples, long first, int count, int[] atoms, double[] weights, double[] residuals) {
    MemorySegment input = checkedInput(samples, first, count);
    requireRoom(count, atoms.length, weights.length, residuals.length);
    if (weights == residuals) {
      throw overlap();
    }
    start();
    try {
      int unproven = 0;
      for (int done = 0, size; done < count; done += size) {
        size = Math.min(batch.capacity, count - done);
        unproven += solveBlock(samples, input, first + done, size);
        System.arraycopy(blockAtoms, 0, atoms, done * slots, size * slots);
        System.arraycopy(blockWeights, 0, weights, done * slots, size * slots);
        MemorySegment.copy(batch.residuals, JAVA_DOUBLE, 0, residuals, done, size);
      }
      return unproven;
    } finally {
      stop();
    }
  }

  /**
   * Solves {@code count} samples, from number {@code first} on, into segments: the atoms as ints,
   * and the others as doubles, in the platform's byte order. The segments may be on the heap or off
   * it, with any alignment, but may not overlap each other or the samples.
   *
   * @return how many of them a limit left with feasible weights that are not proved optimal
   */
  public int solve(
      Samples samples,
      long first,
      int count,
      MemorySegment atoms,
      MemorySegment weights,
      MemorySegment residuals) {
    MemorySegment input = checkedInput(samples, first, count);
    requireRoom(
        count,
        atoms.byteSize() / Integer.BYTES,
        weights.byteSize() / Double.BYTES,
        residuals.byteSize() / Double.BYTES);
    requireWritable(atoms, "the atoms", input, weights);
    requireWritable(weights, "the weights", input, residuals);
    requireWritable(residuals, "the residuals", input, atoms);
    start();
    try {
      int unproven = 0;
      for (int done = 0, size; done < count; done += size) {
        size = Math.min(batch.capacity, count - done);
        unproven += solveBlock(samples, input, first + done, size);
        long slot = (long) done * slots;
        MemorySegment.copy(
            blockAtoms, 0, atoms, JAVA_INT_UNALIGNED, slot * Integer.BYTES, size * slots);
        MemorySegment.copy(
            blockWeights, 0, weights, JAVA_DOUBLE_UNALIGNED, slot * Double.BYTES, size * slots);
        MemorySegment.copy(
            batch.residuals, 0, residuals, (long) done * Double.BYTES, (long) size * Double.BYTES);
      }
      return unproven;
    } finally {
      stop();
    }
  }

  private MemorySegment checkedInput(Samples samples, long first, int count) {
    Checks.sameBands(samples.bands(), "the samples", bands, "the dictionary");
    Objects.checkFromIndexSize(first, count, samples.count());
    MemorySegment input;
    if (samples instanceof Matrix matrix) {
      input = matrix.segment();
    } else if (samples instanceof FloatSamples floats) {
      input = floats.values();
    } else {
      throw new IllegalArgumentException(
          "a workspace takes a Matrix or a view of floats; solve a file's samples with SparseNnls");
    }
    Lifetimes.requireUsable(input, "the samples");
    return input;
  }

  private void requireRoom(int count, long atoms, long weights, long residuals) {
    requireRoom(count, (long) count * slots, atoms, "atoms");
    requireRoom(count, (long) count * slots, weights, "weights");
    requireRoom(count, count, residuals, "residuals");
  }

  private static void requireRoom(int count, long needed, long room, String name) {
    if (room < needed) {
      throw new IllegalArgumentException(
          "%d samples need room for %d %s, but there is room for %d"
              .formatted(count, needed, name, room));
    }
  }

  private static void requireWritable(
      MemorySegment output, String name, MemorySegment input, MemorySegment otherOutput) {
    Lifetimes.requireUsable(output, name);
    if (output.isReadOnly()) {
      throw new IllegalArgumentException("the segment for " + name + " is read-only");
    }
    if (output.asOverlappingSlice(input).isPresent()
        || output.asOverlappingSlice(otherOutput).isPresent()) {
      throw overlap();
    }
  }

  private static IllegalArgumentException overlap() {
    return new IllegalArgumentException(
        "the samples, the atoms, the weights and the residuals may not share memory");
  }

  private void start() {
    if (owner != null) {
      Lifetimes.requireUsable(owner, "the solver");
    }
    if (!isBusy.compareAndSet(false, true)) {
      throw new IllegalStateException(
          "another thread is using this workspace; give each thread its own");
    }
    limits.start();
  }

  private void stop() {
    limits.stop();
    isBusy.set(false);
  }

  private int solveBlock(Samples samples, MemorySegment input, long first, int size) {
    limits.checkCancelled();
    if (samples instanceof FloatSamples floats) {
      floats.read(first, size, batch.samples);
    } else {
      long sampleBytes = (long) bands * Double.BYTES;
      MemorySegment.copy(input, first * sampleBytes, batch.samples, 0, size * sampleBytes);
    }
    int unproven;
    try {
      unproven = batch.solve(size, limits);
    } catch (NotFiniteException e) {
      for (int j = 0; j < size; j++) {
        Checks.finite(Vectors.column(batch.samples, bands, j), "sample", first + j);
      }
      throw e;
    }
    for (int j = 0; j < size; j++) {
      gather(j, size);
    }
    return unproven;
  }

  /**
   * Copies a sample's slots, which the kernel writes {@code size} apart, in order of their atoms.
   */
  private void gather(int sample, int size) {
    int start = sample * slots;
    int end = start;
    for (long from = sample; from < (long) size * slots; from += size) {
      int atom = batch.atoms.getAtIndex(JAVA_INT, from);
      if (atom >= 0) {
        int at = end++;
        for (; at > start && blockAtoms[at - 1] > atom; at--) {
          blockAtoms[at] = blockAtoms[at - 1];
          blockWeights[at] = blockWeights[at - 1];
        }
        blockAtoms[at] = atom;
        blockWeights[at] = batch.weights.getAtIndex(JAVA_DOUBLE, from);
      }
    }
    for (; end < start + slots; end++) {
      blockAtoms[end] = -1;
      blockWeights[end] = 0;
    }
  }
}
