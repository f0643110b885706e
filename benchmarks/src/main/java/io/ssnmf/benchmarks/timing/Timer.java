package io.ssnmf.benchmarks.timing;

import io.ssnmf.InstructionSet;
import io.ssnmf.benchmarks.rivals.VectorMethod;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Checks a cell, and then times it with JMH. */
record Timer(TimingLength length, int forks) {
  /** A run this long warms itself up, and only a few can be afforded. */
  private static final Duration LONG_RUN = Duration.ofSeconds(1);

  /** The product takes all of a row's samples, however long they need. */
  private static final Duration PRODUCT_LIMIT = Duration.ofMinutes(5);

  /** These rows spend their time in much Java code, which needs a longer warm-up to compile. */
  private static final Map<String, Integer> WARM_UP_FACTORS =
      Map.of("table1", 4, "urban", 2, "robust", 2, "new-dictionary", 2);

  Outcome time(Cell cell, Work work, OptionalInt samples) throws InterruptedException {
    Outcome calibrated = calibration(cell).of(units -> cell.trial(work, samples.orElse(units)));
    if (!(calibrated instanceof Outcome.Timed rough)) {
      return calibrated;
    }
    // The first run on a fixed count is mostly compiling, and so says little of the later ones.
    double nanoseconds = samples.isPresent() ? 0 : rough.mean() * rough.units();
    boolean needsWarmUp = WARM_UP_FACTORS.containsKey(cell.row().id());
    if (!needsWarmUp && nanoseconds > (double) length.longestRepeated.toNanos()) {
      return rough;
    }
    return run(options(cell, rough.units(), nanoseconds), rough.units());
  }

  /** Times the earlier release, in a JVM that first checks its answer against the product's. */
  Outcome timeRelease(Cell cell, ReleasedWork work, int samples) {
    if (!Release.isBuilt()) {
      return new Outcome.Skipped(Release.ABSENCE);
    }
    ReleasedWork part = work.first(samples);
    int units = part.product(cell.settings()).units();
    Path answer = Release.saveAnswer(part, cell.settings());
    ChainedOptionsBuilder options =
        options(cell, units, 0).forks(forks).param("answer", answer.toString());
    return Release.onItsClassPath(() -> run(options, units));
  }

  private static Outcome run(ChainedOptionsBuilder options, int units) {
    try {
      Statistics runs = new Runner(options.build()).runSingle().getPrimaryResult().getStatistics();
      return new Outcome.Timed(
          runs.getMean() / units, runs.getMeanErrorAt(0.95) / runs.getMean(), units);
    } catch (RunnerException e) {
      e.printStackTrace();
      return new Outcome.Failed("JMH: " + e.getMessage());
    }
  }

  private Calibration calibration(Cell cell) {
    if (cell.isProduct()) {
      return new Calibration(length.enough, PRODUCT_LIMIT);
    }
    // Only the search of a large library is expected not to finish.
    boolean isBrief = length == TimingLength.SMOKE && cell.row().id().startsWith("usgs");
    return new Calibration(length.enough, isBrief ? Duration.ofMillis(500) : length.limit);
  }

  private ChainedOptionsBuilder options(Cell cell, int units, double nanosecondsPerRun) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(CellBenchmark.class.getName())
            .param("row", cell.row().id())
            .param("contender", cell.contender())
            .param("instructionSet", cell.instructionSet().name())
            .param("units", Integer.toString(units))
            .param("smoke", Boolean.toString(length == TimingLength.SMOKE))
            .timeUnit(TimeUnit.NANOSECONDS)
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true);
    if (length == TimingLength.SMOKE) {
      // Another run of JMH on the machine is no reason to fail a test.
      System.setProperty("jmh.ignoreLock", "true");
      return options
          .mode(Mode.SingleShotTime)
          .forks(0)
          .warmupIterations(0)
          .measurementIterations(1);
    }
    boolean usesVectorApi = cell.contender().equals(VectorMethod.NAME);
    if (usesVectorApi && cell.instructionSet() == InstructionSet.AVX2) {
      options.jvmArgsPrepend("-XX:UseAVX=2");
    }
    boolean isLong = nanosecondsPerRun > (double) LONG_RUN.toNanos();
    // The Vector API is hundreds of times slower until C2 has compiled its callers.
    int factor = usesVectorApi ? 3 : WARM_UP_FACTORS.getOrDefault(cell.row().id(), 1);
    long warmUp = length.warmUp.toMillis() * factor;
    return options
        .mode(Mode.AverageTime)
        .forks(forks)
        .jvmArgsAppend("-Xms1g", "-XX:+AlwaysPreTouch")
        .warmupIterations(1)
        .warmupTime(TimeValue.milliseconds(warmUp))
        .measurementIterations(isLong ? 3 : length.iterations)
        .measurementTime(TimeValue.milliseconds(length.iteration.toMillis()));
  }
}
