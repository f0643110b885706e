package io.ssnmf.io.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.geo.Georeference.GeoTiffTags;
import io.ssnmf.io.sidecar.GdalMetadata;
import io.ssnmf.io.source.RasterWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an uncompressed GeoTIFF in strips, as BigTIFF if it would pass 4 GiB. */
public final class TiffWriter {
  private static final long CLASSIC_BYTES = 0xFFFF_FFFFL;
  private static final int STRIP_BYTES = 1 << 16;
  private static final int MAX_STRIPS = 1 << 16;

  private TiffWriter() {}

  /** Starts the file, with one band for each name. */
  public static RasterWriter create(
      Path file, ImageShape image, List<String> bandNames, @Nullable Georeference place)
      throws IOException {
    return create(file, image, bandNames, place, CLASSIC_BYTES);
  }

  static RasterWriter create(
      Path file,
      ImageShape image,
      List<String> bandNames,
      @Nullable Georeference place,
      long classicBytes)
      throws IOException {
    List<String> names = RasterWriter.bandNames(bandNames);
    if (names.size() > Page.MAX_BANDS) {
      throw new IOException(
          "%s: TIFF holds at most %d bands, not %d".formatted(file, Page.MAX_BANDS, names.size()));
    }
    byte[] start = start(image, names, place, false);
    if (start.length + image.pixels() * names.size() * Float.BYTES > classicBytes) {
      start = start(image, names, place, true);
    }
    List<String> warnings =
        place == null ? List.of() : place.lossIn(FileFormat.GEOTIFF).stream().toList();
    return new RasterWriter(file, start, image, names.size(), warnings);
  }

  private static byte[] start(
      ImageShape image, List<String> names, @Nullable Georeference place, boolean big) {
    int bands = names.size();
    DirectoryBuilder tags = new DirectoryBuilder(big);
    tags.putLong(Tag.WIDTH, image.width());
    tags.putLong(Tag.HEIGHT, image.height());
    tags.putShorts(Tag.SAMPLES_PER_PIXEL, List.of(bands));
    tags.putShorts(Tag.BITS_PER_SAMPLE, Collections.nCopies(bands, Float.SIZE));
    tags.putShorts(Tag.SAMPLE_FORMAT, Collections.nCopies(bands, 3));
    tags.putShorts(Tag.EXTRA_SAMPLES, Collections.nCopies(bands - 1, 0));
    for (Tag plain : List.of(Tag.COMPRESSION, Tag.PHOTOMETRIC, Tag.PLANAR_CONFIGURATION)) {
      tags.putShorts(plain, List.of(1));
    }
    tags.putText(Tag.GDAL_METADATA, GdalMetadata.tag(names).getBytes(UTF_8));
    tags.putText(Tag.GDAL_NODATA, "nan".getBytes(UTF_8));
    if (place != null) {
      GeoTiffTags geo = place.geoTiffTags();
      tags.putDoubles(Tag.PIXEL_SCALE, geo.pixelScale());
      tags.putDoubles(Tag.TIE_POINTS, geo.tiePoints());
      tags.putDoubles(Tag.TRANSFORMATION, geo.transformation());
      tags.putShorts(Tag.GEO_KEYS, geo.keyDirectory());
      tags.putDoubles(Tag.GEO_DOUBLES, geo.doubleParameters());
      tags.putText(Tag.GEO_ASCII, geo.asciiParameters().getBytes(ISO_8859_1));
    }
    putStrips(tags, image.height(), (long) image.width() * bands * Float.BYTES);
    return tags.toBytes();
  }

  private static void putStrips(DirectoryBuilder tags, int height, long rowBytes) {
    int rows = Math.clamp(STRIP_BYTES / rowBytes, Math.ceilDiv(height, MAX_STRIPS), height);
    long[] lengths = new long[Math.ceilDiv(height, rows)];
    long[] offsets = new long[lengths.length];
    for (int strip = 0; strip < lengths.length; strip++) {
      lengths[strip] = Math.min(rows, height - strip * rows) * rowBytes;
    }
    tags.putLong(Tag.ROWS_PER_STRIP, rows);
    tags.putOffsets(Tag.STRIP_BYTE_COUNTS, lengths);
    // The pixels follow the tags, whose size counts the offsets too.
    tags.putOffsets(Tag.STRIP_OFFSETS, offsets);
    int first = tags.size();
    for (int strip = 0; strip < offsets.length; strip++) {
      offsets[strip] = first + strip * rowBytes * rows;
    }
    tags.putOffsets(Tag.STRIP_OFFSETS, offsets);
  }
}
