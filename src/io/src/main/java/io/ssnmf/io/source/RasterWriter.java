package io.ssnmf.io.source;

import io.ssnmf.io.ImageShape;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Writes an image as some opening bytes, then little-endian floats interleaved by pixel. Pixels
 * come row by row from one thread, in runs of any length; memory does not depend on the image's
 * size.
 */
public final class RasterWriter implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 18;
  private static final int FLOATS_PER_STEP = 1 << 11;
  private static final int INFINITY_BITS = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

  private final Path file;
  private final int bands;
  private final List<String> warnings;
  private final OutputStream out;
  private final ByteBuffer buffer;
  private final float[] floats = new float[FLOATS_PER_STEP];
  private long missing;
  private boolean overflowed;
  private boolean closed;

  public RasterWriter(Path file, byte[] start, ImageShape image, int bands, List<String> warnings)
      throws IOException {
    this.file = file;
    this.bands = bands;
    this.warnings = List.copyOf(warnings);
    missing = image.pixels();
    buffer = ByteBuffer.allocate(start.length + BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    buffer.put(start);
    out = Files.newOutputStream(file);
  }

  /** Returns the names on one line each, with none left empty. */
  public static List<String> bandNames(List<String> names) {
    if (names.isEmpty()) {
      throw new IllegalArgumentException("an image needs at least one band");
    }
    List<String> lines = new ArrayList<>();
    for (String name : names) {
      String line = name.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ").strip();
      lines.add(line.isEmpty() ? "Band " + (lines.size() + 1) : line);
    }
    return lines;
  }

  /** Appends {@code count} pixels from the start of the array, each with all its bands in turn. */
  public void write(double[] pixels, int count) throws IOException {
    Objects.checkFromIndexSize(0, (long) count * bands, pixels.length);
    if (closed || count > missing) {
      throw new IllegalStateException(file + " has no room for " + count + " more pixels");
    }
    for (int done = 0, part; done < count * bands; done += part) {
      part = Math.min(floats.length, count * bands - done);
      if (buffer.remaining() < part * Float.BYTES) {
        drain();
      }
      narrow(pixels, done, part);
      overflowed |= hasInfinity(part);
      buffer.asFloatBuffer().put(floats, 0, part);
      buffer.position(buffer.position() + part * Float.BYTES);
    }
    missing -= count;
  }

  /** A loop that does nothing else is vectorised. */
  private void narrow(double[] values, int from, int count) {
    for (int i = 0; i < count; i++) {
      floats[i] = (float) values[from + i];
    }
  }

  /** Vectorised too: x is zero only for an infinity, and only then is (x − 1) & ~x negative. */
  private boolean hasInfinity(int count) {
    int flags = 0;
    for (int i = 0; i < count; i++) {
      int x = (Float.floatToRawIntBits(floats[i]) & Integer.MAX_VALUE) ^ INFINITY_BITS;
      flags |= (x - 1) & ~x;
    }
    return flags < 0;
  }

  /** Returns what the file could not hold, one line each, to show the user after the last write. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (overflowed) {
      all.add("values beyond the range of float32 were written as infinity; NPY output keeps them");
    }
    return List.copyOf(all);
  }

  /** Completes the file. If pixels are missing it throws, and the caller deletes the file. */
  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (out) {
      if (missing > 0) {
        throw new IOException(file + " is incomplete: " + missing + " pixels were not written");
      }
      drain();
    }
  }

  private void drain() throws IOException {
    Interruption.check();
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
