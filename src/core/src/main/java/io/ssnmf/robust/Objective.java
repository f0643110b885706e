package io.ssnmf.robust;

import java.util.Arrays;
import java.util.List;

/**
 * A {@link Criterion} on a pool: Lₖ · L₁ᵖ · penalty, where Lₖ is the {@link Loss} with k endmembers
 * in each sample. The caps of the losses are set once, from the initial directions, so that values
 * can be compared.
 */
final class Objective {
  /** One factor of the product: the loss at a sparsity, raised to a power. */
  record Term(int sparsity, double power, Loss loss) {}

  final Pool pool;
  final List<Term> terms;

  /** The value at the initial directions, without the penalty. */
  final double initialValue;

  private final Criterion criterion;

  Objective(Pool pool, double[][] directions, Criterion criterion) {
    this.pool = pool;
    this.criterion = criterion;
    double[] residuals = pool.residuals(directions, criterion.sparsity());
    var first = new Term(criterion.sparsity(), 1, new Loss(pool.weights, residuals));
    double power = criterion.oneAtomPower(pool.dimensions);
    if (power == 0) {
      terms = List.of(first);
      initialValue = first.loss.of(residuals);
    } else {
      double[] alone = pool.residuals(directions, 1);
      var second = new Term(1, power, new Loss(pool.weights, alone));
      terms = List.of(first, second);
      initialValue = first.loss.of(residuals) * Math.pow(second.loss.of(alone), power);
    }
  }

  double of(List<Atom> atoms) {
    double product = criterion.penalty(atoms, pool.trials);
    for (Term term : terms) {
      double[] residuals = pool.residuals(Atom.directionsOf(atoms), term.sparsity);
      product *= Math.pow(term.loss.of(residuals), term.power);
    }
    return product;
  }

  /**
   * Atoms that stay while candidates for one more are tried. Their residuals are computed once, so
   * a trial needs only the supports that hold the candidate.
   */
  final class FixedAtoms {
    /** The residuals in each term, with the fixed atoms alone. */
    final double[][] residuals = new double[terms.size()][];

    private final List<Atom> held;

    FixedAtoms(List<Atom> held) {
      this.held = held;
      double[][] directions = Atom.directionsOf(held);
      Arrays.setAll(residuals, term -> pool.residuals(directions, terms.get(term).sparsity));
    }

    /**
     * Returns the objective with one more atom. The penalty is left out if the value reaches {@code
     * bound} without it.
     */
    double with(Atom atom, double bound) {
      List<Atom> atoms = Atom.with(held, atom);
      double product = 1;
      for (int at = 0; at < residuals.length; at++) {
        Term term = terms.get(at);
        double[] fresh = pool.residualsWithLast(Atom.directionsOf(atoms), term.sparsity);
        product *= Math.pow(term.loss.ofLesser(fresh, residuals[at]), term.power);
      }
      return product < bound ? product * criterion.penalty(atoms, pool.trials) : product;
    }
  }
}
