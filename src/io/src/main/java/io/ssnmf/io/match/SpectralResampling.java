package io.ssnmf.io.match;

import io.ssnmf.io.match.BandMap.Loss;
import io.ssnmf.io.match.BandMap.Mean;
import io.ssnmf.io.match.BandMap.Method;
import io.ssnmf.io.match.BandMap.Source;
import io.ssnmf.io.match.BandMap.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Reads a dictionary's curves at other wavelengths, never beyond their ends or across a gap. */
final class SpectralResampling {
  /** A Gaussian's standard deviation over its full width at half maximum: 1 / √(8 ln 2). */
  private static final double SIGMA = 1 / Math.sqrt(8 * Math.log(2));

  /** Two widths from its centre, a Gaussian has fallen to 2⁻¹⁶. */
  private static final double REACH = 2;

  /**
   * The longest step, in widths, on which a response is summed. The trapezoid rule then errs by
   * about 2 exp(−2π²σ² / step²) = 0.4%, and far less on a finer grid.
   */
  private static final double COARSEST = 0.75;

  /** The share of a Gaussian that lies between its half maxima: erf √(ln 2). */
  private static final double LEAST_COVERED = 0.76;

  /** A hole of up to this many widths takes little from a broad band's mean. */
  private static final double SMALL_HOLE = 0.25;

  /** The share of a step that a change of unit, or a float's rounding, may move a wavelength. */
  private static final double ROUNDING = 1e-4;

  private final WavelengthGrid grid;
  private final double[] widths;
  private final boolean[] bad;

  SpectralResampling(WavelengthGrid grid, double[] widths, boolean[] bad) {
    this.grid = grid;
    this.widths = widths;
    this.bad = bad;
  }

  /** Returns how to make a band of this centre and width; the width may be NaN. */
  Source at(double centre, double width) {
    int nearest = grid.nearest(centre);
    double own = widths[grid.band(nearest)];
    // The dictionary's own response has blurred it already, so only √(width² − own²) is left.
    double blur = Double.isNaN(own) ? width : Math.sqrt(width * width - own * own);
    return grid.usualStep(nearest) <= COARSEST * blur
        ? gaussian(centre, width, blur)
        : interpolation(centre, nearest);
  }

  /** s(c) = (1 − t) s(a) + t s(b), with t = (c − a) / (b − a). */
  private Source interpolation(double centre, int nearest) {
    if (Math.abs(grid.position(nearest) - centre) <= ROUNDING * grid.usualStep(nearest)) {
      return BandMap.copy(grid.band(nearest), bad);
    }
    int low = grid.below(centre);
    boolean outside = low < 0 || low + 1 == grid.size();
    if (outside || grid.isGap(low)) {
      return grid.isAt(nearest, centre)
          ? BandMap.copy(grid.band(nearest), bad)
          : outside ? Loss.OUTSIDE : Loss.GAP;
    }
    if (isBad(low) || isBad(low + 1)) {
      return Loss.BAD;
    }
    double t = (centre - grid.position(low)) / grid.step(low);
    return new Mean(
        Method.INTERPOLATION,
        List.of(new Term(grid.band(low), 1 - t), new Term(grid.band(low + 1), t)));
  }

  /**
   * ∫ s(λ) g(λ) dλ / ∫ g(λ) dλ, with g(λ) = exp(−(λ − c)² / 2σ²), by the trapezoid rule. The
   * integrals run over what the dictionary covers, which must hold the centre and most of ∫ g =
   * σ√(2π).
   */
  private Source gaussian(double centre, double width, double blur) {

    int first = Math.max(0, grid.below(centre - REACH * width));
    int last = Math.min(grid.size() - 1, grid.below(centre + REACH * width) + 1);
    Map<Integer, Double> weights = new TreeMap<>();
    boolean coversCentre = false;
    int before = -1;
    for (int point = first; point <= last; point++) {
      if (isBad(point)) {
        continue;
      }
      if (before >= 0 && joins(before, point, width)) {
        double half = (grid.position(point) - grid.position(before)) / 2;
        for (int end : new int[] {before, point}) {
          double z = (grid.position(end) - centre) / (SIGMA * blur);
          weights.merge(grid.band(end), half * Math.exp(-z * z / 2), Double::sum);
        }
        coversCentre |= grid.position(before) <= centre && centre <= grid.position(point);
      }
      before = point;
    }
    double total = weights.values().stream().mapToDouble(weight -> weight).sum();
    if (!coversCentre || total < LEAST_COVERED * SIGMA * blur * Math.sqrt(2 * Math.PI)) {
      return lossBetween(centre - width / 2, centre + width / 2);
    }
    List<Term> terms = new ArrayList<>();
    weights.forEach((band, weight) -> terms.add(new Term(band, weight / total)));
    return new Mean(Method.GAUSSIAN, terms);
  }

  private Loss lossBetween(double low, double high) {
    if (low < grid.position(0) || high > grid.position(grid.size() - 1)) {
      return Loss.OUTSIDE;
    }
    int last = Math.min(grid.below(high) + 1, grid.size() - 1);
    return IntStream.rangeClosed(grid.below(low), last).anyMatch(this::isBad) ? Loss.BAD : Loss.GAP;
  }

  private boolean joins(int before, int point, double width) {
    return (point == before + 1 && !grid.isGap(before))
        || grid.position(point) - grid.position(before) <= SMALL_HOLE * width;
  }

  private boolean isBad(int point) {
    return bad[grid.band(point)];
  }
}
