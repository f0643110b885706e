package io.ssnmf.io.report;

import io.ssnmf.io.result.Summary;
import java.util.HexFormat;
import java.util.List;

/**
 * The colour scales of the maps, and the colour and label of each material that the report shows.
 */
final class Palette {
  /** Points on the viridis and magma scales of van der Walt and Smith (CC0). */
  static final int[] VIRIDIS = {
    0x440154, 0x482475, 0x414487, 0x355f8d, 0x2a788e, 0x21918c, 0x22a884, 0x44bf70, 0x7ad151,
    0xbddf26, 0xfde725
  };

  static final int[] MAGMA = {
    0x000004, 0x140e36, 0x3b0f70, 0x641a80, 0x8c2981, 0xb73779, 0xde4968, 0xf7705c, 0xfe9f6d,
    0xfecf92, 0xfcfdbf
  };

  /** Okabe and Ito's colours come first, as colour-blind readers can tell them apart. */
  private static final int[] DISTINCT = {
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xe3d435, 0x4b2e83, 0x8c564b,
    0x9acd32, 0x9b1d3a, 0x14545c, 0xf4a6a0, 0x7d7d1e, 0xa68cf0, 0x63dcc0, 0x222222, 0xe0309a,
    0x2c4fe0, 0xc9a87c
  };

  static final int MOST_FEATURED = DISTINCT.length;
  private static final int OTHER = 0xb4b9c0;

  final Materials materials;
  final List<Integer> featured;

  private final Summary summary;

  Palette(Summary summary, Usage usage) {
    this.summary = summary;
    materials = usage.materials;
    featured = usage.featured();
  }

  /** Returns the colours that {@link #index} counts through. */
  static int[] distinct() {
    int[] colours = new int[DISTINCT.length + 1];
    colours[0] = OTHER;
    System.arraycopy(DISTINCT, 0, colours, 1, DISTINCT.length);
    return colours;
  }

  int index(int endmember) {
    return featured.indexOf(endmember) + 1;
  }

  String css(int endmember) {
    int index = index(endmember);
    return hex(index == 0 ? OTHER : DISTINCT[index - 1]);
  }

  /** Writes an endmember's colour and name, and marks it if it is interior. */
  void label(Markup page, int endmember) {
    page.element("i", "", "class", "swatch", "style", "background:" + css(endmember));
    page.text(summary.hasOwnNames() || materials.areClasses() ? (endmember + 1) + " · " : "");
    page.element("bdi", materials.names().get(endmember));
    if (summary.isInterior(endmember)) {
      page.text(" ").element("em", "interior");
    }
  }

  void legend(Markup page) {
    page.open("div", "class", "legend");
    for (int j : featured) {
      label(page.open("span"), j);
      page.close();
    }
    page.close();
  }

  /** Interpolates a scale to this many colours. */
  static int[] ramp(int[] scale, int size) {
    int[] colours = new int[size];
    for (int i = 0; i < size; i++) {
      double at = (double) i * (scale.length - 1) / (size - 1);
      int below = Math.min((int) at, scale.length - 2);
      for (int shift = 0; shift < 24; shift += 8) {
        int from = (scale[below] >> shift) & 0xFF;
        int to = (scale[below + 1] >> shift) & 0xFF;
        colours[i] |= (int) Math.round(from + (at - below) * (to - from)) << shift;
      }
    }
    return colours;
  }

  static String gradient(int[] scale) {
    StringBuilder css = new StringBuilder("linear-gradient(to right");
    for (int colour : scale) {
      css.append(',').append(hex(colour));
    }
    return css.append(')').toString();
  }

  private static String hex(int colour) {
    return "#" + HexFormat.of().toHexDigits(colour, 6);
  }
}
