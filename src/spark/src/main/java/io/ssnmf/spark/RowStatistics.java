package io.ssnmf.spark;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/**
 * What consecutive rows hold: their number, their lengths, the first invalid one, and a checksum.
 */
final class RowStatistics implements Serializable {
  private static final long serialVersionUID = 1;

  private final TreeMap<Integer, Group> byLength = new TreeMap<>();
  private long rows;
  private long checksum;
  private long firstInvalid = Long.MAX_VALUE;
  private String reason = "";

  /** The valid rows of one length. */
  private record Group(long first, long count) implements Serializable {
    Group plus(Group later) {
      return new Group(first, count + later.count);
    }
  }

  void add(Chunk chunk) {
    if (chunk.validRows > 0) {
      int first = 0;
      while (!chunk.isValid(first)) {
        first++;
      }
      byLength.merge(chunk.bands, new Group(rows + first, chunk.validRows), Group::plus);
    }
    if (chunk.firstInvalid >= 0 && reason.isEmpty()) {
      firstInvalid = rows + chunk.firstInvalid;
      reason = chunk.reason();
    }
    rows += chunk.rows;
    // A polynomial hash, so order matters. The factor is 2⁶⁴ / φ, the usual odd multiplier.
    checksum = checksum * 0x9e3779b97f4a7c15L + chunk.checksum;
  }

  void add(RowStatistics later) {
    later.byLength.forEach(
        (length, group) ->
            byLength.merge(length, new Group(rows + group.first, group.count), Group::plus));
    if (!later.reason.isEmpty() && reason.isEmpty()) {
      firstInvalid = rows + later.firstInvalid;
      reason = later.reason;
    }
    rows += later.rows;
  }

  long rows() {
    return rows;
  }

  /** Returns a hash of the chunks that were added, and of their order. */
  long checksum() {
    return checksum;
  }

  /**
   * Returns the most common length of the valid rows, or 0 if there is none. The longer wins a tie.
   */
  int bands() {
    int bands = 0;
    long most = 0;
    for (Map.Entry<Integer, Group> entry : byLength.entrySet()) {
      if (entry.getValue().count >= most) {
        most = entry.getValue().count;
        bands = entry.getKey();
      }
    }
    return bands;
  }

  long skippedRows() {
    Group usable = byLength.get(bands());
    return rows - (usable == null ? 0 : usable.count);
  }

  /** Throws for the first row that is invalid or of an uncommon length. */
  void requireValid(FeatureColumn column, boolean isOrdered) {
    int bands = bands();
    long first = firstInvalid;
    String firstReason = reason;
    for (Map.Entry<Integer, Group> entry : byLength.entrySet()) {
      if (entry.getKey() != bands && entry.getValue().first < first) {
        first = entry.getValue().first;
        firstReason = InvalidRowReasons.ofLength(entry.getKey(), bands, "most rows have");
      }
    }
    if (!firstReason.isEmpty()) {
      throw column.refusal(isOrdered ? "row " + first : "a row", firstReason);
    }
  }
}
