package io.ssnmf.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;

import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.MapPartitions;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.jdk.javaapi.CollectionConverters;

/**
 * {@code Dataset.mapPartitions} on Spark's own rows. The public one turns every column into Java
 * objects and back, which costs more than solving and changes some old dates. Going through an RDD
 * would run shuffles at once, and refuse streams.
 */
final class InternalRows {
  private static final String ROW = "row";

  /** Maps one partition. The rows that it is given are reused, so it copies those that it holds. */
  interface Mapping extends Serializable {
    Iterator<InternalRow> apply(Iterator<InternalRow> rows);
  }

  private InternalRows() {}

  static Dataset<Row> mapPartitions(Dataset<?> input, Mapping mapping, StructType schema) {
    var plan =
        new MapPartitions(
            new OnObjects(mapping),
            DataTypeUtils.toAttribute(DataTypes.createStructField(ROW, schema, false)),
            input.select(struct(col("*"))).queryExecution().analyzed());
    return org.apache.spark.sql.classic.Dataset.ofRows((SparkSession) input.sparkSession(), plan)
        .select(ROW + ".*");
  }

  /**
   * The function of the {@code MapPartitions} plan. The plan passes it the values of its input's
   * only column. That column is a struct of all the others, so each value is a whole row.
   */
  private record OnObjects(Mapping mapping)
      implements Function1<scala.collection.Iterator<Object>, scala.collection.Iterator<Object>>,
          Serializable {
    @Override
    @SuppressWarnings("unchecked")
    public scala.collection.Iterator<Object> apply(scala.collection.Iterator<Object> rows) {
      Iterator<?> input = CollectionConverters.asJava(rows);
      Iterator<?> output = mapping.apply((Iterator<InternalRow>) input);
      return CollectionConverters.asScala((Iterator<Object>) output);
    }

    @Override
    public String toString() {
      return "ssnmf";
    }
  }
}
