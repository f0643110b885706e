package io.ssnmf.io;

import io.ssnmf.Settings;
import io.ssnmf.SparseNnls;
import io.ssnmf.SyntheticScene;
import io.ssnmf.UnmixingModel;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.report.FitWarnings;
import io.ssnmf.io.report.Report;
import io.ssnmf.io.report.ReportData;
import io.ssnmf.io.result.ArrayFiles;
import io.ssnmf.io.result.SceneFiles;
import io.ssnmf.io.result.StagedFolder;
import io.ssnmf.io.result.StreamedSolve;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.result.SummaryWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes one result: endmembers, abundances, residuals, maps, a report and {@code summary.json}.
 *
 * <pre>{@code
 * try (Input scene = Input.open(Path.of("scene.tif"));
 *     ResultFolder folder = ResultFolder.open(Path.of("out"), scene, WriteOptions.defaults())) {
 *   UnmixingModel model = Brassens.withSparsity(2).rank(5).fit(scene.samples());
 *   System.out.print(folder.write(scene, model).describe());
 * }
 * }</pre>
 *
 * <p>Abundances are solved and written block by block, in bounded memory; a skipped sample's are
 * NaN. The files appear only when all are complete. If this is closed before then, or the JVM shuts
 * down, the folder is left as it was found. An instance is for one thread.
 */
public final class ResultFolder implements AutoCloseable {
  private final Path path;
  private final WriteOptions options;
  private final FileFormat format;
  private final StagedFolder staged;
  private final List<String> notes = new ArrayList<>();
  private Duration computeTime = Duration.ZERO;

  private @Nullable MatchedLibrary namesakes;
  private boolean used;

  private ResultFolder(Path path, WriteOptions options, FileFormat format, StagedFolder staged) {
    this.path = path;
    this.options = options;
    this.format = format;
    this.staged = staged;
  }

  /**
   * Reserves a folder for the result of an input. Open it before a long fit, so that a folder that
   * cannot be written fails at once.
   *
   * @throws OutputException if the folder holds a result that may not be replaced, a file is in the
   *     way, or the format cannot hold this input's abundances
   */
  public static ResultFolder open(Path folder, Input input, WriteOptions options)
      throws OutputException {
    try {
      FileFormat format = ArrayFiles.formatFor(input, options.format);
      List<String> names = new ArrayList<>(ArrayFiles.resultNames(format));
      if (options.report) {
        names.add(Report.FILE);
      }
      return new ResultFolder(
          folder,
          options,
          format,
          StagedFolder.open(folder, options.overwrite, names, input.filesRead()));
    } catch (IOException failure) {
      throw OutputException.of(folder, failure);
    }
  }

  /** Writes a generated scene as {@code scene.*}, by default in CSV, with its truth as a result. */
  public static List<Path> writeScene(
      Path folder, SyntheticScene scene, Orientation orientation, WriteOptions options)
      throws OutputException {
    return writeScene(folder, new SceneFiles(scene, orientation, null), options);
  }

  /**
   * Writes a generated scene as an image, by default in GeoTIFF. Its samples are rearranged so that
   * similar mixtures lie together.
   */
  public static List<Path> writeScene(
      Path folder, SyntheticScene scene, ImageShape image, WriteOptions options)
      throws OutputException {
    return writeScene(folder, new SceneFiles(scene, Orientation.BANDS_FIRST, image), options);
  }

  private static List<Path> writeScene(Path folder, SceneFiles files, WriteOptions options)
      throws OutputException {
    try (StagedFolder staged = StagedFolder.open(folder, options.overwrite, List.of(), List.of())) {
      Summary summary = files.write(staged, options.format);
      commit(staged, summary, options);
      return summary.files.stream().map(folder::resolve).toList();
    } catch (IOException failure) {
      throw OutputException.of(folder, failure);
    }
  }

  /** Adds a remark to the summary and the report. */
  public void addNote(String note) {
    notes.add(note);
  }

