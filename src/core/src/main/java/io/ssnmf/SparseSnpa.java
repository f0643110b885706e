package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.FetchPass;
import io.ssnmf.passes.Pick;
import java.util.ArrayList;
import java.util.List;

/**
 * kSSNPA (Nadisic, Vandaele, Cohen and Gillis, 2020): it picks the sample farthest from the
 * k-sparse nonnegative combinations of its earlier picks, all scaled to unit l1 norm.
 *
 * <pre>{@code
 * long[] candidates = SparseSnpa.withSparsity(2).startingFrom(exterior).fit(pixels).columns();
 * }</pre>
 *
 * <p>Its picks include every endmember, and usually more; {@link Brassens} removes the rest. The
 * tolerance is the relative error of the scaled samples. See {@link Unmixer} for NaN and threads.
 */
public final class SparseSnpa extends Unmixer<SparseSnpa> {
  private SparseSnpa(Options options) {
    super(options);
  }

  /** Returns a kSSNPA that starts from nothing and stops when every sample is explained. */
  public static SparseSnpa withSparsity(int sparsity) {
    return new SparseSnpa(new Options().withSparsity(sparsity));
  }

  /** Starts with these samples, which come first in the result and count towards the rank. */
  public SparseSnpa startingFrom(long... columns) {
    Options changed = options.copy();
    changed.start = columns.clone();
    return with(changed);
  }

  /** Measures residuals by a quadratic form. */
  public SparseSnpa objective(QuadraticForm form) {
    return with(options.withObjective(form));
  }

  @Override
  SparseSnpa with(Options changed) {
    return new SparseSnpa(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    var fit = new GreedyFit("kssnpa", options, samples, job);
    return fit.pick(start(samples, job), fit.screening.sparseCone(options.sparsity), options.rank)
        .noteSparsity(options.sparsity, samples.bands());
  }

  private List<Pick> start(SampleSource samples, Job job) {
    if (options.start.length > options.rank) {
      throw new IllegalArgumentException(
          "the starting set has " + options.start.length + " samples, more than the rank");
    }
    List<Pick> fetched = samples.runRequiringSamples(new FetchPass(options.start), job);
    List<Pick> start = new ArrayList<>();
    for (long column : options.start) {
      int at = fetched.indexOf(new Pick(column, new double[0]));
      if (at < 0 || start.contains(fetched.get(at)) || Vectors.l1(fetched.get(at).values) == 0) {
        throw new IllegalArgumentException(
            "starting sample "
                + column
                + " is "
                + (at < 0
                    ? "skipped, or not among the " + samples.count()
                    : "zero, or given twice"));
      }
      start.add(fetched.get(at));
    }
    return start;
  }
}
