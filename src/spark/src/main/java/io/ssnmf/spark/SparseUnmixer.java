package io.ssnmf.spark;

import io.ssnmf.Auto;
import io.ssnmf.Brassens;
import io.ssnmf.QuadraticForm;
import io.ssnmf.Robust;
import io.ssnmf.Settings;
import io.ssnmf.Snpa;
import io.ssnmf.Unmixer;
import io.ssnmf.UnmixingModel;
import java.time.Duration;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/**
 * Finds endmembers among the rows of a DataFrame, with {@link Auto}, {@link Brassens}, {@link
 * Robust} or {@link Snpa}. The rows stay on the executors.
 *
 * <pre>{@code
 * SparseUnmixerModel model = new SparseUnmixer().setSparsity(2).setRank(5).fit(pixels);
 * Dataset<Row> unmixed = model.transform(pixels);
 * }</pre>
 *
 * <p>A row with NaN follows {@link #handleInvalid()}. As with any stage, threads may share it while
 * none sets a param.
 */
public final class SparseUnmixer extends Estimator<SparseUnmixerModel>
    implements UnmixingParams<SparseUnmixer>, MLWritable {
  private static final long serialVersionUID = 1;
  private static final int DEFAULT_SPARSITY = 2;

  private final String uid;

  /** Makes an estimator with the default params. */
  public SparseUnmixer() {
    this(Identifiable.randomUID("sparseUnmixer"));
  }

  /** Makes an estimator with the default params and the given identifier. */
  public SparseUnmixer(String uid) {
    SparkVersion.requireSupported();
    this.uid = uid;
    SolverParams.setDefaults(this);
    setDefault(method(), "auto");
    setDefault(rank(), 0);
    setDefault(tolerance(), 0.0);
    setDefault(seed(), 0L);
    setDefault(refine(), false);
    setDefault(timeLimit(), 0.0);
    setDefault(intermediateStorageLevel(), "MEMORY_AND_DISK");
  }

  /** Loads an estimator that {@link #save} wrote. */
  public static SparseUnmixer load(String path) {
    return read().load(path);
  }

  /** Returns the reader that a saved {@code Pipeline} asks for. */
  public static MLReader<SparseUnmixer> read() {
    return new StageReader<>(SparseUnmixer.class, (uid, path, session) -> new SparseUnmixer(uid));
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public SparseUnmixer copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return OutputColumns.of(this).appendTo(schema, getFeaturesCol(), List.of());
  }

  /**
   * Finds the endmembers. Interrupting the calling thread cancels the running Spark job.
   *
   * @throws IllegalArgumentException if a row is invalid, or the method cannot give what was asked
   */
  @Override
  public SparseUnmixerModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Unmixer<?> unmixer = unmixer();
    StorageLevel level = StorageLevel.fromString(getIntermediateStorageLevel());
    boolean skipsInvalid = !getHandleInvalid().equals("error");
    try (var samples = new ClusterSamples(dataset, getFeaturesCol(), skipsInvalid, level)) {
      UnmixingModel found = unmixer.fit(samples);
      var model = new SparseUnmixerModel(uid, ModelData.of(found, samples));
      model.notes().forEach(log()::warn);
      return copyValues(model, ParamMap.empty())
          .setSparsity(found.solver().sparsity().orElse(0))
          .setParent(this);
    }
  }

  private Settings settings() {
    Settings settings = SolverParams.of(this).settings();
    return getTimeLimit() == 0
        ? settings
        : settings.timeLimit(Duration.ofNanos((long) (getTimeLimit() * 1e9)));
  }

  private Unmixer<?> unmixer() {
    QuadraticForm objective = SolverParams.of(this).objective();
    Unmixer<?> method =
        switch (getMethod()) {
          case "brassens" -> Brassens.withSparsity(DEFAULT_SPARSITY).objective(objective);
          case "snpa" -> Snpa.withTolerance(0).objective(objective);
          case "robust" -> unweighted(Robust.withSparsity(DEFAULT_SPARSITY));
          default -> unweighted(Auto.withEstimatedSparsity());
        };
    method = getSparsity() == 0 ? method : method.sparsity(getSparsity());
    method = getRank() == 0 ? method : method.rank(getRank());
    return method
        .tolerance(getTolerance())
        .seed(getSeed())
        .refine(getRefine())
        .settings(settings());
  }

  private Unmixer<?> unweighted(Unmixer<?> method) {
    if (getBandWeights().length > 0) {
      throw new IllegalArgumentException(
          "bandWeights needs the method brassens or snpa, not " + getMethod());
    }
    return method;
  }

  /** Returns the param for the method: auto, brassens, robust or snpa. */
  public Param<String> method() {
    return new Param<>(
        uid(),
        "method",
        "auto, brassens, robust or snpa",
        ParamValidators.inArray(List.of("auto", "brassens", "robust", "snpa")));
  }

  /** Returns the value of {@link #method()}. */
  public String getMethod() {
    return getOrDefault(method());
  }

  /** Sets {@link #method()}. */
  public SparseUnmixer setMethod(String value) {
    return (SparseUnmixer) set(method(), value);
  }

  /** Returns the param for the number of endmembers; 0 leaves it to the method. */
  public IntParam rank() {
    return new IntParam(
        uid(),
        "rank",
        "the number of endmembers; 0 leaves it to the method",
        ParamValidators.gtEq(0));
  }

  /** Returns the value of {@link #rank()}. */
  public int getRank() {
    return (int) getOrDefault(rank());
  }

  /** Sets {@link #rank()}. */
  public SparseUnmixer setRank(int value) {
    return (SparseUnmixer) set(rank(), value);
  }

  /** Returns the param for the relative error to stop at; 0 for none. */
  public DoubleParam tolerance() {
    return new DoubleParam(
        uid(),
        "tolerance",
        "the relative error to stop at; 0 for none",
        ParamValidators.inRange(0, 1, true, false));
  }

  /** Returns the value of {@link #tolerance()}. */
  public double getTolerance() {
    return (double) getOrDefault(tolerance());
  }

  /** Sets {@link #tolerance()}. */
  public SparseUnmixer setTolerance(double value) {
    return (SparseUnmixer) set(tolerance(), value);
  }

  /** Returns the param for the seed of the draws of robust, auto and refine. */
  public LongParam seed() {
    return new LongParam(uid(), "seed", "the seed of the draws of robust, auto and refine");
  }

  /** Returns the value of {@link #seed()}. */
  public long getSeed() {
    return (long) getOrDefault(seed());
  }

  /** Sets {@link #seed()}. */
  public SparseUnmixer setSeed(long value) {
    return (SparseUnmixer) set(seed(), value);
  }

  /**
   * Returns the param for whether to refine the endmembers, as in {@link Unmixer#refine}. They then
   * need not be rows.
   */
  public BooleanParam refine() {
    return new BooleanParam(
        uid(), "refine", "whether the endmembers are then fitted, so that they need not be rows");
  }

  /** Returns the value of {@link #refine()}. */
  public boolean getRefine() {
    return (boolean) getOrDefault(refine());
  }

  /** Sets {@link #refine()}. */
  public SparseUnmixer setRefine(boolean value) {
    return (SparseUnmixer) set(refine(), value);
  }

  /** Returns the param for the seconds of search, after the first reading; 0 for no limit. */
  public DoubleParam timeLimit() {
    return new DoubleParam(
        uid(),
        "timeLimit",
        "the seconds of search, after the first reading; 0 for no limit",
        ParamValidators.inRange(0, 1e9));
  }

  /** Returns the value of {@link #timeLimit()}. */
  public double getTimeLimit() {
    return (double) getOrDefault(timeLimit());
  }

  /** Sets {@link #timeLimit()}. */
  public SparseUnmixer setTimeLimit(double value) {
    return (SparseUnmixer) set(timeLimit(), value);
  }

  /** Returns the param for the StorageLevel of the packed rows during a fit. */
  public Param<String> intermediateStorageLevel() {
    return new Param<>(
        uid(), "intermediateStorageLevel", "the StorageLevel of the packed rows during a fit");
  }

  /** Returns the value of {@link #intermediateStorageLevel()}. */
  public String getIntermediateStorageLevel() {
    return getOrDefault(intermediateStorageLevel());
  }

  /** Sets {@link #intermediateStorageLevel()}. */
  public SparseUnmixer setIntermediateStorageLevel(String value) {
    return (SparseUnmixer) set(intermediateStorageLevel(), value);
  }
}
