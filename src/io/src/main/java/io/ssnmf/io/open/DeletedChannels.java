package io.ssnmf.io.open;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.Interruption;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.StoredSamples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The marker that the USGS spectral library has in place of a value that was not measured. */
public final class DeletedChannels {
  static final double MARKER = -1.23e34;

  /** The marker has often been a float, which keeps seven digits. */
  private static final double ROUNDING = 1e-6;

  private static final int VALUES_PER_STEP = 1 << 16;

  private DeletedChannels() {}

  public static boolean isMarker(double stored) {
    return Math.abs(stored - MARKER) < ROUNDING * -MARKER;
  }

  /**
   * Marks as bad the bands of a table or a spectral library in which a spectrum has the marker. If
   * such spectra are skipped instead, they must all have it. As a declared nodata value, it skips
   * samples as any other does.
   */
  static List<Band> mark(StoredSamples content, ReadContext context) throws IOException {
    boolean text = content.format() == FileFormat.CSV;
    boolean library = content.format() == FileFormat.ENVI && content.shape().dimensions() == 2;
    if (!text && !library) {
      return content.bands();
    }
    long[] marked = countMarkers(content);
    long enough = context.settings().skipMissing ? content.shape().count() : 1;
    List<Band> bands = new ArrayList<>(content.bands());
    for (int band = 0; band < marked.length; band++) {
      Double nodata = bands.get(band).nodata();
      if (marked[band] >= enough && (nodata == null || !isMarker(nodata))) {
        bands.set(band, bands.get(band).unusable());
      }
    }
    // With no band left, it is better to refuse the first such spectrum by its place.
    if (bands.equals(content.bands()) || bands.stream().noneMatch(Band::usable)) {
      return content.bands();
    }
    context.note("took -1.23e34 as the mark of a deleted channel");
    return bands;
  }

  private static long[] countMarkers(StoredSamples content) throws IOException {
    int[] bands = IntStream.range(0, content.bands().size()).toArray();
    long samples = content.shape().count();
    int step = (int) Math.min(samples, Math.max(1, VALUES_PER_STEP / bands.length));
    double[] values = new double[step * bands.length];
    long[] marked = new long[bands.length];
    for (long first = 0; first < samples; first += step) {
      Interruption.check();
      int count = (int) Math.min(step, samples - first);
      content.reader().read(first, count, bands, values);
      for (int i = 0; i < count * bands.length; i++) {
        if (isMarker(values[i])) {
          marked[i % bands.length]++;
        }
      }
    }
    return marked;
  }
}
