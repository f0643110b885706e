package io.ssnmf.io.geo;

import io.ssnmf.io.FileFormat;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where an image lies on the ground, in the form that GeoTIFF or ENVI needs.
 *
 * <p>The source's own form comes back, less any scaling of its values; the other is derived, with
 * the meaning that GDAL gives to both.
 */
public final class Georeference {
  /**
   * The values of GeoTIFF's tags. An empty one is not written.
   *
   * @param pixelScale tag 33550, of type DOUBLE
   * @param tiePoints tag 33922, of type DOUBLE
   * @param transformation tag 34264, of type DOUBLE
   * @param keyDirectory tag 34735, of type SHORT
   * @param doubleParameters tag 34736, of type DOUBLE
   * @param asciiParameters tag 34737, of type ASCII: one Latin-1 character for each byte, without
   *     the closing NUL
   */
  public record GeoTiffTags(
      List<Double> pixelScale,
      List<Double> tiePoints,
      List<Double> transformation,
      List<Integer> keyDirectory,
      List<Double> doubleParameters,
      String asciiParameters) {
    /** Copies the lists. */
    public GeoTiffTags {
      pixelScale = List.copyOf(pixelScale);
      tiePoints = List.copyOf(tiePoints);
      transformation = List.copyOf(transformation);
      keyDirectory = List.copyOf(keyDirectory);
      doubleParameters = List.copyOf(doubleParameters);
    }
  }

  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private final @Nullable GeoTiffTags tags;
  private final Map<String, String> fields;
  private final @Nullable Affine grid;
  private final CoordinateSystem system;

  private Georeference(
      @Nullable GeoTiffTags tags,
      Map<String, String> fields,
      @Nullable Affine grid,
      CoordinateSystem system) {
    this.tags = tags;
    this.fields = fields;
    this.grid = grid;
    this.system = system;
  }

  /** Keeps the tags of a GeoTIFF. */
  public static Georeference ofGeoTiff(GeoTiffTags tags) {
    GeoKeys keys = new GeoKeys(tags);
    return new Georeference(tags, Map.of(), keys.grid(), keys.system());
  }

  /** Places an image by a grid and a system, of which either may be unknown. */
  public static Georeference of(@Nullable Affine grid, CoordinateSystem system) {
    return ofGeoTiff(GeoKeys.tags(grid, system));
  }

  /**
   * Keeps {@code map info}, {@code projection info}, {@code coordinate system string} and {@code
   * geo points} from the fields of an ENVI header. Keys are in lower case; values have no braces.
   */
  public static Georeference ofEnvi(Map<String, String> header) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (String key : MapInfo.KEYS) {
      String value = header.getOrDefault(key, "");
      if (!value.isBlank()) {
        fields.put(
            key,
            CONTROL.matcher(value).replaceAll(" ").replace('{', '(').replace('}', ')').strip());
      }
    }
    MapInfo info = new MapInfo(fields);
    return new Georeference(null, Collections.unmodifiableMap(fields), info.grid(), info.system());
  }

  /** Returns the tags to write to a GeoTIFF. */
  public GeoTiffTags geoTiffTags() {
    return tags != null ? new GeoKeys(tags).flat() : GeoKeys.tags(grid, system);
  }

  /** Returns the fields to write to an ENVI header, in order; each value goes between braces. */
  public Map<String, String> enviFields() {
    return tags == null ? fields : Collections.unmodifiableMap(MapInfo.fields(grid, system));
  }

  /** Says in one line what cannot be carried over to a format, if anything. */
  public Optional<String> lossIn(FileFormat format) {
    if (format == (tags != null ? FileFormat.GEOTIFF : FileFormat.ENVI)) {
      return Optional.empty();
    }
    if (format != FileFormat.GEOTIFF && format != FileFormat.ENVI) {
      return Optional.of(format + " holds no georeferencing; GeoTIFF and ENVI do");
    }
    boolean envi = format == FileFormat.ENVI;
    String lost;
    if (grid == null && hasControlPoints()) {
      lost = "georeferencing that is not a regular grid";
    } else if (envi && grid != null && !MapInfo.canHold(grid)) {
      lost = "a sheared grid, or a rotated one with oblong pixels,";
    } else if (envi ? !system.fitsEnvi() : !system.fitsGeoTiff()) {
      lost = "the coordinate system (" + system.name() + ")";
    } else {
      return Optional.empty();
    }
    return Optional.of(
        lost
            + " cannot be carried over to "
            + (envi ? "ENVI; GeoTIFF" : "GeoTIFF; ENVI")
            + " output keeps it");
  }

  /** Returns the six numbers of GDAL's geotransform, or nothing if there is no regular grid. */
  public List<Double> transform() {
    return grid == null ? List.of() : grid.toList();
  }

  /** Returns the same corner with pixels this many times as large, or null if there is no grid. */
  public @Nullable Georeference scaled(double ratio) {
    return grid == null ? null : ofGeoTiff(new GeoKeys(geoTiffTags()).movedTo(grid.scaled(ratio)));
  }

  /** Returns the coordinate system's EPSG code, if the source gives it or it is recognised. */
  public OptionalInt epsg() {
    return system.epsg() == 0 ? OptionalInt.empty() : OptionalInt.of(system.epsg());
  }

  /** Returns false if the two are known to put the same pixel in different places. */
  public boolean sameGrid(Georeference other) {
    int own = system.epsg();
    int theirs = other.system.epsg();
    return (own == 0 || theirs == 0 || own == theirs)
        && (grid == null || other.grid == null || grid.isCloseTo(other.grid));
  }

  private boolean hasControlPoints() {
    return tags != null
        ? !tags.tiePoints().isEmpty()
        : fields.containsKey(MapInfo.GEO_POINTS) || fields.containsKey(MapInfo.MAP_INFO);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Georeference place
        && Objects.equals(tags, place.tags)
        && fields.equals(place.fields);
  }

  @Override
  public int hashCode() {
    return Objects.hash(tags, fields);
  }

  /** Returns the coordinate system, the corner and the pixel size, for a person to read. */
  @Override
  public String toString() {
    return system.name() + ", " + (grid == null ? "no regular grid" : grid.describe());
  }
}
