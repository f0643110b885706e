package io.ssnmf.io.gdal;

import io.ssnmf.bindings.gdal.Gdal;
import io.ssnmf.bindings.gdal.GdalBand;
import io.ssnmf.bindings.gdal.GdalDataset;
import io.ssnmf.io.FileFormat;
import io.ssnmf.io.geo.Affine;
import io.ssnmf.io.geo.CoordinateSystem;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.sidecar.BandMetadata;
import io.ssnmf.io.sidecar.GdalMetadata;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.RawArray;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.SampleReader;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.SlabReader;
import io.ssnmf.io.source.StackedReader;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.tiff.Transparency;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a raster through GDAL. Each band is read by itself, so an unused one is not decoded. */
public final class GdalReader {
  /** What some drivers give for a file that has no grid. */
  private static final double[] NO_GRID = {0, 1, 0, 0, 0, 1};

  private final Gdal gdal;
  private final GdalThread thread;
  private final GdalDataset dataset;
  private final String format;
  private final ReadContext context;
  private final List<BandMetadata> facts = new ArrayList<>();
  private int alphaBand = -1;

  private GdalReader(
      Gdal gdal, GdalThread thread, GdalDataset dataset, String format, ReadContext context) {
    this.gdal = gdal;
    this.thread = thread;
    this.dataset = dataset;
    this.format = format;
    this.context = context;
  }

  /** Reads a file known by its first bytes; {@code format} names it after the words "it is". */
  public static StoredSamples read(Path file, ByteSource bytes, String format, ReadContext context)
      throws IOException {
    return open(file, bytes, format, Drivers.withSignature(), context);
  }

  /** Reads raw data by the Esri header beside them. */
  public static StoredSamples readEsri(Path file, ByteSource bytes, ReadContext context)
      throws IOException {
    return open(file, bytes, "a raster with an Esri header", Set.of("EHdr"), context);
  }

  private static StoredSamples open(
      Path file, ByteSource bytes, String format, Set<String> drivers, ReadContext context)
      throws IOException {
    if (!bytes.isOnDisk()) {
      throw new FormatException("it is " + format + ", which is read only from a file on disk");
    }
    Gdal gdal;
    try {
      gdal = Gdal.load();
    } catch (UnsatisfiedLinkError absent) {
      throw new FormatException(
          "it is %s, which needs GDAL or conversion to a plain GeoTIFF. %s"
              .formatted(format, absent.getMessage()),
          absent);
    }
    GdalThread thread = context.keep(new GdalThread(gdal));
    GdalReader reader =
        thread.call(
            () -> {
              gdal.registerOnly(Drivers.toRegister());
              try {
                GdalDataset dataset = thread.keep(LocalFileCheck.open(file, drivers, gdal));
                return new GdalReader(gdal, thread, dataset, format, context);
              } catch (FormatException fault) {
                throw unreadable(format, String.valueOf(fault.getMessage()));
              }
            });
    return reader.withAlpha(thread.call(reader::content));
  }

  /** Runs on GDAL's thread. The bands are added once the alpha band is known. */
  private StoredSamples content() throws IOException {
    if (dataset.bandCount() == 0 || !dataset.metadata("SUBDATASETS").isEmpty()) {
      throw new FormatException(
          ("it is %s with several images or none; gdalinfo lists them, and gdal_translate or"
                  + " gdalbuildvrt -separate takes those that you name")
              .formatted(format));
    }
    Shape shape = Shape.raster(dataset.bandCount(), dataset.height(), dataset.width());
    ReadContext eachBand = context.amongParts(shape.bands());
    List<SampleReader> readers = new ArrayList<>();
    String unit = dataset.metadata("").getOrDefault("wavelength_units", "");
    String usedUnit = "";
    for (int index = 0; index < shape.bands(); index++) {
      GdalBand band = dataset.band(index);
      if (band.isPalette() && !context.settings().rawValues) {
        throw new FormatException(
            "it is %s whose pixels are indices into a palette; expand them with".formatted(format)
                + " gdal_translate -expand rgb, or take them as values with --raw-values");
      }
      alphaBand = alphaBand < 0 && index > 0 && band.isMarkedAsAlpha() ? index : alphaBand;
      facts.add(facts(band, unit));
      usedUnit = usedUnit.isEmpty() ? facts.getLast().wavelengthUnit() : usedUnit;
      readers.add(rows(band, eachBand));
    }
    SampleReader reader = masked(StackedReader.of(readers, 1), eachBand);
    Georeference place = place();
    // GDAL carries on after some failures, such as one that loses the coordinate system.
    List<Gdal.Message> messages = gdal.takeMessages();
    if (messages.stream().anyMatch(Gdal.Message::failure)) {
      context.note("read the file although GDAL reported: " + GdalThread.cause(messages));
    }
    String storage =
        "%s, %s, read by GDAL %s".formatted(format, type(dataset.band(0)), gdal.version());
    return new StoredSamples(
        FileFormat.GDAL, storage, shape, List.of(), reader, new Labels(List.of(), usedUnit), place);
  }

  private static BandMetadata facts(GdalBand band, String wavelengthUnit) throws FormatException {
    BandMetadata facts = new BandMetadata(type(band), 1);
    facts.set(0, "wavelength_units", wavelengthUnit);
    facts.set(0, "description", band.description());
    Double nodata = band.nodata();
    facts.set(0, "NoDataValue", nodata == null ? "" : nodata.toString());
    facts.setScaling(0, Double.toString(band.scale()), Double.toString(band.offset()));
    for (String domain : List.of("", "IMAGERY")) {
      for (Map.Entry<String, String> item : band.metadata(domain).entrySet()) {
        if (GdalMetadata.isSpectral(item.getKey())) {
          facts.set(0, item.getKey(), item.getValue());
        }
      }
    }
    return facts;
  }

