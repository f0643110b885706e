package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Pick;
import java.util.ArrayList;
import java.util.List;

/**
 * A sample as a candidate endmember, with its unit direction in the coordinates of a {@link Pool}.
 */
final class Atom {
  /** sin 5°: nearer directions count as one material, since a natural one varies by about that. */
  static final double DISTINCT = 0.087;

  final Pick pick;
  final double[] direction;

  final boolean isSaturatedOrDark;

  Atom(Pick pick, double[] direction, boolean isSaturatedOrDark) {
    this.pick = pick;
    this.direction = direction;
    this.isSaturatedOrDark = isSaturatedOrDark;
  }

  Atom nearestOf(List<Atom> atoms) {
    Atom nearest = atoms.getFirst();
    for (Atom atom : atoms) {
      if (Vectors.dot(direction, atom.direction) > Vectors.dot(direction, nearest.direction)) {
        nearest = atom;
      }
    }
    return nearest;
  }

  /**
   * Returns one atom's distance from the others' k-sparse mixtures, divided by {@link #DISTINCT}.
   * From 1 up, the atom counts as a material of its own.
   */
  static double distinctness(List<Atom> atoms, int position, int sparsity, Trials trials) {
    double[][] others = directionsOf(without(atoms, position));
    return trials.distance(atoms.get(position).direction, others, sparsity) / DISTINCT;
  }

  static double leastDistinctness(List<Atom> atoms, int sparsity, Trials trials) {
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < atoms.size(); j++) {
      least = Math.min(least, distinctness(atoms, j, sparsity, trials));
    }
    return least;
  }

  static List<Atom> without(List<Atom> atoms, int position) {
    List<Atom> others = new ArrayList<>(atoms);
    others.remove(position);
    return others;
  }

  static List<Atom> with(List<Atom> atoms, Atom added) {
    List<Atom> more = new ArrayList<>(atoms);
    more.add(added);
    return more;
  }

  static double[][] directionsOf(List<Atom> atoms) {
    double[][] directions = new double[atoms.size()][];
    for (int j = 0; j < directions.length; j++) {
      directions[j] = atoms.get(j).direction;
    }
    return directions;
  }

  static List<Pick> picksOf(List<Atom> atoms) {
    List<Pick> picks = new ArrayList<>();
    for (Atom atom : atoms) {
      picks.add(atom.pick);
    }
    return picks;
  }
}
