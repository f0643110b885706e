package io.ssnmf.robust;

/**
 * A rank or a sparsity, and the one that came second.
 *
 * @param second 0 if the value was given, or nothing else was possible
 */
public record Choice(int value, int second) {
  /**
   * Takes as second the neighbour whose test was closer. Evidence is a measure divided by its
   * threshold, so {@code forValue} ≥ 1 > {@code forNext}. The next value missed by less than this
   * one passed if 1 / forNext ≤ forValue.
   */
  static Choice byEvidence(int value, double forValue, double forNext) {
    return new Choice(value, value == 1 || forValue * forNext >= 1 ? value + 1 : value - 1);
  }
}
