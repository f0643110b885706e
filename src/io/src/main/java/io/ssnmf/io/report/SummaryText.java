package io.ssnmf.io.report;

import io.ssnmf.Assessment;
import io.ssnmf.Search;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The facts of a result in words, the same in the closing table and in the report. */
final class SummaryText {
  /** Six decimals leave a relative error below this. */
  private static final double ROUNDING = 1e-5;

  private SummaryText() {}

  static String bands(Summary summary) {
    return summary.bands.size() == summary.bands.inFile()
        ? "all " + summary.bands.inFile()
        : Wording.ranges(summary.bands.numbers()) + " of " + summary.bands.inFile();
  }

  static String samples(Summary summary) {
    return Wording.count(summary.samples)
        + (summary.skipped == 0 ? "" : ", of which " + Wording.count(summary.skipped) + " skipped");
  }

  static String method(Summary summary) {
    return summary.method
        + (summary.sparsity > 0
            ? ", k = " + summary.sparsity
            : summary.sparsityWasEstimated ? ", no limit on k" : "")
        + (summary.sparsityWasEstimated ? " (estimated)" : "")
        + ", "
        + Summary.word(summary.constraint)
        + (summary.onePerClass.length == 0 ? "" : ", one per class")
        + (summary.minGain == 0 ? "" : ", minimum gain " + Wording.number(summary.minGain));
  }

  static String unmodelled(Summary summary) {
    double share = (double) summary.unmodelled / (double) (summary.samples - summary.skipped);
    return "%s (%s), with an RMSE above %s"
        .formatted(
            Wording.count(summary.unmodelled),
            Wording.percent(share),
            Wording.number(summary.maxRmse));
  }

  static String angle(Summary summary, int endmember) {
    return summary.closest.isEmpty()
        ? ""
        : String.format(Locale.ROOT, "%.1f", summary.closest.get(endmember).angle());
  }

  static String rank(Summary summary) {

    return summary.rank()
        + (summary.rankWasEstimated ? " (estimated)" : "")
        + (summary.columns.isEmpty() ? "" : ", " + summary.interior.size() + " interior")
        + inClasses(summary);
  }

  static String inClasses(Summary summary) {
    long classes = summary.classes.stream().distinct().count();
    return classes == 0 ? "" : ", in " + classes + (classes == 1 ? " class" : " classes");
  }

  static String kernel(Summary summary) {
    String set = summary.instructionSet == null ? "" : ", " + Summary.word(summary.instructionSet);
    return (summary.search == Search.ENUMERATION
            ? "vector kernel (enumeration"
            : "active set with branch and bound (arborescent")
        + set
        + ")";
  }

  static String proof(Summary summary) {
    return summary.unproven == 0
        ? "all proved optimal" + (summary.columns.isEmpty() ? "" : " for these endmembers")
        : Wording.count(summary.unproven, "sample") + " not proved optimal";
  }

  /** Says, by heading, how far to trust the endmembers; nothing if they were given. */
  static Map<String, String> reliability(Summary summary) {
    Map<String, String> facts = new LinkedHashMap<>();
    Assessment assessment = summary.assessment;
    if (assessment == null) {
      if (!summary.columns.isEmpty()) {
        boolean isExact = summary.relativeError < ROUNDING;
        facts.put("Materials", isExact ? "explain every sample exactly" : "not assessed");
      }
      return facts;
    }
    int warnings = assessment.warnings().size();
    facts.put(
        "Materials",
        warnings == 0
            ? "not proved, but no check failed"
            : "in doubt: see the " + (warnings == 1 ? "note" : "notes"));
    facts.put("Residuals", residuals(assessment));
    List<String> seconds = new ArrayList<>();
    assessment.secondRank().ifPresent(rank -> seconds.add("rank " + rank));
    assessment
        .secondSparsity()
        .ifPresent(k -> seconds.add(k < summary.rank() ? "k = " + k : "no limit on k"));
    if (!seconds.isEmpty()) {
      facts.put("Came second", String.join("; ", seconds));
    }
    return facts;
  }

  private static String residuals(Assessment assessment) {
    return switch (assessment.residuals()) {
      case NOISE -> "look like noise";
      case VARIATION -> "more than noise, as when materials vary";
      case MISSING_MATERIAL -> "look like a missing material";
      case UNINFORMATIVE -> "show nothing, as k is not below the number of bands";
    };
  }

  /** Returns how many starts found an endmember, or nothing if that is not known. */
  static String agreement(Summary summary, int endmember) {
    Assessment assessment = summary.assessment;
    return assessment == null
        ? ""
        : assessment.agreeingStarts()[endmember] + " of " + assessment.starts();
  }

  /** Returns how many samples are nearly pure in an endmember, or nothing if that is not known. */
  static String pureSamples(Summary summary, int endmember) {
    Assessment assessment = summary.assessment;
    return assessment == null ? "" : Wording.count(assessment.pureSamples()[endmember]);
  }
}
