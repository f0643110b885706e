package io.ssnmf.io;

import io.ssnmf.Matrix;
import io.ssnmf.SparseNnls;
import io.ssnmf.UnmixingModel;
import io.ssnmf.io.library.LibraryNotes;
import io.ssnmf.io.match.Match;
import io.ssnmf.io.result.ClosestSpectrum;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SpectralLibrary} on the bands and in the units of an input.
 *
 * <pre>{@code
 * MatchedLibrary matched = library.matchTo(scene);
 * System.err.println(matched.describe());
 * Result result = folder.write(matched, matched.solver().sparsity(3));
 * }</pre>
 *
 * <p>Bands that the library does not cover are left out of both sides, so solve {@link #input()}
 * and not the input that was given. The spectra have no NaN. Threads may share an instance.
 */
public final class MatchedLibrary {
  private final Input input;
  private final Match match;
  private final SparseNnls solver;
  private final @Nullable Summary model;
  private final List<String> notes;

  MatchedLibrary(Input offered, Match match, @Nullable Summary model, List<String> notes)
      throws InputException {
    int[] numbers = Arrays.stream(match.places()).map(offered.bandNumbers()::get).toArray();
    // With the same bands the input itself serves, as a view would decode the samples again.
    boolean same = Arrays.stream(numbers).boxed().toList().equals(offered.bandNumbers());
    input = same ? offered : offered.selectBandNumbers(numbers);
    this.match = match;
    this.model = model;
    this.notes = notes.stream().map(Wording::oneLine).toList();
    solver =
        model == null
            ? SparseNnls.of(match.atoms())
            : model.solver(match.atoms(), match.moved(model.objective), match.factor());
  }

  /** Returns the input with the bands that both sides have. It needs no closing of its own. */
  public Input input() {
    return input;
  }

  /**
   * Returns a solver for {@link #input()}. It solves plain NNLS, unless the library is a result
   * folder, whose options it then has.
   */
  public SparseNnls solver() {
    return solver;
  }

  /** Returns a name for each spectrum, or an empty list if the library has none. */
  public List<String> names() {
    return match.names();
  }

  /**
   * Returns the names of the classes in the order of their first appearance. The list is empty if
   * there are no classes.
   */
  public List<String> classNames() {
    return match.classes().stream().distinct().toList();
  }

  /**
   * Returns the index of each spectrum's class among {@link #classNames()}, as {@link
   * SparseNnls#onePerClass} takes it. The array is empty if there are no classes.
   */
  public int[] classes() {
    return match.classes().stream().mapToInt(classNames()::indexOf).toArray();
  }

  /** Returns a line that says what was matched, resampled, left out and rescaled. */
  public String describe() {
    return match.record().describe();
  }

  /** Returns what else was assumed or looks wrong, one line each. The wording may change. */
  public List<String> assumptions() {
    return notes;
  }

  /** Starts the summary of a result, for a solver with these spectra. */
  Summary summaryFor(SparseNnls used) {
    if (!Arrays.equals(used.dictionary().toArray(), solver.dictionary().toArray())) {
      throw new IllegalArgumentException("the solver has other spectra than the library");
    }
    Summary summary = Summary.of(used, names());
    summary.matching = match.record();
    summary.classes = match.classes();
    if (model != null) {
      summary.rawCover = model.rawCover;
      summary.maxRmse = model.maxRmse * match.factor();
    }
    notes.forEach(note -> summary.notes.add(LibraryNotes.ofDictionary(note)));
    return summary;
  }

  /** Starts the summary of a fitted model, whose endmembers are named after these spectra. */
  Summary summaryFor(UnmixingModel fitted, Input scene) {
    List<ClosestSpectrum> closest = closestTo(fitted.endmembers(), scene.bandNumbers());
    Summary summary = Summary.of(fitted, scene.sampleLabels(), closest);
    summary.matching = match.record();
    notes.forEach(note -> summary.notes.add(LibraryNotes.ofNames(note)));
    if (closest.isEmpty()) {
      summary.notes.add(
          "the endmembers were not named: the library has fewer than two of the bands in use");
    }
    return summary;
  }

  /**
   * Returns the closest spectrum to each endmember on the bands that both have, or nothing if they
   * are too few for an angle.
   */
  private List<ClosestSpectrum> closestTo(Matrix endmembers, List<Integer> bandNumbers) {
    List<Integer> own = input.bandNumbers();
    List<Integer> shared = bandNumbers.stream().filter(own::contains).toList();
    if (shared.size() < 2) {
      return List.of();
    }
    return ClosestSpectrum.of(
        endmembers.selectBands(shared.stream().mapToInt(bandNumbers::indexOf).toArray()),
        solver.dictionary().selectBands(shared.stream().mapToInt(own::indexOf).toArray()),
        names());
  }
}
