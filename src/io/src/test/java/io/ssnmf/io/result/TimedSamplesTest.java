package io.ssnmf.io.result;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssnmf.Matrix;
import io.ssnmf.Settings;
import io.ssnmf.SparseNnls;
import io.ssnmf.blocks.StreamedSamples;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.Test;

class TimedSamplesTest {
  private static final long SECOND = 1_000_000_000;

  private long now;
  private int blocks;

  /** The clock gains a second each time that it is looked at, and an hour in a read or a write. */
  @Test
  void eachBlockCountsButNotItsReadingOrWriting() {
    var timed = new TimedSamples(new SlowSamples(), () -> now += SECOND);
    SparseNnls.of(Matrix.of(new double[] {1, 0, 0, 1}, 2), 1)
        .settings(Settings.defaults().threads(1))
        .solve(timed, _ -> now += 3600 * SECOND);
    assertEquals(1 + blocks, timed.computeSeconds(), "the preparation and the blocks");
  }

  private final class SlowSamples implements StreamedSamples {
    @Override
    public int bands() {
      return 2;
    }

    @Override
    public long count() {
      return 100_000;
    }

    @Override
    public void read(long first, int count, MemorySegment into) {
      blocks++;
      now += 3600 * SECOND;
      for (int i = 0; i < 2 * count; i++) {
        into.setAtIndex(JAVA_DOUBLE, i, 1 + i);
      }
    }
  }
}
