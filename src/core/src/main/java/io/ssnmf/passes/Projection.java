package io.ssnmf.passes;

import io.ssnmf.blocks.Job;
import io.ssnmf.kernel.Scratch;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;

/** Measures how far samples are from what some atoms can make. Threads share one. */
public interface Projection extends Serializable {
  /** A sample of unit l1 norm that is this close to a fit is explained by it. */
  double ZERO = 1e-13;

  /** A distance for each sample, and the work that they took in about nanoseconds. */
  record Distances(MemorySegment values, double work) {}

  Distances measure(MemorySegment samples, int count, Scratch scratch, Job job);

  /** Prepares for one pass in scratch memory, since allocating can cost more than a small pass. */
  default void prepare(Scratch scratch, Job job) {}

  /** Returns the estimated work for one sample. */
  double sampleCost(Job job);

  /** Returns whether measuring runs code of the library's user. */
  default boolean runsUserCode() {
    return false;
  }
}
