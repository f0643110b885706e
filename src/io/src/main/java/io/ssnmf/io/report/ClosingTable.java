package io.ssnmf.io.report;

import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.nio.file.Path;
import java.util.List;

/** The lines that end a run. */
public final class ClosingTable {
  private static final int LONGEST_NAME = 36;

  private ClosingTable() {}

  public static String of(Path folder, Summary summary, Usage usage) {
    var facts = new TextTable("ll");
    facts.add("Method", SummaryText.method(summary));
    facts.add("Bands", SummaryText.bands(summary));
    facts.add("Samples", SummaryText.samples(summary));
    facts.add("Endmembers", SummaryText.rank(summary));
    facts.add("Relative error", Wording.number(summary.relativeError));
    if (summary.maxRmse > 0) {
      facts.add("Unmodelled", SummaryText.unmodelled(summary));
    }
    SummaryText.reliability(summary).forEach(facts::add);
    facts.add("Abundances", SummaryText.proof(summary));
    facts.add("Solver", SummaryText.kernel(summary));
    facts.add("Compute time", Wording.number(summary.computeSeconds) + " s");
    boolean hasReport = summary.files.contains(Report.FILE);
    facts.add(
        hasReport ? "Report" : "Result", "" + (hasReport ? folder.resolve(Report.FILE) : folder));
    return endmembers(summary, usage) + "\n" + facts;
  }

  private static String endmembers(Summary summary, Usage usage) {
    boolean picked = !summary.columns.isEmpty();
    Materials materials = usage.materials;
    boolean named = summary.hasOwnNames() || materials.areClasses();
    boolean assessed = summary.assessment != null;
    var table = new TextTable("rlrrlrrrr");
    table.add(
        "#",
        materials.areClasses() ? "Class" : named ? "Name" : "",
        summary.closest.isEmpty() ? "" : "Angle",
        picked ? "Sample" : "",
        picked ? "Kind" : "",
        "Dominant in",
        "Mean " + materials.quantity(),
        assessed ? "Nearly pure" : "",
        assessed ? "Starts agree" : "");
    List<Integer> featured = usage.featured();
    for (int j : featured) {
      table.add(
          Integer.toString(j + 1),
          named ? Wording.shortened(materials.names().get(j), LONGEST_NAME) : "",
          SummaryText.angle(summary, j),
          picked ? summary.columns.get(j).toString() : "",
          !picked ? "" : summary.isInterior(j) ? "interior" : "exterior",
          Wording.percent(usage.dominantShare(j)),
          Wording.number(usage.mean(j)),
          SummaryText.pureSamples(summary, j),
          SummaryText.agreement(summary, j));
    }
    int more = materials.count() - featured.size();
    return table + (more == 0 ? "" : "and " + more + " that are used less, or not at all\n");
  }
}
