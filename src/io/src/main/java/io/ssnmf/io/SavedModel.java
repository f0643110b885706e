package io.ssnmf.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ssnmf.Matrix;
import io.ssnmf.SparseNnls;
import io.ssnmf.UnmixingModel;
import io.ssnmf.io.match.Bands;
import io.ssnmf.io.match.ModelBands;
import io.ssnmf.io.match.Spectra;
import io.ssnmf.io.open.InputFailure;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.result.SummaryReader;
import io.ssnmf.io.result.SummaryWriter;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Wording;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model that is stored in a result folder or on its own, to apply to other samples.
 *
 * <pre>{@code
 * SavedModel model = SavedModel.read(Path.of("out"));
 * Abundances h = model.solver().solve(model.selectBands(scene).samples());
 * }</pre>
 *
 * <p>It is read from {@code summary.json} alone, which holds the endmembers bit for bit and never
 * NaN. An instance is immutable, so threads may share it; arrays and matrices are copies.
 */
public final class SavedModel {
  private final Summary summary;

  SavedModel(Summary summary) {
    this.summary = summary;
  }

  /** Returns a fitted model in the form that can be written. Its bands are numbered from 1. */
  public static SavedModel of(UnmixingModel model) {
    SparseNnls solver = model.solver();
    return of(Summary.of(model, List.of(), List.of()), Bands.numbered(solver.bands()), solver);
  }

  /**
   * Returns a model that was fitted to an input's samples, with the numbers, names and wavelengths
   * of the bands in use, by which {@link #selectBands} finds them in other inputs.
   */
  public static SavedModel of(UnmixingModel model, Input input) {
    SparseNnls solver = model.solver();
    if (input.bands() != solver.bands()) {
      throw new IllegalArgumentException(
          "the model has %d bands, but the input has %d in use"
              .formatted(solver.bands(), input.bands()));
    }
    return of(Summary.of(model, input.sampleLabels(), List.of()), input.bandsInUse(), solver);
  }

  /**
   * Returns a solver's dictionary and options in the form that can be written. Its {@link
   * io.ssnmf.Settings} are not kept.
   *
   * @param names a name for each atom, or none
   */
  public static SavedModel of(SparseNnls solver, List<String> names) {
    return of(Summary.of(solver, names), Bands.numbered(solver.bands()), solver);
  }

  private static SavedModel of(Summary summary, Bands bands, SparseNnls solver) {
    summary.describe(bands, solver);
    return new SavedModel(summary);
  }

  /**
   * Reads what {@link #write} wrote, or a {@code summary.json}, from the rest of a stream. The
   * caller closes the stream.
   *
   * @param stream may be null, as {@link Class#getResourceAsStream} gives for a missing resource;
   *     that gets an {@link InputException}
   * @param name stands for the stream in messages
   */
  @SuppressWarnings("exports") // A caller compiles without JSpecify, and only loses the hint.
  public static SavedModel read(@Nullable InputStream stream, String name) throws InputException {
    Path file = Path.of(name);
    if (stream == null) {
      throw new InputException(file, "no such resource");
    }
    try {
      return new SavedModel(SummaryReader.read(ByteSource.drain(stream, "the model"), file));
    } catch (IOException failure) {
      throw InputFailure.of(file, failure);
    }
  }

  /** Writes the model as JSON, which both forms of {@code read} take. The stream stays open. */
  public void write(OutputStream stream) throws IOException {
    SummaryWriter.writeModelOnly(
        summary, new BufferedWriter(new OutputStreamWriter(stream, UTF_8)));
  }

  /** Reads a result folder, its {@code summary.json}, or a file that {@link #write} wrote. */
  public static SavedModel read(Path folder) throws InputException {
    return new SavedModel(SummaryReader.read(folder));
  }

  /** Returns the method that found the endmembers; {@code solve} if they were given. */
  public String method() {
    return summary.method;
  }

  /** Returns the number of endmembers. */
  public int rank() {
    return summary.rank();
  }

  /** Returns W, with an endmember in each column and a row for each of {@link #bandNumbers()}. */
  public Matrix endmembers() {
    return Matrix.ofColumns(summary.endmembers);
  }

  /** Returns a name for each endmember. */
  public List<String> names() {
    return summary.names;
  }

  /** Returns the numbers of the samples chosen as endmembers; none if the endmembers were given. */
  public long[] columns() {
    return summary.columns.stream().mapToLong(Long::longValue).toArray();
  }

  /** Returns those of {@link #columns()} that are nonnegative combinations of the others. */
  public long[] interior() {
    return summary.interior.stream().mapToLong(Long::longValue).toArray();
  }

  /** Returns the numbers, from 1, of the input's bands that the model uses. */
  public List<Integer> bandNumbers() {
    return summary.bands.numbers();
  }

  /** Returns how many bands the input had, used or not. */
  public int bandsInFile() {
    return summary.bands.inFile();
  }

  /** Returns whether the rank is an estimate from {@link #errorCurve()}. */
  public boolean rankWasEstimated() {
    return summary.rankWasEstimated;
  }

  /**
   * Returns whether the sparsity of {@link #solver()} was estimated. The estimate may be that there
   * is no limit.
   */
  public boolean sparsityWasEstimated() {
    return summary.sparsityWasEstimated;
  }

  /** Returns the relative error at ranks 1, 2 and so on, if the method had to choose the rank. */
  public double[] errorCurve() {
    return summary.errorCurve.clone();
  }

  /** Returns whether a limit cut short the run that made the model. The notes say which. */
  public boolean limitReached() {
    return summary.limitReached;
  }

  /**
   * Returns the notes and warnings of the run that made the model, one line each. The wording may
   * change.
   */
  public List<String> notes() {
    return summary.notes.stream().map(Wording::oneLine).toList();
  }

  /**
   * Returns a new solver with the model's endmembers, sparsity, constraint, objective, rule of one
   * atom per class, and minimum gain.
   */
  public SparseNnls solver() {
    return summary.solver(endmembers(), summary.objective, 1);
  }

  /**
   * Returns a view of an input with the model's bands, in the model's order. They are found by
   * their wavelengths or names if both sides have them. Otherwise the input must have as many bands
   * as the model's own input had, or only those that the model uses.
   *
   * <p>This neither resamples nor rescales the model. {@link SpectralLibrary} does both.
   */
  public Input selectBands(Input input) throws InputException {
    Spectra model = summary.spectra(input.files().getFirst());
    try {
      return input.selectBandNumbers(ModelBands.find(model, input.allBands()));
    } catch (FormatException unmatched) {
      throw InputFailure.of(input.files().getFirst(), unmatched);
    }
  }
}
