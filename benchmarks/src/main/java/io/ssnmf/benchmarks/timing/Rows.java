package io.ssnmf.benchmarks.timing;

import io.ssnmf.Constraint;
import io.ssnmf.SceneGenerator;
import io.ssnmf.benchmarks.Figures;
import io.ssnmf.benchmarks.rivals.Mesma;
import io.ssnmf.benchmarks.rivals.OneShotNnls;
import io.ssnmf.benchmarks.rivals.Published;
import io.ssnmf.benchmarks.rivals.Rival;
import io.ssnmf.benchmarks.rivals.SameMethod;
import io.ssnmf.benchmarks.rivals.VectorMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Every benchmark.
 *
 * @param isSmoke whether to shrink the data
 */
record Rows(boolean isSmoke) {
  private static final double NOISE = 0.01;

  List<Row> all() {
    return List.of(
        table1(),
        urban(),
        batch(3, 5, 2),
        batch(6, 10, 2),
        batch(6, 10, 3),
        library(100, "1"),
        library(100, "0.2"),
        library(498, "1"),
        library(498, "0.2"),
        plain(),
        sumToOne(100, 5),
        sumToOne(150, 10),
        sumToOne(200, 20),
        scene(60, 2, 1_000_000, 131_072),
        scene(60, 3, 1_000_000, 16_384),
        scene(200, 2, 1_000_000, 32_768),
        scene(200, 3, 1_000_000, 2048),
        sceneWithSumAtMostOne(),
        unrelated(),
        newDictionary(),
        mimosa(4, 8),
        mimosa(6, 2),
        mesma(2),
        mesma(3),
        single(),
        snpa(),
        robust(),
        threads());
  }

  Row find(String id) {
    return all().stream().filter(row -> row.id().equals(id)).findFirst().orElseThrow();
  }

  private Row table1() {
    int scenes = isSmoke ? 2 : 5;
    return new Row(
        "table1",
        "BRASSENS, (m, n, r, k) = (6, 40, 8, 5), mean of " + scenes + " scenes",
        false,
        List.of(Baseline.rival(Published.NAME)),
        () ->
            new BrassensWork(
                IntStream.range(0, scenes)
                    .mapToObj(
                        seed -> SceneGenerator.of(6, 40, 8, 5).seed(seed).generate().samples())
                    .toList(),
                5,
                0));
  }

  private Row urban() {
    return new Row(
        "urban",
        "BRASSENS, 3 × 94,249 (a sixteenth of Urban, repeated), δ = 0.04",
        true,
        List.of(Baseline.rival(Published.NAME), Release.onAll()),
        () -> new BrassensWork(List.of(Scenes.urbanAtFullSize()), 2, 0.04));
  }

  private Row batch(int bands, int rank, int sparsity) {
    int count = count(100_000);
    List<Baseline> baselines = rivals(bands, rank, sparsity);
    baselines.add(Baseline.rival(NaiveKernel.NAME));
    return new Row(
        "batch-" + bands + "-" + rank + "-" + sparsity,
        perSample("Batch, (m, r, k) = (" + bands + ", " + rank + ", " + sparsity + ")", count),
        false,
        baselines,
        () -> new BatchWork(Mixtures.generated(bands, count, rank, sparsity, NOISE)));
  }

  private Row library(int atoms, String percent) {
    int count = isSmoke ? 4 : atoms > 100 ? 64 : 256;
    return new Row(
        "usgs-" + atoms + "-" + percent + "%",
        perSample(atoms + " USGS spectra, k = 3, " + percent + "% noise", count),
        true,
        rivals(224, atoms, 3),
        () ->
            new BatchWork(
                Mixtures.of(Scenes.spectra(atoms), count, 3, Double.parseDouble(percent) / 100)));
  }

  private Row plain() {
    int count = count(100_000);
    return new Row(
        "plain",
        perSample("Plain NNLS, 200 bands, 20 atoms", count),
        false,
        rivals(200, 20, 20),
        () -> new BatchWork(Mixtures.generated(200, count, 20, 5, NOISE).withSparsity(20)));
  }

  private Row sumToOne(int bands, int atoms) {
    int count = count(30_000);
    int mixed = Math.min(5, Math.ceilDiv(atoms, 2));
    return new Row(
        "sum-" + bands + "-" + atoms,
        perSample("Σh = 1 with no limit on k, " + bands + " bands, " + atoms + " atoms", count),
        false,
        List.of(Release.onAll()),
        () ->
            new BatchWork(
                Mixtures.generated(bands, count, atoms, mixed, NOISE)
                    .withSparsity(atoms)
                    .withOptions(solver -> solver.constraint(Constraint.SUM_TO_ONE))));
  }

  /** The baselines do the same work for every pixel, so the first ones are enough to time them. */
  private Row scene(int atoms, int sparsity, int pixels, int pixelsOfBaselines) {
    int count = isSmoke ? pixels / 500 : pixels;
    return new Row(
        "scene-" + atoms + "-" + sparsity,
        perSample("Landsat 5, 6 bands, " + atoms + " atoms, k = " + sparsity, count),
        true,
        enumerators(atoms, sparsity, count(pixelsOfBaselines)),
        () -> new SceneWork(Scenes.landsat(count, atoms, sparsity)));
  }

