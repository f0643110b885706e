package io.ssnmf.io.netcdf;

import static io.ssnmf.io.Orientation.BANDS_FIRST;
import static io.ssnmf.io.Orientation.BANDS_LAST;

import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Roughness;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.Shape.Evidence;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which of a variable's axes hold the bands, the rows and the columns. A matrix has its samples as
 * rows and no columns, and a plain image has no bands.
 */
record AxisRoles(int band, int row, int column, Shape shape) {
  static final int NONE = -1;

  private static final Pattern SPECTRAL =
      Pattern.compile(
          "(?:.*[_ ])?n?(?:band|channel|wavelength|wavenumber|wl|wvl|lambda|spectral)s?"
              + "(?:[_ \\d].*)?");
  private static final Pattern SPATIAL =
      Pattern.compile(
          "(?:.*[_ ])?n?(?:[xy](?:dim)?|lat(?:itude)?|lon(?:gitude)?|northing|easting|rows?"
              + "|col(?:umn)?s?|lines?|samples?|pixels?|(?:down|along|cross|across)_?track)");

  /** Returns whether the variable is one plane of pixels, by the names of its axes. */
  static boolean isImage(Variables file, Variable data) {
    return data.rank() == 2 && is(SPATIAL, file, data, 0) && is(SPATIAL, file, data, 1);
  }

  static AxisRoles ofImage(Variable data) throws FormatException {
    return new AxisRoles(NONE, 0, 1, Shape.raster(1, data.sides()[0], data.sides()[1]));
  }

  static AxisRoles of(Variables file, Variable data, Roughness.Cube values, ReadContext context)
      throws IOException {
    long[] sides = data.sides();
    Evidence evidence = null;
    for (Sign sign : signs(file, data)) {
      int[] axes = IntStream.range(0, sides.length).filter(sign.holdsFor).toArray();
      if (axes.length != 1) {
        continue;
      }
      // Line scanners put the bands between rows and columns, which no option can ask for.
      if (sides.length == 3 && axes[0] == 1 && context.settings().orientation == null) {
        context.note("took the middle axis as the bands, because " + sign.reason);
        return new AxisRoles(1, 0, 2, Shape.raster(sides[1], sides[0], sides[2]));
      }
      evidence = Evidence.of(axes[0] == 0, axes[0] == sides.length - 1, sign.reason);
      break;
    }
    Shape shape = Shape.ofArray(sides, evidence, null, values, context);
    if (sides.length == 2) {
      int band = shape.orientation() == BANDS_FIRST ? 0 : 1;
      return new AxisRoles(band, 1 - band, NONE, shape);
    }
    return shape.orientation() == BANDS_LAST
        ? new AxisRoles(2, 0, 1, shape)
        : new AxisRoles(0, 1, 2, shape);
  }

  /** What tells the axis of the bands, if it holds for just one. */
  private record Sign(IntPredicate holdsFor, String reason) {}

  private static List<Sign> signs(Variables file, Variable data) {
    String named = "the dimensions' names say so";
    return List.of(
        new Sign(axis -> is(SPECTRAL, file, data, axis), named),
        new Sign(axis -> data.rank() == 3 && !is(SPATIAL, file, data, axis), named),
        new Sign(
            axis -> SpectralMetadata.hasWavelengths(file, data, axis),
            "that fits the wavelengths"));
  }

  private static boolean is(Pattern kind, Variables file, Variable data, int axis) {
    return kind.matcher(file.dimension(data, axis).toLowerCase(Locale.ROOT)).matches();
  }
}
