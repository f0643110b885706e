package io.ssnmf.io.open;

import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.util.ArrayList;
import java.util.List;

/** Decides which bands an input uses, and tells the user what is left out. */
public final class BandChoice {
  private BandChoice() {}

  public static List<Integer> of(StoredSamples content, ReadContext context)
      throws FormatException {
    List<Integer> good = new ArrayList<>();
    List<Integer> bad = new ArrayList<>();

    for (int number = 1; number <= content.bands().size(); number++) {
      Band band = content.bands().get(number - 1);
      (band.usable() ? good : bad).add(number);
    }
    if (!context.settings().bands.isEmpty()) {
      return context.settings().bands;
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
