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
import io.ssnmf.io.source.Siblings;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One file of a library, with all its bands and with NaN for each missing value.
 *
 * @param shape which of its axes were taken as the bands and the spectra
 * @param notes what its reader assumed
 */
public record LibraryFile(Spectra spectra, Shape shape, List<String> notes) {

  private static final int FILES_WITH_NOTES = 2;

  /**
   * Reads each of a library's files, and adds what their readers assumed to the notes.
   *
   * @param inFolders the files that were found in a folder, and so must hold one spectrum each
   */
  public static List<Spectra> readAll(
      List<Path> files, Set<Path> inFolders, ReadSettings settings, List<String> notes)
      throws InputException {
    List<Spectra> parts = new ArrayList<>();
    int annotated = 0;
    for (Path file : files) {
      LibraryFile read = read(file, settings);
      if (inFolders.contains(file) && read.spectra().count() > 1) {
        throw new InputException(
            file,
            "it has %d spectra, but a folder must have one in each file, or a result's summary.json"
                .formatted(read.spectra().count()));
      }
      parts.add(read.spectra());
      // The files of a folder are alike, and may be thousands.
      if (!read.notes().isEmpty() && annotated++ < FILES_WITH_NOTES) {
        String source = files.size() == 1 ? "" : Siblings.name(file) + ": ";
        read.notes().forEach(note -> notes.add(source + note));
      }
    }
    if (annotated > FILES_WITH_NOTES) {
      notes.add(
          Wording.count(annotated - FILES_WITH_NOTES, "more file has", "more files have")
              + " notes, which 'ssnmf info' shows");
    }
    return files.size() == 1 ? parts : namedApart(parts);
  }

  /** A heading that several files share, such as "value", names none of them. */
  private static List<Spectra> namedApart(List<Spectra> parts) {
    Map<List<String>, Long> uses =
        parts.stream().collect(Collectors.groupingBy(Spectra::names, Collectors.counting()));
    List<Spectra> named = new ArrayList<>();
    for (Spectra part : parts) {
      boolean vague = part.names().isEmpty() || uses.getOrDefault(part.names(), 0L) > 1;
      named.add(
          vague && part.count() == 1 ? part.named(List.of(Siblings.stem(part.file()))) : part);
    }
    return named;
  }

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
