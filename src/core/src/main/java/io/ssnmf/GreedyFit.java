package io.ssnmf;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.SampleSource;
import io.ssnmf.greedy.Budget;
import io.ssnmf.greedy.Screening;
import io.ssnmf.passes.Pick;
import io.ssnmf.passes.Projection;
import java.util.List;

/**
 * Runs a {@link Screening} with a method's options. It stops at the rank, or without one at the
 * standard budget.
 */
final class GreedyFit {
  final Screening screening;

  private final String method;
  private final Options options;

  GreedyFit(String method, Options options, SampleSource samples, Job job) {
    this.method = method;
    this.options = options;
    screening =
        new Screening(
            samples,
            job,
            options.objective.whitening(samples.bands()),
            options.hasRank() ? Budget.unlimited() : Budget.standard(samples.count()),
            options.tolerance,
            Projection.ZERO);
  }

  MethodResult pick(Screening.Rule rule) {
    return pick(List.of(), rule, options.rank);
  }

  /** Picks by a rule, and adds a note if the tolerance is not met within the rank. */
  MethodResult pick(List<Pick> start, Screening.Rule rule, int rank) {
    MethodResult found = new MethodResult(method, screening.extend(start, rule, rank));
    if (options.tolerance > 0 && !screening.finished() && !screening.explains(found.picks, rule)) {
      found.noteToleranceNotMet(options.tolerance, screening.error());
    }
    return found;
  }
}
