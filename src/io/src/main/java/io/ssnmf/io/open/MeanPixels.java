package io.ssnmf.io.open;

import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.BufferPool;
import io.ssnmf.io.source.Nodata;
import io.ssnmf.io.source.SampleReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Reads an image on a coarser grid, as the means of squares of its pixels. A square with a missing
 * pixel is NaN: the mean of the rest would describe other ground than the other bands do.
 */
final class MeanPixels implements SampleReader {
  private static final int VALUES_PER_READ = 1 << 16;

  private final SampleReader fine;
  private final int fineWidth;
  private final int factor;
  private final Nodata[] nodata;
  private final BufferPool<double[]> buffers = new BufferPool<>();

  MeanPixels(SampleReader fine, int fineWidth, int factor, List<Band> bands) {
    this.fine = fine;
    this.fineWidth = fineWidth;
    this.factor = factor;
    nodata = bands.stream().map(Band::nodataRange).toArray(Nodata[]::new);
  }

  @Override
  public void read(long first, int count, int[] bands, double[] into) throws IOException {
    int width = fineWidth / factor;
    int longestRun = Math.max(1, VALUES_PER_READ / factor / bands.length);
    double[] values = BufferPool.doubles(buffers, longestRun * factor * bands.length);
    Arrays.fill(into, 0, count * bands.length, 0);
    int done = 0;
    while (done < count) {
      long row = (first + done) / width;
      long column = (first + done) % width;
      int run = (int) Math.min(Math.min(count - done, width - column), longestRun);
      for (long fineRow = row * factor; fineRow < (row + 1) * factor; fineRow++) {
        fine.read(fineRow * fineWidth + column * factor, run * factor, bands, values);
        add(values, run * factor, bands, into, done);
      }
      done += run;
    }
    buffers.give(values);
    for (int i = 0; i < count * bands.length; i++) {
      double mean = into[i] / ((double) factor * factor);
      Nodata marker = nodata[bands[i % bands.length]];
      // Valid values can average to the nodata value, as -1 and 1 do to 0.
      into[i] = marker.marks(mean) ? Math.nextUp(marker.high()) : mean;
    }
  }

  /** Adds a run of fine pixels to the sums of their squares, from one sample on. */
  private void add(double[] values, int pixels, int[] bands, double[] sums, int firstSample) {
    for (int pixel = 0; pixel < pixels; pixel++) {
      int at = (firstSample + pixel / factor) * bands.length;
      for (int i = 0; i < bands.length; i++) {
        double value = values[pixel * bands.length + i];
        sums[at + i] += nodata[bands[i]].marks(value) ? Double.NaN : value;
      }
    }
  }
}
