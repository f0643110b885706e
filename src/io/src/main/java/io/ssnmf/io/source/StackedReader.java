package io.ssnmf.io.source;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Reads several images of one size as one, with their bands in turn. */
public final class StackedReader implements SampleReader {
  private final List<SampleReader> parts;
  private final int[] partOfBand;
  private final int[] bandInPart;
  private final BufferPool<double[]> buffers = new BufferPool<>();

  private StackedReader(List<SampleReader> parts, int[] bandCounts) {
    this.parts = List.copyOf(parts);
    partOfBand = new int[Arrays.stream(bandCounts).sum()];
    bandInPart = new int[partOfBand.length];
    int band = 0;
    for (int part = 0; part < bandCounts.length; part++) {
      for (int own = 0; own < bandCounts[part]; own++, band++) {
        partOfBand[band] = part;
        bandInPart[band] = own;
      }
    }
  }

  /** Stacks parts that all have this many bands. A single part is read directly. */
  public static SampleReader of(List<SampleReader> parts, int bandsEach) {
    int[] bandCounts = new int[parts.size()];
    Arrays.fill(bandCounts, bandsEach);
    return parts.size() == 1 ? parts.getFirst() : new StackedReader(parts, bandCounts);
  }

  public static SampleReader of(List<StoredSamples> parts) {
    return new StackedReader(
        parts.stream().map(StoredSamples::reader).toList(),
        parts.stream().mapToInt(part -> part.bands().size()).toArray());
  }

  @Override
  public int partOf(int band) {
    return partOfBand[band];
  }

  @Override
  public void read(long first, int count, int[] bands, double[] into) throws IOException {
    double[] values = BufferPool.doubles(buffers, into.length);
    int from = 0;
    while (from < bands.length) {
      int part = partOfBand[bands[from]];
      int wanted = 1;
      while (from + wanted < bands.length && partOfBand[bands[from + wanted]] == part) {
        wanted++;
      }
      int[] own = new int[wanted];
      for (int i = 0; i < wanted; i++) {
        own[i] = bandInPart[bands[from + i]];
      }
      parts.get(part).read(first, count, own, values);
      for (int i = 0; i < wanted; i++) {
        for (int sample = 0; sample < count; sample++) {
          into[sample * bands.length + from + i] = values[sample * wanted + i];
        }
      }
      from += wanted;
    }
    buffers.give(values);
  }
}
