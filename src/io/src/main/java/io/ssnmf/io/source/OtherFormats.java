package io.ssnmf.io.source;

import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The formats that are known by their first bytes, but have no reader of their own here. */
public final class OtherFormats {

  private static final String TO_GEOTIFF = "; convert it to GeoTIFF, as with gdal_translate";

  /** A pattern for the first bytes as Latin-1, and the name of a format that GDAL reads. */
  private static final String[][] READ_BY_GDAL = {
    {"\0\0\0\14jP|\377\117\377\121", "JPEG 2000"},
    {"(\357\273\277)?\\s*(<\\?xml[^>]*>\\s*)?<VRTDataset", "a GDAL virtual raster"},
    {"EHFA_HEADER", "an Erdas Imagine file"},
    {"NITF0", "a NITF file"},
    {"\16\3\23\1", "HDF4"},
    {"GRIB.{3}[\1\2]", "a GRIB file"},
    {"(?i)ncols ", "an Esri ASCII grid"},
    {"\211PNG", "a PNG picture"},
    {"\377\330\377", "a JPEG picture"},
    {"BM.{4}\0{4}.{4}[\14-\174]\0{3}", "a BMP picture"},
    {"GIF8[79]a", "a GIF picture"},
    {"RIFF.{4}WEBP", "a WebP picture"},
  };

  /** The same for a format that is refused, with what to do. */
  private static final String[][] REFUSED = {
    {"PK\3\4", "a ZIP archive, such as .xlsx or .npz; save the table as CSV or the array as .npy"},
    {"\320\317\21\340", "an Excel .xls workbook or other Office file; save the table as CSV"},
    {"\37\213", "compressed with gzip; unpack it first"},
    {"\211HDF", "HDF5 whose first bytes are damaged, as by a transfer in text mode"},
    {"CDF[\1\2\5]", "classic netCDF (version 3); convert it to netCDF-4, as with nccopy -k nc4"},
    {"SQLite format 3", "a GeoPackage or other SQLite database; export it as CSV or GeoTIFF"},
    {"%PDF-", "a PDF document"},
    {"PCIDSK  ", "a PCIDSK file" + TO_GEOTIFF},
    {"# Created by Octave", "Octave's text format; save it with -v7"},
    {"version https://git-lfs", "a Git LFS pointer, not the data; run git lfs pull"},
  };

  private OtherFormats() {}

  /** Returns the description of a file's format, or null if it is none of these. */
  public static @Nullable String describe(ByteSource file) throws IOException {
    String name = readByGdal(file);
    return name != null ? name : find(REFUSED, file);
  }

  /** Returns the name of a file's format if GDAL reads it, or null. */
  public static @Nullable String readByGdal(ByteSource file) throws IOException {
    return find(READ_BY_GDAL, file);
  }

  private static @Nullable String find(String[][] formats, ByteSource file) throws IOException {
    String start = file.signature();
    for (String[] format : formats) {
      if (Pattern.compile(format[0], Pattern.DOTALL).matcher(start).lookingAt()) {
        return format[1];
      }
    }
    return null;
  }
}
