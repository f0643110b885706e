package io.ssnmf.io.open;

import io.ssnmf.io.match.SensorBands;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The steps from an input's files to its stored samples and the bands in use. */
public final class InputFiles {
  private InputFiles() {}

  /** Reads and stacks the files, and applies the caller's scale, sensor and mask. */
  public static StoredSamples read(List<Path> files, ReadContext context) throws IOException {
    ReadSettings settings = context.settings();
    StoredSamples content =
        files.size() == 1
            ? Formats.read(files.getFirst(), context)
            : BandStack.read(files, context);
    content = content.withBands(Rescaling.of(DeletedChannels.mark(content, context), context));
    if (settings.sensor != null) {
      content = SensorBands.apply(settings.sensor, content, context);
    }
    return settings.mask == null ? content : PixelMask.apply(settings.mask, content, context);
  }

  /** Returns the bands that the caller listed, or else all but the bad ones, which get a note. */
  public static List<Integer> bandsInUse(StoredSamples content, ReadContext context)
      throws FormatException {
    if (!context.settings().bands.isEmpty()) {
      return context.settings().bands;
    }
    List<Integer> good = new ArrayList<>();
    List<Integer> bad = new ArrayList<>();

    for (int number = 1; number <= content.bands().size(); number++) {
      Band band = content.bands().get(number - 1);
      (band.usable() ? good : bad).add(number);
    }
    if (good.isEmpty()) {
      throw new FormatException("every band is marked as bad; choose some with --bands");
    }
    if (!bad.isEmpty()) {
      context.note(
          "left out "
              + Wording.bands(bad)
              + ", marked in the file as bad or as transparency (--bands chooses)");
    }
    return List.copyOf(good);
  }
}
