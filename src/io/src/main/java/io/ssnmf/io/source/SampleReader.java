package io.ssnmf.io.source;

import java.io.IOException;

/** Gives a file's values as they are stored. Threads may call it at once. */
public interface SampleReader {
  /** Writes these bands, counted from 0, of a range of samples, one sample after another. */
  void read(long first, int count, int[] bands, double[] into) throws IOException;

  /** Says where a value stands in the file, if its band and sample do not tell. */
  default String locate(int band, long sample) {
    return "";
  }

  /** Returns which of some stacked files, pages or variables holds a band. */
  default int partOf(int band) {
    return 0;
  }
}
