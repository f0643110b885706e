package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.greedy.SignalSpace;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.HighestScorers;
import io.ssnmf.passes.Pick;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Vertex component analysis (Nascimento and Bioucas-Dias, 2005): in the samples' principal
 * subspace, it picks the extreme along a random direction orthogonal to its earlier picks.
 *
 * <pre>{@code
 * Factorization f = Vca.withRank(4).seed(7).factor(pixels);
 * }</pre>
 *
 * <p>It needs at least as many bands as endmembers, and takes no tolerance. The endmembers are the
 * samples themselves, not their projections. See {@link Unmixer} for NaN and threads.
 */
public final class Vca extends Unmixer<Vca> {
  /**
   * If no sample projects further than this, only rounding is left and the picks span the samples.
   */
  private static final double NEGLIGIBLE_PROJECTION = 1e-11;

  private Vca(Options options) {
    super(options);
  }

  /** Returns a VCA that stops at this rank, or sooner if its picks span the samples. */
  public static Vca withRank(int rank) {
    return new Vca(new Options().withRank(rank));
  }

  @Override
  Vca with(Options changed) {
    return new Vca(changed);
  }

  @Override
  MethodResult find(SampleSource samples, Job job) {
    if (options.tolerance > 0) {
      throw new UnmixingException("vca stops at its rank, and takes no tolerance");
    }
    options.requireRankWithinBands("vca", samples.bands());
    SignalSpace space = SignalSpace.of(samples, options.rank, job);
    SplittableRandom random = new SplittableRandom(options.seed);
    List<Pick> picks = new ArrayList<>();
    List<double[]> spanned = new ArrayList<>();
    while (picks.size() < options.rank && (picks.isEmpty() || !job.isOutOfTime())) {
      double[] direction = new double[options.rank];
      for (int i = 0; i < direction.length; i++) {
        direction[i] = random.nextGaussian();
      }
      // As in the paper, the first direction is orthogonal to the last axis.
      if (picks.isEmpty() && direction.length > 1) {
        direction[direction.length - 1] = 0;
      }
      HighestScorers extreme =
          space.extreme(Vectors.unit(Vectors.orthogonalPart(direction, spanned)), samples, job);
      if (extreme.highest() <= NEGLIGIBLE_PROJECTION) {
        break;
      }
      picks.add(extreme.winner());
      spanned.add(Vectors.unit(Vectors.orthogonalPart(space.map(picks.getLast().values), spanned)));
    }
    // If the mean is zero, the projective map is undefined. SNPA then picks, or refuses all-zero
    // data.
    if (picks.isEmpty()) {
      var fit = new GreedyFit("vca", options, samples, job);
      return fit.pick(List.of(), fit.screening.convexHull(), 1);
    }
    return new MethodResult("vca", picks);
  }
}
