package io.ssnmf.passes;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.blocks.Job;
import io.ssnmf.kernel.Dense;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Vectors;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** Projects samples of unit l1 norm on the span of picks. */
public final class SpanProjection implements Projection {
  private static final long serialVersionUID = 1;

  private final int bands;
  private final double[][] basis;

  public SpanProjection(List<Pick> picks, int bands) {
    this.bands = bands;
    List<double[]> axes = new ArrayList<>();
    for (Pick pick : picks) {
      axes.add(Vectors.unit(Vectors.orthogonalPart(pick.scaled(), axes)));
    }
    basis = axes.toArray(new double[0][]);
  }

  @Override
  public Distances measure(MemorySegment samples, int count, Scratch scratch, Job job) {
    Kernel.UnitScales unit = Kernel.unitScales(samples, bands, scratch, job.tuning());
    double work = count * sampleCost(job);
    if (basis.length == 0) {
      return new Distances(unit.norms(), work);
    }
    Dense axes = Dense.of(basis, scratch);
    Dense rest = Dense.in(scratch, bands, count);
    Dense coordinates = Dense.in(scratch, basis.length, count);
    rest.values().copyFrom(samples);
    coordinates.setToInnerProducts(axes, rest);
    rest.subtractProduct(axes, coordinates);
    double[] distances = unit.scales().toArray(JAVA_DOUBLE);
    double[] values = rest.values().toArray(JAVA_DOUBLE);
    for (int j = 0; j < count; j++) {
      double square = 0;
      for (int i = 0; i < bands; i++) {
        double value = values[j * bands + i] * distances[j];
        square += value * value;
      }
      distances[j] = Math.sqrt(square);
    }
    return new Distances(scratch.copyOf(distances), work);
  }

  @Override
  public double sampleCost(Job job) {
    return bands * (1 + 0.1 * basis.length);
  }
}
