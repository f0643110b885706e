package io.ssnmf.io.tiff;

import io.ssnmf.io.sidecar.BandMetadata;
import io.ssnmf.io.sidecar.XmlElement;
import io.ssnmf.io.source.ChunkedRaster.Grid;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.Shape.Evidence;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the pages and values of a TIFF stand for, as tifffile, ImageJ and OME say in its
 * description.
 */
final class PageAxes {
  private static final Pattern ARRAY = Pattern.compile("\"shape\": \\[([\\d, ]{1,200})]");
  private static final Pattern AXES = Pattern.compile("\"axes\": \"([A-Z]{3})\"");

  private static final String STRAIGHT_LINE = "0";
  private static final String UNCALIBRATED = "20";

  private final String description;

  /** The sides of tifffile's array, or none. */
  private final List<String> arraySides;

  private final String function;
  private final String offset;
  private final String slope;
  private final boolean clipped;

  PageAxes(String description) {
    this.description = description;
    Matcher shape = ARRAY.matcher(description);
    arraySides =
        description.startsWith("{") && shape.find()
            ? List.of(shape.group(1).split(", "))
            : List.of();
    function = imageJ("cf");
    offset = imageJ("c0");
    slope = imageJ("c1");
    clipped = imageJ("zeroclip").equals("true");
  }

  /** Returns the shape of this many pages like the first. */
  Shape shape(int pages, Page first, ReadContext context) throws IOException {
    long planes = (long) pages * first.bands;
    if (description.startsWith("ImageJ") && number("images=") > planes) {
      throw new FormatException("unsupported: an ImageJ stack that lists only some of its pages");
    }
    if (!arraySides.isEmpty() && description.contains("\"truncated\": true")) {
      throw new FormatException("unsupported: a tifffile stack that lists only its first page");
    }
    Grid grid = first.grid;
    if (pages > 1) {
      long arrayAxes = arraySides.stream().filter(side -> !side.equals("1")).count();
      List<XmlElement> ome = omeStacks();
      if (arrayAxes > 3 || stackSides(ome).size() > 1 || hasMoreSeries(planes, grid, ome)) {
        throw new FormatException(
            "its pages hold more than one series of bands, such as one for each time or depth,"
                + " but a 3-D cube is needed");
      }
      // tifffile saves any array as pages, whichever axis holds the bands.
      if ((isCube() || context.settings().orientation != null) && first.bands == 1) {
        return Shape.ofArray(
            new long[] {pages, grid.height(), grid.width()}, namedAxes(), null, null, context);
      }
      context.note("took the " + pages + " pages as bands of one image");
    }
    return Shape.raster(planes, grid.height(), grid.width());
  }

  /** Returns whether the pages are slices of one array, whose tags the first page holds. */
  boolean isCube() {
    return arraySides.size() >= 3;
  }

  /** Takes ImageJ's calibration, by which it also stores signed 16-bit values as unsigned. */
  void calibrate(BandMetadata facts, ReadContext context) throws FormatException {
    if (function.isEmpty() || function.equals(UNCALIBRATED)) {
      return;
    }
    if (function.equals(STRAIGHT_LINE) && !clipped) {
      facts.setAll("offset", offset);
      facts.setAll("scale", slope);
    } else {
      context.note("took the values as stored, without ImageJ's calibration");
    }
  }

  /** Returns whether another array or OME stack follows the first. */
  private boolean hasMoreSeries(long planes, Grid grid, List<XmlElement> ome) {
    if (isCube()) {
      double values = 1;
      for (String side : arraySides) {
        values *= side.matches("\\d+") ? Double.parseDouble(side) : Double.NaN;
      }
      return values < (double) planes * grid.height() * grid.width();
    }
    return ome.size() > 1 && stackSides(ome).stream().anyMatch(side -> planes > side);
  }

  /** Returns the element that gives the size of each image, if the description is OME's XML. */
  private List<XmlElement> omeStacks() throws FormatException {
    int start = description.startsWith("ImageJ") ? -1 : description.indexOf("<OME");
    if (start < 0) {
      return List.of();
    }
    return XmlElement.parse(description.substring(start), "its OME description")
        .children("Image")
        .stream()
        .flatMap(image -> image.children("Pixels").stream())
        .toList();
  }

  private String imageJ(String key) {
    Matcher value = Pattern.compile("\\n" + key + "=(\\S+)").matcher(description);
    return description.startsWith("ImageJ") && value.find() ? value.group(1) : "";
  }

  private @Nullable Evidence namedAxes() {
    Matcher axes = AXES.matcher(description);
    String names = axes.find() ? axes.group(1) : "";
    return Evidence.of(names.endsWith("YX"), names.startsWith("YX"), "its axes are named " + names);
  }

  /** Returns the lengths of those of channels, depth and time that a microscope's stack has. */
  private List<Integer> stackSides(List<XmlElement> ome) {
    Stream<Integer> sides =
        description.startsWith("ImageJ")
            ? Stream.of("channels=", "slices=", "frames=").map(this::number)
            : Stream.of("SizeC", "SizeZ", "SizeT")
                .map((ome.isEmpty() ? XmlElement.NONE : ome.getFirst())::index);
    return sides.filter(side -> side > 1).toList();
  }

  private int number(String key) {
    Matcher value = Pattern.compile("\\s" + key + "(\\d{1,9})").matcher(description);
    return value.find() ? Integer.parseInt(value.group(1)) : 1;
  }
}
