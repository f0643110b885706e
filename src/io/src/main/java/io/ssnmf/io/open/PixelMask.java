package io.ssnmf.io.open;

import io.ssnmf.io.ImageShape;
import io.ssnmf.io.InputException;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.SampleReader;
import io.ssnmf.io.source.StoredSamples;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an image with NaN in the pixels where a second image of its grid is not zero. */
final class PixelMask implements SampleReader {
  private static final int[] ONLY_BAND = {0};

  private final SampleReader scene;
  private final ImageShape image;
  private final Path file;
  private final SampleReader mask;
  private final ImageShape maskImage;

  private PixelMask(
      SampleReader scene, ImageShape image, Path file, SampleReader mask, ImageShape maskImage) {
    this.scene = scene;
    this.image = image;
    this.file = file;
    this.mask = mask;
    this.maskImage = maskImage;
  }

  static StoredSamples apply(Path file, StoredSamples scene, ReadContext context)
      throws IOException {
    ImageShape image = scene.shape().image();
    if (image == null) {
      throw new FormatException(
          "--mask needs an image, but these samples are a plain matrix; give --image ROWSxCOLUMNS");
    }
    ReadSettings settings = new ReadSettings();
    settings.likelyBandCounts = List.of(1);
    ReadContext own = new ReadContext(settings);
    context.<Closeable>keep(own::close);
    StoredSamples mask = Formats.read(file, own);
    ImageShape maskImage = requireSameGrid(file, mask, image, scene.georeference());
    context.note("skipped the pixels where " + file + " is not zero");
    return scene.withReader(new PixelMask(scene.reader(), image, file, mask.reader(), maskImage));
  }

  private static ImageShape requireSameGrid(
      Path file, StoredSamples mask, ImageShape image, @Nullable Georeference place)
      throws InputException {
    ImageShape own = mask.shape().image();
    if (own == null) {
      throw new InputException(file, "a mask must be a raster, or a 3-D array with one band");
    }
    if (mask.bands().size() != 1) {
      throw new InputException(file, "a mask must have one band, not " + mask.bands().size());
    }
    if (own.width() != image.width() || own.height() != image.height()) {
      throw new InputException(
          file,
          "the mask has %d rows x %d columns, but the input has %d x %d; resample it to that grid"
              .formatted(own.height(), own.width(), image.height(), image.width()));
    }
    Georeference ownPlace = mask.georeference();
    if (place != null && ownPlace != null && !ownPlace.sameGrid(place)) {
      throw new InputException(
          file, "the mask lies at " + ownPlace + ", but the input at " + place);
    }
    return own;
  }

  @Override
  public void read(long first, int count, int[] bands, double[] into) throws IOException {
    scene.read(first, count, bands, into);
    double[] marks;
    try {
      marks = marks(first, count);
    } catch (IOException failure) {
      throw InputFailure.of(file, failure);
    }
    for (int j = 0; j < count; j++) {
      if (marks[j] != 0) {
        Arrays.fill(into, j * bands.length, (j + 1) * bands.length, Double.NaN);
      }
    }
  }

  private double[] marks(long first, int count) throws IOException {
    double[] marks = new double[count];
    if (maskImage.equals(image)) {
      mask.read(first, count, ONLY_BAND, marks);
      return marks;
    }
    double[] one = new double[1];
    for (int j = 0; j < count; j++) {
      mask.read(maskImage.sample(image.row(first + j), image.column(first + j)), 1, ONLY_BAND, one);
      marks[j] = one[0];
    }
    return marks;
  }

  @Override
  public String locate(int band, long sample) {
    return scene.locate(band, sample);
  }

  @Override
  public int partOf(int band) {
    return scene.partOf(band);
  }
}
