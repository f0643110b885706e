package io.ssnmf;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.blocks.StreamedSamples;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** With many atoms and many samples, the kernel reorders large blocks. No caller may notice. */
class LargeLibraryTest {
  private static final int COUNT = 50_000;
  private static final Matrix SCENE = Mixtures.ofSmoothSpectra(6, 4, 1).mixing(3, COUNT, 0.005);
  private static final double[][] ATOMS = Arrays.copyOf(SCENE.toColumns(), 45);
  private static final SparseNnls PAIRS = SparseNnls.of(Matrix.ofColumns(ATOMS), 2);

  @ParameterizedTest
  @EnumSource(Constraint.class)
  void eachSampleGetsItsOwnOptimumWithTheSameBitsOnAnyThreads(Constraint constraint) {
    SparseNnls solver = PAIRS.constraint(constraint);
    Abundances alone = solver.settings(Settings.defaults().threads(1)).solve(SCENE);
    Abundances shared = solver.settings(Settings.defaults().threads(5)).solve(SCENE);
    assertArrayEquals(alone.toRows(), shared.toRows());
    for (int j = 0; j < COUNT; j += 4999) {
      double least = Double.POSITIVE_INFINITY;
      for (int first = 0; first < ATOMS.length; first++) {
        for (int second = 0; second < first; second++) {
          double[][] pair = {ATOMS[first], ATOMS[second]};
          least = Math.min(least, BruteForce.leastResidual(pair, SCENE.column(j), 2, constraint));
        }
      }
      assertEquals(least, alone.residual(j), 1e-13);
    }
  }

  private record Streamed(Matrix scene) implements StreamedSamples {
    @Override
    public int bands() {
      return scene.bands();
    }

    @Override
    public long count() {
      return scene.count();
    }

    @Override
    public void read(long first, int length, MemorySegment into) {
      long bytes = 8L * bands();
      into.copyFrom(scene.segment().asSlice(first * bytes, length * bytes));
    }
  }

  /** Single samples, whole ranges and whole blocks. */
  private static boolean isMissing(int sample) {
    return sample % 101 == 0 || (sample > 5000 && sample < 14_000);
  }

  @Test
  void skippedSamplesKeepTheirPlacesAndAConsumerGetsShortRanges() {
    double[][] columns = SCENE.toColumns();
    IntStream.range(0, COUNT).filter(j -> isMissing(j)).forEach(j -> columns[j][2] = Double.NaN);
    var gapped = new Streamed(Matrix.ofColumns(columns));
    Abundances whole = PAIRS.solve(SCENE);
    Abundances found = PAIRS.solve(gapped);
    for (int j = 0; j < COUNT; j++) {
      assertEquals(isMissing(j) ? Double.NaN : whole.residual(j), found.residual(j), 1e-13);
    }
    List<Abundances> ranges = new ArrayList<>();
    assertEquals(found.relativeError(), PAIRS.solve(gapped, ranges::add).relativeError());
    assertEquals(COUNT, ranges.stream().mapToLong(Abundances::count).sum());
    assertTrue(ranges.stream().allMatch(range -> range.count() <= 1024));
  }
}
