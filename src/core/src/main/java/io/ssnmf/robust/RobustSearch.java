package io.ssnmf.robust;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Finds endmembers in noisy data, in five stages: sample ({@link Draw}), project ({@link
 * ProjectedDraw}), search ({@link MultiStart}), choose ({@link RankChoice} and {@link
 * SparsityChoice}) and centre ({@link Refinement}). Only the first and the last read the samples,
 * unless a tolerance must be checked.
 */
public final class RobustSearch {
  /** The most endmembers that a search tries unless it is given a rank. */
  public static final int MOST_RANK = 40;

  /** Exact fits get expensive beyond this, and differ little from those with no limit. */
  public static final int MOST_SPARSITY = 5;

  /** Stands in for the rank until that is known. Few scenes show more materials. */
  static final int USUAL_RANK = 8;

  final SampleSource samples;
  final Job job;
  final Trials trials;
  final SplittableRandom random;
  final Draw draw;

  private final int givenSparsity;
  private final boolean centres;
  private final ProjectedDraw projected;

  /**
   * Samples and projects.
   *
   * @param sparsity 0 to estimate it
   * @param rank 0 if it is not known yet
   * @param centres false to seek the samples of least plain error, even if they are extreme ones
   */
  public RobustSearch(
      SampleSource samples, int sparsity, int rank, long seed, boolean centres, Job job) {
    this.samples = samples;
    this.job = job;
    this.centres = centres;
    givenSparsity = sparsity;
    trials = new Trials(job);
    random = new SplittableRandom(seed);
    int mostRank = rank == 0 ? MOST_RANK : rank;
    Draw uniform = Draw.uniform(samples, mostRank, random.nextLong(), job);
    var first = new ProjectedDraw(uniform, mostRank, centres, trials);
    draw =
        uniform.isEverySample() || !trials.isWithinLimits()
            ? uniform
            : withRareSamples(first, rank);
    projected = draw.equals(uniform) ? first : new ProjectedDraw(draw, mostRank, centres, trials);
  }

  /** Adds to a draw the samples that one quick search explains worst. */
  private Draw withRareSamples(ProjectedDraw first, int rank) {
    int likely = rank > 0 ? rank : first.linearRank > 0 ? first.linearRank : USUAL_RANK;
    int sparsity = givenSparsity > 0 ? givenSparsity : likely == first.linearRank ? likely : 2;
    Pool pool = first.pool(likely, trials);
    List<Atom> atoms = new MultiStart(pool, likely, Criterion.leastError(sparsity), random).best();
    trials.startStage();
    return trials.isWithinLimits()
        ? first.draw.enlarged(samples, Pick.valuesOf(Atom.picksOf(atoms)), sparsity, trials, job)
        : first.draw;
  }

  /** Returns {@code rank} endmembers, or fewer if those explain every sample. */
  public Estimate atRank(int rank) {
    return atRank(rank, givenSparsity);
  }

  Estimate atRank(int rank, int sparsity) {
    Pool pool = projected.pool(Math.max(rank, projected.linearRank), trials);
    SparsityChoice choice =
        sparsity == 0 ? new SparsityChoice(pool, rank, projected.linearRank, random) : null;
    MultiStart starts = choice != null ? choice.starts : search(pool, rank, sparsity);
    List<Pick> picks = Atom.picksOf(starts.best());
    if (!trials.hasTime()) {
      return new Estimate(picks, new Choice(starts.sparsity(), 0));
    }

    trials.startStage();
    var refinement =
        new Refinement(projected, pool, Atom.directionsOf(starts.best()), starts.sparsity());
    Choice chosen =
        choice == null
            ? new Choice(sparsity, 0)
            : choice.forAbundances(refinement.directions, samples.bands());
    if (chosen.value() < starts.sparsity()) {
      refinement = new Refinement(projected, pool, refinement.directions, chosen.value());
    }
    trials.startStage();
    if (trials.hasTime() && !starts.fit().isExact()) {
      picks = samplesNearest(refinement, picks, chosen.value());
      // The pure samples of exact data may not have been drawn, and make some picks needless.
      int needed = starts.fit().isNegligible() ? needed(picks, chosen.value()) : picks.size();
      if (needed < picks.size()) {
        return atRank(needed, sparsity);
      }
    }

    var estimate = new Estimate(picks, chosen);
    estimate.refined = refinement.endmembers(picks);
    estimate.ranOutOfWork = starts.ranOutOfWork;
    if (trials.hasTime()) {
      var diagnosis = new Diagnosis(projected, starts, refinement, estimate, random);
      estimate.diagnosis = trials.hasTime() ? diagnosis : null;
    }
    return estimate;
  }

