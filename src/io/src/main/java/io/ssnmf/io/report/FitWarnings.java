package io.ssnmf.io.report;

import io.ssnmf.Constraint;
import io.ssnmf.io.match.MatchRecord;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Wording;
import io.ssnmf.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Says when a fit with given spectra is optimal and yet absurd, and what the likely cause is. */
public final class FitWarnings {
  /** Illumination and albedo explain a smaller ratio of brightness than this. */
  private static final double OTHER_SCALE = 5;

  private static final double HUGE_WEIGHT = 1000;

  /** A spectrum is near zero if its norm is below this share of the largest. */
  private static final double FAINT = 0.01;

  /** Such a spectrum matters if it outweighs all the others this many times in some sample. */
  private static final double OUTWEIGHS = 10;

  /** With no weights at all, the relative error is 1. */
  private static final double ABSURD_ERROR = 0.5;

  /** Spectra that are the scene's own materials leave less relative error than this. */
  private static final double POOR_ERROR = 0.15;

  private static final double EVERYWHERE = 0.99;

  /** Fewer samples may well be all of one material. */
  private static final int FEWEST_SAMPLES = 5;

  private static final String SUM_CONSTRAINT =
      "for a shade spectrum, give --constraint sum-to-one, or drop it and give sum-at-most-one";

  private final Summary summary;
  private final Usage usage;
  private final double[] norms;
  private final double largestNorm;
  private final double typicalSample;
  private final List<String> warnings = new ArrayList<>();

  private FitWarnings(Summary summary, ReportData reportData) {
    this.summary = summary;
    usage = reportData.endmemberUsage;
    norms = Arrays.stream(summary.endmembers).mapToDouble(Vectors::norm).toArray();
    largestNorm = Arrays.stream(norms).max().orElseThrow();
    typicalSample = median(Arrays.stream(reportData.scatter.values).mapToDouble(Vectors::norm));
  }

  public static List<String> of(Summary summary, ReportData reportData) {
    var check = new FitWarnings(summary, reportData);
    if (summary.constraint == Constraint.NONNEGATIVE) {
      check.checkWeights();
      check.checkFit();
    } else if (!check.checkScale()) {
      check.checkFit();
    }
    if (2 * summary.unmodelled > summary.samples - summary.skipped) {
      check.warnings.add(
          "most samples are unmodelled; --max-rmse is in the input's units, in which a typical value is "
              + Wording.number(check.typicalSample / Math.sqrt(summary.bands.size()), 2));
    }
    return check.warnings;
  }

  /** Returns whether the two sides' sizes differ by more than a sum constraint can make up for. */
  private boolean checkScale() {
    double ratio = typicalSample / median(solid().mapToDouble(j -> norms[j]));
    boolean apart = (ratio > OTHER_SCALE || ratio < 1 / OTHER_SCALE) && !fitsAsItIs();
    if (apart) {
      warnings.add(
          "the samples are %s the dictionary's spectra, which a sum constraint cannot make up for: %s"
              .formatted(comparison(ratio), scaleRemedy(ratio)));
    }
    return apart;
  }

  /**
   * Returns whether spectra of the samples' own size give most of a good fit. A lake is far darker
   * than most of a library, but the library's water fits it.
   */
  private boolean fitsAsItIs() {
    IntToDoubleFunction signal = j -> usage.mean(j) * norms[j];
    double alike =
        IntStream.range(0, norms.length)
            .filter(j -> Math.abs(Math.log(norms[j] / typicalSample)) < Math.log(OTHER_SCALE))
            .mapToDouble(signal)
            .sum();
    double all = IntStream.range(0, norms.length).mapToDouble(signal).sum();
    return alike > all / 2 && summary.relativeError < POOR_ERROR;
  }

  private void checkWeights() {
    double sum = solid().mapToDouble(usage::mean).sum();
    if (sum > 0 && (sum > HUGE_WEIGHT || sum < 1 / HUGE_WEIGHT)) {
      warnings.add(
          "a sample's abundances sum to %s on average; if they should be fractions, %s"
              .formatted(Wording.number(sum), scaleRemedy(sum)));
    }
    for (int j = 0; j < norms.length; j++) {
      String name = FormatException.quote(summary.names.get(j));
      if (isFaint(j) && usage.largest(j) > OUTWEIGHS * sum) {
        warnings.add(
            "%s is near zero, so its abundance reaches %s and means little: %s"
                .formatted(name, Wording.number(usage.largest(j)), SUM_CONSTRAINT));
        return;
      }
      if (norms[j] == 0) {
        warnings.add(name + " is zero, so it gets no abundance: " + SUM_CONSTRAINT);
        return;
      }
    }
  }

  private void checkFit() {
    double error = summary.relativeError;
    String causes =
        "the dictionary may lack the samples' materials, or the two may differ in their bands (--match), units (--scale, --offset) or marks of missing values (--nodata)";
    if (error > ABSURD_ERROR) {
      warnings.add(
          "the relative error is %s, so the spectra explain little: %s"
              .formatted(Wording.number(error), causes));
      return;
    }
    boolean several = norms.length > 1 && summary.samples - summary.skipped >= FEWEST_SAMPLES;
    for (int j = 0; several && error > POOR_ERROR && j < norms.length; j++) {
      if (usage.dominantShare(j) >= EVERYWHERE) {
        warnings.add(
            "%s dominates everywhere and fits poorly: %s"
                .formatted(FormatException.quote(summary.names.get(j)), causes));
      }
    }
  }

  private String scaleRemedy(double ratio) {
    MatchRecord matching = summary.matching;
    double applied =
        matching != null && matching.scales().size() == 1 ? matching.scales().getFirst() : 1;
    return "give --dictionary-scale %s if that is how their units differ, or rescale the input with --scale and --offset"
        .formatted(Wording.number(applied * powerOfTen(ratio), 6));
  }

  private static String comparison(double ratio) {
    return "about %s times %s than"
        .formatted(
            Wording.number(powerOfTen(Math.max(ratio, 1 / ratio))),
            ratio > 1 ? "larger" : "smaller");
  }

  private static double powerOfTen(double ratio) {
    return Math.pow(10, Math.rint(Math.log10(ratio)));
  }

  private IntStream solid() {
    return IntStream.range(0, norms.length).filter(j -> !isFaint(j));
  }

  private boolean isFaint(int endmember) {
    return norms[endmember] < FAINT * largestNorm;
  }

  /** Returns the median of the positive values, or NaN if there is none. */
  private static double median(DoubleStream values) {
    double[] sorted = values.filter(x -> x > 0 && Double.isFinite(x)).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
