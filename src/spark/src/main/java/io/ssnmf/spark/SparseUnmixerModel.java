package io.ssnmf.spark;

import io.ssnmf.SparseNnls;
import io.ssnmf.io.InputException;
import io.ssnmf.io.SavedModel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * Endmembers, and a transform that adds each row's exact sparse abundances and its residual.
 *
 * <pre>{@code
 * Dataset<Row> unmixed = SparseUnmixerModel.fromDictionary(atoms).setSparsity(2).transform(pixels);
 * }</pre>
 *
 * <p>A row with NaN follows {@link #handleInvalid()}. Arrays and matrices are copies. As with any
 * stage, threads may share it while none sets a param.
 */
public final class SparseUnmixerModel extends Model<SparseUnmixerModel>
    implements UnmixingParams<SparseUnmixerModel>, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final ModelData data;

  SparseUnmixerModel(String uid, ModelData data) {
    SparkVersion.requireSupported();
    this.uid = uid;
    this.data = data;
    SolverParams.setDefaults(this);
    setDefault(onePerClass(), new int[0]);
    setDefault(minGain(), 0.0);
    setDefault(maxRmse(), 0.0);
    setDefault(unmodelledCol(), "unmodelled");
  }

  private SparseUnmixerModel(ModelData data) {
    this(Identifiable.randomUID("sparseUnmixer"), data);
    checkedSolverParams();
  }

  /** Returns a model of a dictionary with an atom in each column, and no limit on the sparsity. */
  public static SparseUnmixerModel fromDictionary(Matrix dictionary) {
    return new SparseUnmixerModel(
        ModelData.of(io.ssnmf.Matrix.of(dictionary.toArray(), dictionary.numRows())));
  }

  /**
   * Returns the model of a result folder on the driver's disk, with its sparsity, constraint, band
   * weights, classes and minimum gain. Rows must have all the bands that the result's input had,
   * used or not.
   */
  public static SparseUnmixerModel fromResult(String folder) throws InputException {
    SavedModel saved = SavedModel.read(Path.of(folder));
    SparseNnls solver = saved.solver();
    if (solver.objective().matrix().isPresent()) {
      throw new InputException(
          Path.of(folder),
          "its model has a full quadratic form, and a stage takes only band weights");
    }
    return new SparseUnmixerModel(ModelData.of(saved))
        .setSparsity(solver.sparsity().orElse(0))
        .setConstraint(SolverParams.nameOf(solver.constraint()))
        .setBandWeights(solver.objective().weights())
        .setOnePerClass(solver.classes().orElse(new int[0]))
        .setMinGain(solver.minGain());
  }

  /** Loads a model that {@link #save} wrote. */
  public static SparseUnmixerModel load(String path) {
    return read().load(path);
  }

  /** Returns the reader that a saved {@code PipelineModel} asks for. */
  public static MLReader<SparseUnmixerModel> read() {
    return new StageReader<>(
        SparseUnmixerModel.class,
        (uid, path, session) -> {
          var reader = session.read().schema(ModelData.SCHEMA);
          Row row = reader.parquet(StageWriter.dataPath(path)).head();
          return new SparseUnmixerModel(uid, ModelData.of(row));
        });
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, data);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public SparseUnmixerModel copy(ParamMap extra) {
    return copyValues(new SparseUnmixerModel(uid, data), extra).setParent(parent());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return OutputColumns.of(this).appendTo(schema, getFeaturesCol(), data.names());
  }

  /** Adds the output columns, lazily, to a batch or a stream. Rows keep their order. */
  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    StructType schema = transformSchema(dataset.schema());
    var task =
        new SolveTask(
            FeatureColumn.of(dataset.schema(), getFeaturesCol()),
            data,
            checkedSolverParams(),
            getHandleInvalid(),
            OutputColumns.of(this));
    return InternalRows.mapPartitions(dataset, task, schema);
  }

  /** Lets the library refuse a dictionary, weights or classes now, and not later in a task. */
  private SolverParams checkedSolverParams() {
    SolverParams solverParams = SolverParams.of(this);
    var _ = solverParams.solver(data.endmembers());
    return solverParams;
  }

  /**
   * Returns the param for each endmember's class, of which a row gets at most one endmember; empty
   * for no such limit.
   */
  public IntArrayParam onePerClass() {
    return new IntArrayParam(
        this,
        "onePerClass",
        "each endmember's class, of which a row gets at most one endmember; empty for no such limit");
  }

  /** Returns the value of {@link #onePerClass()}. */
  public int[] getOnePerClass() {
    return getOrDefault(onePerClass()).clone();
  }

  /** Sets {@link #onePerClass()}, as in {@link SparseNnls#onePerClass}. */
  public SparseUnmixerModel setOnePerClass(int[] value) {
    return (SparseUnmixerModel) set(onePerClass(), value.clone());
  }

  /** Returns the param for how much each endmember after the first must lower a row's RMSE. */
  public DoubleParam minGain() {
    return new DoubleParam(
        uid(),
        "minGain",
        "what each endmember after the first must take off a row's RMSE",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** Returns the value of {@link #minGain()}. */
  public double getMinGain() {
    return (double) getOrDefault(minGain());
  }

  /** Sets {@link #minGain()}, as in {@link SparseNnls#minGain(double)}. */
  public SparseUnmixerModel setMinGain(double value) {
    return (SparseUnmixerModel) set(minGain(), value);
  }

  /**
   * Returns the param for the RMSE, residual / √bands, above which a row is marked as unmodelled; 0
   * for no limit. Such a row keeps its abundances.
   */
  public DoubleParam maxRmse() {
    return new DoubleParam(
        uid(),
        "maxRmse",
        "the RMSE above which a row is marked as unmodelled; 0 for no limit",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** Returns the value of {@link #maxRmse()}. */
  public double getMaxRmse() {
    return (double) getOrDefault(maxRmse());
  }

  /** Sets {@link #maxRmse()}. */
  public SparseUnmixerModel setMaxRmse(double value) {
    return (SparseUnmixerModel) set(maxRmse(), value);
  }

  /**
   * Returns the param for the new column that marks rows above {@link #maxRmse()}, if that is set;
   * empty for none.
   */
  public Param<String> unmodelledCol() {
    return new Param<>(
        uid(),
        "unmodelledCol",
        "the new column that marks rows above maxRmse, if that is set; empty for none");
  }

  /** Returns the value of {@link #unmodelledCol()}. */
  public String getUnmodelledCol() {
    return getOrDefault(unmodelledCol());
  }

  /** Sets {@link #unmodelledCol()}. */
  public SparseUnmixerModel setUnmodelledCol(String value) {
    return (SparseUnmixerModel) set(unmodelledCol(), value);
  }

  /** Returns W, with an endmember in each column, in the input's units. */
  public Matrix endmembers() {
    double[] values = Arrays.stream(data.endmembers()).flatMapToDouble(Arrays::stream).toArray();
    return new DenseMatrix(data.bands().length, rank(), values);
  }

  /** Returns the number of endmembers. */
  public int rank() {
    return data.endmembers().length;
  }

  /** Returns the method that found the endmembers; {@code solve} if they were given. */
  public String method() {
    return data.method();
  }

  /**
   * Returns the positions, from 0, of the rows chosen as endmembers, in W's order. It is empty if
   * the endmembers were given, or the rows came from a shuffle and so had no fixed order.
   */
  public long[] columns() {
    return data.columns().clone();
  }

  /** Returns whether the fit found a column of W to be a nonnegative combination of the others. */
  public boolean isInterior(int endmember) {
    Objects.checkIndex(endmember, rank());
    return Arrays.stream(data.interior()).anyMatch(interior -> interior == endmember);
  }

  /** Returns whether the rank is an estimate. The notes say how it was estimated. */
  public boolean rankWasEstimated() {
    return data.rankWasEstimated();
  }

  /** Returns the relative error at ranks 1, 2 and so on, if the fit had to choose the rank. */
  public double[] errorCurve() {
    return data.errorCurve().clone();
  }

  /** Returns whether a limit ended the fit's search. The notes say which. */
  public boolean limitReached() {
    return data.limitReached();
  }

  /** Returns how many invalid rows the fit passed over. */
  public long skipped() {
    return data.skipped();
  }

  /** Returns notes and warnings about the fit, to show the user. The wording may change. */
  public List<String> notes() {
    return data.notes();
  }

  @Override
  public String toString() {
    return "SparseUnmixerModel: uid=" + uid + ", method=" + method() + ", rank=" + rank();
  }
}
