package io.ssnmf.io.report;

import io.ssnmf.io.result.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The endmembers' values over the bands, with the interior ones dashed. */
final class SpectraChart {
  /** Up to this many bands are drawn as points, evenly spaced unless they have wavelengths. */
  private static final int FEW_BANDS = 13;

  private static final int LETTERS_ALONG_AXIS = 66;
  private static final double GAP_IN_STEPS = 5;

  private final Summary summary;

  private final boolean few;
  private final double[] positions;
  private final int[] order;

  SpectraChart(Summary summary) {
    this.summary = summary;

    List<Double> wavelengths = summary.bands.wavelengths();
    positions = new double[summary.bands.size()];
    few = positions.length <= FEW_BANDS;
    for (int i = 0; i < positions.length; i++) {
      positions[i] =
          !wavelengths.isEmpty() ? wavelengths.get(i) : few ? i : summary.bands.numbers().get(i);
    }
    order =
        IntStream.range(0, positions.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> positions[i]))
            .mapToInt(i -> i)
            .toArray();
  }

  void draw(Markup svg, Palette palette) {
    double low = 0;
    double high = 0;
    for (int j : palette.featured) {
      for (double value : palette.materials.spectra()[j]) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    double first = positions[order[0]];
    double last = positions[order[order.length - 1]];
    double margin = few ? (last - first) / 25 : 0;
    var across = new Chart.Range(first - margin, last + margin);
    var up = new Chart.Range(1.05 * low, 1.05 * high);
    var chart = new Chart(svg, "Endmember spectra", across, axisTitle(), up, "Value in the input");
    drawTicks(chart);
    for (int j : palette.featured) {
      drawSpectrum(svg, chart, j, palette);
    }
    svg.close();
  }

  private String axisTitle() {
    if (summary.bands.wavelengths().isEmpty()) {
      return "Band";
    }
    String unit = summary.bands.unit();
    return unit.isEmpty() ? "Wavelength" : "Wavelength (" + unit + ")";
  }

  private void drawTicks(Chart chart) {
    if (!few || !summary.bands.wavelengths().isEmpty()) {
      chart.roundTicks(summary.bands.wavelengths().isEmpty());
      return;
    }
    List<String> names = summary.bands.names();
    boolean namesFit = !names.isEmpty();
    for (String name : names) {
      namesFit &= name.length() <= LETTERS_ALONG_AXIS / Math.max(4, positions.length);
    }
    for (int i = 0; i < positions.length; i++) {
      chart.tick(i, namesFit ? names.get(i) : summary.bands.numbers().get(i).toString());
    }
  }

  private void drawSpectrum(Markup svg, Chart chart, int endmember, Palette palette) {
    double[] values = palette.materials.spectra()[endmember];
    double span = positions[order[order.length - 1]] - positions[order[0]];
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < order.length; i++) {
      // A line across bands that were left out would show values that nobody measured.
      boolean gap =
          i == 0
              || (!few
                  && positions[order[i]] - positions[order[i - 1]]
                      > GAP_IN_STEPS * span / order.length);
      path.append(gap ? 'M' : 'L').append(chart.point(positions[order[i]], values[order[i]]));
    }
    String style = summary.isInterior(endmember) ? "curve interior" : "curve";
    svg.open("g", "class", "series", "color", palette.css(endmember))
        .element("title", palette.materials.names().get(endmember));
    svg.leaf("path", "class", style, "d", path);
    for (int i = 0; few && i < values.length; i++) {
      svg.leaf("circle", "cx", chart.x(positions[i]), "cy", chart.y(values[i]), "r", 3.5);
    }
    svg.close();
  }
}
