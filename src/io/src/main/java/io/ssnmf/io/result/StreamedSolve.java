package io.ssnmf.io.result;

import io.ssnmf.Abundances;
import io.ssnmf.Samples;
import io.ssnmf.SolveSummary;
import io.ssnmf.SparseNnls;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Solves an input and writes its arrays in bounded memory.
 *
 * <p>A result of modest size is held in memory until all is solved, so that writing does not
 * disturb the timing of the solver. A larger one is written block by block while the other threads
 * go on. So is a result with classes, which takes far longer to solve than to write.
 */
public final class StreamedSolve implements Consumer<Abundances> {
  private static final long HELD_BYTES = 96 << 20;

  private final SampleArrays arrays;
  private final Consumer<SampleArrays.Block> listener;
  private final boolean holds;
  private final List<Abundances> held = new ArrayList<>();

  private StreamedSolve(SampleArrays arrays, Consumer<SampleArrays.Block> listener, boolean holds) {
    this.arrays = arrays;
    this.listener = listener;
    this.holds = holds;
  }

  private static boolean canHold(SparseNnls solver, long samples) {
    long slots = Math.min(solver.rank(), solver.sparsity().orElse(solver.bands() + 1));
    long room = Math.min(HELD_BYTES, Runtime.getRuntime().maxMemory() / 4);
    return samples <= room / (slots * (Integer.BYTES + Double.BYTES) + Double.BYTES);
  }

  /**
   * Writes the arrays, and adds the outcome to the summary.
   *
   * @param dense whether to write the abundances with a plane for every endmember
   * @param listener takes each block, in order, once it is written
   */
  public static void run(
      Samples input,
      SparseNnls solver,
      ArrayFiles files,
      boolean dense,
      Consumer<SampleArrays.Block> listener,
      Summary summary)
      throws IOException {
    files.writeEndmembers();
    try (SampleArrays arrays = new SampleArrays(summary, dense)) {
      arrays.open(files);
      boolean holds = summary.classes.isEmpty() && canHold(solver, input.count());
      var stream = new StreamedSolve(arrays, listener, holds);
      var samples = new TimedSamples(input, System::nanoTime);
      SolveSummary solved = solver.solve(samples, stream);
      summary.computeSeconds += samples.computeSeconds();
      stream.writeHeld();
      arrays.finish();
      record(solved, solver, summary);
    }
  }

  private static void record(SolveSummary solved, SparseNnls solver, Summary summary) {
    summary.search = solver.search();
    summary.instructionSet = solver.instructionSet();
    summary.relativeError = solved.relativeError();
    summary.skipped = solved.skipped();
    summary.unproven = solved.unproven();
    if (solved.unproven() > 0) {
      summary.limitReached = true;
      summary.notes.add(
          "a limit was reached: the abundances of "
              + Wording.count(solved.unproven(), "sample")
              + " are feasible, but not proved optimal");
    }
  }

  @Override
  public void accept(Abundances block) {
    held.add(block);
    if (!holds) {
      try {
        writeHeld();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }

  private void writeHeld() throws IOException {
    for (Abundances block : held) {
      listener.accept(arrays.write(block));
    }
    held.clear();
  }
}
