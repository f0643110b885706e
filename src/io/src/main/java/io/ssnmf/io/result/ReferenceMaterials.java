package io.ssnmf.io.result;

import io.ssnmf.Matrix;
import io.ssnmf.io.Input;
import io.ssnmf.io.InputException;
import io.ssnmf.io.ReadOptions;
import io.ssnmf.io.mat.MatFile;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reference materials, brought to the bands of a result.
 *
 * @param summary the truth's own, if it is a result folder
 */
public record ReferenceMaterials(
    Path path, Matrix spectra, List<String> names, @Nullable Summary summary) {
  private static final Set<String> ABUNDANCE_NAMES = Set.of("a", "h", "abundances", "abundance");

  public String name(int material) {
    return names.isEmpty() ? "material " + (material + 1) : names.get(material);
  }

  /** Opens the abundances that come with the spectra, if there are any. */
  public @Nullable Input openAbundances() throws InputException {
    if (summary != null) {
      return summary.hasAbundances() ? AbundanceFile.open(path, summary) : null;
    }
    for (String variable : variables()) {
      if (ABUNDANCE_NAMES.contains(variable.toLowerCase(Locale.ROOT))) {
        return openAbundances(path, ReadOptions.defaults().variable(variable));
      }
    }
    return null;
  }

  public Input openAbundances(Path file, ReadOptions options) throws InputException {
    List<Integer> materials = List.of((int) spectra.count());
    return Input.open(file, options.skipMissing(true).likelyBandCounts(materials));
  }

  private List<String> variables() {
    try (ReadContext context = new ReadContext(new ReadSettings())) {
      return MatFile.open(context.open(path)).names();
    } catch (IOException _) {
      return List.of(); // Its spectra were read, so it is a sound file of another format.
    }
  }
}
