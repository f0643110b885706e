package io.ssnmf.io;

import io.ssnmf.Matrix;
import io.ssnmf.Score;
import io.ssnmf.io.match.Match;
import io.ssnmf.io.report.ScoreSheet;
import io.ssnmf.io.result.AbundanceComparison;
import io.ssnmf.io.result.ReferenceMaterials;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.result.SummaryReader;
import io.ssnmf.io.source.Wording;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A result folder, scored against reference materials on the result's bands.
 *
 * <pre>{@code
 * Comparison c = Comparison.of(Path.of("out"), Path.of("truth.mat"), ReadOptions.defaults());
 * double degrees = c.score().meanAngle();
 * }</pre>
 *
 * <p>The truth may be any file or folder that {@link SpectralLibrary} reads, and is matched in the
 * same way. In a MAT file, a variable named {@code A}, {@code H} or {@code abundances} holds its
 * abundances. Both sides' abundances are held in memory, and samples with NaN are left out. Threads
 * may share an instance.
 */
public final class Comparison {
  private final Path folder;
  private final Summary result;
  private final ReferenceMaterials truth;
  private final Score score;
  private final List<String> notes = new ArrayList<>();
  private OptionalDouble rmse = OptionalDouble.empty();

  private Comparison(Path folder, Path truthFile, ReadOptions options) throws InputException {
    this.folder = folder;
    result = SummaryReader.read(folder);
    SpectralLibrary library = SpectralLibrary.read(truthFile, options);
    // Only the file's number of bands is a hint: a few bands in use may equal the materials by
    // chance.
    List<Integer> counts = List.of(result.bands.inFile());
    // How the truth's table was read is left out, as the names of its materials show that.
    Match match = library.match(result.bands, false, counts, new ArrayList<>());
    notes.add(match.record().describe("reference"));
    match.notes().forEach(note -> notes.add("dictionary: " + Wording.oneLine(note)));
    truth = new ReferenceMaterials(truthFile, match.atoms(), match.names(), library.model());
    Matrix endmembers = Matrix.ofColumns(result.endmembers).selectBands(match.places());
    try {
      score = Score.of(endmembers, truth.spectra());
    } catch (IllegalArgumentException unfit) {
      throw new InputException(truthFile, String.valueOf(unfit.getMessage()));
    }
  }

  /** Scores a result. The options are for reading the truth's spectra. */
  public static Comparison of(Path result, Path truth, ReadOptions options) throws InputException {
    Comparison comparison = new Comparison(result, truth, options);
    try (Input abundances = comparison.truth.openAbundances()) {
      comparison.compare(abundances);
    }
    return comparison;
  }

  /**
   * Scores a result against true spectra, and against true abundances from another file or
   * variable.
   */
  public static Comparison of(
      Path result, Path truth, ReadOptions options, Path abundances, ReadOptions abundanceOptions)
      throws InputException {
    Comparison comparison = new Comparison(result, truth, options);
    try (Input opened = comparison.truth.openAbundances(abundances, abundanceOptions)) {
      comparison.compare(opened);
    }
    return comparison;
  }

  /** Returns the matching and the spectral angles. */
  public Score score() {
    return score;
  }

  /** Returns {@link Score#abundanceRmse} if it can be computed. Otherwise the notes say why not. */
  public OptionalDouble abundanceRmse() {
    return rmse;
  }

  /** Returns what was assumed or left out, one line each. The wording may change. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns a short table for a person to read. Its layout may change. */
  public String describe() {
    return new ScoreSheet(result, truth, score, rmse, notes).table();
  }

  /** Returns the figures as JSON, as {@code ssnmf score --json} prints them. */
  public String toJson() {
    return new ScoreSheet(result, truth, score, rmse, notes).json();
  }

  private void compare(@Nullable Input expected) throws InputException {
    rmse = new AbundanceComparison(folder, result, truth, score, notes).rmse(expected);
  }
}
