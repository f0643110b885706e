package io.ssnmf.io.open;

import io.ssnmf.io.ImageShape;
import io.ssnmf.io.InputException;
import io.ssnmf.io.envi.EnviFiles;
import io.ssnmf.io.envi.EnviReader;
import io.ssnmf.io.gdal.GdalReader;
import io.ssnmf.io.hdf5.HdfFile;
import io.ssnmf.io.mat.MatFile;
import io.ssnmf.io.mat.MatReader;
import io.ssnmf.io.netcdf.NetcdfReader;
import io.ssnmf.io.npy.NpyReader;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.OtherFormats;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Siblings;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.UnsupportedCompressionException;
import io.ssnmf.io.table.TableReader;
import io.ssnmf.io.tiff.TiffReader;
import java.io.IOException;
import java.nio.file.Path;

/** Recognises a file by its first bytes, and hands it to its reader. */
public final class Formats {

  private Formats() {}

  /** Reads one file. A nodata value that the caller gives replaces that of each band. */
  public static StoredSamples read(Path file, ReadContext context) throws InputException {
    try {
      StoredSamples content = recognise(file, context);
      ImageShape asked = context.settings().image;
      ImageShape own = content.shape().image();
      if (asked != null
          && own != null
          && (asked.width() != own.width() || asked.height() != own.height())) {
        throw new FormatException(
            "it is an image of %d rows x %d columns, which --image cannot change"
                .formatted(own.height(), own.width()));
      }
      Double nodata = context.settings().nodata;
      return nodata == null
          ? content
          : content.withBands(
              content.bands().stream().map(band -> band.withNodata(nodata)).toList());
    } catch (IOException failure) {
      throw InputFailure.of(file, failure);
    }
  }

  private static StoredSamples recognise(Path file, ReadContext context) throws IOException {
    ByteSource bytes = context.open(file);
    if (bytes.size() == 0) {
      throw new FormatException("the file is empty");
    }
    String start = bytes.signature();
    if (start.startsWith("\223NUMPY")) {
      return NpyReader.read(bytes, context);
    }
    if (MatFile.recognises(start, file)) {
      return MatReader.read(MatFile.open(bytes), context);
    }
    if (TiffReader.recognises(start)) {
      return readTiff(file, bytes, context);
    }
    if (HdfFile.recognises(bytes)) {
      return NetcdfReader.read(bytes, context);
    }
    if (Siblings.extension(file).equals("hdr") || EnviReader.isHeader(bytes)) {
      if (!context.isOnDisk()) {
        throw new FormatException("ENVI needs both its header and its data, as files on disk");
      }
      return EnviReader.read(file, context);
    }
    Path header = context.isOnDisk() ? EnviFiles.headerOf(file) : null;
    if (header != null && EnviFiles.isEsriPair(header, file, context)) {
      return GdalReader.readEsri(file, bytes, context);
    }
    StoredSamples image = header == null ? null : EnviReader.readData(file, bytes, header, context);
    if (image != null) {
      return image;
    }
    String forGdal = OtherFormats.readByGdal(bytes);
    if (forGdal != null) {
      return GdalReader.read(file, bytes, forGdal, context);
    }
    String other = OtherFormats.describe(bytes);
    if (other != null) {
      throw new FormatException("unsupported format: " + other);
    }
    return TableReader.read(bytes, Siblings.stem(file), context);
  }

  private static StoredSamples readTiff(Path file, ByteSource bytes, ReadContext context)
      throws IOException {
    try {
      return TiffReader.read(file, bytes, context);
    } catch (UnsupportedCompressionException refusal) {
      String format = "a TIFF with " + refusal.compression() + " compression";
      return GdalReader.read(file, bytes, format, context);
    }
  }
}
