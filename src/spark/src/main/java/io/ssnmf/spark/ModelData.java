package io.ssnmf.spark;

import io.ssnmf.Matrix;
import io.ssnmf.UnmixingModel;
import io.ssnmf.io.SavedModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * What a model holds besides its params, and the row in which that is saved. Its arrays must not be
 * changed.
 *
 * @param bands the positions in a row, from 0, of the endmembers' bands
 * @param rowLength the length of a valid row
 */
@SuppressWarnings("ArrayRecordComponent")
record ModelData(
    double[][] endmembers,
    List<String> names,
    int[] bands,
    int rowLength,
    String method,
    long[] columns,
    int[] interior,
    boolean limitReached,
    boolean rankWasEstimated,
    double[] errorCurve,
    long skipped,
    List<String> notes)
    implements Serializable {
  static final StructType SCHEMA =
      StructType.fromDDL(
          """
          endmembers array<array<double>>, names array<string>, bands array<int>, rowLength int,
          method string, columns array<bigint>, interior array<int>, limitReached boolean,
          rankWasEstimated boolean, errorCurve array<double>, skipped bigint, notes array<string>
          """);

  static ModelData of(UnmixingModel found, ClusterSamples samples) {
    return new ModelData(
        found.endmembers().toColumns(),
        numberedNames(found.rank()),
        IntStream.range(0, samples.bands()).toArray(),
        samples.bands(),
        found.method(),
        samples.keepsOrder() ? found.columns() : new long[0],
        IntStream.range(0, found.rank()).filter(found::isInterior).toArray(),
        found.limitReached(),
        found.rankWasEstimated(),
        found.errorCurve(),
        samples.skipped(),
        found.notes());
  }

  static ModelData of(Matrix dictionary) {
    return new ModelData(
        dictionary.toColumns(),
        numberedNames((int) dictionary.count()),
        IntStream.range(0, dictionary.bands()).toArray(),
        dictionary.bands(),
        "solve",
        new long[0],
        new int[0],
        false,
        false,
        new double[0],
        0,
        List.of());
  }

  static ModelData of(SavedModel saved) {
    List<Long> columns = Arrays.stream(saved.columns()).boxed().toList();
    return new ModelData(
        saved.endmembers().toColumns(),
        List.copyOf(saved.names()),
        saved.bandNumbers().stream().mapToInt(number -> number - 1).toArray(),
        saved.bandsInFile(),
        saved.method(),
        saved.columns(),
        Arrays.stream(saved.interior()).mapToInt(columns::indexOf).toArray(),
        saved.limitReached(),
        saved.rankWasEstimated(),
        saved.errorCurve(),
        0,
        saved.notes());
  }

  static ModelData of(Row row) {
    List<double[]> endmembers = new ArrayList<>();
    for (scala.collection.Seq<Double> values : row.<scala.collection.Seq<Double>>getList(0)) {
      endmembers.add(IntStream.range(0, values.size()).mapToDouble(values::apply).toArray());
    }
    return new ModelData(
        endmembers.toArray(double[][]::new),
        List.copyOf(row.getList(1)),
        row.<Integer>getList(2).stream().mapToInt(Integer::intValue).toArray(),
        row.getInt(3),
        row.getString(4),
        row.<Long>getList(5).stream().mapToLong(Long::longValue).toArray(),
        row.<Integer>getList(6).stream().mapToInt(Integer::intValue).toArray(),
        row.getBoolean(7),
        row.getBoolean(8),
        row.<Double>getList(9).stream().mapToDouble(Double::doubleValue).toArray(),
        row.getLong(10),
        List.copyOf(row.getList(11)));
  }

  Row toRow() {
    return RowFactory.create(
        endmembers,
        names,
        bands,
        rowLength,
        method,
        columns,
        interior,
        limitReached,
        rankWasEstimated,
        errorCurve,
        skipped,
        notes);
  }

  private static List<String> numberedNames(int rank) {
    return IntStream.rangeClosed(1, rank).mapToObj(number -> "endmember " + number).toList();
  }
}
