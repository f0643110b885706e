package io.ssnmf;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.blocks.Lifetimes;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An off-heap, column-major matrix of doubles: one row per band, one column per sample or atom.
 *
 * <pre>{@code
 * Matrix copied = Matrix.ofColumns(new double[][] {{1, 0, 0}, {0.5, 0.5, 0}});
 * Matrix shared = Matrix.wrap(segment, bands, count);
 * }</pre>
 *
 * <p>A matrix made without an {@link Arena} is freed by the garbage collector. It can hold NaN and
 * infinity, but solvers refuse them and say where they are. The library never writes to a matrix
 * that it is given; threads may share one as far as its segment allows.
 */
public final class Matrix implements Samples {
  private static final int ALIGNMENT = 64;

  private final MemorySegment segment;

  /** If this is not null, it has the values, and {@link #segment} is unused. */
  private final @Nullable SmallMatrix small;

  private final int bands;
  private final long count;

  private Matrix(MemorySegment segment, int bands, long count) {
    this.segment = segment;
    this.small = null;
    this.bands = bands;
    this.count = count;
  }

  private Matrix(double[][] columns) {
    segment = MemorySegment.NULL;
    small = new SmallMatrix(columns);
    bands = columns[0].length;
    count = columns.length;
  }

  /**
   * Views the start of a native segment as a matrix, without copying.
   *
   * @throws IllegalArgumentException if the segment is on the heap, misaligned or too small
   * @throws IllegalStateException if its arena is closed
   */
  public static Matrix wrap(MemorySegment segment, int bands, long count) {
    long bytes = bytes(bands, count);
    if (!segment.isNative()) {
      throw new IllegalArgumentException("the segment is on the heap; Matrix.of copies an array");
    }
    if (segment.address() % Double.BYTES != 0) {
      throw new IllegalArgumentException("the segment is not aligned to 8 bytes");
    }
    if (segment.byteSize() < bytes) {
      throw new IllegalArgumentException(
          "a %d x %d matrix needs %d bytes, but the segment has %d"
              .formatted(bands, count, bytes, segment.byteSize()));
    }
    if (!segment.scope().isAlive()) {
      throw new IllegalStateException("the segment's arena is closed");
    }
    return new Matrix(segment.asSlice(0, bytes), bands, count);
  }

  /** Returns a matrix of zeros, to be filled through {@link #segment()}. */
  public static Matrix allocate(int bands, long count) {
    return allocate(bands, count, Arena.ofAuto());
  }

  /** Returns a matrix of zeros that lives until {@code arena} is closed. */
  public static Matrix allocate(int bands, long count, Arena arena) {
    long bytes = bytes(bands, count);
    // JDK 22 overflows when it adds the alignment to such a size.
    if (bytes > Long.MAX_VALUE - ALIGNMENT) {
      throw new OutOfMemoryError("Unable to allocate " + bytes + " bytes");
    }
    return wrap(arena.allocate(bytes, ALIGNMENT), bands, count);
  }

  /** Copies an array that holds one sample of {@code bands} values after another. */
  public static Matrix of(double[] columnMajor, int bands) {
    if (bands > 0 && columnMajor.length % bands != 0) {
      throw new IllegalArgumentException(
          "%d values do not make whole samples of %d bands".formatted(columnMajor.length, bands));
    }
    int count = columnMajor.length / Math.max(bands, 1);
    if (isSmall(bands, count)) {
      double[][] columns = new double[count][];
      for (int j = 0; j < count; j++) {
        columns[j] = Arrays.copyOfRange(columnMajor, j * bands, (j + 1) * bands);
      }
      return new Matrix(columns);
    }
    Matrix matrix = allocate(bands, count);
    MemorySegment.copy(columnMajor, 0, matrix.segment, JAVA_DOUBLE, 0, columnMajor.length);
    return matrix;
  }

  /** Copies {@code columns[sample][band]}. */
  public static Matrix ofColumns(double[]... columns) {
    if (!isSmall(commonLength(columns, "column"), columns.length)) {
      return copyOffHeap(columns);
    }
    double[][] copies = new double[columns.length][];
    for (int j = 0; j < copies.length; j++) {
      copies[j] = columns[j].clone();
    }
    return new Matrix(copies);
  }

  private static boolean isSmall(int bands, int count) {
    return bytes(bands, count) <= (long) SmallMatrix.MOST_VALUES * Double.BYTES;
  }

