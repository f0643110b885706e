package io.ssnmf.io.open;

import io.ssnmf.io.source.BufferPool;
import io.ssnmf.io.source.SampleReader;
import java.io.IOException;

/** Reads an image on a finer grid, on which each of its pixels fills a square of equal ones. */
final class RepeatedPixels implements SampleReader {
  private final SampleReader coarse;
  private final int coarseWidth;
  private final int factor;
  private final BufferPool<double[]> buffers = new BufferPool<>();

  RepeatedPixels(SampleReader coarse, int coarseWidth, int factor) {
    this.coarse = coarse;
    this.coarseWidth = coarseWidth;
    this.factor = factor;
  }

  @Override
  public void read(long first, int count, int[] bands, double[] into) throws IOException {
    int width = coarseWidth * factor;
    double[] values = BufferPool.doubles(buffers, count * bands.length);
    int done = 0;
    while (done < count) {
      long row = (first + done) / width;
      int column = (int) ((first + done) % width);
      int run = Math.min(count - done, width - column);
      int left = column / factor;
      int right = (column + run - 1) / factor;
      coarse.read(row / factor * coarseWidth + left, right - left + 1, bands, values);
      for (int i = 0; i < run; i++) {
        int from = ((column + i) / factor - left) * bands.length;
        System.arraycopy(values, from, into, (done + i) * bands.length, bands.length);
      }
      done += run;
    }
    buffers.give(values);
  }
}
