package io.ssnmf.io.sidecar;

import io.ssnmf.io.geo.Affine;
import io.ssnmf.io.geo.CoordinateSystem;
import io.ssnmf.io.geo.GeoKeys;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Siblings;
import io.ssnmf.io.source.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What GDAL keeps in its own TIFF tag, and beside a raster in .aux.xml, world and .prj files. */
public final class GdalMetadata {
  private static final List<String> WORLD_FILES = List.of("tfw", "tifw", "tiffw", "wld");
  private static final Set<String> SPECTRAL_KEYS =
      Set.of(
          "wavelength",
          "wavelength_units",
          "central_wavelength_um",
          "fwhm",
          "fwhm_um",
          "good_band",
          "bbl");
  private static final Pattern PAGE_NAME = Pattern.compile("GTIFF_DIR:(\\d{1,9}):");

  private final Path raster;
  private final ReadContext context;
  private final XmlElement auxiliary;
  private final Map<Integer, XmlElement> auxiliaryOfPage = new HashMap<>();

  public GdalMetadata(Path raster, ReadContext context) throws IOException {
    this.raster = raster;
    this.context = context;
    String name = Siblings.name(raster);
    auxiliary =
        XmlElement.parse(text(context.sideFile(raster, name, "aux.xml")), name + ".aux.xml");
    for (XmlElement part : auxiliary.children("Subdataset")) {
      Matcher page = PAGE_NAME.matcher(part.attribute("name"));
      if (page.lookingAt()) {
        auxiliaryOfPage.put(Integer.valueOf(page.group(1)), part.child("PAMDataset"));
      }
    }
  }

  /** Returns the XML for TIFF tag 42112 that names the bands. */
  public static String tag(List<String> bandNames) {
    StringBuilder xml = new StringBuilder("<GDALMetadata>\n");
    for (int band = 0; band < bandNames.size(); band++) {
      xml.append("  <Item name=\"DESCRIPTION\" sample=\"" + band + "\" role=\"description\">")
          .append(XmlElement.escape(XmlElement.escape(bandNames.get(band))))
          .append("</Item>\n");
    }
    return xml.append("</GDALMetadata>\n").toString();
  }

  /** Takes the facts from the XML in TIFF tag 42112. */
  public static void readTag(String xml, BandMetadata facts) throws FormatException {
    if (!xml.startsWith("<")) {
      return;
    }
    for (XmlElement item : XmlElement.parse(xml, "the tag of GDAL's metadata").children("Item")) {
      String name = item.attribute("name");
      String role = item.attribute("role");
      // GDAL escapes these values twice.
      String value = XmlElement.unescape(item.text());
      if (item.index("sample") >= 0) {
        if (!role.isEmpty() || isSpectral(name)) {
          facts.set(item.index("sample"), role.isEmpty() ? name : role, value);
        }
      } else if (name.equals("NODATA_VALUES")) {
        facts.setNodataColour(value);
      } else if (name.equals("wavelength_units")) {
        facts.set(0, name, value);
      }
    }
  }

  /**
   * Takes the facts from the .aux.xml file, which GDAL lets override the raster's own. Pages count
   * from 1.
   */
  public void addTo(BandMetadata facts, int page) throws FormatException {
    if (page == 1) {
      readAuxiliary(auxiliary, facts);
    }
    readAuxiliary(auxiliaryOfPage.getOrDefault(page, XmlElement.NONE), facts);
  }

  private static void readAuxiliary(XmlElement dataset, BandMetadata facts) throws FormatException {
    for (XmlElement item : items(dataset)) {
      if (item.attribute("key").equals("NODATA_VALUES")) {
        facts.setNodataColour(item.text());
      }
    }
    for (XmlElement band : dataset.children("PAMRasterBand")) {
      int index = band.index("band") - 1;
      for (String key : List.of("Description", "NoDataValue")) {
        facts.set(index, key, band.child(key).text());
      }
      // GDAL omits a scale of 1 and an offset of 0.
      facts.setScaling(index, band.child("Scale").text(), band.child("Offset").text());
      for (XmlElement nodata : band.children("NoDataValue")) {
        // The text is rounded to 15 digits.
        String exact = nodata.attribute("le_hex_equiv");
        if (exact.matches("\\p{XDigit}{16}")) {
          long bits = Long.reverseBytes(Long.parseUnsignedLong(exact, 16));
          facts.set(index, "NoDataValue", Double.toString(Double.longBitsToDouble(bits)));
        }
      }
      for (XmlElement item : items(band)) {
        if (isSpectral(item.attribute("key"))) {
          facts.set(index, item.attribute("key"), item.text());
        }
      }
    }
  }

