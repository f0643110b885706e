package io.ssnmf.io.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ssnmf.io.Input;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.result.StagedFolder;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes {@code report.html}: one page with no script, which needs no other file. */
public final class Report {
  public static final String FILE = "report.html";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" \
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      """;

  private final Summary summary;
  private final Input input;
  private final @Nullable Georeference place;
  private final ReportData reportData;
  private final Palette palette;
  private final Markup page = new Markup();

  private Report(
      Summary summary, Input input, @Nullable Georeference place, ReportData reportData) {
    this.summary = summary;
    this.input = input;
    this.place = place;
    this.reportData = reportData;
    palette = new Palette(summary, reportData.usage());
  }

  /** Writes the report, and the maps if the samples are pixels. */
  public static void write(
      StagedFolder folder,
      Summary summary,
      Input input,
      @Nullable Georeference place,
      ReportData reportData)
      throws IOException {
    Report report = new Report(summary, input, place, reportData);
    report.writeBody(folder);
    Markup title = new Markup().element("title", report.title() + " · ssnmf");
    String html = HEAD + title + "\n<style>\n" + style() + "</style></head>\n" + report.page;
    Files.write(folder.add(FILE), (html + "</html>\n").getBytes(UTF_8));
  }

  private static String style() throws IOException {
    try (InputStream css = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(css.readAllBytes(), UTF_8);
    }
  }

  private void writeBody(StagedFolder folder) throws IOException {
    page.open("body");
    writeHeadline();
    new MaterialTable(page, summary, reportData, palette).write();
    writeEvidence();
    if (reportData.preview != null) {
      new Maps(folder, summary, reportData.preview, palette, page).write();
    }
    writeCharts();
    if (reportData.preview == null) {
      writeFirstSamples();
    }
    writeRun(folder.names());
    page.close();
  }

  private String title() {
    int more = input.files().size() - 1;
    return input.files().getFirst().getFileName() + (more == 0 ? "" : " and " + more + " more");
  }

  private void writeHeadline() {
    page.aside("ssnmf unmixing report").element("h1", title());
    page.open("div", "class", "figures");
    int interior = summary.interior.size();
    figure(
        Integer.toString(summary.rank()),
        (summary.rank() == 1 ? "endmember" : "endmembers")
            + (summary.rankWasEstimated ? " (estimated)" : "")
            + (interior == 0 ? "" : ", " + interior + " interior")
            + SummaryText.inClasses(summary));
    double error = summary.relativeError;
    figure(
        error < 1e-5 ? Wording.number(error, 2) : Wording.number(100 * error) + "%",
        "relative error");
    figure(
        Wording.count(summary.samples - summary.skipped),
        (summary.image == null ? "samples" : "pixels")
            + (summary.skipped == 0 ? "" : ", and " + Wording.count(summary.skipped) + " skipped"));
    int bands = summary.bands.size();
    figure(
        Integer.toString(bands),
        bands < summary.bands.inFile()
            ? "of " + summary.bands.inFile() + " bands"
            : bands == 1 ? "band" : "bands");
    page.close();
    for (String note : summary.notes) {
      page.element("p", "Note: " + note, "class", "note");
    }
  }

  private void figure(String value, String meaning) {
    page.open("div").element("b", value).text(" " + meaning).close();
  }

  private void writeEvidence() {
    page.element("h2", "How far to trust this").open("dl");
    fact("Abundances", SummaryText.proof(summary));
    if (summary.maxRmse > 0) {
      fact("Unmodelled", SummaryText.unmodelled(summary));
    }
    SummaryText.reliability(summary).forEach(this::fact);
    page.close();
    if (summary.assessment != null) {
      page.aside(
          "Optimal abundances do not make the materials right. Trust an endmember that every start of the search found, and in which many samples are nearly pure.");
    }
  }

  private void writeCharts() {
    page.element("h2", "Spectra").open("div", "class", "pair");
    boolean means = palette.materials.areClasses();
    page.open("figure").element("h3", means ? "Mean spectrum of each class" : "Endmember spectra");
    new SpectraChart(summary).draw(page, palette);
    palette.legend(page);
    if (!summary.interior.isEmpty()) {
      page.element("figcaption", "Interior endmembers are dashed.");
    }
    page.close();
    if (summary.bands.size() > 1) {
      var simplex = new SimplexChart(summary, reportData.scatter, palette);
      simplex.draw(page.open("figure").element("h3", "Samples in the simplex"));
      page.element("figcaption", simplex.caption()).close();
    }
    if (summary.errorCurve.length > 0) {
      page.open("figure").element("h3", "Error against rank");
      ErrorChart.draw(page, summary.errorCurve, summary.rank());
      page.element(
              "figcaption",
              "Estimated on a part of the samples. The ring marks the rank that was chosen.")
          .close();
    }
    page.close();
  }

  private void writeFirstSamples() {
    int shown = reportData.firstSamples.size();
    String title = palette.materials.areClasses() ? "Cover" : "Abundances";
    page.element(
        "h2", title + (shown == summary.samples ? "" : " of the first " + shown + " samples"));
    page.open("table", "class", "mixtures").open("tr").element("th", "Sample");
    page.element("th", "Share of each " + palette.materials.noun())
        .element("th", "Residual", "class", "n")
        .close();
    List<String> labels = input.sampleLabels();
    for (int i = 0; i < shown; i++) {
      ReportData.Mixture mixture = reportData.firstSamples.get(i);
      boolean skipped = Double.isNaN(mixture.residual());
      page.open("tr").element("td", labels.isEmpty() ? Integer.toString(i) : labels.get(i));
      writeBar(mixture.weights());
      page.element("td", skipped ? "skipped" : Wording.number(mixture.residual()), "class", "n");
      page.close();
    }
    page.close();
    palette.legend(page);
    page.aside("If the samples are the pixels of an image, --image ROWSxCOLUMNS gives maps.");
  }

  private void writeBar(double[] weights) {
    double[] importance = palette.materials.importance();
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += weights[j] * importance[j];
    }
    page.open("td").open("div", "class", "bar");
    for (int j = 0; j < weights.length; j++) {
      if (weights[j] * importance[j] > 0) {
        String width = Markup.coordinate(100 * weights[j] * importance[j] / sum);
        String tip = palette.materials.names().get(j) + ": " + Wording.number(weights[j]);
        page.element(
            "i", "", "title", tip, "style", "width:" + width + "%;background:" + palette.css(j));
      }
    }
    page.close().close();
  }

  private void writeRun(List<String> files) {
    page.element("h2", "This run");
    if (!summary.command.isEmpty()) {
      page.element("pre", ShellWords.join(summary.command));
      if (!summary.command.contains("--overwrite")) {
        page.aside("To run it again, add --overwrite or give another folder.");
      }
    }
    page.open("dl");
    fact("Method", SummaryText.method(summary));
    fact("Bands", SummaryText.bands(summary));
    if (summary.matching != null) {
      fact("Dictionary", summary.matching.describe());
    }
    if (summary.image != null) {
      fact("Image", summary.image.height() + " rows × " + summary.image.width() + " columns");
    }
    if (place != null) {
      fact("Location", place.toString());
    }
    for (String assumption : summary.assumptions) {
      fact("Assumed", assumption);
    }
    fact("Solver", SummaryText.kernel(summary));
    fact("Compute time", Wording.number(summary.computeSeconds) + " s");
    fact("Files", String.join(", ", files) + ", " + Summary.FILE);
    page.close();
  }

  private void fact(String name, String value) {
    page.element("dt", name).element("dd", value);
  }
}
