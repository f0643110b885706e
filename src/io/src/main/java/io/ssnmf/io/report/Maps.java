package io.ssnmf.io.report;

import io.ssnmf.io.ImageShape;
import io.ssnmf.io.result.StagedFolder;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;

/** Writes the maps as PNG files, and puts them in the report. */
final class Maps {
  private static final int LEVELS = 255;
  private static final int VALUES_RANKED = 20_000;
  private static final double SHARE_IN_SCALE = 0.99;
  private static final double ROUNDING = 1e-6;
  private static final int TALLEST_REM = 34;

  private final StagedFolder folder;
  private final Summary summary;
  private final ImageShape image;
  private final Preview preview;
  private final Palette palette;
  private final Materials materials;
  private final Markup page;

  Maps(StagedFolder folder, Summary summary, Preview preview, Palette palette, Markup page) {
    this.folder = folder;
    this.summary = summary;
    this.image = preview.image;
    this.preview = preview;
    this.palette = palette;
    this.materials = palette.materials;
    this.page = page;
  }

  void write() throws IOException {
    page.element("h2", "Maps").open("div", "class", "pair");
    writeDominant();
    page.open("figure").element("h3", "Residual");
    double[] residual = preview.residual();
    writeScaled("residual.png", "Residual", residual, Palette.MAGMA, top(residual), Usage.NONE);
    page.element(
        "figcaption",
        "The norm of what the endmembers leave unexplained, in the input's units. "
            + (summary.relativeError < ROUNDING
                ? "It is no more than rounding here."
                : "A bright patch may be a material that is missing."));
    page.close().close();

    page.open("div", "class", "maps");
    for (int j : palette.featured) {
      page.open("figure").open("h3");
      palette.label(page, j);
      page.close();
      double[] map = preview.abundance(j);
      double top = top(map);
      // One scale lets the eye compare maps, so it is kept wherever it loses little.
      top = (top > 0.4 || materials.areClasses()) && top < 1.25 ? 1 : top;
      String description =
          Wording.capitalised(materials.quantity()) + " of " + materials.names().get(j);
      String file = materials.quantity() + "-" + (j + 1) + ".png";
      writeScaled(file, description, map, Palette.VIRIDIS, top, j);
      page.close();
    }
    page.close().aside(remarks());
  }

  private String remarks() {
    int side = preview.reduction;
    String meaning =
        !materials.areClasses()
            ? "An abundance of 1 is one whole endmember; a brighter pixel can have more."
            : summary.rawCover
                ? "A class's cover is the sum of the abundances of its spectra."
                : "A class's cover is its share of a pixel's abundances, so the maps add up to one.";
    return meaning
        + (summary.columns.isEmpty() ? "" : " A ring marks the pixel that was chosen.")
        + (summary.skipped == 0 ? "" : " Pixels without data are hatched.")
        + (summary.unmodelled > 0 && materials.areClasses()
            ? " Unmodelled pixels are hatched."
            : "")
        + (side == 1 ? "" : " Each point is the mean of " + side + " × " + side + " pixels.");
  }

  private void writeDominant() throws IOException {
    byte[] values = new byte[materials.count() + 1];
    for (int j = Usage.NONE; j < materials.count(); j++) {
      values[j + 1] = (byte) (1 + palette.index(j));
    }
    byte[] pixels = new byte[preview.width * preview.height];
    for (int cell = 0; cell < pixels.length; cell++) {
      pixels[cell] =
          preview.hasData(cell)
              ? values[preview.dominant(cell, materials.importance()) + 1]
              : Png.CLEAR;
    }
    String title = materials.areClasses() ? "Dominant class" : "Dominant material";
    page.open("figure").element("h3", title);
    writePicture("dominant.png", title, pixels, Palette.distinct());
    page.close();
    palette.legend(page);
    page.close();
  }

  private void writeScaled(
      String file, String description, double[] map, int[] scale, double top, int endmember)
      throws IOException {
    byte[] pixels = new byte[map.length];
    boolean exceeded = false;
    for (int cell = 0; cell < map.length; cell++) {
      long level = Math.round(map[cell] / top * (LEVELS - 1));
      exceeded |= level >= LEVELS;
      pixels[cell] = (byte) (Double.isNaN(map[cell]) ? Png.CLEAR : 1 + Math.min(level, LEVELS - 1));
    }
    writePicture(file, description, pixels, Palette.ramp(scale, LEVELS));
    if (endmember != Usage.NONE && endmember < summary.columns.size()) {
      long sample = summary.columns.get(endmember);
      String left = Markup.coordinate(100 * (image.column(sample) + 0.5) / image.width());
      String down = Markup.coordinate(100 * (image.row(sample) + 0.5) / image.height());
      page.element("i", "", "class", "ring", "style", "left:" + left + "%;top:" + down + "%");
    }
    page.close().open("div", "class", "scale").element("span", "0");
    page.element("i", "", "style", "background:" + Palette.gradient(scale));
    page.element("span", (exceeded ? "≥ " : "") + Wording.number(top)).close();
  }

  /** Leaves the picture's frame open, for a mark. */
  private void writePicture(String file, String description, byte[] pixels, int[] colours)
      throws IOException {
    byte[] png = Png.encode(pixels, preview.width, colours);
    Files.write(folder.add(file), png);
    String widest =
        Markup.coordinate(Math.max(2, 1.0 * TALLEST_REM * preview.width / preview.height));
    String kind = Math.max(preview.width, preview.height) < 260 ? "map coarse" : "map";
    page.open("div", "class", kind, "style", "max-width:" + widest + "rem").png(png, description);
  }

  /** Returns a round value above nearly all that are positive, so that outliers set no scale. */
  private static double top(double[] map) {
    int positive = 0;
    for (double value : map) {
      positive += value > 0 && Double.isFinite(value) ? 1 : 0;
    }
    if (positive == 0) {
      return 1;
    }
    int stride = Math.ceilDiv(positive, VALUES_RANKED);
    double[] ranked = new double[Math.ceilDiv(positive, stride)];
    int at = 0;
    int left = stride;
    for (double value : map) {
      if (value > 0 && Double.isFinite(value)) {
        ranked[at] = value;
        if (--left == 0) {
          at++;
          left = stride;
        }
      }
    }
    Arrays.sort(ranked);
    double most = ranked[(int) (SHARE_IN_SCALE * ranked.length)];
    double step = Chart.roundUp(most / 10);
    return step > 0 ? Math.ceil(most / step) * step : most;
  }
}
