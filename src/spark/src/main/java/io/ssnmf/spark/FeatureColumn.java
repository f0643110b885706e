package io.ssnmf.spark;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of vectors or numeric arrays from Spark's own rows, which spares boxing each
 * value.
 *
 * @param element the type of an array's values, or null for vectors
 */
record FeatureColumn(String name, int position, @Nullable DataType element)
    implements Serializable {
  // The positions of the fields in VectorUDT's struct: type, size, indices, values.
  private static final int SIZE = 1;
  private static final int INDICES = 2;
  private static final int VALUES = 3;

  static FeatureColumn of(StructType schema, String name) {
    var names = Arrays.asList(schema.fieldNames());
    int position = names.indexOf(name);
    if (position < 0 || position != names.lastIndexOf(name)) {
      throw new IllegalArgumentException(
          "featuresCol is '%s', which must name exactly one of the columns %s"
              .formatted(name, names));
    }
    DataType type = schema.fields()[position].dataType();
    if (type.equals(SQLDataTypes.VectorType())) {
      return new FeatureColumn(name, position, null);
    }
    if (type instanceof ArrayType array && array.elementType() instanceof NumericType) {
      return new FeatureColumn(name, position, array.elementType());
    }
    throw new IllegalArgumentException(
        "column '%s' must hold vectors of spark.ml or arrays of numbers, not %s"
            .formatted(name, type.catalogString()));
  }

  /** Returns a row's values, with NaN for a null one; or null if the whole is null. */
  double @Nullable [] read(InternalRow row) {
    if (row.isNullAt(position)) {
      return null;
    }
    return element == null
        ? vector(row.getStruct(position, VALUES + 1))
        : array(row.getArray(position), element);
  }

  private static double[] vector(InternalRow stored) {
    double[] values = stored.getArray(VALUES).toDoubleArray();
    if (stored.isNullAt(INDICES)) {
      return values;
    }
    ArrayData indices = stored.getArray(INDICES);
    double[] dense = new double[stored.getInt(SIZE)];
    for (int i = 0; i < values.length; i++) {
      dense[indices.getInt(i)] = values[i];
    }
    return dense;
  }

  private static double[] array(ArrayData stored, DataType element) {
    double[] values = new double[stored.numElements()];
    for (int i = 0; i < values.length; i++) {
      values[i] = stored.isNullAt(i) ? Double.NaN : number(stored, i, element);
    }
    return values;
  }

  private static double number(ArrayData stored, int i, DataType element) {
    if (element instanceof DoubleType) {
      return stored.getDouble(i);
    }
    if (element instanceof FloatType) {
      return stored.getFloat(i);
    }
    Object value = stored.get(i, element);
    return value instanceof Decimal decimal ? decimal.toDouble() : ((Number) value).doubleValue();
  }

  /** Returns the error for an invalid row, given what {@link InvalidRowReasons} says of it. */
  IllegalArgumentException refusal(String row, String reason) {
    return new IllegalArgumentException(
        "in column '%s', %s %s; to pass over such rows, set handleInvalid to skip or keep"
            .formatted(name, row, reason));
  }
}
