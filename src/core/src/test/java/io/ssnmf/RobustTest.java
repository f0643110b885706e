package io.ssnmf;

import static io.ssnmf.KnownAnswersTest.sorted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.blocks.StreamedSamples;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RobustTest {
  private static final Robust PAIRS = Robust.withSparsity(2);

  private static SyntheticScene scene(int bands, int count, int rank, double noise) {
    return SceneGenerator.of(bands, count, rank, 2).seed(3).noise(noise).generate();
  }

  private static void assertNear(SyntheticScene scene, Matrix endmembers, double degrees) {
    double angle = Angles.mean(scene.endmembers(), endmembers);
    assertTrue(angle < degrees, angle + " degrees");
  }

  @ParameterizedTest
  @CsvSource({"4, 7, 2, 0.001", "6, 10, 2, 0.01", "5, 7, 3, 0.01", "120, 6, 2, 0.01"})
  void picksAreAsTrueAsTheNoisyPureSamplesAndRefinedOnesTruer(
      int bands, int rank, int sparsity, double noise) {
    var scene = SceneGenerator.of(bands, 2000, rank, sparsity).seed(1).noise(noise).generate();
    Matrix pure = Matrix.ofColumns(Arrays.copyOf(scene.samples().toColumns(), rank));
    double pureAngle = Angles.mean(scene.endmembers(), pure);
    Robust robust = Robust.withSparsity(sparsity).rank(rank);
    Factorization picked = robust.factor(scene.samples());
    Factorization refined = robust.refine(true).factor(scene.samples());
    assertNear(scene, picked.endmembers(), 1.2 * pureAngle);
    assertNear(scene, refined.endmembers(), 0.5 * pureAngle);
    assertTrue(refined.relativeError() < picked.relativeError());
    assertArrayEquals(picked.columns(), refined.columns());
    assertArrayEquals(scene.samples().column(picked.columns()[0]), picked.endmembers().column(0));
  }

  @Test
  void uncentredPicksHaveTheLeastErrorOfAllSubsets() {
    double[][] samples = scene(4, 14, 4, 0.1).samples().toColumns();
    double[][] squares = new double[14 * 14][14];
    for (int pair = 0; pair < squares.length; pair++) {
      double[][] atoms = {samples[pair / 14], samples[pair % 14]};
      for (int j = 0; j < 14 && pair / 14 < pair % 14; j++) {
        double residual = BruteForce.leastResidual(atoms, samples[j], 2, Constraint.NONNEGATIVE);
        squares[pair][j] = residual * residual;
      }
    }
    double least = Double.POSITIVE_INFINITY;
    for (int triple = 0; triple < 14 * 14 * 14; triple++) {
      int a = triple / 196;
      int b = triple / 14 % 14;
      int c = triple % 14;
      double sum = a < b && b < c ? 0 : Double.POSITIVE_INFINITY;
      for (int j = 0; j < 14; j++) {
        sum +=
            Math.min(
                squares[14 * a + b][j], Math.min(squares[14 * a + c][j], squares[14 * b + c][j]));
      }
      least = Math.min(least, sum);
    }
    Factorization found = PAIRS.rank(3).centre(false).factor(Matrix.ofColumns(samples));
    assertEquals(Math.sqrt(least), BruteForce.norm(found.abundances().residuals()), 1e-12);
  }

  @ParameterizedTest
  @CsvSource({
    "5, 10000, 0.01, false",
    "5, 200000, 0.01, true",
    "4, 200000, 0.001, false",
    "60, 30000, 0.01, true"
  })
  void aMaterialInATenthOfAPercentIsFound(int bands, int count, double noise, boolean isMixed) {
    double[][] samples = scene(bands, count, 5, noise).samples().toColumns();
    Random random = new Random(1);
    double[] rare = new double[bands];
    Arrays.setAll(rare, i -> (i % 3 == 1 ? 2.6 : 0.2) / bands);
    for (int j = 500; j < count; j += 1000) {
      double share = isMixed && j % 4000 > 500 ? 0.5 + random.nextDouble() / 2 : 1;
      for (int i = 0; i < bands; i++) {
        double mixed = share * rare[i] + (1 - share) * samples[j % 3][i];
        samples[j][i] = mixed + noise / bands * random.nextGaussian();
      }
    }
    for (int seed = 0; seed < 3; seed++) {
      Matrix found = PAIRS.rank(6).seed(seed).fit(Matrix.ofColumns(samples)).endmembers();
      assertTrue(Angles.toNearest(rare, found) < 2, "seed " + seed);
    }
    if (noise < 0.01) {
      assertEquals(6, PAIRS.fit(Matrix.ofColumns(samples)).rank());
    }
  }

  @ParameterizedTest
  @CsvSource({"2000, 0.01", "2000, 0.001", "50000, 0.01"})
  void grossOutliersAndExtremePixelsAreNotPicked(int count, double noise) {
    SyntheticScene scene = scene(4, count, 6, noise);
    double[][] samples = scene.samples().toColumns();
    Random random = new Random(2);
    for (int j = 10; j < 15; j++) {
      Arrays.setAll(samples[j], _ -> 30 * Math.pow(random.nextDouble(), 4));
    }
    for (int j = 15; j < 15 + count / 100; j++) {
      Arrays.setAll(samples[j], _ -> 1e-3 * random.nextDouble());
      Arrays.fill(samples[j + count / 100], 100);
    }
    for (boolean refine : new boolean[] {false, true}) {
      UnmixingModel model = PAIRS.rank(6).refine(refine).fit(Matrix.ofColumns(samples));
      assertNear(scene, model.endmembers(), 100 * noise);
      assertTrue(LongStream.of(model.columns()).noneMatch(j -> j >= 10 && j < 15 + count / 50));
    }
  }

  @ParameterizedTest
  @CsvSource({"4, 7", "6, 10"})
  void outliersThatPartlyExplainEachOtherAreNotAMaterial(int bands, int rank) {
    for (int seed = 0; seed < 8; seed++) {
      var generator = SceneGenerator.of(bands, 2000, rank, 2).seed(seed).noise(0.01);
      double[][] samples = generator.generate().samples().toColumns();
      Random random = new Random(seed);
      for (int j = 100; j < 110; j++) {
        Arrays.setAll(samples[j], _ -> 3 * random.nextDouble());
      }
      long[] columns = PAIRS.rank(rank).fit(Matrix.ofColumns(samples)).columns();
      assertTrue(LongStream.of(columns).noneMatch(j -> j >= 100 && j < 110), "seed " + seed);
    }
  }

  @Test
  void refinementFindsMaterialsThatNoPixelIsNear() {
    SyntheticScene scene = scene(5, 6000, 6, 0.002);
    double[][] samples = scene.samples().toColumns();
    double[][] mixed =
        LongStream.range(0, samples.length)
            .filter(j -> Arrays.stream(scene.abundances().column(j)).max().orElseThrow() < 0.8)
            .mapToObj(j -> samples[(int) j])
            .toArray(double[][]::new);
    Matrix picked = PAIRS.rank(6).fit(Matrix.ofColumns(mixed)).endmembers();
    Matrix refined = PAIRS.rank(6).refine(true).fit(Matrix.ofColumns(mixed)).endmembers();
    assertTrue(Angles.mean(scene.endmembers(), picked) > 2);
    assertNear(scene, refined, 0.1);
    assertTrue(Arrays.stream(refined.toArray()).allMatch(value -> value >= 0));
  }

  @ParameterizedTest
  @CsvSource({"3, 300, 5", "4, 100000, 7", "50, 20000, 6"})
  void exactDataGivesThePureSamplesByRankOrTolerance(int bands, int count, int rank) {
    Matrix samples = scene(bands, count, rank, 0).samples();
    long[] pure = LongStream.range(0, rank).toArray();
    assertArrayEquals(pure, sorted(PAIRS.rank(rank).fit(samples).columns()));
    assertArrayEquals(pure, sorted(PAIRS.tolerance(1e-9).fit(samples).columns()));
    UnmixingModel tooMany = PAIRS.rank(rank + 2).fit(samples);
    assertArrayEquals(pure, sorted(tooMany.columns()));
    assertTrue(tooMany.notes().getLast().contains("cannot reach rank " + (rank + 2)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.05, 0.0085})
  void aToleranceGetsTheSmallestRankThatMeetsIt(double tolerance) {
    Matrix samples = scene(4, 20_000, 7, 0.01).samples();
    Factorization found = PAIRS.tolerance(tolerance).factor(samples);
    assertTrue(found.relativeError() <= tolerance);
    assertFalse(found.model().limitReached());
    Robust smaller = PAIRS.rank(found.model().rank() - 1).centre(false);
    assertTrue(smaller.factor(samples).relativeError() > tolerance);
  }

  @Test
  void aToleranceOutOfReachGetsTheBestErrorFound() {
    Matrix samples = scene(6, 400, 4, 0.05).samples();
    for (Robust robust : new Robust[] {PAIRS.tolerance(1e-4), PAIRS.tolerance(1e-4).rank(5)}) {
      Factorization found = robust.factor(samples);
      String error = "the best error found is %.3g".formatted(found.relativeError());
      assertTrue(found.model().limitReached());
      assertEquals(found.model().rank() + 2, found.model().errorCurve().length);
      assertTrue(
          found.model().notes().getFirst().contains(error), found.model().notes().toString());
    }
  }

  @Test
  void aTimeLimitThatIsSpentStillGivesTheRankAndSaysSo() {
    Matrix samples = Matrix.of(new Random(1).doubles(50 * 2500).toArray(), 50);
    Settings spent = Settings.defaults().threads(1).timeLimit(Duration.ZERO);
    for (Auto auto : new Auto[] {Auto.withSparsity(9), Auto.withEstimatedSparsity()}) {
      UnmixingModel model = auto.rank(50).refine(true).settings(spent).fit(samples);
      assertEquals(50, model.rank());
      assertTrue(model.limitReached());
      assertTrue(model.assessment().isEmpty());
    }
  }

  @Test
  void aRankAboveTheDistinctSamplesNamesThem() {
    double[][] samples = new double[5000][];
    Arrays.setAll(samples, j -> new double[] {1 + j % 3, 1, j % 3 * (j % 3)});
    var refusal =
        assertThrows(UnmixingException.class, () -> PAIRS.rank(4).fit(Matrix.ofColumns(samples)));
    assertTrue(refusal.getMessage().contains("distinct samples, 3"), refusal.getMessage());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0x1p-600, 0x1p600})
  void theUnitOfTheDataChangesNothing(double unit) {
    Matrix samples = scene(4, 5000, 5, 0.01).samples();
    Matrix scaled = Matrix.of(Arrays.stream(samples.toArray()).map(x -> x * unit).toArray(), 4);
    assertNear(scene(4, 5000, 5, 0.01), PAIRS.rank(5).fit(samples).endmembers(), 1);
    assertArrayEquals(
        sorted(PAIRS.rank(5).fit(samples).columns()), sorted(PAIRS.rank(5).fit(scaled).columns()));
  }

  @Test
  void aSeedRepeatsOnAnyThreads() {
    Matrix samples = scene(4, 30_000, 6, 0.02).samples();
    Robust robust = PAIRS.rank(6).refine(true).seed(5);
    assertArrayEquals(
        robust.settings(Settings.defaults().threads(1)).fit(samples).endmembers().toArray(),
        robust.settings(Settings.defaults().threads(5)).fit(samples).endmembers().toArray());
    assertFalse(
        Arrays.equals(robust.fit(samples).columns(), robust.seed(6).fit(samples).columns()));
  }

  /** A scene between long runs of zeros, which counts how often it is read. */
  private record Padded(Matrix scene, long count, AtomicInteger passes) implements StreamedSamples {
    @Override
    public int bands() {
      return scene.bands();
    }

    @Override
    public void read(long first, int length, MemorySegment into) {
      passes.addAndGet(first == 0 ? 1 : 0);
      into.fill((byte) 0);
      long bytes = 8L * bands();
      long held = Math.min(length, scene.count() - first);
      if (held > 0) {
        into.copyFrom(scene.segment().asSlice(first * bytes, held * bytes));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"100000, 100000, 3", "5000, 2000000, 4"})
  void aFewPassesSufficeEvenIfMostSamplesAreZero(int nonzero, int count, int mostPasses) {
    SyntheticScene scene = scene(4, nonzero, 6, 0.01);
    var padded = new Padded(scene.samples(), count, new AtomicInteger());
    assertNear(scene, PAIRS.rank(6).fit(padded).endmembers(), 0.5);
    assertTrue(padded.passes.get() <= mostPasses, padded.passes + " passes");
  }
}