  static Matrix copyOffHeap(double[][] columns) {
    int bands = columns[0].length;
    Matrix matrix = allocate(bands, columns.length);
    for (int j = 0; j < columns.length; j++) {
      MemorySegment.copy(columns[j], 0, matrix.segment, JAVA_DOUBLE, matrix.offset(j), bands);
    }
    return matrix;
  }

  /** Copies {@code rows[band][sample]}. */
  public static Matrix ofRows(double[]... rows) {
    int count = commonLength(rows, "row");
    Matrix matrix = allocate(rows.length, count);
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < rows.length; i++) {
        matrix.segment.setAtIndex(JAVA_DOUBLE, (long) j * rows.length + i, rows[i][j]);
      }
    }
    return matrix;
  }

  /** Returns the number of rows. */
  @Override
  public int bands() {
    return bands;
  }

  /** Returns the number of columns. */
  @Override
  public long count() {
    return count;
  }

  /** Returns the memory behind this matrix, not a copy. */
  public MemorySegment segment() {
    return small == null ? segment : small.segment();
  }

  /** Returns one value; both indices count from 0. */
  public double get(int band, long column) {
    Objects.checkIndex(band, bands);
    Objects.checkIndex(column, count);
    return segment().getAtIndex(JAVA_DOUBLE, column * bands + band);
  }

  /** Returns a copy of one column. */
  public double[] column(long column) {
    Objects.checkIndex(column, count);
    double[] values = new double[bands];
    MemorySegment.copy(segment(), JAVA_DOUBLE, offset(column), values, 0, bands);
    return values;
  }

  /** Returns a copy of one row. */
  public double[] row(int band) {
    return selectBands(band).toArray();
  }

  /** Returns a copy with only the given rows, counted from 0, in the given order. */
  public Matrix selectBands(int... selected) {
    for (int band : selected) {
      Objects.checkIndex(band, bands);
    }
    Matrix result = allocate(selected.length, count);
    MemorySegment values = segment();
    for (long j = 0; j < count; j++) {
      Checks.notInterrupted();
      for (int i = 0; i < selected.length; i++) {
        double value = values.getAtIndex(JAVA_DOUBLE, j * bands + selected[i]);
        result.segment.setAtIndex(JAVA_DOUBLE, j * selected.length + i, value);
      }
    }
    return result;
  }

  /** Returns a copy of the values, one column after another. */
  public double[] toArray() {
    return segment().toArray(JAVA_DOUBLE);
  }

  /** Returns a copy as {@code [sample][band]}. */
  public double[][] toColumns() {
    double[][] columns = new double[Math.toIntExact(count)][];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = column(j);
    }
    return columns;
  }

  /** Returns the columns for a caller that keeps them unchanged. Errors call one {@code kind}. */
  double[][] sharedColumns(String kind) {
    double[][] columns = small == null ? null : small.columnsOnHeap();
    if (columns != null) {
      return columns;
    }
    Lifetimes.requireUsable(segment(), "the " + kind + "s");
    return toColumns();
  }

  /** Returns a copy as {@code [band][sample]}. */
  public double[][] toRows() {
    double[][] rows = new double[bands][Math.toIntExact(count)];
    MemorySegment values = segment();
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < bands; i++) {
        rows[i][j] = values.getAtIndex(JAVA_DOUBLE, (long) j * bands + i);
      }
    }
    return rows;
  }

  @Override
  public String toString() {
    return "Matrix[" + bands + " x " + count + "]";
  }

  private long offset(long column) {
    return column * bands * Double.BYTES;
  }

  private static long bytes(int bands, long count) {
    if (bands < 1 || count < 1) {
      throw new IllegalArgumentException(
          "the matrix is empty: %d bands, %d columns".formatted(bands, count));
    }
    if (count > Long.MAX_VALUE / Double.BYTES / bands) {
      throw new IllegalArgumentException("a %d x %d matrix is too large".formatted(bands, count));
    }
    return count * bands * Double.BYTES;
  }

  private static int commonLength(double[][] arrays, String kind) {
    int length = arrays.length == 0 ? 0 : arrays[0].length;
    for (int i = 1; i < arrays.length; i++) {
      if (arrays[i].length != length) {
        throw new IllegalArgumentException(
            "%s %d has %d values, but %s 0 has %d"
                .formatted(kind, i, arrays[i].length, kind, length));
      }
    }
    return length;
  }
}