  private Row sceneWithSumAtMostOne() {
    int count = isSmoke ? 512 : 262_144;
    return new Row(
        "scene-60-3-sum",
        perSample("Landsat 5, 6 bands, 60 atoms, k = 3, Σh ≤ 1", count),
        true,
        List.of(Release.onFirst(count(8192))),
        () ->
            new SceneWork(
                Scenes.landsat(count, 60, 3)
                    .withOptions(solver -> solver.constraint(Constraint.SUM_AT_MOST_ONE))));
  }

  private Row unrelated() {
    int count = count(16_384);
    return new Row(
        "unrelated",
        perSample("Uniform atoms and samples, (m, r, k) = (6, 60, 3)", count),
        false,
        enumerators(60, 3, count),
        () -> new SceneWork(Mixtures.unrelated(6, count, 60, 3)));
  }

  private Row newDictionary() {
    int count = count(2000);
    return new Row(
        "new-dictionary",
        perSample("Plain NNLS, a new 20 × 20 dictionary each time", count),
        false,
        List.of(Baseline.rival(OneShotNnls.NAME)),
        () -> NewDictionaryWork.generated(20, count, NOISE));
  }

  private Row mimosa(int sparsity, int draws) {
    int atoms = isSmoke ? 30 : 498;
    return new Row(
        "mimosa-" + sparsity,
        perSample(
            "MIMOSA's recipe, " + atoms + " USGS spectra, K = " + sparsity + ", 40 dB", draws),
        true,
        List.of(),
        () -> MimosaWork.of(Scenes.spectra(atoms), draws, sparsity));
  }

  private Row mesma(int sparsity) {
    int count = count(4096);
    return new Row(
        "mesma-" + sparsity,
        perSample("One per class, 75 Berlin spectra in 4 classes, k = " + sparsity, count),
        true,
        List.of(Baseline.rival(Mesma.NAME).onFirst(count)),
        () ->
            MesmaWork.of(
                Mixtures.of(Scenes.berlin(), count, sparsity, NOISE), Scenes.berlinClasses()));
  }

  private Row single() {
    int count = count(10_000);
    return new Row(
        "single",
        "One sample per call, (m, r, k) = (6, 10, 3)",
        false,
        List.of(Baseline.rival(Published.NAME), Release.onAll()),
        () -> new SingleCallWork(Mixtures.generated(6, count, 10, 3, NOISE)));
  }

  private Row snpa() {
    return new Row(
        "snpa",
        "SNPA's endmembers, Jasper, 198 × 10,000, rank 8",
        true,
        List.of(Baseline.smallerJob("8 dgemv passes"), Release.onAll()),
        () -> new SnpaWork(Scenes.jasper(), 8));
  }

  private Row robust() {
    int count = count(1_000_000);
    return new Row(
        "robust",
        "Robust with abundances, 4 × " + Figures.fixed(count, 0) + ", rank 6, k = 2",
        false,
        List.of(Baseline.smallerJob("One solve").capped(), Release.onAll()),
        () -> new RobustWork(Mixtures.generated(4, count, 6, 2, NOISE)));
  }

  private Row threads() {
    int count = count(2_000_000);
    return new Row(
        "threads",
        perSample("Two threads, (m, r, k) = (6, 10, 3)", count),
        false,
        List.of(Baseline.rival("One thread").capped()),
        () -> new ThreadsWork(Mixtures.generated(6, count, 10, 3, NOISE)));
  }

  private int count(int full) {
    return isSmoke ? full / 50 : full;
  }

  private static String perSample(String work, int count) {
    return work + ", per sample of " + Figures.fixed(count, 0);
  }

  private static List<Baseline> rivals(int bands, int atoms, int sparsity) {
    List<Baseline> baselines = new ArrayList<>(List.of(Release.onAll()));
    for (Rival rival : Rival.all()) {
      if (rival.accepts(bands, atoms, sparsity)) {
        baselines.add(
            switch (rival) {
              case VectorMethod _ -> vectorMethod(Integer.MAX_VALUE);
              case SameMethod _ -> Baseline.rival(rival.name()).onFirst(Integer.MAX_VALUE);
              default -> Baseline.rival(rival.name());
            });
      }
    }
    return baselines;
  }

  /** Returns the baselines that can keep up with a library on six bands. */
  private static List<Baseline> enumerators(int atoms, int sparsity, int samples) {
    return new VectorMethod().accepts(6, atoms, sparsity)
        ? List.of(Release.onFirst(samples), vectorMethod(samples / 4))
        : List.of(Release.onFirst(samples));
  }

  private static Baseline vectorMethod(int samples) {
    return Baseline.rival(VectorMethod.NAME).capped().onFirst(samples);
  }
}
