package io.ssnmf.spark;

import java.io.Serializable;
import java.util.List;

/** Each partition's first row number, and the checksum of its rows when they were first read. */
final class PartitionLayout implements Serializable {
  private static final long serialVersionUID = 1;

  private final int bands;
  private final long[] firstRows;
  private final long[] checksums;

  PartitionLayout(int bands, List<RowStatistics> partitions) {
    this.bands = bands;
    firstRows = new long[partitions.size() + 1];
    checksums = new long[partitions.size()];
    for (int i = 0; i < checksums.length; i++) {
      firstRows[i + 1] = firstRows[i] + partitions.get(i).rows();
      checksums[i] = partitions.get(i).checksum();
    }
  }

  int bands() {
    return bands;
  }

  long rows() {
    return firstRows[checksums.length];
  }

  long firstRow(int partition) {
    return firstRows[partition];
  }

  void requireUnchanged(int partition, RowStatistics seen) {
    if (seen.checksum() != checksums[partition]
        || seen.rows() != firstRows[partition + 1] - firstRows[partition]) {
      throw new IllegalArgumentException(
          "the rows changed during the fit: partition "
              + partition
              + " was computed again and came out differently; checkpoint the DataFrame first");
    }
  }
}
