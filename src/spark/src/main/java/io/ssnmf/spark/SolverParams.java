package io.ssnmf.spark;

import io.ssnmf.Constraint;
import io.ssnmf.Matrix;
import io.ssnmf.QuadraticForm;
import io.ssnmf.Settings;
import io.ssnmf.SparseNnls;
import java.io.Serializable;
import java.util.Locale;

/** A serialisable snapshot of a stage's params, from which a task builds its solver. */
final class SolverParams implements Serializable {
  private static final long serialVersionUID = 1;

  private final int sparsity;
  private final Constraint constraint;
  private final double[] bandWeights;
  private final long nodeLimit;
  private final int[] classes;
  private final double minGain;

  private SolverParams(UnmixingParams<?> params) {
    sparsity = params.getSparsity();
    constraint =
        Constraint.valueOf(params.getConstraint().toUpperCase(Locale.ROOT).replace('-', '_'));
    bandWeights = params.getBandWeights();
    nodeLimit = params.getNodeLimit();
    classes = params instanceof SparseUnmixerModel model ? model.getOnePerClass() : new int[0];
    minGain = params instanceof SparseUnmixerModel model ? model.getMinGain() : 0;
  }

  static SolverParams of(UnmixingParams<?> params) {
    return new SolverParams(params);
  }

  static void setDefaults(UnmixingParams<?> params) {
    params.setDefault(params.featuresCol(), "features");
    params.setDefault(params.abundancesCol(), "abundances");
    params.setDefault(params.residualCol(), "residual");
    params.setDefault(params.unprovenCol(), "unproven");
    params.setDefault(params.handleInvalid(), "error");
    params.setDefault(params.sparsity(), 0);
    params.setDefault(params.constraint(), nameOf(Constraint.NONNEGATIVE));
    params.setDefault(params.bandWeights(), new double[0]);
    params.setDefault(params.nodeLimit(), 0L);
  }

  static String nameOf(Constraint constraint) {
    return constraint.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Settings settings() {
    return nodeLimit == 0 ? Settings.defaults() : Settings.defaults().nodeLimit(nodeLimit);
  }

  QuadraticForm objective() {
    return bandWeights.length == 0
        ? QuadraticForm.squaredNorm()
        : QuadraticForm.ofWeights(bandWeights);
  }

  SparseNnls solver(double[][] endmembers) {
    Matrix dictionary = Matrix.ofColumns(endmembers);
    SparseNnls solver =
        sparsity == 0 ? SparseNnls.of(dictionary) : SparseNnls.of(dictionary, sparsity);
    return (classes.length == 0 ? solver : solver.onePerClass(classes))
        .minGain(minGain)
        .constraint(constraint)
        .objective(objective())
        .settings(settings().threads(1));
  }
}
