package io.ssnmf.io.report;

import io.ssnmf.io.result.Cover;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The report's table of the classes, with the spectra that stand for each most. */
final class ClassTable {
  private static final int SPECTRA_NAMED = 3;

  private ClassTable() {}

  static void write(
      Markup page, Summary summary, Cover cover, ReportData reportData, Palette palette) {
    page.element("h2", "Classes")
        .open("div", "class", "wide")
        .open("table", "class", "classes")
        .open("tr");
    page.element("th", "Class");
    for (String heading : List.of("Dominant in", "Present in", "Mean cover", "Spectra used")) {
      page.element("th", heading, "class", "n");
    }
    page.element("th", "Most used").close();
    Usage usage = reportData.usage();
    for (int plane : palette.featured) {
      Report.label(page.open("tr").open("td"), summary, palette, plane);
      page.close();
      page.element("td", Wording.percent(usage.dominantShare(plane)), "class", "n");
      page.element("td", Wording.percent(usage.presentShare(plane)), "class", "n");
      page.element("td", Wording.number(usage.mean(plane)), "class", "n");
      writeSpectra(page, summary, cover.members(plane), reportData.endmemberUsage);
      page.close();
    }
    page.close().close();
    if (palette.featured.size() < cover.names().size()) {
      String shown = "This page shows the " + palette.featured.size() + " most used of ";
      page.element(
          "p", shown + cover.names().size() + "; the files hold them all.", "class", "aside");
    }
  }

  private static void writeSpectra(Markup page, Summary summary, int[] members, Usage usage) {
    List<Integer> used =
        Arrays.stream(members)
            .filter(j -> usage.presentShare(j) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -usage.mean(j)))
            .toList();
    page.element(
        "td", members.length == 0 ? "" : used.size() + " of " + members.length, "class", "n");
    page.open("td");
    for (int i = 0; i < Math.min(used.size(), SPECTRA_NAMED); i++) {
      page.text(i == 0 ? "" : ", ").element("bdi", summary.names.get(used.get(i)));
      page.text(" (no. " + (used.get(i) + 1) + ")");
    }
    page.close();
  }
}
