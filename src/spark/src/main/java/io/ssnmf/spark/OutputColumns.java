package io.ssnmf.spark;

import io.ssnmf.Abundances;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.VectorUDT;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns that a transform adds. One with an empty name is left out. */
record OutputColumns(
    String abundances, String residual, String unproven, String unmodelled, double maxRmse)
    implements Serializable {
  private static final VectorUDT VECTOR = (VectorUDT) SQLDataTypes.VectorType();

  static OutputColumns of(UnmixingParams<?> params) {
    String unmodelled = "";
    double maxRmse = 0;
    if (params instanceof SparseUnmixerModel model && model.getMaxRmse() > 0) {
      unmodelled = model.getUnmodelledCol();
      maxRmse = model.getMaxRmse();
    }
    return new OutputColumns(
        params.getAbundancesCol(),
        params.getResidualCol(),
        params.getUnprovenCol(),
        unmodelled,
        maxRmse);
  }

  /** Checks the input's schema too. The endmembers' names are empty before a fit. */
  StructType appendTo(StructType schema, String features, List<String> names) {
    FeatureColumn.of(schema, features);
    List<StructField> fields = new ArrayList<>(Arrays.asList(schema.fields()));
    add(fields, new StructField(abundances, VECTOR, true, attributes(names)));
    add(fields, DataTypes.createStructField(residual, DataTypes.DoubleType, true));
    add(fields, DataTypes.createStructField(unproven, DataTypes.BooleanType, true));
    add(fields, DataTypes.createStructField(unmodelled, DataTypes.BooleanType, true));
    return new StructType(fields.toArray(StructField[]::new));
  }

  private Metadata attributes(List<String> names) {
    if (names.isEmpty() || abundances.isEmpty()) {
      return Metadata.empty();
    }
    Attribute[] attributes = new Attribute[names.size()];
    NumericAttribute plain = NumericAttribute.defaultAttr();
    Arrays.setAll(attributes, j -> names.get(j).isEmpty() ? plain : plain.withName(names.get(j)));
    return new AttributeGroup(abundances, attributes).toMetadata();
  }

  private static void add(List<StructField> fields, StructField added) {
    if (added.name().isEmpty()) {
      return;
    }
    if (fields.stream().anyMatch(field -> field.name().equalsIgnoreCase(added.name()))) {
      throw new IllegalArgumentException(
          "there is already a column '"
              + added.name()
              + "'; choose another with abundancesCol, residualCol, unprovenCol or unmodelledCol");
    }
    fields.add(added);
  }

  InternalRow nulls() {
    int count =
        (abundances.isEmpty() ? 0 : 1)
            + (residual.isEmpty() ? 0 : 1)
            + (unproven.isEmpty() ? 0 : 1)
            + (unmodelled.isEmpty() ? 0 : 1);
    return new GenericInternalRow(count);
  }

  InternalRow values(Abundances solved, int sample, int bands) {
    InternalRow row = nulls();
    int next = 0;
    if (!abundances.isEmpty()) {
      int[] support = solved.support(sample);
      double[] nonzeros = new double[support.length];
      for (int slot = 0; slot < nonzeros.length; slot++) {
        nonzeros[slot] = solved.get(support[slot], sample);
      }
      row.update(next++, VECTOR.serialize(new SparseVector(solved.rank(), support, nonzeros)));
    }
    if (!residual.isEmpty()) {
      row.update(next++, solved.residual(sample));
    }
    if (!unproven.isEmpty()) {
      row.update(next++, solved.isUnproven(sample));
    }
    if (!unmodelled.isEmpty()) {
      row.update(next, solved.residual(sample) / Math.sqrt(bands) > maxRmse);
    }
    return row;
  }
}
