package io.ssnmf.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.Abundances;
import io.ssnmf.Matrix;
import io.ssnmf.Settings;
import io.ssnmf.SparseNnls;
import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Problem;
import io.ssnmf.kernel.Tuning;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.LazySolver;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What tasks see, and how they end. A kernel call that went on would run into the timeout. */
@Timeout(300)
class TasksTest {
  private static final Tuning TUNING = new Tuning(0, 0, 0);
  private static final AtomicReference<Block> LAST_BLOCK = new AtomicReference<>();
  private static final AtomicReference<LazySolver> LAST_SOLVER = new AtomicReference<>();

  private final SparkSession spark = Frames.local();
  private final Dataset<Row> hard = Frames.of(spark, 1, HardProblem.SAMPLES);

  private static ClusterSamples open(Dataset<Row> rows) {
    return new ClusterSamples(rows, "features", true, StorageLevel.DISK_ONLY());
  }

  /** Lists each sample's number and first value. */
  private record Listing() implements Pass<List<String>> {
    @Override
    public List<String> visit(Block block, Job job) {
      List<String> seen = new ArrayList<>();
      for (int j = 0; j < block.count(); j++) {
        seen.add(block.index(j) + ": " + block.sample(j)[0]);
      }
      return seen;
    }

    @Override
    public List<String> merge(List<String> earlier, List<String> later) {
      earlier.addAll(later);
      return earlier;
    }
  }

  private record Hard(LazySolver solver) implements Pass<Integer> {
    Hard() {
      this(
          new LazySolver(
              new Problem(HardProblem.ATOMS, HardProblem.SPARSITY, Problem.NONNEGATIVE, 0),
              Whitening.NONE));
    }

    @Override
    public Integer visit(Block block, Job job) {
      LAST_BLOCK.set(block);
      LAST_SOLVER.set(solver);
      return solver.residuals(block.values(), job).length;
    }

    @Override
    public Integer merge(Integer earlier, Integer later) {
      return earlier + later;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, MergeTree.MOST_RESULTS + 6})
  void aPassSeesEachValidRowOnceInOrderUnderItsNumber(int partitions) {
    double[][] rows = new double[20_000][];
    // Floats and then doubles, with gaps in the later part of each.
    Arrays.setAll(rows, j -> new double[] {j < 10_000 ? j : j + 0.1, 1, 2});
    for (int j = 0; j < rows.length; j += 7) {
      rows[j] = j % 10_000 < 6000 ? rows[j] : j % 2 == 0 ? null : new double[] {1};
    }
    List<String> expected =
        IntStream.range(0, rows.length)
            .filter(j -> rows[j] != null && rows[j].length == 3)
            .mapToObj(j -> j + ": " + rows[j][0])
            .toList();
    try (ClusterSamples samples = open(Frames.of(spark, partitions, rows))) {
      assertEquals(rows.length, samples.count());
      assertEquals(expected, samples.run(new Listing(), Job.single(TUNING)));
    }
  }

  @Test
  void aTimeLimitReachesTheKernelOnAnExecutor() {
    try (ClusterSamples samples = open(hard)) {
      Abundances solved =
          SparseNnls.of(Matrix.ofColumns(HardProblem.ATOMS), HardProblem.SPARSITY)
              .settings(Settings.defaults().timeLimit(Duration.ofMillis(200)))
              .solve(samples);
      assertEquals(HardProblem.SAMPLES.length, solved.unproven());
    }
  }

  @Test
  void aLimitReachedOnAnExecutorReachesTheDriver() {
    try (ClusterSamples samples = open(hard)) {
      Job job = Job.single(new Tuning(0, 0, 5));
      assertEquals(HardProblem.SAMPLES.length, samples.run(new Hard(), job));
      assertTrue(job.limitReached());
      assertTaskMemoryIsFreed();
    }
  }

  @Test
  void interruptingTheDriverEndsTheKernelCallAndFreesItsMemory() throws Exception {
    try (ClusterSamples samples = open(hard)) {
      var pass = new FutureTask<>(() -> samples.run(new Hard(), Job.single(TUNING)));
      Thread driver = startAndAwaitKernel(pass);
      driver.interrupt();
      var failure = assertThrows(ExecutionException.class, pass::get);
      assertInstanceOf(CancellationException.class, failure.getCause());
      await(() -> !LAST_BLOCK.get().values().scope().isAlive());
      assertTaskMemoryIsFreed();
    }
  }

  @Test
  void killingATransformWithoutAnInterruptEndsTheKernelCall() throws Exception {
    Callable<?> transform = () -> HardProblem.model().transform(hard).collectAsList();
    var running = new FutureTask<>(transform);
    startAndAwaitKernel(running);
    spark.sparkContext().cancelAllJobs();
    var failure = assertThrows(ExecutionException.class, running::get);
    assertInstanceOf(SparkException.class, failure.getCause());
    await(() -> !isInKernel());
  }

  @Test
  void aTaskMayEndWhileAnotherThreadDrawsItsRows() throws InterruptedException {
    // RDD.pipe does this when its command stops reading.
    var ends =
        HardProblem.model()
            .transform(hard)
            .javaRDD()
            .mapPartitions(
                rows -> {
                  startAndAwaitKernel(new FutureTask<>(rows::hasNext));
                  return List.of(isInKernel()).iterator();
                });
    assertEquals(List.of(true), ends.collect());
    await(() -> !isInKernel());
  }

  @Test
  void aTransformFreesItsBlocksEvenIfItsRowsAreNotAllDrawn() throws JMException {
    // Each task allocates a block of 8 MiB.
    double[][] rows = new double[60][300];
    Dataset<Row> output = HardProblem.model().transform(Frames.of(spark, 30, rows));
    long before = nativeKilobytes();
    var firsts = output.javaRDD().mapPartitions(all -> List.of(all.hasNext()).iterator());
    assertEquals(30, firsts.filter(Boolean::booleanValue).count());
    long grown = nativeKilobytes() - before;
    assertTrue(grown < 80 << 10, grown + " KiB");
  }

  private static long nativeKilobytes() throws JMException {
    Object summary =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "vmNativeMemory",
                new Object[] {new String[] {"summary"}},
                new String[] {String[].class.getName()});
    var other = Pattern.compile("Other \\(reserved=(\\d+)KB").matcher(summary.toString());
    assertTrue(other.find(), summary.toString());
    return Long.parseLong(other.group(1));
  }

  private static void assertTaskMemoryIsFreed() {
    assertFalse(LAST_BLOCK.get().values().scope().isAlive());
    Matrix sample = Matrix.ofColumns(HardProblem.SAMPLES[0]);
    var block = new Block(sample.segment(), sample.bands(), 0, 1, null);
    Throwable failure =
        assertThrows(
            Throwable.class,
            () -> LAST_SOLVER.get().residuals(block.values(), Job.single(new Tuning(0, 0, 5))));
    while (failure.getCause() != null) {
      failure = failure.getCause();
    }
    assertInstanceOf(WrongThreadException.class, failure, "the solver is in the task's arena");
  }

  private static Thread startAndAwaitKernel(FutureTask<?> work) throws InterruptedException {
    Thread thread = Thread.ofPlatform().daemon().start(work);
    await(() -> isInKernel() || work.isDone());
    return thread;
  }

  private static boolean isInKernel() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getMethodName().equals("ssnmf_solve"));
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(20);
    }
  }
}
