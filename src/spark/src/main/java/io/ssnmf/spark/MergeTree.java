package io.ssnmf.spark;

import io.ssnmf.blocks.Pass;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Merges the results of neighbouring partitions on the executors, so that the driver gets few.
 * Spark's {@code treeReduce} merges in the order of arrival, so its rounding would differ between
 * runs.
 */
final class MergeTree extends Partitioner {
  static final int MOST_RESULTS = 64;

  private static final long serialVersionUID = 1;

  private final int partitions;
  private final int groups;

  private MergeTree(int partitions) {
    this.partitions = partitions;
    groups = Math.min(MOST_RESULTS, (int) Math.sqrt(partitions));
  }

  /** Turns a result for each partition into at most {@link #MOST_RESULTS}, in the same order. */
  static <R> JavaRDD<byte[]> narrow(JavaRDD<byte[]> results, Pass<R> pass) {
    if (results.getNumPartitions() <= MOST_RESULTS) {
      return results;
    }
    return results
        .mapToPair(result -> new Tuple2<>(TaskContext.getPartitionId(), result))
        .repartitionAndSortWithinPartitions(new MergeTree(results.getNumPartitions()))
        .values()
        .mapPartitions(group -> merged(pass, group));
  }

  private static <R> Iterator<byte[]> merged(Pass<R> pass, Iterator<byte[]> group) {
    return List.of(JavaSerialization.write(PassResult.merge(pass, group))).iterator();
  }

  @Override
  public int numPartitions() {
    return groups;
  }

  @Override
  public int getPartition(Object key) {
    return (int) ((long) (Integer) key * groups / partitions);
  }
}
