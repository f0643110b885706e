package io.ssnmf.spark;

import java.util.List;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/**
 * The params that {@link SparseUnmixer} and its model share. A setter returns its stage.
 *
 * @param <S> the stage
 */
public sealed interface UnmixingParams<S extends UnmixingParams<S>> extends Params
    permits SparseUnmixer, SparseUnmixerModel {

  /** Returns the param for the column of samples: vectors, or arrays of numbers. */
  default Param<String> featuresCol() {
    return new Param<>(
        uid(), "featuresCol", "the column of samples: vectors, or arrays of numbers");
  }

  /** Returns the value of {@link #featuresCol()}. */
  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  /** Sets {@link #featuresCol()}. */
  @SuppressWarnings("unchecked")
  default S setFeaturesCol(String value) {
    return (S) set(featuresCol(), value);
  }

  /** Returns the param for the new column of sparse abundances; empty for none. */
  default Param<String> abundancesCol() {
    return new Param<>(
        uid(), "abundancesCol", "the new column of sparse abundances; empty for none");
  }

  /** Returns the value of {@link #abundancesCol()}. */
  default String getAbundancesCol() {
    return getOrDefault(abundancesCol());
  }

  /** Sets {@link #abundancesCol()}. */
  @SuppressWarnings("unchecked")
  default S setAbundancesCol(String value) {
    return (S) set(abundancesCol(), value);
  }

  /** Returns the param for the new column of the residuals' norms; empty for none. */
  default Param<String> residualCol() {
    return new Param<>(
        uid(), "residualCol", "the new column of the residuals' norms; empty for none");
  }

  /** Returns the value of {@link #residualCol()}. */
  default String getResidualCol() {
    return getOrDefault(residualCol());
  }

  /** Sets {@link #residualCol()}. */
  @SuppressWarnings("unchecked")
  default S setResidualCol(String value) {
    return (S) set(residualCol(), value);
  }

  /**
   * Returns the param for the new column that marks rows whose abundances a limit left unproven;
   * empty for none.
   */
  default Param<String> unprovenCol() {
    return new Param<>(
        uid(),
        "unprovenCol",
        "the new column that marks rows cut short by a limit; empty for none");
  }

  /** Returns the value of {@link #unprovenCol()}. */
  default String getUnprovenCol() {
    return getOrDefault(unprovenCol());
  }

  /** Sets {@link #unprovenCol()}. */
  @SuppressWarnings("unchecked")
  default S setUnprovenCol(String value) {
    return (S) set(unprovenCol(), value);
  }

  /**
   * Returns the param for what a null, non-finite or wrong-length row gets: error, skip or keep.
   */
  default Param<String> handleInvalid() {
    return new Param<>(
        uid(),
        "handleInvalid",
        "for a null, non-finite or wrong-length row: error, skip or keep",
        ParamValidators.inArray(List.of("error", "skip", "keep")));
  }

  /** Returns the value of {@link #handleInvalid()}. */
  default String getHandleInvalid() {
    return getOrDefault(handleInvalid());
  }

  /** Sets {@link #handleInvalid()}. */
  @SuppressWarnings("unchecked")
  default S setHandleInvalid(String value) {
    return (S) set(handleInvalid(), value);
  }

  /**
   * Returns the param for the most endmembers in a row. With 0, the method auto estimates it,
   * brassens and robust take 2, and otherwise there is no limit.
   */
  default IntParam sparsity() {
    return new IntParam(
        uid(),
        "sparsity",
        "the most endmembers in a row; with 0, auto estimates it, brassens and robust take 2, and otherwise there is no limit",
        ParamValidators.gtEq(0));
  }

  /** Returns the value of {@link #sparsity()}. */
  default int getSparsity() {
    return (int) getOrDefault(sparsity());
  }

  /** Sets {@link #sparsity()}. */
  @SuppressWarnings("unchecked")
  default S setSparsity(int value) {
    return (S) set(sparsity(), value);
  }

  /**
   * Returns the param for the constraint on the abundances: nonnegative, sum-at-most-one or
   * sum-to-one.
   */
  default Param<String> constraint() {
    return new Param<>(
        uid(),
        "constraint",
        "on the abundances: nonnegative, sum-at-most-one or sum-to-one",
        ParamValidators.inArray(List.of("nonnegative", "sum-at-most-one", "sum-to-one")));
  }

  /** Returns the value of {@link #constraint()}. */
  default String getConstraint() {
    return getOrDefault(constraint());
  }

  /** Sets {@link #constraint()}. */
  @SuppressWarnings("unchecked")
  default S setConstraint(String value) {
    return (S) set(constraint(), value);
  }

  /**
   * Returns the param for the positive weight of each band's squared residual; empty for equal
   * ones.
   */
  default DoubleArrayParam bandWeights() {
    return new DoubleArrayParam(
        this,
        "bandWeights",
        "the positive weight of each band's squared residual; empty for equal ones");
  }

  /** Returns the value of {@link #bandWeights()}. */
  default double[] getBandWeights() {
    return getOrDefault(bandWeights()).clone();
  }

  /** Sets {@link #bandWeights()}. */
  @SuppressWarnings("unchecked")
  default S setBandWeights(double[] value) {
    return (S) set(bandWeights(), value.clone());
  }

  /** Returns the param for the most nodes of branch and bound for a row; 0 for no limit. */
  default LongParam nodeLimit() {
    return new LongParam(
        uid(),
        "nodeLimit",
        "the most nodes of branch and bound for a row; 0 for no limit",
        ParamValidators.gtEq(0));
  }

  /** Returns the value of {@link #nodeLimit()}. */
  default long getNodeLimit() {
    return (long) getOrDefault(nodeLimit());
  }

  /** Sets {@link #nodeLimit()}. */
  @SuppressWarnings("unchecked")
  default S setNodeLimit(long value) {
    return (S) set(nodeLimit(), value);
  }
}
