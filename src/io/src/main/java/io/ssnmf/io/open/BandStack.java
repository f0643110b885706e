package io.ssnmf.io.open;

import io.ssnmf.io.InputException;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.SampleReader;
import io.ssnmf.io.source.Siblings;
import io.ssnmf.io.source.StackedReader;
import io.ssnmf.io.source.StoredSamples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Several images of one grid, read as one whose bands follow the order of the files. */
final class BandStack {

  private BandStack() {}

  static StoredSamples read(List<Path> files, ReadContext context) throws InputException {
    List<StoredSamples> stored = new ArrayList<>();
    List<Band> bands = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      if (!seen.add(file.toAbsolutePath().normalize())) {
        throw new InputException(file, "the file is given twice");
      }
      StoredSamples part = Formats.read(file, context.forNextFile(bands.size(), files.size()));
      stored.add(part.withReader(naming(file, part.reader())));
      for (Band band : part.bands()) {
        boolean anonymous = band.name().isEmpty() || band.name().equals("Band 1");
        bands.add(anonymous && part.bands().size() == 1 ? band.named(Siblings.stem(file)) : band);
      }
    }
    List<StoredSamples> parts = CommonGrid.of(files, stored, context);
    context.note("stacked the bands of " + files.size() + " files in the order given");
    StoredSamples first = parts.getFirst();
    return new StoredSamples(
        first.format(),
        first.storage(),
        first.shape(),
        bands,
        StackedReader.of(parts),
        new Labels(List.of(), first.labels().wavelengthUnit()),
        commonPlace(files, stored, parts));
  }

  /** Returns the first georeferencing, and refuses a file that lies elsewhere once resampled. */
  private static @Nullable Georeference commonPlace(
      List<Path> files, List<StoredSamples> stored, List<StoredSamples> parts)
      throws InputException {
    Georeference place = null;
    int placed = 0;
    for (int i = 0; i < parts.size(); i++) {
      Georeference own = parts.get(i).georeference();
      if (place == null) {
        place = own;
        placed = i;
      } else if (own != null && !own.sameGrid(place)) {
        throw new InputException(
            files.get(i),
            "it lies at %s, but %s lies at %s"
                .formatted(
                    stored.get(i).georeference(),
                    files.get(placed),
                    stored.get(placed).georeference()));
      }
    }
    return place;
  }

  /** Makes a failure to read name this file, and not the first of the stack. */
  private static SampleReader naming(Path file, SampleReader reader) {
    return (first, count, bands, into) -> {
      try {
        reader.read(first, count, bands, into);
      } catch (IOException failure) {
        throw InputFailure.of(file, failure);
      }
    };
  }
}
