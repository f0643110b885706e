package io.ssnmf.blocks;

import io.ssnmf.Samples;
import org.jspecify.annotations.Nullable;

/** Samples that algorithms reach only by running passes over their blocks. */
public non-sealed interface SampleSource extends Samples {
  /**
   * Visits every block, and merges the results in the blocks' order.
   *
   * @return null if no block gave a result
   */
  <R> @Nullable R run(Pass<R> pass, Job job);

  /** Runs a pass that needs at least one sample. */
  default <R> R runRequiringSamples(Pass<R> pass, Job job) {
    R result = run(pass, job);
    if (result == null) {
      throw new IllegalArgumentException("there is no usable sample: all were skipped");
    }
    return result;
  }
}
