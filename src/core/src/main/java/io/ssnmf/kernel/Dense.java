package io.ssnmf.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.ssnmf.bindings.NativeLibraries;
import io.ssnmf.bindings.generated.CblasH;
import io.ssnmf.bindings.generated.LapackeH;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A column-major matrix that OpenBLAS and LAPACKE work on. They print a complaint about any bad
 * argument, so all are checked here.
 */
public record Dense(MemorySegment values, int rows, int columns) {
  /** LAPACK's blocked routines want about this much work space for each column. */
  private static final int PANEL = 64;

  private static final long MILLIS_BETWEEN_TRIES = 50;

  public Dense {
    require(rows >= 0 && columns >= 0);
    values = values.asSlice(0, Math.multiplyExact((long) rows * columns, Double.BYTES));
  }

  public static Dense in(Scratch scratch, int rows, int columns) {
    return new Dense(scratch.doubles((long) rows * columns), rows, columns);
  }

  public static Dense of(double[][] columns, Scratch scratch) {
    return new Dense(scratch.copyOf(columns), columns[0].length, columns.length);
  }

  public double[][] toColumns() {
    double[][] copy = new double[columns][];
    for (int j = 0; j < columns; j++) {
      copy[j] = Vectors.column(values, rows, j);
    }
    return copy;
  }

  /** Overwrites this matrix with AᵀB. */
  public void setToInnerProducts(Dense a, Dense b) {
    require(a.columns == rows && a.rows == b.rows && b.columns == columns);
    setToInnerProducts(a, b, columns);
  }

  /** Overwrites the first {@code count} columns with those of AᵀB. */
  void setToInnerProducts(Dense a, Dense b, int count) {
    require(a.columns == rows && a.rows == b.rows && count <= Math.min(columns, b.columns));
    multiply(CblasH.CblasTrans(), 1, a, b, 0, count);
  }

  /** Subtracts AB from this matrix. */
  public void subtractProduct(Dense a, Dense b) {
    require(a.rows == rows && a.columns == b.rows && b.columns == columns);
    multiply(CblasH.CblasNoTrans(), -1, a, b, 1, columns);
  }

  private void multiply(
      int transposition, double factor, Dense a, Dense b, double kept, int count) {
    Semaphore permits = acquirePermit();
    try {
      CblasH.cblas_dgemm(
          CblasH.CblasColMajor(),
          transposition,
          CblasH.CblasNoTrans(),
          rows,
          count,
          b.rows,
          factor,
          a.values,
          Math.max(1, a.rows),
          b.values,
          Math.max(1, b.rows),
          kept,
          values,
          Math.max(1, rows));
    } finally {
      permits.release();
    }
  }

  /** Returns the columns of R in this = QR. It overwrites this matrix, with Q if {@code formQ}. */
  public double[][] factorQr(boolean formQ) {
    require(!formQ || rows >= columns);
    requireFactorable();
    try (Scratch scratch = Scratch.borrow()) {
      int size = lapackSize((long) PANEL * columns);
      MemorySegment reflectors = scratch.doubles(Math.min(rows, columns));
      MemorySegment work = scratch.doubles(size);
      int order = LapackeH.LAPACK_COL_MAJOR();
      succeed(
          () ->
              LapackeH.LAPACKE_dgeqrf_work(
                  order, rows, columns, values, rows, reflectors, work, size));
      requireFinite(reflectors.toArray(JAVA_DOUBLE));
      double[][] triangle = new double[columns][Math.min(rows, columns)];
      for (int j = 0; j < columns; j++) {
        long offset = (long) j * rows * Double.BYTES;
        MemorySegment.copy(values, JAVA_DOUBLE, offset, triangle[j], 0, Math.min(j + 1, rows));
        requireFinite(triangle[j]);
      }
      if (formQ) {
        succeed(
            () ->
                LapackeH.LAPACKE_dorgqr_work(
                    order, rows, columns, columns, values, rows, reflectors, work, size));
      }
      return triangle;
    }
  }

  /**
   * Returns the independent columns in the order that pivoted QR takes them. It overwrites this
   * matrix.
   */
  public int[] pivotColumns(double zero) {
    requireFactorable();
    try (Scratch scratch = Scratch.borrow()) {
      int size = lapackSize((PANEL + 2) * (columns + 1L));
      MemorySegment pivots = scratch.ints(columns).fill((byte) 0);
      MemorySegment reflectors = scratch.doubles(Math.min(rows, columns));
      MemorySegment work = scratch.doubles(size);
      succeed(
          () ->
              LapackeH.LAPACKE_dgeqp3_work(
                  LapackeH.LAPACK_COL_MAJOR(),
                  rows,
                  columns,
                  values,
                  rows,
                  pivots,
                  reflectors,
                  work,
                  size));
      requireFinite(reflectors.toArray(JAVA_DOUBLE));
      requireFinite(diagonal(0));
      int[] order = pivots.toArray(JAVA_INT);
      int rank = 0;
      while (rank < Math.min(rows, columns) && diagonal(rank) > zero * diagonal(0)) {
        order[rank++]--;
      }
      return Arrays.copyOf(order, rank);
    }
  }

