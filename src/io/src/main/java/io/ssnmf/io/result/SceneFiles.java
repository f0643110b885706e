package io.ssnmf.io.result;

import io.ssnmf.Matrix;
import io.ssnmf.SyntheticScene;
import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.match.Bands;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a generated scene, and its truth in the form of a result. */
public final class SceneFiles {
  private static final int VALUES_PER_STEP = 1 << 16;

  private final SyntheticScene scene;

  private final Orientation orientation;
  private final @Nullable ImageShape image;

  /** The scene's sample at each pixel, or nothing if the samples keep their order. */
  private final int[] sampleAt;

  public SceneFiles(SyntheticScene scene, Orientation orientation, @Nullable ImageShape image) {
    if (image != null && image.pixels() != scene.samples().count()) {
      throw new IllegalArgumentException(
          "the image has %d pixels, but the scene has %d samples"
              .formatted(image.pixels(), scene.samples().count()));
    }

    this.scene = scene;

    this.orientation = orientation;
    this.image = image == null ? null : new ImageShape(image.width(), image.height(), false);
    sampleAt = image == null ? new int[0] : SceneLayout.arrange(scene.abundances(), image);
  }

  public Summary write(StagedFolder folder, @Nullable FileFormat chosen) throws IOException {
    FileFormat format =
        chosen != null ? chosen : image == null ? FileFormat.CSV : FileFormat.GEOTIFF;
    Summary summary = new Summary("generate", scene.endmembers().toColumns(), List.of());
    summary.bands = Bands.numbered(scene.samples().bands());
    summary.samples = scene.samples().count();
    summary.sparsity = scene.sparsity();
    summary.columns = placesOf(scene.columns());
    summary.interior = placesOf(scene.interior());
    summary.relativeError = relativeNoise(summary.endmembers);
    summary.arrange(format, orientation, image == null ? 2 : 3, image);
    var files = new ArrayFiles(folder, summary, List.of(), null);
    try (ArraySink sink = files.scene()) {
      copy(scene.samples(), sink);
    }
    files.writeEndmembers();
    try (ArraySink sink = files.abundances()) {
      copy(scene.abundances(), sink);
    }
    return summary;
  }

  private List<Long> placesOf(long[] samples) {
    List<Long> places = new ArrayList<>();
    for (long sample : samples) {
      long place = image == null ? sample : 0;
      while (sampleOf(place) != sample) {
        place++;
      }
      places.add(place);
    }
    return places;
  }

  private long sampleOf(long place) {
    return image == null ? place : sampleAt[(int) place];
  }

  private double relativeNoise(double[][] endmembers) {
    double noise = 0;
    double signal = 0;
    for (long j = 0; j < scene.samples().count(); j++) {
      double[] sample = scene.samples().column(j);
      double[] weights = scene.abundances().column(j);
      for (int band = 0; band < sample.length; band++) {
        double residual = sample[band];
        for (int atom = 0; atom < weights.length; atom++) {
          residual -= weights[atom] * endmembers[atom][band];
        }
        noise += residual * residual;
        signal += sample[band] * sample[band];
      }
    }
    return Math.sqrt(noise / signal);
  }

  private void copy(Matrix matrix, ArraySink sink) throws IOException {
    int step = Math.max(1, VALUES_PER_STEP / matrix.bands());
    for (long first = 0; first < matrix.count(); first += step) {
      double[][] planes = new double[matrix.bands()][(int) Math.min(step, matrix.count() - first)];
      for (int item = 0; item < planes[0].length; item++) {
        double[] column = matrix.column(sampleOf(first + item));
        for (int plane = 0; plane < planes.length; plane++) {
          planes[plane][item] = column[plane];
        }
      }
      sink.write(planes);
    }
    sink.finish();
  }
}
