package io.ssnmf.io.report;

import io.ssnmf.io.source.Wording;
import java.util.ArrayList;
import java.util.List;

/** The frame of an SVG chart, which maps values to places. */
final class Chart {
  static final int WIDTH = 560;
  static final int HEIGHT = 400;
  private static final double LEFT = 66;
  private static final double RIGHT = WIDTH - 30;
  private static final double TOP = 14;
  private static final double BOTTOM = HEIGHT - 46;

  /** The values along one side. */
  record Range(double low, double high) {
    Range {
      if (!(high > low)) {
        double margin = low == 0 ? 1 : Math.abs(low) / 2;
        high = low + margin;
        low = low == 0 ? 0 : low - margin;
      }
    }

    /** Returns about five round values within the range. */
    List<Double> ticks(boolean whole) {
      double step = Math.max(whole ? 1 : Double.MIN_NORMAL, roundUp((high - low) / 7));
      List<Double> ticks = new ArrayList<>();
      double first = Math.ceil(low / step - 1e-9);
      for (int i = 0; i < 10 && (first + i) * step <= high + 1e-9 * step; i++) {
        ticks.add((first + i) * step);
      }
      return ticks;
    }
  }

  private final Markup svg;
  private final Range across;
  private final Range up;

  /** Opens the {@code svg} element, which the caller closes, and draws the vertical axis. */
  Chart(Markup svg, String description, Range across, String xTitle, Range up, String yTitle) {
    this.svg = svg;
    this.across = across;
    this.up = up;
    openSvg(svg, description);
    for (double tick : up.ticks(false)) {
      svg.leaf("line", "class", "grid", "x1", LEFT, "x2", RIGHT, "y1", y(tick), "y2", y(tick));
      String label = Wording.number(tick, 6);
      svg.element("text", label, "x", LEFT - 7, "y", y(tick) + 4, "text-anchor", "end");
    }
    svg.leaf("line", "class", "axis", "x1", LEFT, "x2", RIGHT, "y1", BOTTOM, "y2", BOTTOM);
    svg.element("text", xTitle, "class", "mid", "x", (LEFT + RIGHT) / 2, "y", HEIGHT - 6);
    String upright = "translate(13 " + (int) (TOP + BOTTOM) / 2 + ") rotate(-90)";
    svg.element("text", yTitle, "class", "mid", "transform", upright);
  }

  static void openSvg(Markup svg, String description) {
    svg.open(
        "svg", "viewBox", "0 0 " + WIDTH + " " + HEIGHT, "role", "img", "aria-label", description);
  }

  /** Returns the next value of 1, 2 or 5 times a power of ten. */
  static double roundUp(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(value)));
    double lead = value / power;
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
  }

  void tick(double value, String label) {
    svg.leaf(
        "line", "class", "axis", "x1", x(value), "x2", x(value), "y1", BOTTOM, "y2", BOTTOM + 5);
    svg.element("text", label, "class", "mid", "x", x(value), "y", BOTTOM + 19);
  }

  void roundTicks(boolean whole) {
    for (double value : across.ticks(whole)) {
      tick(value, Wording.number(value, 6));
    }
  }

  double x(double value) {
    return LEFT + (value - across.low) / (across.high - across.low) * (RIGHT - LEFT);
  }

  double y(double value) {
    return BOTTOM - (value - up.low) / (up.high - up.low) * (BOTTOM - TOP);
  }

  /** Returns a point for a path's data. */
  String point(double x, double y) {
    return Markup.coordinate(x(x)) + " " + Markup.coordinate(y(y));
  }
}
