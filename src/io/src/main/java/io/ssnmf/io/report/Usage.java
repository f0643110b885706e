package io.ssnmf.io.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** How much each endmember or class is used, over the samples whose weights are not NaN. */
public final class Usage {
  static final int NONE = -1;

  final Materials materials;
  private final double[] sums;
  private final double[] largestWeights;
  private final long[] present;
  private final long[] dominant;
  private int[] positions = {};
  private long samples;

  Usage(Materials materials) {
    this.materials = materials;
    int rank = materials.count();
    largestWeights = new double[rank];
    sums = new double[rank];
    present = new long[rank];
    dominant = new long[rank];
  }

  /** Counts a block, and returns each sample's dominant endmember, or {@link #NONE}. */
  int[] add(double[][] weights) {
    double[] largest = new double[weights[0].length];
    int[] winners = new int[largest.length];
    for (int atom = 0; atom < weights.length; atom++) {
      addAtom(atom, weights[atom], largest, winners);
    }
    for (int j = 0; j < largest.length; j++) {
      samples += Double.isNaN(weights[0][j]) ? 0 : 1;
      if (largest[j] > 0) {
        dominant[winners[j]]++;
      } else {
        winners[j] = NONE;
      }
    }
    return winners;
  }

  private void addAtom(int atom, double[] weights, double[] largest, int[] winners) {
    if (positions.length < weights.length) {
      positions = new int[weights.length];
    }
    // Listing the positive weights first avoids a branch that the processor cannot predict.
    int count = 0;
    for (int j = 0; j < weights.length; j++) {
      positions[count] = j;
      count += weights[j] > 0 ? 1 : 0;
    }
    double sum = 0;
    double most = largestWeights[atom];
    double importance = materials.importance()[atom];
    for (int at = 0; at < count; at++) {
      int j = positions[at];
      sum += weights[j];
      most = weights[j] > most ? weights[j] : most;
      winners[j] = weights[j] * importance > largest[j] ? atom : winners[j];
      largest[j] = Math.max(largest[j], weights[j] * importance);
    }
    sums[atom] += sum;
    present[atom] += count;
    largestWeights[atom] = most;
  }

  double mean(int endmember) {
    return sums[endmember] / (double) Math.max(1, samples);
  }

  double largest(int endmember) {
    return largestWeights[endmember];
  }

  double presentShare(int endmember) {
    return (double) present[endmember] / (double) Math.max(1, samples);
  }

  double dominantShare(int endmember) {
    return (double) dominant[endmember] / (double) Math.max(1, samples);
  }

  /** Returns all the endmembers if they are few, and otherwise the most used, in W's order. */
  List<Integer> featured() {
    int most = Palette.MOST_FEATURED;
    List<Integer> order = new ArrayList<>();
    for (int j = 0; j < sums.length; j++) {
      if (sums.length <= most || present[j] > 0) {
        order.add(j);
      }
    }
    if (order.size() > most) {
      order.sort(Comparator.comparingDouble(j -> -sums[j] * materials.importance()[j]));
      order = new ArrayList<>(order.subList(0, most));
      Collections.sort(order);
    }
    return order;
  }
}
