package io.ssnmf.io.geo;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A geodetic datum, with the names that Esri's WKT and ENVI give it.
 *
 * @param epsg the code of its geographic system, or 0 if only the ellipsoid is known
 * @param name Esri's name, without the prefix {@code D_} or {@code GCS_}
 * @param enviName empty if ENVI's own name is not known
 * @param zones its UTM zones that have EPSG codes
 */
record Datum(int epsg, String name, String enviName, Ellipsoid ellipsoid, List<Zones> zones) {
  record Ellipsoid(String name, double semiMajorAxis, double inverseFlattening) {}

  /** Zones {@code first} to {@code last}, negative in the south, have codes base + |zone|. */
  record Zones(int base, int first, int last) {}

  static final Ellipsoid WGS_84 = new Ellipsoid("WGS_1984", 6378137, 298.257223563);
  static final Ellipsoid GRS_80 = new Ellipsoid("GRS_1980", 6378137, 298.257222101);
  private static final Ellipsoid WGS_72 = new Ellipsoid("WGS_1972", 6378135, 298.26);
  private static final Ellipsoid CLARKE_1866 =
      new Ellipsoid("Clarke_1866", 6378206.4, 294.978698213898);
  private static final Ellipsoid CLARKE_1880 =
      new Ellipsoid("Clarke_1880_RGS", 6378249.145, 293.465);
  private static final Ellipsoid HAYFORD = new Ellipsoid("International_1924", 6378388, 297);
  private static final Ellipsoid AUSTRALIAN = new Ellipsoid("Australian", 6378160, 298.25);
  private static final Ellipsoid GRS_67 = new Ellipsoid("GRS_1967_Truncated", 6378160, 298.25);
  private static final Ellipsoid AIRY = new Ellipsoid("Airy_1830", 6377563.396, 299.3249646);
  private static final Ellipsoid BESSEL = new Ellipsoid("Bessel_1841", 6377397.155, 299.1528128);
  private static final Ellipsoid CGCS = new Ellipsoid("CGCS2000", 6378137, 298.257222101);

  static final List<Datum> KNOWN =
      List.of(
          of(4326, "WGS_1984", "WGS-84", WGS_84, north(32600, 1, 60), south(32700, 1, 60)),
          of(4322, "WGS_1972", "WGS-72", WGS_72, north(32200, 1, 60), south(32300, 1, 60)),
          of(4269, "North_American_1983", "North America 1983", GRS_80, north(26900, 1, 23)),
          of(4267, "North_American_1927", "North America 1927", CLARKE_1866, north(26700, 1, 22)),
          of(6318, "NAD_1983_2011", "", GRS_80, north(6329, 1, 19)),
          of(4152, "North_American_1983_HARN", "", GRS_80, north(3730, 10, 19)),
          of(
              4617,
              "North_American_1983_CSRS",
              "",
              GRS_80,
              north(3147, 7, 10),
              north(2944, 11, 13),
              north(3144, 14, 16),
              north(2941, 17, 21)),
          of(6365, "Mexico_ITRF2008", "", GRS_80, north(6355, 11, 16)),
          of(4674, "SIRGAS_2000", "", GRS_80, north(31954, 11, 22), south(31960, 17, 25)),
          of(
              4618,
              "South_American_1969",
              "SAD-69/Brazil",
              GRS_67,
              north(29150, 18, 22),
              south(29170, 17, 25)),
          of(4258, "ETRS_1989", "", GRS_80, north(25800, 28, 37)),
          of(4230, "European_1950", "European 1950", HAYFORD, north(23000, 28, 38)),
          of(4277, "OSGB_1936", "Ordnance Survey of Great Britain '36", AIRY),
          of(4171, "RGF_1993", "", GRS_80),
          of(4283, "GDA_1994", "Geocentric Datum of Australia 1994", GRS_80, south(28300, 48, 58)),
          of(7844, "GDA2020", "", GRS_80, south(7800, 46, 59)),
          of(4202, "Australian_1966", "", AUSTRALIAN, south(20200, 49, 58)),
          of(4203, "Australian_1984", "Australian Geodetic 1984", AUSTRALIAN, south(20300, 49, 56)),
          of(4167, "NZGD_2000", "", GRS_80, south(2075, 58, 60)),
          of(4210, "Arc_1960", "", CLARKE_1880, north(21060, 35, 37), south(21000, 35, 37)),
          of(4201, "Adindan", "", CLARKE_1880, north(20100, 35, 38)),
          of(4148, "Hartebeesthoek_1994", "", WGS_84),
          of(4612, "JGD_2000", "", GRS_80, north(3046, 51, 55)),
          of(6668, "JGD_2011", "", GRS_80, north(6637, 51, 55)),
          of(4301, "Tokyo", "", BESSEL, north(3041, 51, 55)),
          of(4490, "China_2000", "", CGCS));

  /** Returns the EPSG code of a UTM zone, or 0. */
  int utmCode(int zone) {
    for (Zones range : zones) {
      if (zone >= range.first && zone <= range.last) {
        return range.base + Math.abs(zone);
      }
    }
    return 0;
  }

  /** Returns the UTM zone that has this EPSG code, or 0. */
  int utmZone(int code) {
    for (Zones range : zones) {
      int zone = (code - range.base) * Integer.signum(range.first);
      if (zone >= range.first && zone <= range.last) {
        return zone;
      }
    }
    return 0;
  }

  static @Nullable Datum withCode(int epsg) {
    return KNOWN.stream().filter(datum -> datum.epsg == epsg).findFirst().orElse(null);
  }

  /** Finds a datum by Esri's name or ENVI's, whatever the case and punctuation. */
  static @Nullable Datum named(String name) {
    String key = key(name.startsWith("D_") ? name.substring(2) : name);
    for (Datum datum : KNOWN) {
      if (!key.isEmpty() && (key.equals(key(datum.name)) || key.equals(key(datum.enviName)))) {
        return datum;
      }
    }
    return switch (key) {
      case "nad27" -> withCode(4267);
      case "nad83" -> withCode(4269);
      default -> null;
    };
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  private static Datum of(
      int epsg, String name, String enviName, Ellipsoid ellipsoid, Zones... zones) {
    return new Datum(epsg, name, enviName, ellipsoid, List.of(zones));
  }

  private static Zones north(int base, int first, int last) {
    return new Zones(base, first, last);
  }

  private static Zones south(int base, int first, int last) {
    return new Zones(base, -last, -first);
  }
}