  private double diagonal(int at) {
    return Math.abs(values.getAtIndex(JAVA_DOUBLE, (long) at * rows + at));
  }

  /**
   * Singular values in falling order, and the right singular vector of each. A vector's largest
   * entry is positive: LAPACK's own signs change with the order of the rows.
   */
  public static final class Svd {
    public final double[] values;
    public final double[][] axes;

    private Svd(double[] values, double[][] axes) {
      this.values = values;
      this.axes = axes;
    }
  }

  /** Decomposes this matrix, and overwrites it. */
  public Svd svd() {
    requireFactorable();
    requireFinite(values.toArray(JAVA_DOUBLE));
    try (Scratch scratch = Scratch.borrow()) {
      int rank = Math.min(rows, columns);
      int size = lapackSize(4L * rank * rank + PANEL * ((long) rows + columns));
      MemorySegment singular = scratch.doubles(rank);
      Dense left = in(scratch, rows, rank);
      Dense right = in(scratch, rank, columns);
      MemorySegment work = scratch.doubles(size);
      MemorySegment integerWork = scratch.ints(8L * rank);
      succeed(
          () ->
              LapackeH.LAPACKE_dgesdd_work(
                  LapackeH.LAPACK_COL_MAJOR(),
                  (byte) 'S',
                  rows,
                  columns,
                  values,
                  rows,
                  singular,
                  left.values,
                  rows,
                  right.values,
                  rank,
                  work,
                  size,
                  integerWork));
      requireFinite(singular.toArray(JAVA_DOUBLE));
      double[][] axes = new double[rank][columns];
      double[][] transposed = right.toColumns();
      for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rank; i++) {
          axes[i][j] = transposed[j][i];
        }
      }
      Arrays.setAll(axes, i -> withLargestEntryPositive(axes[i]));
      return new Svd(singular.toArray(JAVA_DOUBLE), axes);
    }
  }

  private static double[] withLargestEntryPositive(double[] axis) {
    int largest = 0;
    for (int i = 1; i < axis.length; i++) {
      // Of entries that are equal up to rounding, the first decides.
      largest = Math.abs(axis[i]) > (1 + 1e-6) * Math.abs(axis[largest]) ? i : largest;
    }
    return Vectors.divided(axis, axis[largest] < 0 ? -1 : 1);
  }

  /**
   * Returns the columns of L in this = LLᵀ, or null if there is none. It overwrites this matrix.
   */
  public double @Nullable [][] cholesky() {
    require(rows == columns);
    requireFactorable();
    if (call(
            () ->
                LapackeH.LAPACKE_dpotrf_work(
                    LapackeH.LAPACK_COL_MAJOR(), (byte) 'L', rows, values, rows))
        != 0) {
      return null;
    }
    double[][] lower = toColumns();
    for (int j = 0; j < columns; j++) {
      Arrays.fill(lower[j], 0, j, 0);
      // Overflow can make a pivot NaN, which OpenBLAS, unlike LAPACK, accepts as positive.
      if (!(lower[j][j] > 0)) {
        return null;
      }
    }
    return lower;
  }

  private static void require(boolean shapesAgree) {
    if (!shapesAgree) {
      throw new IllegalArgumentException("the matrices' shapes do not agree");
    }
  }

  private void requireFactorable() {
    require(lapackSize((long) rows * columns) > 0);
  }

  private static int lapackSize(long values) {
    if (values > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("the matrix is too large for LAPACK's 32-bit sizes");
    }
    return (int) values;
  }

  /** LAPACK reports no overflow, and goes on with a reflector that overflowed. */
  private static void requireFinite(double... values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw Kernel.outOfRange();
      }
    }
  }

  /**
   * Waits until OpenBLAS has room for another caller. Every routine starts here, so OpenBLAS loads
   * when it is first needed.
   */
  private static Semaphore acquirePermit() {
    Semaphore permits = NativeLibraries.loadOpenBlas();
    try {
      // A release wakes only the first waiter. That may be a virtual thread with no free carrier,
      // because this thread is pinned to it. Retrying after a timeout avoids that deadlock.
      boolean hasPermit = permits.tryAcquire();
      while (!hasPermit) {
        hasPermit = permits.tryAcquire(MILLIS_BETWEEN_TRIES, TimeUnit.MILLISECONDS);
      }
      return permits;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  /** The routine must not allocate: that can sleep, and other threads would wait for its permit. */
  private static int call(IntSupplier routine) {
    Semaphore permits = acquirePermit();
    try {
      return routine.getAsInt();
    } finally {
      permits.release();
    }
  }

  private static void succeed(IntSupplier routine) {
    int info = call(routine);
    if (info != 0) {
      throw new ArithmeticException("LAPACK failed with code " + info);
    }
  }
}
