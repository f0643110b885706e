package io.ssnmf.io.netcdf;

import io.ssnmf.io.geo.Affine;
import io.ssnmf.io.geo.CoordinateSystem;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.source.ReadContext;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Places an image by the CF conventions: evenly spaced coordinates, and a grid mapping. */
final class Grid {
  private static final Pattern EAST = Pattern.compile("x|easting|lon|longitude");
  private static final Pattern NORTH = Pattern.compile("y|northing|lat|latitude");
  private static final Pattern LATITUDE = Pattern.compile("lat|latitude");

  /** Coordinates in these are not in the unit of their coordinate system. */
  private static final Pattern OTHER_UNIT = Pattern.compile("km|kilomet.*|(?:micro)?rad.*");

  /** How far a coordinate may lie off the grid, in pixels: floats round a UTM northing to 1 m. */
  private static final double TOLERANCE = 0.1;

  /** The first pixel's centre along one axis, and the step to the next. */
  private record Spacing(double first, double step) {}

  private Grid() {}

  static @Nullable Georeference of(
      Variables file, Variable data, AxisRoles axes, ReadContext context) throws IOException {
    if (axes.column() == AxisRoles.NONE) {
      return null;
    }
    String wkt = wkt(file, data);
    boolean hasLatitudes =
        file.all.stream().anyMatch(other -> LATITUDE.matcher(other.ownName()).matches());
    if (wkt.isEmpty() && !hasLatitudes) {
      return null;
    }
    Affine centres = centres(file.scale(data, axes.row()), file.scale(data, axes.column()));
    if (centres == null) {
      context.note(
          "left out the pixels' places, which are no regular grid: results have the file's rows"
              + " and columns, and no georeferencing");
      return null;
    }
    CoordinateSystem system = CoordinateSystem.ofWkt(wkt);
    if (!system.fitsGeoTiff()) {
      context.note("left out the coordinate system of the grid mapping, which is not WKT");
    }
    return Georeference.of(centres.fromCentre(), system);
  }

  private static @Nullable Affine centres(@Nullable Variable rows, @Nullable Variable columns)
      throws IOException {
    Spacing x = spacing(columns, EAST);
    Spacing y = spacing(rows, NORTH);
    if (x != null && y != null) {
      return Affine.of(x.first, x.step, 0, y.first, 0, y.step);
    }
    x = spacing(rows, EAST);
    y = spacing(columns, NORTH);
    return x != null && y != null ? Affine.of(x.first, 0, x.step, y.first, y.step, 0) : null;
  }

  private static @Nullable Spacing spacing(@Nullable Variable scale, Pattern name)
      throws IOException {
    if (scale == null
        || !name.matcher(scale.ownName()).matches()
        || !scale.holdsNumbers()
        || scale.values() < 2
        || OTHER_UNIT.matcher(scale.attribute("units").text().toLowerCase(Locale.ROOT)).matches()) {
      return null;
    }
    double[] places = scale.unpacked();
    double step = (places[places.length - 1] - places[0]) / (places.length - 1);
    boolean even = true;
    for (int i = 0; i < places.length; i++) {
      even &= Math.abs(places[i] - places[0] - i * step) < TOLERANCE * Math.abs(step);
    }
    return even ? new Spacing(places[0], step) : null;
  }

  /** xarray often drops the attribute that names the mapping, but keeps the mapping. */
  private static String wkt(Variables file, Variable data) {
    String named = data.attribute("grid_mapping").text();
    String name = named.isEmpty() ? "spatial_ref" : named;
    String wkt = "";
    // The groups above a variable are searched too, and the closest counts.
    int depth = -1;
    for (Variable mapping : file.all) {
      if (mapping.name().equals(mapping.group() + name)
          && data.group().startsWith(mapping.group())
          && mapping.group().length() > depth) {
        depth = mapping.group().length();
        wkt = mapping.attribute("crs_wkt").text();
        wkt = wkt.isEmpty() ? mapping.attribute("spatial_ref").text() : wkt;
      }
    }
    return wkt;
  }
}
