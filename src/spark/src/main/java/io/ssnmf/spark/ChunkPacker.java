package io.ssnmf.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Packs a partition's rows into {@link Chunk}s. A valid row of another length starts a new one. */
final class ChunkPacker implements Iterator<byte[]> {
  /** At most 64 KiB, far below the size at which G1 treats an array as humongous. */
  private static final int CHUNK_VALUES = 1 << 13;

  private final Iterator<InternalRow> input;
  private final FeatureColumn column;
  private double[] values = new double[CHUNK_VALUES];
  private boolean holdsRow;
  private double @Nullable [] row;
  private @Nullable String reason;

  ChunkPacker(Iterator<InternalRow> input, FeatureColumn column) {
    this.input = input;
    this.column = column;
  }

  @Override
  public boolean hasNext() {
    if (!holdsRow && input.hasNext()) {
      double[] read = column.read(input.next());
      reason = InvalidRowReasons.of(read);
      row = reason == null ? read : null;
      holdsRow = true;
    }
    return holdsRow;
  }

  @Override
  public byte[] next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    int bands = row == null ? 1 : row.length;
    if (bands > values.length) {
      values = new double[bands];
    }
    int mostRows = Math.max(1, CHUNK_VALUES / bands);
    int rows = 0;
    int validRows = 0;
    int firstInvalid = -1;
    String firstReason = "";
    for (; rows < mostRows && hasNext() && (row == null || row.length == bands); rows++) {
      holdsRow = false;
      if (row != null) {
        validRows++;
        // Adding 0.0 turns -0 into 0. Spark's sort does not tell them apart, so the checksum must
        // not.
        for (int band = 0; band < bands; band++) {
          values[rows * bands + band] = row[band] + 0.0;
        }
      } else {
        Arrays.fill(values, rows * bands, (rows + 1) * bands, Double.NaN);
        if (firstInvalid < 0) {
          firstInvalid = rows;
          firstReason = String.valueOf(reason);
        }
      }
    }
    return Chunk.pack(values, rows, bands, validRows, firstInvalid, firstReason);
  }
}
