package io.ssnmf.passes;

import io.ssnmf.blocks.MemorySamples;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A copy of one sample, known by its number. */
public final class Pick implements Serializable, Comparable<Pick> {
  private static final long serialVersionUID = 1;

  public final long index;
  public final double[] values;

  public Pick(long index, double[] values) {
    this.index = index;
    this.values = values;
  }

  /** Returns the values scaled to unit l1 norm. */
  public double[] scaled() {
    return Vectors.divided(values, Vectors.l1(values));
  }

  public static double[][] valuesOf(List<Pick> picks) {
    double[][] values = new double[picks.size()][];
    for (int j = 0; j < values.length; j++) {
      values[j] = picks.get(j).values;
    }
    return values;
  }

  public static double[][] scaledValuesOf(List<Pick> picks) {
    double[][] values = new double[picks.size()][];
    for (int j = 0; j < values.length; j++) {
      values[j] = picks.get(j).scaled();
    }
    return values;
  }

  /** Makes some picks into samples of their own, which keep their numbers. */
  public static SampleSource asSamples(Collection<Pick> picks, Scratch scratch) {
    List<Pick> sorted = List.copyOf(new TreeSet<>(picks));
    long[] indices = new long[sorted.size()];
    for (int j = 0; j < indices.length; j++) {
      indices[j] = sorted.get(j).index;
    }
    return new MemorySamples(
        scratch.copyOf(valuesOf(sorted)), sorted.getFirst().values.length, indices);
  }

  @Override
  public int compareTo(Pick other) {
    return Long.compare(index, other.index);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pick pick && pick.index == index;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(index);
  }
}
