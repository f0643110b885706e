package io.ssnmf.io.tiff;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.geo.GeoKeys;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.geo.Georeference.GeoTiffTags;
import io.ssnmf.io.sidecar.BandMetadata;
import io.ssnmf.io.sidecar.EnviBandMetadata;
import io.ssnmf.io.sidecar.GdalMetadata;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.SampleReader;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.StackedReader;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads TIFF and BigTIFF, with GeoTIFF's and GDAL's tags. */
public final class TiffReader {
  private static final List<String> SIGNATURES = List.of("II*\0", "MM\0*", "II+\0", "MM\0+");
  private static final int OVERVIEW = 1;
  private static final int MASK = 4;
  private static final int ASSOCIATED_ALPHA = 1;
  private static final int UNASSOCIATED_ALPHA = 2;
  private static final int MAX_GEO_KEY_VALUES = 1 << 12;

  private final Path path;
  private final ReadContext context;
  private final List<Directory> directories;
  private final List<Directory> images = new ArrayList<>();
  private final Directory main;
  private final Page page;
  private final PageAxes axes;

  private TiffReader(Path path, ByteSource file, ReadContext context) throws IOException {
    this.path = path;
    this.context = context;
    directories = Directory.chain(file);
    for (Directory directory : directories) {
      if ((directory.integer(Tag.SUBFILE_TYPE, 0) & (OVERVIEW | MASK)) == 0) {
        images.add(directory);
      }
    }
    if (images.isEmpty()) {
      if (directories.getFirst().has(Tag.SUB_DIRECTORIES)) {
        throw new FormatException(
            "unsupported: its pages are previews and the image is in a SubIFD, as in a camera's raw file");
      }
      context.note("read a page that the file marks as an overview or a mask: it has no other");
      images.add(directories.getFirst());
    }
    main = images.getFirst();
    page = new Page(main);
    axes = new PageAxes(main.text(Tag.DESCRIPTION));
  }

  /** Tells from a file's first bytes, as Latin-1, whether it is a TIFF. */
  public static boolean recognises(String start) {
    return start.length() >= 4 && SIGNATURES.contains(start.substring(0, 4));
  }

  public static StoredSamples read(Path path, ByteSource file, ReadContext context)
      throws IOException {
    return new TiffReader(path, file, context).content();
  }

  private StoredSamples content() throws IOException {
    keepPagesOfOneSize();
    Shape shape = axes.shape(images.size(), page, context);
    GdalMetadata beside = new GdalMetadata(path, context);
    EnviBandMetadata envi =
        images.size() > 1
            ? null
            : EnviBandMetadata.besideTiff(
                path, page.bands, page.grid.height(), page.grid.width(), context);
    List<SampleReader> readers = new ArrayList<>();
    List<Band> bands = new ArrayList<>();
    String wavelengthUnit = "";
    for (Directory image : images) {
      checkColours(image);
      GeoTiffTags tags = geoTags(image);
      checkPlace(tags);
      BandMetadata facts = new BandMetadata(page.encoding.type(), page.bands);
      facts.setAll("NoDataValue", (axes.isCube() ? main : image).text(Tag.GDAL_NODATA));
      axes.calibrate(facts, context);
      GdalMetadata.readTag(image.text(Tag.GDAL_METADATA), facts);
      addScaling(tags, facts);
      if (envi != null) {
        envi.addTo(facts, false);
      }
      beside.addTo(facts, image.number);
      SampleReader stored = stored(image, facts.fill());
      readers.add(withMask(image, withAlpha(image, stored, facts, bands.size()), facts));
      bands.addAll(facts.bands());
      wavelengthUnit = wavelengthUnit.isEmpty() ? facts.wavelengthUnit() : wavelengthUnit;
    }
    if (main.has(Tag.RATIONAL_POLYNOMIALS)) {
      context.note("left out the rational polynomial coefficients: results do not carry them");
    }
    Georeference place = beside.place(geoTags(main));
    boolean pagesAreRows = shape.orientation() == Orientation.BANDS_LAST;
    return new StoredSamples(
        FileFormat.GEOTIFF,
        (main.big ? "BigTIFF, " : "TIFF, ") + page.describe(),
        shape,
        pagesAreRows ? Collections.nCopies(shape.bands(), bands.getFirst()) : bands,
        pagesAreRows
            ? new PagesAsRows(readers, page.grid.height(), page.grid.width())
            : StackedReader.of(readers, page.bands),
        new Labels(List.of(), wavelengthUnit),
        place == null && envi != null ? envi.place() : place);
  }

  private static void addScaling(@Nullable GeoTiffTags tags, BandMetadata facts)
      throws FormatException {
    List<Double> scaling = tags == null ? List.of() : new GeoKeys(tags).valueScaling();
    if (facts.count() == 1 && !scaling.isEmpty() && !scaling.equals(List.of(1.0, 0.0))) {
      facts.setScaling(0, scaling.get(0).toString(), scaling.get(1).toString());
    }
  }

