package io.ssnmf.passes;

import io.ssnmf.blocks.Job;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Solutions;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.kernel.Whitening;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/**
 * Projects samples of unit l1 norm on a convex hull, under a smooth function f of the residual. The
 * distance is the square root of f.
 *
 * <p>It takes projected gradient steps on the fitted spectrum, not on the weights. The kernel does
 * each projection exactly, so the number of steps depends on how well f is conditioned, and not on
 * the atoms.
 */
public final class FunctionProjection implements Projection {
  /** A function of a residual, with its gradient. */
  public interface Smooth extends Serializable {
    double value(double[] residual);

    double[] gradient(double[] residual);
  }

  private static final long serialVersionUID = 1;
  private static final int MOST_STEPS = 5000;
  private static final double CONVERGED = 1e-9;

  private final Smooth function;
  private final double[][] atoms;
  private final LazySolver solver;

  public FunctionProjection(List<Pick> picks, int bands, Smooth function) {
    this.function = function;
    atoms = picks.isEmpty() ? new double[1][bands] : Pick.scaledValuesOf(picks);
    var problem = new Problem(atoms, Problem.NO_SPARSITY, Problem.SUM_AT_MOST_ONE, 0);
    solver = new LazySolver(problem, Whitening.NONE);
  }

  /** The state of one sample's descent: fit ← project(fit + step × ∇f(sample − fit)). */
  private final class Descent {
    final double[] sample;
    double[] residual;
    double[] gradient;
    double step;

    Descent(double[] sample, double[] fit) {
      this.sample = sample;
      residual = minus(sample, fit);
      gradient = checked(function.gradient(residual.clone()));
      step = Vectors.norm(residual) / Math.max(Vectors.norm(gradient), Double.MIN_NORMAL);
    }

    double[] target() {
      double[] target = minus(sample, residual);
      Vectors.addMultiple(target, step, gradient);
      return target;
    }

    /**
     * Moves to a fit and lengthens the step, unless step × curvature > 1 along the move, which
     * halves the step instead. Returns whether to go on.
     */
    boolean advance(double[] fit) {
      double[] next = minus(sample, fit);
      double[] move = minus(next, residual);
      double length = Vectors.norm(move);
      if (length <= CONVERGED * Vectors.norm(residual) + ZERO / 10) {
        return false;
      }
      double[] nextGradient = checked(function.gradient(next.clone()));
      if (step * Vectors.dot(minus(nextGradient, gradient), move) > length * length) {
        step /= 2;
      } else {
        residual = next;
        gradient = nextGradient;
        step *= 1.25;
      }
      return true;
    }

    private double[] checked(double[] slope) {
      if (slope.length != sample.length || !Double.isFinite(Vectors.l1(slope))) {
        throw new IllegalArgumentException(
            "the function's gradient must have one finite value for each band");
      }
      return slope;
    }
  }

  @Override
  public Distances measure(MemorySegment samples, int count, Scratch scratch, Job job) {
    int bands = atoms[0].length;
    Kernel.unitScales(samples, bands, scratch, job.tuning());
    double[][] scaled = new double[count][];
    for (int j = 0; j < count; j++) {
      scaled[j] = new Pick(j, Vectors.column(samples, bands, j)).scaled();
    }
    double[][] fits = project(scaled, job);
    Descent[] all = new Descent[count];
    List<Descent> moving = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      all[j] = new Descent(scaled[j], fits[j]);
      if (Vectors.norm(all[j].residual) > ZERO) {
        moving.add(all[j]);
      }
    }
    descend(moving, job);
    double[] distances = new double[count];
    for (int j = 0; j < count; j++) {
      distances[j] = distance(all[j].residual);
    }
    return new Distances(scratch.copyOf(distances), count * sampleCost(job));
  }

  private void descend(List<Descent> start, Job job) {
    List<Descent> moving = start;
    for (int steps = 0; !moving.isEmpty(); steps++) {
      job.checkCancelled();
      if (steps == MOST_STEPS || job.isOutOfTime()) {
        job.noteLimitReached();
        return;
      }
      double[][] targets = new double[moving.size()][];
      for (int j = 0; j < targets.length; j++) {
        targets[j] = moving.get(j).target();
      }
      double[][] fits = project(targets, job);
      List<Descent> still = new ArrayList<>();
      for (int j = 0; j < fits.length; j++) {
        if (moving.get(j).advance(fits[j])) {
          still.add(moving.get(j));
        }
      }
      moving = still;
    }
  }

  private double distance(double[] residual) {
    if (Vectors.norm(residual) <= ZERO) {
      return 0;
    }
    double value = function.value(residual);
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          "the function must be finite and least at zero, but gave " + value);
    }
    return Math.sqrt(value);
  }

  private double[][] project(double[][] points, Job job) {
    try (Scratch scratch = Scratch.borrow()) {
      Solutions solved =
          solver.get(job).solve(scratch.copyOf(points), MemorySegment.NULL, true, scratch, job);
      int[] used = solved.atomArray();
      double[] weights = solved.weightArray();
      double[][] fits = new double[points.length][atoms[0].length];
      for (int at = 0; at < used.length; at++) {
        if (used[at] >= 0) {
          Vectors.addMultiple(fits[at % points.length], weights[at], atoms[used[at]]);
        }
      }
      return fits;
    }
  }

  private static double[] minus(double[] x, double[] y) {
    double[] difference = x.clone();
    Vectors.addMultiple(difference, -1, y);
    return difference;
  }

  @Override
  public double sampleCost(Job job) {
    return 30 * (solver.get(job).sampleCost() + 10.0 * atoms[0].length);
  }

  @Override
  public boolean runsUserCode() {
    return true;
  }
}
