package io.ssnmf.io.result;

import java.io.Closeable;
import java.io.IOException;

/**
 * Takes the items of some {@link OutputArray} in order. Closing it unfinished abandons the file.
 */
interface ArraySink extends Closeable {
  /** Adds the next items, as {@code values[plane][item]}. */
  void write(double[][] values) throws IOException;

  /** Completes the file after the last item. */
  void finish() throws IOException;
}
