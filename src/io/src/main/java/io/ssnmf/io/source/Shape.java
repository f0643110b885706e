package io.ssnmf.io.source;

import static io.ssnmf.io.Orientation.BANDS_FIRST;
import static io.ssnmf.io.Orientation.BANDS_LAST;

import io.ssnmf.io.ImageShape;
import io.ssnmf.io.Orientation;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which axes of an input are bands and which are samples.
 *
 * @param known whether the file itself told the orientation
 */
public record Shape(
    int dimensions,
    Orientation orientation,
    int bands,
    long count,
    @Nullable ImageShape image,
    boolean known) {

  /** Multispectral sensors have fewer bands than this. */
  private static final int LONG_SPECTRUM = 16;

  /**
   * A sign of an array's orientation.
   *
   * @param reason words that follow "because" in the note to the user
   * @param firm whether it still decides if the other axis has the dictionary's number of bands
   */
  public record Evidence(Orientation orientation, String reason, boolean firm) {
    Evidence(Orientation orientation, String reason) {
      this(orientation, reason, true);
    }

    /** Returns this evidence as a hint that matching numbers of bands overrule. */
    public Evidence faint() {
      return new Evidence(orientation, reason, false);
    }

    /** Returns the evidence if a test holds for just one end of the array. */
    public static @Nullable Evidence of(boolean first, boolean last, String reason) {
      return first == last ? null : new Evidence(first ? BANDS_FIRST : BANDS_LAST, reason);
    }
  }

  public static Shape raster(long bands, long height, long width) throws FormatException {
    ImageShape image = new ImageShape(Limits.side(width), Limits.side(height), false);
    Limits.values(bands, height, width);
    return new Shape(3, BANDS_FIRST, Limits.bands(bands), image.pixels(), image, true);
  }

  /**
   * Orients a 2-D or 3-D array, given what the file's labels say and the image it declares. A
   * cube's values are looked at only if nothing else tells.
   */
  public static Shape ofArray(
      long[] sides,
      @Nullable Evidence labels,
      @Nullable ImageShape declared,
      Roughness.@Nullable Cube values,
      ReadContext context)
      throws IOException {
    if (sides.length != 2 && sides.length != 3) {
      throw new FormatException(
          "the array has %s, but a 2-D matrix or a 3-D cube is needed"
              .formatted(Wording.count(sides.length, "dimension")));
    }
    if (Limits.values(sides) == 0) {
      throw new FormatException("the array is empty: " + Limits.describe(sides));
    }
    return sides.length == 2
        ? matrix(sides[0], sides[1], labels, declared, context)
        : cube(sides, labels, values, context);
  }

  private static Shape matrix(
      long rows,
      long columns,
      @Nullable Evidence labels,
      @Nullable ImageShape declared,
      ReadContext context)
      throws FormatException {
    ReadSettings settings = context.settings();
    ImageShape image =
        settings.image != null ? settings.image : settings.dictionary ? null : declared;
    Evidence pixels =
        image == null
            ? null
            : Evidence.of(
                columns == image.pixels(), rows == image.pixels(), "the image has as many pixels");
    Evidence told = pixels != null ? pixels : labels;
    Orientation orientation =
        settings.dictionary
            ? orientDictionary(rows, columns, labels, context)
            : orientSamples(rows, columns, told, context);
    long count = orientation == BANDS_FIRST ? columns : rows;
    if (image != null && image.pixels() != count) {
      String size = image.height() + " x " + image.width();
      if (settings.image != null) {
        throw new FormatException(
            "--image gives " + size + " pixels, but there are " + count + " samples");
      }
      context.note("made no image: nRow x nCol is " + size + ", for " + count + " samples");
      image = null;
    }
    int bands = Limits.bands(orientation == BANDS_FIRST ? rows : columns);
    return new Shape(2, orientation, bands, count, image, told != null && told.firm);
  }

  private static Orientation orientSamples(
      long rows, long columns, @Nullable Evidence told, ReadContext context) {
    if (context.settings().orientation != null) {
      return context.settings().orientation;
    }
    Evidence evidence = weigh(told, rows, columns, context);
    if (evidence == null) {
      evidence =
          new Evidence(
              rows <= columns ? BANDS_FIRST : BANDS_LAST,
              rows == columns ? "that is the default for a square" : "they are the longer side");
    }
    boolean first = evidence.orientation == BANDS_FIRST;
    context.note(
        "took the "
            + (first ? columns + " columns" : rows + " rows")
            + " as samples of "
            + (first ? rows : columns)
            + " bands, because "
            + evidence.reason
            + (first ? " (--samples rows" : " (--samples columns")
            + " turns it)");
    return evidence.orientation;
  }

  private static Orientation orientDictionary(
      long rows, long columns, @Nullable Evidence labels, ReadContext context) {
    Evidence evidence = weigh(labels, rows, columns, context);
    if (evidence != null) {
      return evidence.orientation;
    }
    if (rows != columns && !isLikely(rows, context)) {
      return rows > columns ? BANDS_FIRST : BANDS_LAST;
    }
    Orientation given = context.settings().orientation;
    if (given == null && rows > 1) {
      context.note(
          "took the dictionary's columns as spectra, though its rows would fit too"
              + " (--samples rows turns it)");
    }
    return given != null ? given : BANDS_FIRST;
  }

  private static Shape cube(
      long[] sides, @Nullable Evidence labels, Roughness.@Nullable Cube values, ReadContext context)
      throws IOException {
    Orientation orientation = context.settings().orientation;
    if (orientation == null) {
      Evidence evidence = weigh(labels, sides[0], sides[2], context);
      if (evidence == null || !evidence.firm) {
        evidence = guess(sides, evidence, values);
      }
      orientation = evidence.orientation;
      context.note(
          "took the "
              + (orientation == BANDS_FIRST ? "first" : "last")
              + " axis of the "
              + Limits.describe(sides)
              + " array as the bands, because "
              + evidence.reason
              + (orientation == BANDS_FIRST
                  ? " (--samples rows takes the last)"
                  : " (--samples columns takes the first)"));
    }
    Shape image =
        orientation == BANDS_FIRST
            ? raster(sides[0], sides[1], sides[2])
            : raster(sides[2], sides[0], sides[1]);
    return new Shape(
        3, orientation, image.bands, image.count, image.image, labels != null && labels.firm);
  }

  /** The bands are the shorter end, unless a cube looks like a small crop of long spectra. */
  private static Evidence guess(
      long[] sides, @Nullable Evidence hint, Roughness.@Nullable Cube values) throws IOException {
    int shortEnd = sides[0] < sides[2] ? 0 : 2;
    int longEnd = 2 - shortEnd;
    Evidence usual =
        new Evidence(
            at(shortEnd), sides[0] == sides[2] ? "that is the default" : "it is the shorter end");
    if (values != null && sides[longEnd] >= LONG_SPECTRUM) {
      Roughness roughness = new Roughness(sides, values);
      if (roughness.isSmoothest(longEnd)) {
        return new Evidence(at(longEnd), "the values are smoothest along it");
      }
      if (roughness.isSmoothest(shortEnd) || (hint == null && roughness.isRoughest(shortEnd))) {
        return usual;
      }
    }
    if (hint != null) {
      return hint;
    }
    boolean square = sides[1] == sides[shortEnd] && sides[1] != sides[longEnd] && sides[1] > 1;
    return square && sides[longEnd] >= LONG_SPECTRUM
        ? new Evidence(at(longEnd), "the other two make a square")
        : usual;
  }

  private static Orientation at(int end) {
    return end == 0 ? BANDS_FIRST : BANDS_LAST;
  }

  /** Prefers firm labels, then the axis that has a likely number of bands, then faint labels. */
  private static @Nullable Evidence weigh(
      @Nullable Evidence labels, long first, long last, ReadContext context) {
    Evidence matching =
        Evidence.of(isLikely(first, context), isLikely(last, context), "that fits the dictionary");
    return matching == null || (labels != null && labels.firm) ? labels : matching;
  }

  private static boolean isLikely(long bands, ReadContext context) {
    List<Integer> likely = context.settings().likelyBandCounts;
    return bands <= Limits.BANDS && likely.contains((int) bands);
  }
}
