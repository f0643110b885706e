package io.ssnmf;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A matrix acts the same on either side of the size at which it starts on the heap. */
class MatrixTest {
  private static final int SMALL = SmallMatrix.MOST_VALUES / 2;

  private static double[] counting(int count) {
    double[] values = new double[2 * count];
    Arrays.setAll(values, at -> at + 1);
    return values;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, SMALL, SMALL + 1})
  void keepsItsOwnCopyOfTheValues(int count) {
    double[] values = counting(count);
    double[][] columns = Matrix.of(values, 2).toColumns();
    Matrix ofValues = Matrix.of(values, 2);
    Matrix ofColumns = Matrix.ofColumns(columns);
    values[0] = -1;
    columns[0][0] = -1;
    ofColumns.toColumns()[0][0] = -1;

    assertArrayEquals(counting(count), ofValues.toArray());
    assertArrayEquals(counting(count), ofColumns.toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, SMALL, SMALL + 1})
  void writeToItsSegmentReachesLaterSolversOnly(int count) {
    Matrix dictionary = Matrix.of(counting(count), 2);
    SparseNnls before = SparseNnls.of(dictionary, 1);
    dictionary.segment().setAtIndex(JAVA_DOUBLE, 0, 7);

    assertTrue(dictionary.segment().isNative());
    assertEquals(7, dictionary.get(0, 0));
    assertEquals(1, before.dictionary().get(0, 0));
    assertEquals(7, SparseNnls.of(dictionary, 1).dictionary().get(0, 0));
  }
}
