package io.ssnmf;

import java.util.Arrays;

/**
 * Solves the assignment problem by the Hungarian method: each row is added along a shortest
 * augmenting path, and potentials on the columns keep the path lengths nonnegative.
 */
final class Matching {
  private final double[][] costs;
  private final int[] columnOf;
  private final int[] rowOf;
  private final double[] columnPotentials;

  private Matching(double[][] costs) {
    this.costs = costs;
    columnOf = new int[costs.length];
    rowOf = new int[costs.length];
    columnPotentials = new double[costs.length];
    Arrays.fill(rowOf, -1);
  }

  /** Returns each row's column in a largest matching of least cost, or -1 if it has none. */
  static int[] cheapest(double[][] costs) {
    int columns = costs[0].length;
    double[][] square = new double[Math.max(costs.length, columns)][];
    Arrays.setAll(
        square, i -> Arrays.copyOf(i < costs.length ? costs[i] : new double[0], square.length));
    Matching matching = new Matching(square);
    for (int row = 0; row < square.length; row++) {
      matching.assign(row);
    }
    return Arrays.stream(matching.columnOf, 0, costs.length)
        .map(j -> j < columns ? j : -1)
        .toArray();
  }

  /**
   * Finds the shortest path from a new row to a free column, by Dijkstra's algorithm, and shifts
   * the matches along it.
   */
  private void assign(int added) {
    int size = costs.length;
    double[] distances = new double[size];
    int[] reachedFrom = new int[size];
    boolean[] isSettled = new boolean[size];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    int nearest = -1;
    for (int row = added; row >= 0; row = rowOf[nearest]) {
      double base = nearest < 0 ? 0 : distances[nearest] - reducedCost(row, nearest);
      nearest = -1;
      for (int j = 0; j < size; j++) {
        if (!isSettled[j] && base + reducedCost(row, j) < distances[j]) {
          distances[j] = base + reducedCost(row, j);
          reachedFrom[j] = row;
        }
        if (!isSettled[j] && (nearest < 0 || distances[j] < distances[nearest])) {
          nearest = j;
        }
      }
      isSettled[nearest] = true;
    }
    for (int j = 0; j < size; j++) {
      columnPotentials[j] += isSettled[j] ? distances[j] - distances[nearest] : 0;
    }
    for (int column = nearest, row = -1; row != added; ) {
      row = reachedFrom[column];
      int freed = columnOf[row];
      rowOf[column] = row;
      columnOf[row] = column;
      column = freed;
    }
  }

  private double reducedCost(int row, int column) {
    return costs[row][column] - columnPotentials[column];
  }
}
