package io.ssnmf.io.report;

import io.ssnmf.Samples;
import io.ssnmf.io.result.Cover;
import io.ssnmf.io.result.SampleArrays;
import io.ssnmf.io.result.Summary;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the closing table and the report need, gathered in bounded memory as the blocks pass. */
public final class ReportData {
  private static final int FIRST_SAMPLES = 30;

  /** One sample's weights. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  record Mixture(double[] weights, double residual) {}

  final @Nullable Preview preview;
  final Scatter scatter;
  final List<Mixture> firstSamples = new ArrayList<>();
  final Usage endmemberUsage;
  private final Usage usage;

  public ReportData(Summary summary, Samples samples, boolean forReport) {
    endmemberUsage = new Usage(Materials.endmembersOf(summary));
    Cover cover = Cover.of(summary);
    usage = cover == null ? endmemberUsage : new Usage(Materials.classesOf(summary, cover));
    scatter = new Scatter(samples);
    preview =
        forReport && summary.image != null
            ? new Preview(summary.image, usage.materials.count())
            : null;
  }

  /** Returns the samples to solve. Reading them also keeps a few for the report. */
  public Samples watchedSamples() {
    return scatter.watched();
  }

  /** Takes the next block. */
  public void add(SampleArrays.Block block) {
    long first = block.first;
    double[] residuals = block.residuals;
    double[][] weights = block.weights;
    if (usage.materials.areClasses()) {
      endmemberUsage.add(weights);
      weights = block.cover;
    }
    scatter.colour(first, usage.add(weights));
    if (preview != null) {
      preview.add(first, weights, residuals);
    }
    for (int j = 0; j < residuals.length && first + j < FIRST_SAMPLES; j++) {
      double[] own = new double[weights.length];
      for (int atom = 0; atom < weights.length; atom++) {
        own[atom] = weights[atom][j];
      }
      firstSamples.add(new Mixture(own, residuals[j]));
    }
  }

  /** Returns the use of the classes if there are any, and otherwise of the endmembers. */
  public Usage usage() {
    return usage;
  }
}
