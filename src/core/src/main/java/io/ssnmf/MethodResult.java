package io.ssnmf;

import io.ssnmf.passes.Pick;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a method has found, on its way to becoming an {@link UnmixingModel}. */
final class MethodResult {
  final String method;
  final List<Pick> picks;
  final List<String> notes = new ArrayList<>();

  double[][] endmembers;

  /** The endmembers as refining would give them, if the method knows. */
  double @Nullable [][] refined;

  @Nullable Assessment assessment;

  /** The sparsity that the method chose, or 0 if it was given. */
  int estimatedSparsity;

  int candidates;
  boolean rankWasEstimated;
  boolean limitReached;
  double[] errorCurve = {};

  /** The distance, at unit l1 norm, within which an endmember is a combination of the others. */
  double precision = 1e-10;

  MethodResult(String method, List<Pick> picks) {
    this.method = method;
    this.picks = picks;
    endmembers = Pick.valuesOf(picks);
  }

  MethodResult withEstimatedSparsity(int sparsity) {
    estimatedSparsity = sparsity;
    return this;
  }

  /** Returns the sparsity for the abundances. */
  int sparsity(Options options) {
    return estimatedSparsity > 0 ? estimatedSparsity : options.sparsity;
  }

  /** Adds a warning if k ≥ m, where the sparsity restricts nothing. */
  MethodResult noteSparsity(int sparsity, int bands) {
    if (sparsity >= bands) {
      notes.add(
          "the sparsity "
              + sparsity
              + " is not below the number of bands, "
              + bands
              + ", so interior materials cannot be told apart from mixtures");
    }
    return this;
  }

  void noteToleranceNotMet(double tolerance, double error) {
    limitReached = true;
    notes.add(
        String.format(
            Locale.ROOT,
            "the tolerance %s was not met: the best error found is %.3g, at rank %d",
            tolerance,
            error,
            picks.size()));
  }
}
