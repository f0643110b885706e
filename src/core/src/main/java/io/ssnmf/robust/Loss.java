package io.ssnmf.robust;

/** The capped loss L = Σⱼ wⱼ min(eⱼ², cap) of residuals e, with weights w that sum to one. */
final class Loss {
  /**
   * cap = CAP · u, where u is the usual squared residual. An outlier then counts for no more than
   * this many usual samples, and an endmember gains nothing from it without explaining it nearly
   * down to the noise.
   */
  private static final double CAP = 200;

  /** u solves u = Σⱼ wⱼ min(eⱼ², TRIM · u), so no residual counts as more than 5√u. */
  private static final double TRIM = 25;

  /**
   * Keeps the cap above zero when most samples are explained exactly, so that the rest still count.
   */
  private static final double LEAST_USUAL_SQUARE = 1e-10;

  final double cap;

  private final double[] weights;

  /**
   * Sets the cap from some residuals. It iterates for u until a step lowers it by under a tenth.
   */
  Loss(double[] weights, double[] residuals) {
    this.weights = weights;
    double before = Double.POSITIVE_INFINITY;
    double usual = mean(residuals, residuals, before);
    while (usual < 0.9 * before && usual > LEAST_USUAL_SQUARE) {
      before = usual;
      usual = mean(residuals, residuals, TRIM * before);
    }
    cap = CAP * Math.max(usual, LEAST_USUAL_SQUARE);
  }

  double of(double[] residuals) {
    return mean(residuals, residuals, cap);
  }

  /** Returns the loss when each sample has the lesser of two residuals. */
  double ofLesser(double[] some, double[] others) {
    return mean(some, others, cap);
  }

  private double mean(double[] some, double[] others, double most) {
    double sum = 0;
    for (int j = 0; j < some.length; j++) {
      double residual = Math.min(some[j], others[j]);
      sum += weights[j] * Math.min(residual * residual, most);
    }
    return sum;
  }

  /** Returns one sample's part of the loss. */
  double share(int position, double residual) {
    return weights[position] * Math.min(residual * residual, cap);
  }

  /** Returns a sample's weight in a least-squares step that lowers the loss. */
  double leastSquaresWeight(int position, double residual) {
    return residual * residual < cap ? weights[position] : 0;
  }
}
