package io.ssnmf.io.geo;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** As much of a coordinate system as a source tells: an EPSG code, WKT, or a datum and UTM zone. */
public final class CoordinateSystem {
  /** The source has no coordinate system, so none can be lost. */
  public static final CoordinateSystem NONE = opaque("no coordinate system");

  private static final double UTM_SCALE = 0.9996;
  private static final double UTM_EASTING = 500_000;
  private static final double UTM_SOUTH_NORTHING = 10_000_000;
  private static final int MAX_WKT_LENGTH = 30_000;
  private static final String NUMBER = "([-+]?\\d{1,20}(?:\\.\\d{0,30})?(?:[eE][-+]?\\d{1,3})?)";

  private final String name;
  private final int epsg;
  final boolean geographic;
  final @Nullable Datum datum;

  /** The UTM zone, negative in the south; 0 for any other system. */
  final int zone;

  /** Empty if there is none. */
  final String wkt;

  private CoordinateSystem(
      String name, int epsg, boolean geographic, @Nullable Datum datum, int zone, String wkt) {
    this.name = name;
    this.epsg = epsg;
    this.geographic = geographic;
    this.datum = datum;
    this.zone = zone;
    this.wkt = wkt;
  }

  /** Returns a system that only its source's format can hold. */
  static CoordinateSystem opaque(String name) {
    return new CoordinateSystem(name, 0, false, null, 0, "");
  }

  static CoordinateSystem geographic(Datum datum) {
    String name = datum.name().replace('_', ' ') + " latitude and longitude";
    return new CoordinateSystem(name, datum.epsg(), true, datum, 0, geographicWkt(datum));
  }

  static CoordinateSystem utm(Datum datum, int zone) {
    String zoneName = Math.abs(zone) + (zone > 0 ? "N" : "S");
    String wkt =
        "PROJCS[\""
            + datum.name()
            + "_UTM_Zone_"
            + zoneName
            + "\","
            + geographicWkt(datum)
            + ",PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"False_Easting\",500000.0]"
            + ",PARAMETER[\"False_Northing\","
            + (zone > 0 ? "0.0" : "10000000.0")
            + "],PARAMETER[\"Central_Meridian\","
            + (6.0 * Math.abs(zone) - 183)
            + "],PARAMETER[\"Scale_Factor\",0.9996],PARAMETER[\"Latitude_Of_Origin\",0.0]"
            + ",UNIT[\"Meter\",1.0]]";
    String name = datum.name().replace('_', ' ') + " / UTM zone " + zoneName;
    return new CoordinateSystem(name, datum.utmCode(zone), false, datum, zone, wkt);
  }

  static CoordinateSystem withCode(int epsg, boolean geographic, String citation) {
    for (Datum datum : Datum.KNOWN) {
      if (datum.epsg() == epsg) {
        return geographic(datum);
      }
      if (datum.utmZone(epsg) != 0) {
        return utm(datum, datum.utmZone(epsg));
      }
    }
    return new CoordinateSystem(citation, epsg, geographic, null, 0, "");
  }

  /**
   * Recognises UTM and geographic systems in WKT 1, and keeps any other as text. No text means
   * {@link #NONE}.
   */
  public static CoordinateSystem ofWkt(String wkt) {
    if (wkt.isEmpty()) {
      return NONE;
    }
    String name = find("^\\w+\\[\"([^\"]*+)\"", wkt);
    if (name.isEmpty() || wkt.length() > MAX_WKT_LENGTH) {
      return opaque("an unknown coordinate system");
    }
    boolean geographic = wkt.startsWith("GEOG");
    if (!geographic && !wkt.startsWith("PROJ")) {
      // The code of a compound system, for one, is valid in neither of GeoTIFF's keys.
      return new CoordinateSystem(name, 0, false, null, 0, wkt);
    }
    String code = find("(?:AUTHORITY|ID)\\[\"EPSG\", ?\"?(\\d{4,5})\"?\\]\\]$", wkt);
    Datum datum = Datum.named(find("DATUM\\[\"([^\"]*+)\"", wkt));
    boolean greenwich = number("PRIMEM\\[\"[^\"]*+\", ?", wkt) == 0;
    boolean degrees = Math.abs(number("UNIT\\[\"[^\"]*+\", ?", wkt) / Math.toRadians(1) - 1) < 1e-9;
    CoordinateSystem known = null;
    if (!code.isEmpty()) {
      known = withCode(Integer.parseInt(code), geographic, name);
    } else if (datum != null && greenwich && degrees) {
      int zone = zoneOfWkt(wkt);
      known = geographic ? geographic(datum) : zone != 0 ? utm(datum, zone) : null;
    }
    return known == null
        ? new CoordinateSystem(name, 0, geographic, null, 0, wkt)
        : new CoordinateSystem(known.name, known.epsg, geographic, known.datum, known.zone, wkt);
  }

  /** Returns the UTM zone that these parameters of a transverse Mercator make, or 0. */
  static int zone(double meridian, double latitude, double scale, double easting, double northing) {
    double zone = (meridian + 183) / 6;
    boolean utm =
        zone == Math.rint(zone)
            && zone >= 1
            && zone <= 60
            && latitude == 0
            && Math.abs(scale - UTM_SCALE) < 1e-12
            && easting == UTM_EASTING;
    return !utm ? 0 : northing == 0 ? (int) zone : northing == UTM_SOUTH_NORTHING ? (int) -zone : 0;
  }

  public String name() {
    return epsg == 0 ? name : (name + " (EPSG:" + epsg + ")").strip();
  }

  /** Returns 0 if there is no code. */
  public int epsg() {
    return epsg;
  }

  public boolean fitsEnvi() {
    return isNone() || !wkt.isEmpty();
  }

  public boolean fitsGeoTiff() {
    return fitsEnvi() || epsg != 0;
  }

  public boolean isNone() {
    return equals(NONE);
  }

  /** Returns the unit of a projected system in metres, or NaN. */
  double unit() {
    return zone != 0 ? 1 : wkt.startsWith("PROJ") ? lastUnit(wkt) : Double.NaN;
  }

  private static double lastUnit(String wkt) {
    return number("UNIT\\[\"[^\"]*+\", ?", wkt.substring(Math.max(0, wkt.lastIndexOf("UNIT["))));
  }

  private static int zoneOfWkt(String wkt) {
    if (!wkt.contains("PROJECTION[\"Transverse_Mercator\"") || lastUnit(wkt) != 1) {
      return 0;
    }
    return zone(
        number("\"central_meridian\", ?", wkt),
        number("\"latitude_of_origin\", ?", wkt),
        number("\"scale_factor\", ?", wkt),
        number("\"false_easting\", ?", wkt),
        number("\"false_northing\", ?", wkt));
  }

  private static String geographicWkt(Datum datum) {
    Datum.Ellipsoid ellipsoid = datum.ellipsoid();
    return "GEOGCS[\"GCS_"
        + datum.name()
        + "\",DATUM[\"D_"
        + datum.name()
        + "\",SPHEROID[\""
        + ellipsoid.name()
        + "\","
        + ellipsoid.semiMajorAxis()
        + ","
        + ellipsoid.inverseFlattening()
        + "]],PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]";
  }

  private static double number(String before, String wkt) {
    String number = find(before + NUMBER, wkt);
    return number.isEmpty() ? Double.NaN : Double.parseDouble(number);
  }

  private static String find(String pattern, String wkt) {
    Matcher match = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).matcher(wkt);
    return match.find() ? match.group(1) : "";
  }
}
