package io.ssnmf.robust;

import io.ssnmf.kernel.Vectors;
import io.ssnmf.passes.Pick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Stage 2, project: a draw in the coordinates of its leading singular directions, with outliers and
 * saturated samples set aside.
 */
final class ProjectedDraw {
  /** A pool has this many dimensions beyond the rank, in which to see the residuals. */
  static final int SPARE_DIMENSIONS = 4;

  /** A band is amplified at most this much, as a faint one may hold nothing but noise. */
  private static final double MOST_BAND_FACTOR = 4;

  /**
   * Multiplies an outlier's share. It is not zero, so that exact data is still explained in full.
   */
  private static final double WEIGHT_OF_OUTLIER = 1e-6;

  final Draw draw;

  /** The number of singular values above a floor of noise, or 0 if there is no such floor. */
  final int linearRank;

  /** The singular values that {@link #linearRank} was read from. */
  final Subspace unscaled;

  private final boolean isBalanced;
  private final double[] bandFactors;
  private final Subspace subspace;
  private final double[][] points;
  private final double[] shares;
  private final boolean[] isOutlier;

  /**
   * Projects a draw, for up to so many endmembers.
   *
   * @param isBalanced whether faint bands and rare samples count for more than in the plain error
   */
  ProjectedDraw(Draw draw, int mostRank, boolean isBalanced, Trials trials) {
    this.draw = draw;
    this.isBalanced = isBalanced;
    int dimensions = Math.min(mostRank, draw.bands()) + SPARE_DIMENSIONS + Subspace.FLOOR_LENGTH;
    double[][] spectra = new double[draw.size()][];
    double[] plainShares = new double[spectra.length];
    for (int j = 0; j < spectra.length; j++) {
      double[] values = draw.pick(j).values;
      spectra[j] = Vectors.divided(values, draw.brightness.divisor(values));
      plainShares[j] = draw.drawn.get(j).weight() / draw.population;
    }
    Subspace ofAll = Subspace.of(spectra, dimensions);
    double[][] first = ofAll.coordinates(spectra);
    int leading = Math.min(ofAll.axes.length, RobustSearch.USUAL_RANK + SPARE_DIMENSIONS);
    boolean[] isolated =
        trials.isWithinLimits()
            ? new Neighbourhoods(first, leading, plainShares).isolated()
            : new boolean[spectra.length];

    isOutlier = new boolean[spectra.length];
    List<double[]> inliers = new ArrayList<>();
    for (int j = 0; j < spectra.length; j++) {
      isOutlier[j] = isolated[j] || draw.brightness.isSaturated(draw.pick(j).values);
      if (!isOutlier[j]) {
        inliers.add(spectra[j]);
      }
    }
    double[][] kept = inliers.toArray(new double[0][]);
    unscaled = kept.length < spectra.length ? Subspace.of(kept, dimensions) : ofAll;
    linearRank = unscaled.linearRank();
    // The one pure sample of a dense mixture is isolated too, but lies in the span of the rest.
    boolean[] isInSpan =
        linearRank > 0 && kept.length < spectra.length
            ? unscaled.areInSpan(spectra, linearRank, plainShares)
            : new boolean[spectra.length];
    for (int j = 0; j < spectra.length; j++) {
      isOutlier[j] &= !(isolated[j] && isInSpan[j]);
      plainShares[j] *= isOutlier[j] ? WEIGHT_OF_OUTLIER : 1;
    }
    shares = Vectors.divided(plainShares, Vectors.l1(plainShares));

    // A flat floor shows that the noise is the same in every band, and scaling would spoil that.
    bandFactors = new double[draw.bands()];
    Arrays.fill(bandFactors, 1);
    boolean isScaled = isBalanced && linearRank == 0;
    if (isScaled) {
      equaliseBands(spectra);
    }
    subspace = isScaled ? Subspace.of(kept, dimensions) : unscaled;
    points = isScaled || kept.length < spectra.length ? subspace.coordinates(spectra) : first;
  }

  /**
   * Multiplies band i by min(4, √(mean(s) / sᵢ)), where sᵢ is its mean square. A material varies in
   * proportion to its brightness in a band, so this evens out the variation.
   */
  private void equaliseBands(double[][] spectra) {
    double[] squares = new double[bandFactors.length];
    for (int j = 0; j < spectra.length; j++) {
      for (int i = 0; i < squares.length; i++) {
        squares[i] += shares[j] * spectra[j][i] * spectra[j][i];
      }
    }
    double mean = Vectors.l1(squares) / squares.length;
    Arrays.setAll(bandFactors, i -> Math.min(MOST_BAND_FACTOR, Math.sqrt(mean / squares[i])));
    for (double[] spectrum : spectra) {
      scale(spectrum);
    }
  }

  private double[] scale(double[] spectrum) {
    for (int i = 0; i < spectrum.length; i++) {
      spectrum[i] *= bandFactors[i];
    }
    return spectrum;
  }

  /**
   * Returns the whole draw as a pool with enough dimensions for a rank. If balanced, a sample's
   * weight is share / √crowding. That is the geometric mean of counting every sample alike (share)
   * and every distinct spectrum alike (share / crowding).
   */
  Pool pool(int rank, Trials trials) {
    int inside = Math.min(subspace.axes.length, rank + SPARE_DIMENSIONS);
    // For the plain error, one more coordinate holds the length of a candidate outside the
    // subspace. It is 0 in the samples, so that length counts as error.
    int dimensions = isBalanced || inside == draw.bands() ? inside : inside + 1;
    List<Atom> atoms = new ArrayList<>();
    double[][] samples = new double[points.length][];
    for (int j = 0; j < points.length; j++) {
      samples[j] = Arrays.copyOf(Arrays.copyOf(points[j], inside), dimensions);
      double[] direction = samples[j].clone();
      if (dimensions > inside) {
        direction[inside] = Subspace.distanceOutside(points[j], inside);
      }
      Pick pick = draw.pick(j);
      atoms.add(
          new Atom(pick, Vectors.unit(direction), draw.brightness.isSaturatedOrDark(pick.values)));
    }
    double[] weights = shares.clone();
    if (isBalanced && trials.isWithinLimits()) {
      double[] crowding = new Neighbourhoods(points, inside, shares).crowding();
      Arrays.setAll(weights, j -> shares[j] / Math.sqrt(crowding[j]));
    }
    return new Pool(samples, atoms, shares, weights, trials);
  }

  /** Returns spectra in the data's own units as unit directions of a pool. */
  double[][] directions(double[][] spectra, Pool pool) {
    double[][] scaled = new double[spectra.length][];
    Arrays.setAll(scaled, j -> scale(Vectors.unit(spectra[j])));
    double[][] directions = subspace.coordinates(scaled);
    Arrays.setAll(directions, j -> Vectors.unit(Arrays.copyOf(directions[j], pool.dimensions)));
    return directions;
  }

  /** Returns a direction as a unit spectrum in the data's own units, from its first coordinates. */
  double[] spectrum(double[] direction, int dimensions) {
    double[] spectrum = subspace.spectrum(direction, Math.min(dimensions, subspace.axes.length));
    Arrays.setAll(spectrum, i -> spectrum[i] / bandFactors[i]);
    return Vectors.unit(spectrum);
  }
}
