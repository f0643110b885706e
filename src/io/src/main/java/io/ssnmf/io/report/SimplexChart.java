package io.ssnmf.io.report;

import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The samples and the endmembers in the simplex, as in Figure 1 of Nadisic and others (2020). */
final class SimplexChart {
  private static final double MARGIN = 28;
  private static final double MOST_STRETCH = 10;
  private static final int MOST_JOINED = 10;
  private static final int SPANNING_SAMPLES = 200;

  /** This share of the samples may fall off each side, so that outliers do not shrink the rest. */
  private static final double CLIPPED = 0.004;

  private final Summary summary;
  private final Palette palette;
  private final SimplexPlane plane;
  private final Map<Integer, double[]> vertices = new TreeMap<>();
  private final Map<Integer, List<double[]>> samplesByDominant = new TreeMap<>();
  private final List<double[]> samples = new ArrayList<>();
  private final List<double[]> corners = new ArrayList<>();
  private final double[] middle = new double[2];
  private final double[] zoom = new double[2];

  SimplexChart(Summary summary, Scatter scatter, Palette palette) {
    this.summary = summary;
    this.palette = palette;
    plane = new SimplexPlane(summary.bands.size(), spanning(scatter));
    for (int j : palette.featured) {
      if (SimplexPlane.canPlace(palette.materials.spectra()[j])) {
        vertices.put(j, plane.place(palette.materials.spectra()[j]));
      }
    }
    for (int i = 0; i < scatter.values.length; i++) {
      if (SimplexPlane.canPlace(scatter.values[i])) {
        samples.add(plane.place(scatter.values[i]));
        samplesByDominant
            .computeIfAbsent(scatter.dominant[i], _ -> new ArrayList<>())
            .add(samples.getLast());
      }
    }
    if (summary.bands.size() == 3) {
      for (double[] corner : new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}) {
        corners.add(plane.place(corner));
      }
    }
    frame();
  }

  /** The endmembers span the view, unless they are too few to span a plane. */
  private List<double[]> spanning(Scatter scatter) {
    List<double[]> spectra = new ArrayList<>();
    for (int j : palette.featured) {
      spectra.add(palette.materials.spectra()[j]);
    }
    int stride = Math.ceilDiv(scatter.values.length, SPANNING_SAMPLES);
    for (int i = 0; palette.featured.size() < 3 && i < scatter.values.length; i += stride) {
      spectra.add(scatter.values[i]);
    }
    spectra.removeIf(spectrum -> !SimplexPlane.canPlace(spectrum));
    return spectra;
  }

  private void frame() {
    List<double[]> kept = new ArrayList<>(vertices.values());
    double tight = fit(kept);
    if (corners.isEmpty()) {
      // The second direction often has little spread. Stretching it is safe: lines stay straight,
      // and a point inside the simplex stays inside.
      zoom[0] = Math.min(zoom[0], MOST_STRETCH * tight);
      zoom[1] = Math.min(zoom[1], MOST_STRETCH * tight);
      return;
    }
    kept.addAll(corners);
    // The whole triangle is shown only if the data would stay large enough to read.
    double whole = fit(kept);
    Arrays.fill(zoom, whole >= 0.62 * tight ? whole : fit(List.copyOf(vertices.values())));
  }

  /** Fits each axis to some points and most samples, and returns the smaller zoom. */
  private double fit(List<double[]> kept) {
    int[] room = {Chart.WIDTH, Chart.HEIGHT};
    for (int axis = 0; axis < 2; axis++) {
      double[] along = new double[samples.size()];
      for (int i = 0; i < along.length; i++) {
        along[i] = samples.get(i)[axis];
      }
      Arrays.sort(along);
      int clipped = (int) (CLIPPED * along.length);
      double low = along.length == 0 ? 1 : along[clipped];
      double high = along.length == 0 ? -1 : along[along.length - 1 - clipped];
      for (double[] point : kept) {
        low = Math.min(low, point[axis]);
        high = Math.max(high, point[axis]);
      }
      middle[axis] = (low + high) / 2;
      zoom[axis] = Math.min(1e9, (room[axis] - 2 * MARGIN) / Math.abs(high - low));
    }
    return Math.min(zoom[0], zoom[1]);
  }

  void draw(Markup svg) {
    Chart.openSvg(svg, "Samples and endmembers in the simplex");
    drawTriangle(svg);
    if (joinsPairs()) {
      svg.leaf("path", "class", "pairs", "d", pairs());
    }
    String size = samples.size() < 200 ? "dots large" : "dots";
    for (Map.Entry<Integer, List<double[]>> group : samplesByDominant.entrySet()) {
      StringBuilder dots = new StringBuilder();
      for (double[] sample : group.getValue()) {
        dots.append('M').append(point(sample)).append("h0");
      }
      svg.leaf("path", "class", size, "stroke", palette.css(group.getKey()), "d", dots);
    }
    for (Map.Entry<Integer, double[]> vertex : vertices.entrySet()) {
      drawVertex(svg, vertex.getKey(), x(vertex.getValue()), y(vertex.getValue()));
    }
    svg.close();
  }

  private void drawTriangle(Markup svg) {
    StringBuilder outline = new StringBuilder();
    for (double[] corner : corners) {
      outline.append(outline.isEmpty() ? 'M' : 'L').append(point(corner));
    }
    if (!corners.isEmpty()) {
      svg.leaf("path", "class", "simplex", "d", outline.append('Z'));
    }
    for (int i = 0; i < corners.size(); i++) {
      double x = x(corners.get(i));
      double y = y(corners.get(i)) + (i < 2 ? 23 : -15);
      svg.element("text", "band " + summary.bands.numbers().get(i), "class", "mid", "x", x, "y", y);
    }
  }

  private boolean joinsPairs() {
    return summary.sparsity == 2
        && vertices.size() <= MOST_JOINED
        && !palette.materials.areClasses();
  }

  private String pairs() {
    List<double[]> ends = List.copyOf(vertices.values());
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < ends.size(); i++) {
      for (int j = 0; j < i; j++) {
        path.append('M').append(point(ends.get(i))).append('L').append(point(ends.get(j)));
      }
    }
    return path.toString();
  }

  private void drawVertex(Markup svg, int endmember, double x, double y) {
    svg.open("g", "class", "vertex", "color", palette.css(endmember));
    svg.element("title", palette.materials.names().get(endmember));
    if (summary.isInterior(endmember)) {
      String top = "M" + Markup.coordinate(x) + " " + Markup.coordinate(y - 13);
      svg.leaf("path", "d", top + "l13 13l-13 13l-13 -13z");
    } else {
      svg.leaf("circle", "cx", x, "cy", y, "r", endmember < 99 ? 10 : 13);
    }
    svg.element("text", Integer.toString(endmember + 1), "class", "mid strong", "x", x, "y", y + 4);
    svg.close();
  }

  String caption() {
    String view =
        corners.isEmpty()
            ? ", and seen along the two main directions of the "
                + summary.bands.size()
                + " bands, each stretched to fit."
            : ", which puts three bands in a triangle.";

    return Wording.count(samples.size(), "sample")
        + " in the colour of their dominant "
        + palette.materials.noun()
        + ", scaled to sum to one"
        + view
        + (summary.interior.isEmpty() ? "" : " Diamonds are interior endmembers.")
        + (joinsPairs() ? " Mixtures of two lie on the lines." : "");
  }

  private double x(double[] point) {
    return Chart.WIDTH / 2.0 + zoom[0] * (point[0] - middle[0]);
  }

  private double y(double[] point) {
    return Chart.HEIGHT / 2.0 - zoom[1] * (point[1] - middle[1]);
  }

  private String point(double[] point) {
    return Markup.coordinate(x(point)) + " " + Markup.coordinate(y(point));
  }
}