  /** Refuses pixels that are codes for colours, not measurements. */
  private void checkColours(Directory image) throws IOException {
    long colours = image.integer(Tag.PHOTOMETRIC, 1);
    switch (Math.clamp(colours, -1, Integer.MAX_VALUE)) {
      case 1, 2, 4, 34892 -> {}
      case 0 -> context.note("took the values as stored, though the file shows zero as white");
      case 5 -> context.note("took the values as stored, though they are amounts of ink (CMYK)");
      case 3 -> {
        if (!context.settings().rawValues) {
          throw new FormatException(
              "its pixels are indices into a palette; expand them with gdal_translate -expand rgb,"
                  + " or take them as values with --raw-values");
        }
      }
      case 6 -> throw new FormatException("unsupported colour space: YCbCr");
      case 8, 9, 10 -> throw new FormatException("unsupported colour space: L*a*b*");
      default -> throw new FormatException("unsupported photometric interpretation " + colours);
    }
    if (image.integer(Tag.ORIENTATION, 1) != 1) {
      context.note("took the rows as stored, though the file asks viewers to turn or flip them");
    }
  }

  private void keepPagesOfOneSize() throws IOException {
    List<Directory> alike = new ArrayList<>();
    for (Directory image : images) {
      if (hasMainSize(image)) {
        alike.add(image);
      } else if (image.required(Tag.WIDTH) >= page.grid.width()
          || image.required(Tag.HEIGHT) >= page.grid.height()) {
        throw new FormatException("its pages differ in size; extract one with gdal_translate");
      }
    }
    if (alike.size() < images.size()) {
      context.note("ignored " + Wording.count(images.size() - alike.size(), "smaller page"));
      images.clear();
      images.addAll(alike);
    }
  }

  private void checkPlace(@Nullable GeoTiffTags own) throws IOException {
    if (own == null) {
      return;
    }
    GeoTiffTags first = geoTags(main);
    if (first != null && !Georeference.ofGeoTiff(own).sameGrid(Georeference.ofGeoTiff(first))) {
      throw new FormatException(
          "its pages lie in different places; extract one with gdal_translate");
    }
    if (own.pixelScale().size() > 1 && own.pixelScale().get(1) < 0) {
      context.note("took north as up, as GDAL does, though the pixels' height is negative");
    }
  }

  private SampleReader stored(Directory image, double fill) throws IOException {
    Page each = image.number == main.number ? page : new Page(image);
    if (each.bands != page.bands || each.encoding.type() != page.encoding.type()) {
      throw new FormatException("its pages differ in their bands; extract one with gdal_translate");
    }
    if (each.isSparse()) {
      context.note(
          "took the parts of the image that the file leaves out as " + Wording.number(fill, 7));
    }
    return each.reader(fill, images.size(), context);
  }

  private SampleReader withAlpha(
      Directory image, SampleReader reader, BandMetadata facts, int bandsBefore)
      throws IOException {
    long[] extras = image.integers(Tag.EXTRA_SAMPLES, page.bands - 1L);
    long pixels = (long) page.grid.width() * page.grid.height();
    for (int i = 0; i < extras.length; i++) {
      int band = page.bands - extras.length + i;
      if ((extras[i] != ASSOCIATED_ALPHA && extras[i] != UNASSOCIATED_ALPHA)
          || context.asksFor(bandsBefore + band)) {
        continue;
      }
      SampleReader blanked =
          Transparency.byAlpha(
              reader, band, bandsBefore + band + 1, pixels, page.encoding.bits(), context);
      if (blanked == null) {
        break;
      }
      facts.leaveOut(band);
      return blanked;
    }
    return reader;
  }

  /** A page's mask lies between it and the next page; a .msk file is the first page's. */
  private SampleReader withMask(Directory image, SampleReader reader, BandMetadata facts)
      throws IOException {
    for (Directory next : directories.subList(image.number, directories.size())) {
      long kind = next.integer(Tag.SUBFILE_TYPE, 0) & (OVERVIEW | MASK);
      if (kind == 0) {
        break;
      }
      if (kind == MASK && hasMainSize(next)) {
        return Mask.apply(new Page(next), page.bands, reader, context);
      }
    }
    Shape shape = Shape.raster(page.bands, page.grid.height(), page.grid.width());
    return image.number == main.number
        ? Mask.beside(path, shape, facts, reader, context)
        : Mask.byColour(facts, reader, context);
  }

  private boolean hasMainSize(Directory image) throws IOException {
    return image.required(Tag.WIDTH) == page.grid.width()
        && image.required(Tag.HEIGHT) == page.grid.height();
  }

  private static @Nullable GeoTiffTags geoTags(Directory image) throws IOException {
    if (!image.has(Tag.GEO_KEYS) && !image.has(Tag.TIE_POINTS) && !image.has(Tag.TRANSFORMATION)) {
      return null;
    }
    List<Integer> keys = new ArrayList<>();
    for (long value : image.integers(Tag.GEO_KEYS, MAX_GEO_KEY_VALUES)) {
      keys.add((int) value & 0xFFFF);
    }
    return new GeoTiffTags(
        image.doubles(Tag.PIXEL_SCALE),
        image.doubles(Tag.TIE_POINTS),
        image.doubles(Tag.TRANSFORMATION),
        keys,
        image.doubles(Tag.GEO_DOUBLES),
        image.rawText(Tag.GEO_ASCII));
  }
}
