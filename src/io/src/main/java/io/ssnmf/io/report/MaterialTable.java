package io.ssnmf.io.report;

import io.ssnmf.io.ImageShape;
import io.ssnmf.io.result.Cover;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The report's table of the endmembers, or of their classes. */
final class MaterialTable {
  private static final int SPECTRA_NAMED = 3;

  private final Markup page;
  private final Summary summary;
  private final ReportData reportData;
  private final Palette palette;

  MaterialTable(Markup page, Summary summary, ReportData reportData, Palette palette) {
    this.page = page;
    this.summary = summary;
    this.reportData = reportData;
    this.palette = palette;
  }

  void write() {
    Cover cover = Cover.of(summary);
    if (cover == null) {
      writeEndmembers();
    } else {
      writeClasses(cover);
    }
    page.close().close();
    int shown = palette.featured.size();
    int all = palette.materials.count();
    if (shown < all) {
      page.aside(
          "This page shows the " + shown + " most used of " + all + "; the files hold them all.");
    }
    if (!summary.interior.isEmpty()) {
      page.aside(
          "An interior endmember looks like a mixture of the others. It is kept because a sample may hold only a few materials.");
    }
  }

  private void writeEndmembers() {
    boolean named = !summary.closest.isEmpty();
    boolean picked = !summary.columns.isEmpty();
    boolean assessed = summary.assessment != null;
    page.element("h2", "Endmembers").open("div", "class", "wide").open("table").open("tr");
    page.element("th", "Endmember");
    if (named) {
      page.element("th", "Angle to its namesake");
    }
    if (picked) {
      page.element("th", "Taken from");
    }
    figures("th", "Dominant in", "Present in", "Mean abundance");
    if (assessed) {
      figures("th", "Nearly pure", "Starts agree");
    }
    page.close();
    for (int j : palette.featured) {
      openRow(j);
      if (named) {
        page.element("td", SummaryText.angle(summary, j) + "°");
      }
      if (picked) {
        page.element("td", origin(summary.columns.get(j)));
      }
      writeUsage(j);
      if (assessed) {
        figures("td", SummaryText.pureSamples(summary, j), SummaryText.agreement(summary, j));
      }
      page.close();
    }
  }

  private void writeClasses(Cover cover) {
    page.element("h2", "Classes").open("div", "class", "wide").open("table", "class", "classes");
    page.open("tr").element("th", "Class");
    figures("th", "Dominant in", "Present in", "Mean cover", "Spectra used");
    page.element("th", "Most used").close();
    for (int plane : palette.featured) {
      openRow(plane);
      writeUsage(plane);
      writeSpectra(cover.members(plane), reportData.endmemberUsage);
      page.close();
    }
  }

  private void openRow(int material) {
    palette.label(page.open("tr").open("td"), material);
    page.close();
  }

  private void writeUsage(int material) {
    Usage usage = reportData.usage();
    figures(
        "td",
        Wording.percent(usage.dominantShare(material)),
        Wording.percent(usage.presentShare(material)),
        Wording.number(usage.mean(material)));
  }

  /** Writes cells that are aligned as numbers. */
  private void figures(String tag, String... texts) {
    for (String text : texts) {
      page.element(tag, text, "class", "n");
    }
  }

  private String origin(long sample) {
    ImageShape image = summary.image;
    return "sample "
        + sample
        + (image == null
            ? ""
            : " (row " + image.row(sample) + ", column " + image.column(sample) + ")");
  }

  /** Writes how many of a class's spectra are used, and the most used of them. */
  private void writeSpectra(int[] members, Usage usage) {
    List<Integer> used =
        Arrays.stream(members)
            .filter(j -> usage.presentShare(j) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -usage.mean(j)))
            .toList();
    figures("td", members.length == 0 ? "" : used.size() + " of " + members.length);
    page.open("td");
    for (int i = 0; i < Math.min(used.size(), SPECTRA_NAMED); i++) {
      page.text(i == 0 ? "" : ", ").element("bdi", summary.names.get(used.get(i)));
      page.text(" (no. " + (used.get(i) + 1) + ")");
    }
    page.close();
  }
}
