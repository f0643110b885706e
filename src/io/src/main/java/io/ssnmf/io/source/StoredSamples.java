package io.ssnmf.io.source;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.geo.Georeference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a reader makes of a file.
 *
 * @param storage the format and its variant in words
 */
public record StoredSamples(
    FileFormat format,
    String storage,
    Shape shape,
    List<Band> bands,
    SampleReader reader,
    Labels labels,
    @Nullable Georeference georeference) {

  public StoredSamples withBands(List<Band> newBands) {
    return new StoredSamples(format, storage, shape, newBands, reader, labels, georeference);
  }

  public StoredSamples withReader(SampleReader newReader) {
    return new StoredSamples(format, storage, shape, bands, newReader, labels, georeference);
  }

  public StoredSamples withLabels(Labels newLabels) {
    return new StoredSamples(format, storage, shape, bands, reader, newLabels, georeference);
  }
}
