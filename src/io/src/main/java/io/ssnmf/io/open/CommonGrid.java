package io.ssnmf.io.open;

import io.ssnmf.io.ImageShape;
import io.ssnmf.io.InputException;
import io.ssnmf.io.Resampling;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.SampleReader;
import io.ssnmf.io.source.Siblings;
import io.ssnmf.io.source.StoredSamples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Brings images that cover the same ground, with pixels of different sizes, to one size. */
final class CommonGrid {
  private CommonGrid() {}

  /** Returns the images in one size. Whether they lie in one place is left to the caller. */
  static List<StoredSamples> of(List<Path> files, List<StoredSamples> images, ReadContext context)
      throws InputException {
    Resampling asked = context.settings().resampling;
    int chosen = 0;
    for (int i = 0; i < images.size(); i++) {
      long surplus = images.get(i).shape().count() - images.get(chosen).shape().count();
      if ((asked == Resampling.FINEST && surplus > 0)
          || (asked == Resampling.COARSEST && surplus < 0)) {
        chosen = i;
      }
    }
    StoredSamples target = images.get(chosen);
    ImageShape wanted = size(files.get(chosen), target);
    List<StoredSamples> fitted = new ArrayList<>();
    for (int i = 0; i < images.size(); i++) {
      Path file = files.get(i);
      ImageShape own = size(file, images.get(i));
      if (own.columnMajor() != wanted.columnMajor()) {
        throw new InputException(
            file, "its pixels are in another order than those of " + files.get(chosen));
      }
      if (own.equals(wanted)) {
        fitted.add(images.get(i));
      } else if (asked != null && factor(own, wanted) > 0) {
        fitted.add(resampled(file, images.get(i), own, target, wanted, context));
      } else {
        throw new InputException(
            file,
            "its size is %d rows x %d columns, but that of %s is %d x %d; %s"
                .formatted(
                    own.height(),
                    own.width(),
                    files.get(chosen),
                    wanted.height(),
                    wanted.width(),
                    factor(own, wanted) > 0
                        ? "--resample finest or --resample coarsest brings the bands to one grid"
                        : "--resample needs one to be a whole multiple of the other, so resample"
                            + " the bands to one grid with gdalwarp"));
      }
    }
    return fitted;
  }

  private static ImageShape size(Path file, StoredSamples content) throws InputException {
    ImageShape image = content.shape().image();
    if (image == null) {
      throw new InputException(file, "not an image, so it cannot be stacked with other files");
    }
    return image;
  }

  /**
   * Returns how many small pixels lie along each side of a large one, or 0 unless that is whole.
   */
  private static int factor(ImageShape a, ImageShape b) {
    ImageShape fine = a.width() > b.width() ? a : b;
    ImageShape coarse = a.width() > b.width() ? b : a;
    long factor = fine.width() / coarse.width();
    boolean whole =
        coarse.width() * factor == fine.width() && coarse.height() * factor == fine.height();
    return whole ? (int) factor : 0;
  }

  private static StoredSamples resampled(
      Path file,
      StoredSamples image,
      ImageShape own,
      StoredSamples target,
      ImageShape wanted,
      ReadContext context) {
    int factor = factor(own, wanted);
    // The factor is the same along both axes, so columns can be treated as rows.
    int line = own.columnMajor() ? own.height() : own.width();
    boolean repeats = own.width() < wanted.width();
    SampleReader reader =
        repeats
            ? new RepeatedPixels(image.reader(), line, factor)
            : new MeanPixels(image.reader(), line, factor, image.bands());
    context.note(
        (repeats ? "repeated each pixel of %s %d x %d times" : "averaged %s over %d x %d pixels")
            .formatted(Siblings.name(file), factor, factor));
    Georeference before = image.georeference();
    Georeference place =
        before == null ? null : before.scaled((double) own.width() / wanted.width());
    Georeference targetPlace = target.georeference();
    if (place == null || targetPlace == null || targetPlace.transform().isEmpty()) {
      context.note("took the files to cover the same ground, since not all have a grid that tells");
    }
    return new StoredSamples(
        image.format(),
        image.storage(),
        target.shape(),
        image.bands(),
        reader,
        image.labels(),
        place);
  }
}
