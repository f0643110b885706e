package io.ssnmf;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.blocks.StreamedSamples;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class ExecutionTest {
  private static final SyntheticScene SCENE =
      SceneGenerator.of(4, 50_001, 6, 2).noise(0.01).generate();
  private static final SparseNnls SOLVER = SparseNnls.of(SCENE.endmembers(), 2);

  /** Its tree is far too large to finish. */
  private static SparseNnls endless() {
    return SparseNnls.of(Matrix.of(new Random(1).doubles(30 * 400).toArray(), 30), 15);
  }

  private static Matrix hardSamples() {
    return Matrix.of(new Random(2).doubles(30 * 70, 0.4, 0.6).toArray(), 30);
  }

  private record Gapped(Matrix matrix) implements StreamedSamples {
    static boolean isGap(long sample) {
      return sample % 7 == 3 || (sample >= 8000 && sample < 20_000);
    }

    @Override
    public int bands() {
      return matrix.bands();
    }

    @Override
    public long count() {
      return matrix.count();
    }

    @Override
    public void read(long first, int count, MemorySegment into) {
      for (long at = 0; at < (long) count * bands(); at++) {
        long sample = first + at / bands();
        int band = (int) (at % bands());
        into.setAtIndex(
            JAVA_DOUBLE, at, band == 1 && isGap(sample) ? Double.NaN : matrix.get(band, sample));
      }
    }
  }

  @Test
  void streamedBlocksComeInOrderAndSkippedSamplesKeepTheirPlaces() {
    Abundances whole = SOLVER.solve(SCENE.samples());
    List<double[]> streamed = new ArrayList<>();
    Thread caller = Thread.currentThread();
    SolveSummary summary =
        SOLVER.solve(
            new Gapped(SCENE.samples()),
            block -> {
              assertSame(caller, Thread.currentThread());
              assertEquals(streamed.size(), block.firstSample());
              streamed.addAll(List.of(block.toColumns()));
            });
    Abundances gapped = SOLVER.solve(new Gapped(SCENE.samples()));
    double[] missing = new double[6];
    Arrays.fill(missing, Double.NaN);
    double[] row = gapped.row(2);
    long gaps = 0;
    for (int j = 0; j < whole.count(); j++) {
      assertArrayEquals(Gapped.isGap(j) ? missing : whole.column(j), streamed.get(j));
      assertEquals(streamed.get(j)[2], row[j]);
      assertEquals(row[j], gapped.get(2, j));
      assertEquals(Gapped.isGap(j), gapped.isSkipped(j));
      gaps += Gapped.isGap(j) ? 1 : 0;
    }
    assertEquals(gaps, summary.skipped());
    assertEquals(gapped.relativeError(), summary.relativeError());
  }

  @Test
  void endmembersOfAFileWithGapsAreNumberedAsInTheFile() {
    double[][] columns = SceneGenerator.of(3, 30_000, 5, 2).generate().samples().toColumns();
    Collections.rotate(Arrays.asList(columns), 21_004);
    UnmixingModel found = Brassens.withSparsity(2).fit(new Gapped(Matrix.ofColumns(columns)));
    assertArrayEquals(
        new long[] {21_004, 21_005, 21_006, 21_007, 21_008},
        KnownAnswersTest.sorted(found.columns()));
  }

  @Test
  void aLimitLeavesFeasibleWeightsMarkedAsUnproven() {
    for (Settings limit :
        List.of(
            Settings.defaults().nodeLimit(5),
            Settings.defaults().timeLimit(Duration.ofMillis(20)))) {
      Abundances found =
          endless().constraint(Constraint.SUM_TO_ONE).settings(limit).solve(hardSamples());
      assertEquals(70, found.unproven());
      for (int j = 0; j < 70; j++) {
        BruteForce.assertFeasible(found.column(j), 15, Constraint.SUM_TO_ONE);
        assertTrue(found.isUnproven(j));
      }
    }
    assertFalse(
        SOLVER
            .settings(Settings.defaults().nodeLimit(1000).search(Search.ARBORESCENT))
            .solve(SCENE.samples().column(9))
            .isUnproven(0));
  }

  @Test
  void anInterruptEndsANativeSearchAndStaysSet() {
    Thread caller = Thread.currentThread();
    SparseNnls solver = endless();
    CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS).execute(caller::interrupt);
    assertThrows(CancellationException.class, () -> solver.solve(hardSamples()));
    assertTrue(Thread.interrupted());
  }

  @Test
  void aDeadlineEndsANativeSearch() {
    SparseNnls solver =
        endless().settings(Settings.defaults().deadline(Instant.now().plusMillis(200)));
    assertEquals(
        "the deadline has passed",
        assertThrows(CancellationException.class, () -> solver.solve(hardSamples().column(0)))
            .getMessage());
  }

  @Test
  void progressEndsAtTheTotalAndAListenersExceptionEndsTheCall() {
    List<Long> heard = new ArrayList<>();
    SOLVER
        .settings(Settings.defaults().progress((stage, done, total) -> heard.add(total - done)))
        .solve(SCENE.samples());
    assertTrue(heard.getFirst() > 0);
    assertEquals(0, heard.getLast());
    SparseNnls failing =
        SOLVER.settings(
            Settings.defaults()
                .progress(
                    (stage, done, total) -> {
                      throw new ArithmeticException();
                    }));
    assertThrows(ArithmeticException.class, () -> failing.solve(SCENE.samples()));
  }

  @Test
  void everyMethodReportsProgressAndStopsAtAnInterruptInMidCall() {
    Thread caller = Thread.currentThread();
    Settings interrupting = Settings.defaults().progress((_, _, _) -> caller.interrupt());
    for (Unmixer<?> method : EveryMethod.atRank(4)) {
      assertThrows(
          CancellationException.class, () -> method.settings(interrupting).fit(SCENE.samples()));
      assertTrue(Thread.interrupted());
    }
    assertThrows(
        CancellationException.class, () -> Spa.selectBands(SCENE.samples(), 2, interrupting));
    assertTrue(Thread.interrupted());
  }

  @Test
  void aSearchBetweenPassesReportsProgressToo() {
    Matrix samples = SceneGenerator.of(8, 2000, 20, 4).noise(0.01).generate().samples();
    Settings untilSearching =
        Settings.defaults()
            .progress(
                (stage, done, total) -> {
                  if (stage.startsWith("searching") && done > 0 && done < total) {
                    throw new ArithmeticException();
                  }
                });
    assertThrows(
        ArithmeticException.class,
        () -> Robust.withSparsity(4).rank(20).settings(untilSearching).fit(samples));
  }

  @Test
  void aDearPreparationOutlivesAnInterruptAndKeepsItsErrors() {
    Matrix atoms = Matrix.of(new Random(3).doubles(8 * 60).toArray(), 8);
    SparseNnls solver =
        SparseNnls.of(atoms, 4).settings(Settings.defaults().search(Search.ENUMERATION));
    Thread caller = Thread.currentThread();
    var interrupt =
        CompletableFuture.runAsync(
            caller::interrupt, CompletableFuture.delayedExecutor(5, TimeUnit.MILLISECONDS));
    assertThrows(
        CancellationException.class,
        () -> {
          while (true) {
            solver.solve(atoms);
          }
        });
    interrupt.join();
    assertTrue(Thread.interrupted());
    assertArrayEquals(new int[] {7}, solver.solve(atoms.column(7)).support(0));
    BadInputTest.assertRefused("4 million supports", () -> solver.sparsity(5).solve(atoms));
  }

  @Test
  void longCopiesAndScoresStopAtAnInterrupt() {
    Abundances solved = SOLVER.solve(SCENE.samples());
    Score score = Score.of(SCENE.endmembers(), SCENE.endmembers());
    List<Executable> calls =
        List.of(
            () -> SceneGenerator.of(3, 1000, 5, 2).generate(),
            () -> SCENE.samples().selectBands(1),
            solved::toMatrix,
            solved::toRows,
            solved::toColumns,
            () -> score.abundanceRmse(SCENE.abundances(), SCENE.abundances()));
    for (Executable call : calls) {
      Thread.currentThread().interrupt();
      assertThrows(CancellationException.class, call);
      assertTrue(Thread.interrupted());
    }
  }
}
