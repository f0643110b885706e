package io.ssnmf.io.library;

import io.ssnmf.io.InputException;
import io.ssnmf.io.match.Bands;
import io.ssnmf.io.match.Spectra;
import io.ssnmf.io.open.DeletedChannels;
import io.ssnmf.io.open.Formats;
import io.ssnmf.io.open.InputFailure;
import io.ssnmf.io.open.Rescaling;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Interruption;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.Nodata;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.StoredSamples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One file of a library, with all its bands and with NaN for each missing value.
 *
 * @param shape how the file was turned
 * @param notes what its reader assumed
 */
public record LibraryFile(Spectra spectra, Shape shape, List<String> notes) {

  /** Reads a file with the choices for a dictionary. */
  public static LibraryFile read(Path file, ReadSettings settings) throws InputException {
    // The match applies the caller's scale, as it does a declared one.
    ReadSettings own = settings.copy();
    own.scale = null;
    own.offset = 0;
    try (ReadContext context = new ReadContext(own)) {
      StoredSamples stored = Formats.read(file, context);
      if (stored.shape().dimensions() != 2 || stored.shape().count() > Integer.MAX_VALUE) {
        throw new FormatException(
            "an image cannot be a dictionary; give a table, a 2-D array or a spectral library");
      }
      StoredSamples content = stored.withBands(Rescaling.of(stored.bands(), context));
      List<Band> bands = content.bands();
      boolean[] flagged = new boolean[bands.size()];
      for (int band = 0; band < flagged.length; band++) {
        flagged[band] = !bands.get(band).usable();
      }
      String column = settings.classColumn;
      var spectra =
          new Spectra(
              file,
              Bands.of(content),
              values(content, context),
              flagged,
              content.labels().samples(),
              column == null ? List.of() : ClassColumn.read(column, file, content, context),
              false);
      return new LibraryFile(spectra, content.shape(), context.notes());
    } catch (IOException failure) {
      throw InputFailure.of(file, failure);
    }
  }

  private static double[][] values(StoredSamples content, ReadContext context) throws IOException {
    List<Band> bands = content.bands();
    Limits.requireMemory(content.shape().count() * bands.size() * Double.BYTES, "the dictionary");
    int[] all = IntStream.range(0, bands.size()).toArray();
    double[][] values = new double[(int) content.shape().count()][all.length];
    for (int j = 0; j < values.length; j++) {
      Interruption.check();
      content.reader().read(j, 1, all, values[j]);
    }
    for (int i = 0; i < all.length; i++) {
      Nodata nodata = bands.get(i).nodataRange();
      for (double[] spectrum : values) {
        if (nodata.marks(spectrum[i]) || DeletedChannels.isMarker(spectrum[i])) {
          spectrum[i] = Double.NaN;
        }
      }
    }
    FillValues.blank(values, context);
    for (int i = 0; i < all.length; i++) {
      Band band = bands.get(i);
      for (int j = 0; band.isScaled() && j < values.length; j++) {
        values[j][i] = values[j][i] * band.scale() + band.offset();
      }
    }
    return values;
  }
}
