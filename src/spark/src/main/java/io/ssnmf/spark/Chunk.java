package io.ssnmf.spark;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * Consecutive rows of one length, as Spark caches them: in a byte array, which every serialiser
 * stores as it is. An invalid row is filled with NaN. Values are floats if that loses nothing.
 *
 * <p>The array holds a header of six ints, the values, and in UTF-8 why the first invalid row is
 * invalid.
 */
final class Chunk {
  private static final int HEADER_BYTES = 6 * Integer.BYTES;

  final int rows;
  final int bands;
  final int validRows;
  final int checksum;

  /** The position of the first invalid row, or -1. */
  final int firstInvalid;

  private final int valueBytes;
  private final byte[] bytes;
  private final MemorySegment values;

  Chunk(byte[] bytes) {
    this.bytes = bytes;
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    checksum = header.getInt();
    rows = header.getInt();
    bands = header.getInt();
    validRows = header.getInt();
    firstInvalid = header.getInt();
    valueBytes = header.getInt();
    values = MemorySegment.ofArray(bytes).asSlice(HEADER_BYTES, (long) rows * bands * valueBytes);
  }

  static byte[] pack(
      double[] values, int rows, int bands, int validRows, int firstInvalid, String reason) {
    int count = rows * bands;
    int valueBytes = areFloats(values, count) ? Float.BYTES : Double.BYTES;
    byte[] reasonBytes = reason.getBytes(UTF_8);
    int end = HEADER_BYTES + count * valueBytes;
    ByteBuffer packed =
        ByteBuffer.allocate(end + reasonBytes.length).order(ByteOrder.nativeOrder());
    packed.putInt(0).putInt(rows).putInt(bands).putInt(validRows).putInt(firstInvalid);
    packed.putInt(valueBytes);
    if (valueBytes == Double.BYTES) {
      packed.asDoubleBuffer().put(values, 0, count);
    } else {
      for (int i = 0; i < count; i++) {
        packed.putFloat((float) values[i]);
      }
    }
    var checksum = new CRC32C();
    checksum.update(packed.array(), 0, end);
    return packed.put(end, reasonBytes).putInt(0, (int) checksum.getValue()).array();
  }

  private static boolean areFloats(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      if ((float) values[i] != values[i] && !Double.isNaN(values[i])) {
        return false;
      }
    }
    return true;
  }

  /** Returns why the first invalid row is invalid. */
  String reason() {
    int start = HEADER_BYTES + (int) values.byteSize();
    return new String(bytes, start, bytes.length - start, UTF_8);
  }

  boolean isValid(int row) {
    long at = (long) row * bands;
    return !Double.isNaN(
        valueBytes == Float.BYTES
            ? values.getAtIndex(JAVA_FLOAT_UNALIGNED, at)
            : values.getAtIndex(JAVA_DOUBLE_UNALIGNED, at));
  }

  /** Copies rows as doubles, to a position that is counted in rows too. */
  void copy(int from, int count, MemorySegment into, int position) {
    long source = (long) from * bands;
    long target = (long) position * bands;
    int length = count * bands;
    if (valueBytes == Double.BYTES) {
      MemorySegment.copy(
          values, source * valueBytes, into, target * valueBytes, (long) length * valueBytes);
      return;
    }
    for (int i = 0; i < length; i++) {
      into.setAtIndex(JAVA_DOUBLE, target + i, values.getAtIndex(JAVA_FLOAT_UNALIGNED, source + i));
    }
  }
}