  private static List<XmlElement> items(XmlElement owner) {
    return inMetadata(owner, "MDI");
  }

  private static List<XmlElement> inMetadata(XmlElement owner, String name) {
    return owner.children("Metadata").stream()
        .flatMap(domain -> domain.children(name).stream())
        .toList();
  }

  /** Completes or replaces a TIFF's own georeferencing from the files beside it. */
  public @Nullable Georeference place(Georeference.@Nullable GeoTiffTags own) throws IOException {
    // ArcGIS has an element of its own.
    XmlElement arcGis =
        inMetadata(auxiliary, "GeodataXform").stream()
            .findFirst()
            .orElse(auxiliary.child("GeodataXform"));
    boolean controlPoints =
        !auxiliary.children("GCPList").isEmpty() || !arcGis.children("SourceGCPs").isEmpty();
    if (controlPoints) {
      context.note("left out the control points in the .aux.xml file: results do not carry them");
    }
    GeoKeys keys = own == null ? null : new GeoKeys(own);
    Affine ownGrid = keys == null ? null : keys.grid();
    Affine grid = Affine.of(numbers(auxiliary.child("GeoTransform").text(), ","));
    if (grid == null && ownGrid == null) {
      grid = worldFile();
    }
    String wkt = auxiliary.child("SRS").text();
    if (wkt.isEmpty() && !controlPoints) {
      wkt = arcGis.child("SpatialReference").child("WKT").text();
    }
    if (wkt.isEmpty() && grid != null && (keys == null || keys.system().isNone())) {
      wkt = text(context.sideFile(raster, Siblings.stem(raster), "prj")).strip();
    }
    if (ownGrid != null && grid != null && grid.isCloseTo(ownGrid)) {
      grid = null;
    }
    CoordinateSystem system = CoordinateSystem.ofWkt(wkt);
    if (!system.fitsGeoTiff()) {
      context.note("left out the coordinate system beside the image, which is not WKT");
    }
    // A TIFF's own control points keep their own system.
    boolean ownPoints =
        own != null && grid == null && ownGrid == null && !own.tiePoints().isEmpty();
    boolean newSystem =
        !wkt.isEmpty()
            && system.fitsGeoTiff()
            && !ownPoints
            && (keys == null || system.epsg() == 0 || system.epsg() != keys.system().epsg());
    if (grid == null && !newSystem) {
      return own == null ? null : Georeference.ofGeoTiff(own);
    }
    context.note("took georeferencing from the files beside the image");
    return Georeference.ofGeoTiff(
        keys == null || newSystem
            ? GeoKeys.tags(grid != null ? grid : ownGrid, system)
            : keys.movedTo(grid));
  }

  /**
   * Returns whether an item of a band's metadata tells its place in the spectrum, or its quality.
   */
  public static boolean isSpectral(String key) {
    return SPECTRAL_KEYS.contains(key.toLowerCase(Locale.ROOT));
  }

  private @Nullable Affine worldFile() throws IOException {
    for (String extension : WORLD_FILES) {
      double[] w =
          numbers(text(context.sideFile(raster, Siblings.stem(raster), extension)), ",?\\s+");
      Affine centred = w.length == 6 ? Affine.of(w[4], w[0], w[2], w[5], w[1], w[3]) : null;
      if (centred != null) {
        return centred.fromCentre();
      }
    }
    return null;
  }

  private static double[] numbers(String text, String separator) throws FormatException {
    String[] words = text.isBlank() ? new String[0] : text.strip().split(separator, 7);
    double[] numbers = new double[Math.min(words.length, 6)];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = BandMetadata.number("side file's coordinate", words[i]);
    }
    return numbers;
  }

  private String text(@Nullable Path file) throws IOException {
    if (file == null) {
      return "";
    }
    try (ByteSource bytes = context.open(file)) {
      if (bytes.size() > Limits.HEADER_BYTES) {
        throw new FormatException(Siblings.name(file) + " is above the limit of 16 MiB");
      }
      return Text.decode(bytes, null).value();
    }
  }
}
