package io.ssnmf.greedy;

import io.ssnmf.kernel.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A possible face for {@link FaceCompletion}: the span of k − 1 picks and of the farthest sample,
 * which is called the apex. All have unit l1 norm.
 */
final class Face implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * A face whose tolerance would reach this is too close to degenerate to use. The value is a
   * heuristic.
   */
  private static final double LOOSEST_TOLERANCE = 1e-3;

  /** The positions of its k − 1 picks among all the picks. */
  final int[] corners;

  /**
   * A unit vector orthogonal to the span. |normalᵀx| ≤ tolerance is a cheap test that nearly every
   * sample outside the face fails.
   */
  final double[] normal;

  /** The distance from the span within which a sample lies in the face. */
  final double tolerance;

  private final ArrayList<double[]> basis;
  private final double[] apex;

  private Face(
      int[] corners, List<double[]> basis, double[] apex, double tolerance, double[] outside) {
    this.corners = corners;
    this.basis = new ArrayList<>(basis);
    this.apex = apex;
    this.tolerance = tolerance;
    // After heavy cancellation, rounding has tilted the vector, so it is orthogonalised again.
    normal =
        Vectors.unit(
            Vectors.norm(outside) > 0.05 ? outside : Vectors.orthogonalPart(outside, basis));
  }

  /** Lists the faces of the apex with each independent set of {@code size} held samples. */
  static List<Face> around(double[] apex, double[][] held, int size, double precision) {
    var lister = new Lister(apex, held, size);
    lister.extend(0, precision, lister.randomVector);
    return lister.faces;
  }

  private static final class Lister {
    final List<Face> faces = new ArrayList<>();
    final List<double[]> basis = new ArrayList<>();
    final double[] apex;
    final double[][] held;
    final int[] corners;
    final double[] randomVector;

    Lister(double[] apex, double[][] held, int size) {
      this.apex = apex;
      this.held = held;
      corners = new int[size];
      randomVector = new double[apex.length];
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < randomVector.length; i++) {
        randomVector[i] = random.nextDouble() - 0.5;
      }
    }

    /**
     * Adds to the basis each pick from position {@code from} on in turn, and last the apex. An
     * error in a vector v tilts the span, so adding v multiplies the tolerance by ‖v‖ / (its
     * distance from the span so far).
     */
    void extend(int from, double tolerance, double[] randomOutside) {
      int size = basis.size();
      boolean isLast = size == corners.length;
      for (int next = from; next <= (isLast ? from : held.length - corners.length + size); next++) {
        double[] added = isLast ? apex : held[next];
        double[] rest = Vectors.orthogonalPart(added, basis);
        double distance = Vectors.norm(rest);
        double looser = tolerance * Vectors.norm(added) / distance;
        if (!(looser < LOOSEST_TOLERANCE)) {
          continue;
        }
        basis.add(Vectors.divided(rest, distance));
        double[] outside = randomOutside.clone();
        Vectors.addMultiple(outside, -Vectors.dot(basis.getLast(), randomOutside), basis.getLast());
        if (isLast) {
          faces.add(new Face(corners.clone(), basis, apex, looser, outside));
        } else {
          corners[size] = next;
          extend(next + 1, looser, outside);
        }
        basis.removeLast();
      }
    }
  }

  /**
   * Returns whether a sample is in this face, but is neither the apex nor in the span of the picks
   * alone.
   */
  boolean holdsNewSample(double[] sample) {
    if (Math.abs(Vectors.dot(basis.getLast(), sample)) <= tolerance) {
      return false;
    }
    double[] offset = sample.clone();
    Vectors.addMultiple(offset, -1, apex);
    return Vectors.norm(offset) > tolerance
        && Vectors.norm(Vectors.orthogonalPart(sample, basis)) <= tolerance;
  }
}
