package io.ssnmf.robust;

import java.util.List;

/**
 * What makes one set of endmembers better than another.
 *
 * @param sparsity the most endmembers in a sample
 * @param prefersShortEdges whether the loss is multiplied by L₁ᵖ, which favours endmembers that
 *     many samples are near. Least error alone prefers extreme samples when materials vary.
 * @param avoidsCopies whether an endmember is penalised for being near the others' mixtures. Least
 *     error alone prefers a second copy of a common, varying material to a rare one.
 */
record Criterion(int sparsity, boolean prefersShortEdges, boolean avoidsCopies) {
  /** 4², so that a saturated or nearly black sample must cut the error fourfold to be chosen. */
  private static final double PENALTY_IF_SATURATED_OR_DARK = 16;

  /** The most that a near copy multiplies the loss by: about what one more atom divides it by. */
  private static final double PENALTY_OF_COPY = 1.6;

  static Criterion leastError(int sparsity) {
    return new Criterion(sparsity, false, false);
  }

  /**
   * Returns p in Lₖ · L₁ᵖ, from the length of a sample's description at k = 2. Its place along an
   * edge has size √L₁, and its residual has size √L₂ in each of g more dimensions. That takes (ln
   * L₁ + g ln L₂) / 2, which is least where L₂ · L₁ᵖ is, with p = 1 / g. Variation fills about half
   * of the free dimensions, so g = max(1, (d − 2) / 2).
   */
  double oneAtomPower(int dimensions) {
    return prefersShortEdges ? 1 / Math.max(1, (dimensions - 2) / 2.0) : 0;
  }

  /**
   * Returns the factor, at least 1, that multiplies the loss. Each saturated or dark atom
   * contributes 16. If copies are avoided, each atom also contributes distinctness^(−1/3), kept
   * between 1 and 1.6.
   */
  double penalty(List<Atom> atoms, Trials trials) {
    double penalty = 1;
    for (int j = 0; j < atoms.size(); j++) {
      penalty *= atoms.get(j).isSaturatedOrDark ? PENALTY_IF_SATURATED_OR_DARK : 1;
      if (avoidsCopies && atoms.size() > sparsity) {
        double distinctness = Atom.distinctness(atoms, j, sparsity, trials);
        penalty *= Math.clamp(Math.cbrt(1 / distinctness), 1, PENALTY_OF_COPY);
      }
    }
    return penalty;
  }

  Objective at(Pool pool, List<Atom> atoms) {
    return new Objective(pool, Atom.directionsOf(atoms), this);
  }

  /** Returns Lₖ · L₁ᵖ · penalty for some atoms, with the losses capped by their own residuals. */
  double value(Pool pool, List<Atom> atoms) {
    return at(pool, atoms).initialValue * penalty(atoms, pool.trials);
  }
}