  /** The numbers are those of GDALDataType, some of which are newer than the bindings. */
  private static ElementType type(GdalBand band) throws FormatException {
    return switch (band.dataType()) {
      // Before GDAL 3.7 a signed byte was a byte with this mark.
      case 1 ->
          "SIGNEDBYTE".equals(band.metadata("IMAGE_STRUCTURE").get("PIXELTYPE"))
              ? ElementType.INT8
              : ElementType.UINT8;
      case 2 -> ElementType.UINT16;
      case 3 -> ElementType.INT16;
      case 4 -> ElementType.UINT32;
      case 5 -> ElementType.INT32;
      case 6 -> ElementType.FLOAT32;
      case 7 -> ElementType.FLOAT64;
      case 12 -> ElementType.UINT64;
      case 13 -> ElementType.INT64;
      case 14 -> ElementType.INT8;
      case 15 -> ElementType.FLOAT16;
      case 8, 9, 10, 11, 16 ->
          throw new FormatException("the image holds complex numbers; real ones are needed");
      default -> throw new FormatException("unsupported GDAL data type " + band.dataType());
    };
  }

  /** Reads a band in slabs of whole rows, which end where GDAL's blocks do if memory allows. */
  private SampleReader rows(GdalBand band, ReadContext share) throws FormatException {
    ElementType type = type(band);
    int width = dataset.width();
    int height = dataset.height();
    int fitting = SlabReader.rowsThatFit(width, 1, type, height, share);
    int block = Math.max(1, band.blockHeight());
    int rows = fitting < height && fitting > block ? fitting / block * block : fitting;
    return new SlabReader(
        new SlabReader.Layout(rows, width, 1, new RawArray.Strides(0, width, 1)),
        type,
        ByteOrder.nativeOrder(),
        (top, slab) ->
            thread.call(
                () -> read(band, (int) top, (int) Math.min(rows, height - top), type, slab)),
        height,
        share);
  }

  private byte[] read(GdalBand band, int top, int rows, ElementType type, byte[] slab)
      throws FormatException {
    boolean done = band.readRows(top, rows, type.bytes(), slab);
    List<Gdal.Message> messages = gdal.takeMessages();
    for (Gdal.Message message : messages) {
      // A VRT may report a source's failure and still succeed, and libtiff only warns of bad JPEG.
      done &= !message.failure() && !message.text().matches("(?s).*(Corrupt JPEG|Premature end).*");
    }
    if (!done) {
      throw unreadable(format, GdalThread.cause(messages));
    }
    return slab;
  }

  private SampleReader masked(SampleReader image, ReadContext share) throws FormatException {
    GdalBand first = dataset.band(0);
    if (first.isMaskedByNodataValues() && context.settings().nodata != null) {
      return image;
    }
    List<SampleReader> masks = new ArrayList<>();
    int[] maskOfBand = new int[dataset.bandCount()];
    int shared = -1;
    for (int index = 0; index < maskOfBand.length; index++) {
      GdalBand band = dataset.band(index);
      if (!band.hasOwnMask()) {
        maskOfBand[index] = -1;
      } else if (band.sharesMask() && shared >= 0) {
        maskOfBand[index] = shared;
      } else {
        maskOfBand[index] = masks.size();
        shared = band.sharesMask() ? masks.size() : shared;
        masks.add(rows(band.mask(), share));
      }
    }
    if (masks.isEmpty()) {
      return image;
    }
    context.note("skipped the pixels that the file's mask marks as invalid");
    return new Transparency(
        image,
        StackedReader.of(masks, 1),
        bands ->
            Arrays.stream(bands).map(b -> maskOfBand[b]).filter(m -> m >= 0).distinct().toArray());
  }

  /** Runs on the caller's thread, because it reads pixels as any other caller does. */
  private StoredSamples withAlpha(StoredSamples content) throws IOException {
    SampleReader reader = content.reader();
    if (alphaBand >= 0 && !context.asksFor(alphaBand)) {
      int bits = facts.get(alphaBand).bands().getFirst().type().bytes() * Byte.SIZE;
      SampleReader blanked =
          Transparency.byAlpha(
              reader, alphaBand, alphaBand + 1, content.shape().count(), bits, context);
      if (blanked != null) {
        facts.get(alphaBand).leaveOut(0);
        reader = blanked;
      }
    }
    List<Band> bands = facts.stream().map(band -> band.bands().getFirst()).toList();
    return content.withBands(bands).withReader(reader);
  }

  private @Nullable Georeference place() {
    double[] numbers = dataset.geoTransform();
    Affine grid = Arrays.equals(numbers, NO_GRID) ? null : Affine.of(numbers);
    if (grid == null && dataset.hasControlPoints()) {
      context.note("left out the control points: results do not carry them");
    }
    if (!dataset.metadata("RPC").isEmpty()) {
      context.note("left out the rational polynomial coefficients: results do not carry them");
    }
    String wkt = dataset.projection();
    CoordinateSystem system = CoordinateSystem.ofWkt(wkt);
    if (!system.fitsGeoTiff()) {
      context.note("left out the coordinate system, whose description is too long");
    }
    return grid == null && system.isNone() ? null : Georeference.of(grid, system);
  }

  private static FormatException unreadable(String format, String cause) {
    return new FormatException("it cannot be read as " + format + ": " + cause);
  }
}