  private MultiStart search(Pool pool, int rank, int sparsity) {
    var starts = new MultiStart(pool, rank, Criterion.leastError(sparsity), random);
    return centres ? starts.runHalf().allowingForVariation() : starts.runAll();
  }

  /**
   * Replaces each pick by the sample of the whole input that is nearest to its refined spectrum.
   */
  private List<Pick> samplesNearest(Refinement refinement, List<Pick> picks, int sparsity) {
    List<Pick> nearest =
        samples
            .runRequiringSamples(new NearestPass(refinement.spectra, draw.brightness), job)
            .or(picks);
    return centres || error(nearest, sparsity) < error(picks, sparsity) ? nearest : picks;
  }

  /**
   * Returns how many picks remain after dropping those that an exact fit of the draw can do
   * without. If the fit is not exact, all remain.
   */
  private int needed(List<Pick> picks, int sparsity) {
    List<Pick> kept = picks;
    boolean isExact = error(picks, sparsity) <= Projection.ZERO;
    for (int j = picks.size() - 1;
        isExact && j >= 0 && kept.size() > 1 && trials.isWithinLimits();
        j--) {
      List<Pick> fewer = new ArrayList<>(kept);
      fewer.remove(j);
      kept = error(fewer, sparsity) <= Projection.ZERO ? fewer : kept;
    }
    return kept.size();
  }

  /** Returns the endmembers at the rank that the samples suggest, up to a limit. */
  public Estimate atEstimatedRank(int mostRank) {
    Pool pool = projected.pool(Math.max(USUAL_RANK, projected.linearRank), trials);
    RankChoice choice = RankChoice.of(projected, pool, givenSparsity, random);
    Estimate estimate = atRank(Math.min(mostRank, choice.rank().value()));
    estimate.secondRank = choice.rank().second();
    estimate.rankBasis = choice.basis();
    estimate.ranOutOfWork |= choice.sweep().ranOutOfWork();
    estimate.errorCurve = errorCurve(choice.sweep(), estimate);
    return estimate;
  }

  /** Returns the fewest endmembers found that meet a tolerance, or else those of least error. */
  public Estimate within(double tolerance, int mostRank) {
    return new ToleranceSearch(this, tolerance, mostRank).run();
  }

  /**
   * Returns the relative error at ranks 1, 2 and so on. It is that of the sweep's atoms, except
   * that the estimate's picks are used at its own rank and above the sweep's highest.
   */
  double[] errorCurve(RankSweep sweep, Estimate estimate) {
    int rank = estimate.picks.size();
    if (!trials.hasTime()) {
      return new double[0];
    }
    double[] curve = new double[Math.max(rank, sweep.highestRank())];
    for (int at = 1; at <= curve.length; at++) {
      List<Pick> picks =
          at == rank || at > sweep.highestRank()
              ? estimate.picks.subList(0, at)
              : Atom.picksOf(sweep.atoms(at));
      curve[at - 1] = error(picks, estimate.sparsity.value());
    }
    return trials.hasTime() ? curve : new double[0];
  }

  /** Returns the relative error that some picks leave, as estimated on the draw. */
  double error(List<Pick> picks, int sparsity) {
    return draw.relativeError(Pick.valuesOf(picks), sparsity, trials);
  }
}
