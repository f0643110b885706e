package io.ssnmf.io.report;

import io.ssnmf.io.source.Wording;
import java.util.Arrays;

/** The relative error at each rank that was tried, with the chosen rank ringed. */
final class ErrorChart {
  private ErrorChart() {}

  static void draw(Markup svg, double[] curve, int rank) {
    double high = Arrays.stream(curve).reduce(0, Math::max);
    var across = new Chart.Range(0.6, curve.length + 0.4);
    var up = new Chart.Range(0, 1.05 * high);
    var chart = new Chart(svg, "Error against rank", across, "Rank", up, "Relative error");
    chart.roundTicks(true);
    StringBuilder path = new StringBuilder();
    svg.open("g", "class", "series", "color", "#44505e");
    for (int i = 0; i < curve.length; i++) {
      path.append(i == 0 ? 'M' : 'L').append(chart.point(i + 1, curve[i]));
      svg.open("circle", "cx", chart.x(i + 1), "cy", chart.y(curve[i]), "r", 3.5);
      svg.element("title", "rank " + (i + 1) + ": " + Wording.number(curve[i])).close();
    }
    svg.leaf("path", "class", "curve", "d", path).close();
    if (rank <= curve.length) {
      double x = chart.x(rank);
      double y = chart.y(curve[rank - 1]);
      svg.leaf("circle", "class", "chosen", "cx", x, "cy", y, "r", 9);
      svg.element(
          "text",
          "rank " + rank,
          "class",
          "strong",
          "x",
          Math.min(x + 10, Chart.WIDTH - 60.0),
          "y",
          y < 40 ? y + 22 : y - 12);
    }
    svg.close();
  }
}
