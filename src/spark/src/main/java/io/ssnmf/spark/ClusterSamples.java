package io.ssnmf.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.xxhash64;

import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.blocks.SampleSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.util.Failure;

/**
 * A DataFrame's column as samples, cached on the executors until this is closed. A pass is one
 * Spark job.
 *
 * <p>A sample's number is its row's position. After a shuffle, a partition that is computed again
 * may hold its rows in another order, so such rows are first sorted by their content.
 */
final class ClusterSamples implements SampleSource, AutoCloseable {
  private final JavaRDD<byte[]> chunks;
  private final boolean keepsOrder;
  private final RowStatistics whole = new RowStatistics();
  private final PartitionLayout layout;

  /** Reads every row once. */
  ClusterSamples(Dataset<?> dataset, String name, boolean skipsInvalid, StorageLevel level) {
    Dataset<Row> selected = dataset.select(col("`" + name.replace("`", "``") + "`"));
    FeatureColumn column = FeatureColumn.of(selected.schema(), name);
    RDD<InternalRow> rows = selected.queryExecution().toRdd();
    keepsOrder = rows.outputDeterministicLevel().equals(DeterministicLevel.DETERMINATE());
    chunks =
        (keepsOrder ? rows : sortedByContent(rows, selected))
            .toJavaRDD()
            .mapPartitions(partition -> new ChunkPacker(partition, column))
            .setName("ssnmf samples")
            .persist(level);
    boolean isOpen = false;
    try {
      layout = firstPass(column, skipsInvalid);
      isOpen = true;
    } finally {
      if (!isOpen) {
        close();
      }
    }
  }

  private static RDD<InternalRow> sortedByContent(RDD<InternalRow> rows, Dataset<Row> selected) {
    Column values = col("values");
    return ((SparkSession) selected.sparkSession())
        .internalCreateDataFrame(rows, selected.schema(), false)
        .toDF("values")
        .repartitionByRange(Math.max(1, rows.getNumPartitions()), xxhash64(values))
        .sortWithinPartitions(xxhash64(values), values)
        .queryExecution()
        .toRdd();
  }

  private PartitionLayout firstPass(FeatureColumn column, boolean skipsInvalid) {
    List<RowStatistics> partitions = new ArrayList<>();
    for (byte[] statistics : collect(chunks.mapPartitions(ClusterSamples::statistics))) {
      partitions.add((RowStatistics) JavaSerialization.read(statistics));
      whole.add(partitions.getLast());
    }
    if (!skipsInvalid) {
      whole.requireValid(column, keepsOrder);
    }
    if (whole.bands() == 0) {
      throw new IllegalArgumentException(
          whole.rows() == 0
              ? "there are no rows to fit"
              : "every row of column '" + column.name() + "' is invalid");
    }
    return new PartitionLayout(whole.bands(), partitions);
  }

  private static Iterator<byte[]> statistics(Iterator<byte[]> partition) {
    var statistics = new RowStatistics();
    partition.forEachRemaining(bytes -> statistics.add(new Chunk(bytes)));
    return List.of(JavaSerialization.write(statistics)).iterator();
  }

  @Override
  public int bands() {
    return layout.bands();
  }

  @Override
  public long count() {
    return layout.rows();
  }

  long skipped() {
    return whole.skippedRows();
  }

  /** Returns whether the samples' numbers are the positions of their rows in the DataFrame. */
  boolean keepsOrder() {
    return keepsOrder;
  }

  @Override
  public <R> @Nullable R run(Pass<R> pass, Job job) {
    job.checkCancelled();
    JavaRDD<byte[]> results =
        chunks.mapPartitionsWithIndex(new PassTask<>(pass, layout, job), false);
    PassResult<R> result =
        PassResult.merge(pass, collect(MergeTree.narrow(results, pass)).iterator());
    if (result.refusal != null) {
      throw result.refusal;
    }
    if (result.limitReached) {
      job.noteLimitReached();
    }
    return result.value;
  }

  /**
   * Unlike {@code RDD.collect}, this cancels the Spark job if the waiting thread is interrupted.
   */
  private static List<byte[]> collect(JavaRDD<byte[]> results) {
    Future<List<byte[]>> future = results.collectAsync();
    try {
      return future.get();
    } catch (InterruptedException e) {
      future.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      // Callers expect the checked SparkException itself. Scala's Failure.get throws it undeclared.
      return new Failure<List<byte[]>>(e.getCause()).get();
    }
  }

  @Override
  public void close() {
    if (!chunks.context().isStopped()) {
      chunks.unpersist(false);
    }
  }
}