  /** Counts work done before {@code write}, such as the fit, towards {@code computeSeconds}. */
  public void addComputeTime(Duration time) {
    computeTime = computeTime.plus(time);
  }

  /**
   * Makes {@code write} name each fitted endmember after the library's closest spectrum, and record
   * the angle between them ({@code --names}).
   */
  public void nameEndmembersAfter(MatchedLibrary library) {
    namesakes = Objects.requireNonNull(library);
  }

  /** Solves an input's abundances with the model that was fitted to it, and writes the result. */
  public Result write(Input input, UnmixingModel model) throws InputException, OutputException {
    return write(input, model.solver(), summaryOf(model, input));
  }

  /** Writes a fitted model's result with other settings, such as what is left of a time limit. */
  public Result write(Input input, UnmixingModel model, Settings settings)
      throws InputException, OutputException {
    return write(input, model.solver().settings(settings), summaryOf(model, input));
  }

  private Summary summaryOf(UnmixingModel model, Input input) {
    return namesakes == null
        ? Summary.of(model, input.sampleLabels(), List.of())
        : namesakes.summaryFor(model, input);
  }

  /**
   * Solves an input's abundances with known spectra, and writes the result.
   *
   * @param names a name for each of the solver's atoms, or none
   */
  public Result write(Input input, SparseNnls solver, List<String> names)
      throws InputException, OutputException {
    return write(input, solver, Summary.of(solver, names));
  }

  /**
   * Solves the input that a library was matched with, and writes the result, with each class's
   * cover if the library has classes.
   *
   * @param solver the library's {@link MatchedLibrary#solver() own}, with any options
   */
  public Result write(MatchedLibrary library, SparseNnls solver)
      throws InputException, OutputException {
    return write(library.input(), solver, library.summaryFor(solver));
  }

  private Result write(Input input, SparseNnls solver, Summary summary)
      throws InputException, OutputException {
    if (used) {
      throw new IllegalStateException("this result folder is written or closed");
    }

    used = true;
    summary.describe(input, input.bandsInUse(), solver, format);
    summary.rawCover = Objects.requireNonNullElse(options.rawCover, summary.rawCover);
    summary.maxRmse = Objects.requireNonNullElse(options.maxRmse, summary.maxRmse);
    Georeference place = input.georeference().orElse(null);
    if (place != null && !ArrayFiles.isRaster(format)) {
      place.lossIn(format).ifPresent(summary.notes::add);
    }

    summary.notes.addAll(notes);
    summary.computeSeconds = computeTime.toNanos() / 1e9;
    try {
      var reportData = new ReportData(summary, input.samples(), options.report);
      var files = new ArrayFiles(staged, summary, input.sampleLabels(), place);
      StreamedSolve.run(
          reportData.watchedSamples(), solver, files, options.abundances, reportData::add, summary);
      if (summary.isOfGivenSpectra()) {
        summary.notes.addAll(FitWarnings.of(summary, reportData));
      }
      summary.command = options.command;
      if (options.report) {
        Report.write(staged, summary, input, place, reportData);
      }
      commit(staged, summary, options);
      return new Result(path, summary, reportData.usage());
    } catch (UncheckedIOException failure) {
      throw blame(failure.getCause());
    } catch (IOException failure) {
      throw blame(failure);
    }
  }

  private OutputException blame(@Nullable IOException failure) throws InputException {
    if (failure instanceof InputException unreadable) {
      throw unreadable;
    }
    return OutputException.of(path, failure == null ? new IOException() : failure);
  }

  private static void commit(StagedFolder staged, Summary summary, WriteOptions options)
      throws IOException {
    summary.command = options.command;
    summary.seed = options.seed;
    Path file = staged.add(Summary.FILE);
    summary.files = staged.names();
    SummaryWriter.write(summary, file);
    staged.commit();
  }

  /** Releases the folder, and discards the result if it is not complete. */
  @Override
  public void close() {
    used = true;
    staged.close();
  }
}
