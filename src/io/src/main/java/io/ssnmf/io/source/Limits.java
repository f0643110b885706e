package io.ssnmf.io.source;

import java.util.Arrays;
import java.util.stream.Collectors;

/** The sizes beyond which a file is refused, checked before memory is taken. */
public final class Limits {
  public static final int BANDS = 1 << 20;
  public static final long VALUES = 1L << 40;

  /** The most that is held in one array: a compressed variable, or a table's text. */
  public static final int ARRAY_BYTES = Integer.MAX_VALUE - 16;

  /** The most that one row of a raster may take, over all bands. */
  private static final int ROW_BYTES = 256 << 20;

  /** The most that a header, or one field of metadata, may take. */
  public static final int HEADER_BYTES = 16 << 20;

  /** No deflate stream grows more than this when unpacked. */
  public static final int DEFLATE_RATIO = 1032;

  private static final int VARIABLES = 1 << 16;
  private static final long DECODED_ONCE_BYTES = 256L << 20;

  private Limits() {}

  /** Returns how many bytes of doubles are decoded once rather than streamed. */
  public static long decodedOnce() {
    // Java caps off-heap memory at the size of the heap.
    return Math.min(DECODED_ONCE_BYTES, heap() / 2);
  }

  public static long heap() {
    return Runtime.getRuntime().maxMemory();
  }

  /** Returns the number of values in an array of this shape. */
  public static long values(long... shape) throws FormatException {
    long values = 1;
    for (long length : shape) {
      if (length < 0) {
        throw new FormatException("the header gives a negative size, " + length);
      }
      if (length > 0 && values > VALUES / length) {
        throw new FormatException(
            "the header claims " + describe(shape) + " values, above the limit of 2^40");
      }
      values *= length;
    }
    return values;
  }

  public static int bands(long bands) throws FormatException {
    if (bands > BANDS) {
      throw new FormatException(bands + " bands are above the limit of " + BANDS);
    }
    return (int) bands;
  }

  public static void requireVariables(int variables) throws FormatException {
    if (variables > VARIABLES) {
      throw new FormatException("the file has more than the limit of " + VARIABLES + " variables");
    }
  }

  /** Returns the width or height of an image. */
  public static int side(long pixels) throws FormatException {
    if (pixels < 1 || pixels > Integer.MAX_VALUE) {
      throw new FormatException("an image cannot be " + pixels + " pixels wide or high");
    }
    return (int) pixels;
  }

  static void requireRow(long bytes) throws FormatException {
    if (bytes > ROW_BYTES) {
      throw new FormatException("one row of the image is above the limit of 256 MiB");
    }
  }

  /** Refuses what cannot be held in memory; {@code what} starts the message. */
  public static void requireMemory(long bytes, String what) throws FormatException {
    if (bytes > ARRAY_BYTES) {
      throw new FormatException(
          what
              + " takes "
              + (bytes >> 20)
              + " MiB, above the limit of 2 GiB; NPY has no such limit");
    }
    if (bytes > heap() / 4 * 3) {
      throw outOfMemory(what);
    }
  }

  public static byte[] allocate(long bytes, String what) throws FormatException {
    requireMemory(bytes, what);
    try {
      return new byte[(int) bytes];
    } catch (OutOfMemoryError _) {
      throw outOfMemory(what);
    }
  }

  public static FormatException outOfMemory(String what) {
    return new FormatException(
        what + " does not fit in Java's " + (heap() >> 20) + " MiB of memory; raise -Xmx");
  }

  /** Writes a shape as {@code 2 x 3}. */
  public static String describe(long... shape) {
    return Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" x "));
  }
}
