package io.ssnmf.passes;

import io.ssnmf.kernel.Vectors;
import java.io.Serializable;
import java.util.ArrayList;

/**
 * The samples that may have the highest score. Of tied ones the winner has the largest Euclidean
 * norm at unit l1 norm, which makes it a vertex of the tied face, and then the lowest number.
 *
 * <p>Ties are up to rounding, so all that could still win are kept: the winner then does not depend
 * on how the samples were divided into blocks.
 */
public final class HighestScorers implements Serializable {
  /** Scores this close, relative to the highest, and norms this close are tied. */
  static final double TIE = 1e-13;

  private static final long serialVersionUID = 1;

  private final ArrayList<Entry> entries = new ArrayList<>();
  private double highest;

  private record Entry(Pick pick, double score, double norm) implements Serializable {
    boolean beats(Entry other) {
      return score >= other.score
          && (norm > other.norm + TIE || (norm >= other.norm && pick.index <= other.pick.index));
    }
  }

  /**
   * Returns the least score that ties with {@code score}. The gap is a relative and an absolute
   * allowance for rounding, but never more than a thousandth of a tiny score.
   */
  static double leastTie(double score) {
    return score - Math.min(TIE * score + TIE / 50, score / 1024);
  }

  public double highest() {
    return highest;
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  public void add(Pick pick, double score) {
    add(new Entry(pick, score, Vectors.norm(pick.scaled())));
  }

  public void addAll(HighestScorers others) {
    for (Entry entry : others.entries) {
      add(entry);
    }
  }

  private void add(Entry added) {
    highest = Math.max(highest, added.score);
    double least = leastTie(highest);
    boolean isBeaten = added.score < least;
    for (int i = entries.size() - 1; i >= 0 && !isBeaten; i--) {
      Entry entry = entries.get(i);
      isBeaten = entry.beats(added);
      if (!isBeaten && (entry.score < least || added.beats(entry))) {
        entries.remove(i);
      }
    }
    if (!isBeaten) {
      entries.add(added);
    }
  }

  public Pick winner() {
    double longest = 0;
    for (Entry entry : entries) {
      longest = Math.max(longest, entry.norm);
    }
    Pick winner = null;
    for (Entry entry : entries) {
      if (entry.norm >= longest - TIE && (winner == null || entry.pick.index < winner.index)) {
        winner = entry.pick;
      }
    }
    if (winner == null) {
      throw new IllegalStateException("no sample has a score");
    }
    return winner;
  }
}
