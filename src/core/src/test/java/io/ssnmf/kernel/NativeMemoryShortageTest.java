package io.ssnmf.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.Matrix;
import io.ssnmf.Settings;
import io.ssnmf.SparseNnls;
import io.ssnmf.bindings.NativeLibraries;
import io.ssnmf.blocks.Job;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.ref.Reference;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Running out of native memory is an exception, after which all is as it was. */
class NativeMemoryShortageTest {
  private static final long MIB = 1 << 20;

  /** It can be had under the limit of 24 MiB only if nothing else holds on to memory. */
  private static final long ALMOST_ALL = 24 * MIB - (32 << 10);

  private static final Tuning TUNING = new Tuning(0, Integer.MAX_VALUE, 0);

  @Test
  void absurdSizesAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> Matrix.allocate(8, Long.MAX_VALUE / 8));
    try (Arena arena = Arena.ofConfined()) {
      assertThrows(OutOfMemoryError.class, () -> Matrix.allocate(1, Long.MAX_VALUE / 8, arena));
      assertThrows(OutOfMemoryError.class, () -> Matrix.allocate(1 << 24, 1L << 32, arena));
      assertEquals(0, Matrix.allocate(2, 2, arena).get(1, 1));
    }
  }

  @Test
  void eachAllocationOfASolverMayBeRefused() {
    var problem = new Problem(Workloads.random(40, 6), 2, Problem.NONNEGATIVE, 0);
    double[] expected = residuals(new Solver(problem, TUNING, Arena.ofAuto()));
    int allowed = 0;
    for (; ; allowed++) {
      try (Arena arena = Arena.ofConfined()) {
        assertArrayEquals(expected, residuals(new Solver(problem, TUNING, only(allowed, arena))));
        break;
      } catch (OutOfMemoryError e) {
        assertEquals("refused", e.getMessage());
      }
    }
    assertTrue(allowed >= 4, "a basis, the atoms, a plan and a solver");
  }

  private static SegmentAllocator only(int allocations, Arena arena) {
    int[] left = {allocations};
    return (bytes, alignment) -> {
      if (left[0]-- == 0) {
        throw new OutOfMemoryError("refused");
      }
      return arena.allocate(bytes, alignment);
    };
  }

  private static double[] residuals(Solver solver) {
    try (Scratch scratch = Scratch.borrow()) {
      MemorySegment samples = scratch.copyOf(Workloads.random(40, 9));
      return solver
          .solve(samples, MemorySegment.NULL, false, scratch, Job.single(TUNING))
          .residualArray();
    }
  }

  @Test
  void theJvmsLimitEndsACallAndLeaksNothing() throws Exception {
    Isolated.assertQuiet(getClass(), "exceedTheLimit", "-XX:MaxDirectMemorySize=24m");
  }

  static void exceedTheLimit() {
    List<Object> expected = Workloads.everyRoutine(40);
    int turns = NativeLibraries.loadOpenBlas().availablePermits();
    SparseNnls tooLarge = SparseNnls.of(Matrix.ofColumns(Workloads.random(8, 1500)), 4);
    assertThrows(OutOfMemoryError.class, () -> tooLarge.solve(new double[8]));

    SparseNnls solver =
        SparseNnls.of(Matrix.ofColumns(Workloads.random(40, 6)), 2)
            .settings(Settings.defaults().threads(2));
    try (Arena uncounted = Arena.ofShared()) {
      Matrix samples = Matrix.allocate(40, 20_000, uncounted);
      samples.segment().fill((byte) 0x3f);
      double[] residuals = solver.solve(samples).residuals();
      failWithNoMemoryLeft(() -> solver.solve(samples));
      assertArrayEquals(residuals, solver.solve(samples).residuals());
    }
    assertEquals(expected, Workloads.everyRoutine(40));
    assertEquals(turns, NativeLibraries.loadOpenBlas().availablePermits());
    assertEquals(ALMOST_ALL, Scratch.borrow().allocate(ALMOST_ALL).byteSize());
  }

  private static void failWithNoMemoryLeft(Executable call) {
    MemorySegment hoard = Scratch.borrow().allocate(ALMOST_ALL);
    try {
      assertThrows(OutOfMemoryError.class, call);
    } finally {
      Reference.reachabilityFence(hoard);
    }
  }

  @Test
  void idleWorkingMemoryGivesWayToWhatIsNeeded() throws Exception {
    Isolated.assertQuiet(getClass(), "needWhatIsIdle", "-XX:MaxDirectMemorySize=24m");
  }

  private static void leaveMemoryIdle() {
    try (Scratch first = Scratch.borrow();
        Scratch second = Scratch.borrow()) {
      first.allocate(7 * MIB);
      second.allocate(7 * MIB);
    }
  }

  static void needWhatIsIdle() {
    leaveMemoryIdle();
    try (Scratch scratch = Scratch.borrow()) {
      assertEquals(20 * MIB, scratch.allocate(20 * MIB).byteSize());
    }
  }
}
