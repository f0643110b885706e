package io.ssnmf.io.result;

import io.ssnmf.Assessment;
import io.ssnmf.Constraint;
import io.ssnmf.InstructionSet;
import io.ssnmf.Matrix;
import io.ssnmf.QuadraticForm;
import io.ssnmf.Search;
import io.ssnmf.SparseNnls;
import io.ssnmf.UnmixingModel;
import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.Input;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.match.Bands;
import io.ssnmf.io.match.MatchRecord;
import io.ssnmf.io.match.Spectra;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code summary.json} holds. It is filled in as a run goes, and then left alone. */
public final class Summary {
  public static final String FILE = "summary.json";
  public static final int NEWEST_FORMAT = 2;

  private static final String SOLVE = "solve";

  public final String method;
  public final double[][] endmembers;
  public final List<String> names;
  public List<Long> columns = List.of();
  public List<Long> interior = List.of();
  public Bands bands = Bands.numbered(0);

  /** Whether it was stored before results kept their bands' names and wavelengths. */
  public boolean isMatchedByNumber;

  public @Nullable MatchRecord matching;

  public QuadraticForm objective = QuadraticForm.squaredNorm();

  /** Zero means no limit. */
  public int sparsity;

  public Constraint constraint = Constraint.NONNEGATIVE;

  /** The solver's number for each endmember's class, if a sample may have only one of a class. */
  public int[] onePerClass = {};

  public double minGain;

  /** The class of each endmember, or none. */
  public List<String> classes = List.of();

  public boolean rawCover;

  /** Zero means no limit. */
  public double maxRmse;

  /** What each endmember is named after, or nothing. */
  public List<ClosestSpectrum> closest = List.of();

  public int candidates;
  public boolean rankWasEstimated;
  public boolean sparsityWasEstimated;
  public @Nullable Assessment assessment;
  public boolean limitReached;
  public double[] errorCurve = {};
  public @Nullable Long seed;
  public @Nullable Search search;
  public @Nullable InstructionSet instructionSet;

  public long samples;
  public long skipped;
  public long unproven;
  public long unmodelled;
  public double relativeError;
  public double computeSeconds;

  public FileFormat format = FileFormat.CSV;
  public Orientation orientation = Orientation.BANDS_FIRST;
  public int dimensions = 2;
  public boolean csvHeader;
  public boolean csvLabels;
  public @Nullable ImageShape image;
  public List<String> inputs = List.of();
  public List<String> command = List.of();
  public List<String> assumptions = List.of();
  public final List<String> notes = new ArrayList<>();
  public List<String> files = List.of();

  Summary(String method, double[][] endmembers, List<String> given) {
    if (!given.isEmpty() && given.size() != endmembers.length) {
      throw new IllegalArgumentException(
          given.size() + " names are given for " + endmembers.length + " endmembers");
    }
    this.method = method;
    this.endmembers = endmembers;
    List<String> all = new ArrayList<>();
    for (int j = 0; j < endmembers.length; j++) {
      all.add(given.isEmpty() || given.get(j).isBlank() ? plainName(j) : given.get(j));
    }
    names = List.copyOf(all);
  }

  /** Starts the summary of a run with known spectra, which have a name each or none. */
  public static Summary of(SparseNnls solver, List<String> names) {
    return new Summary(SOLVE, solver.dictionary().toColumns(), names);
  }

  /** Names each endmember after its closest spectrum, or else after its sample's label. */
  public static Summary of(
      UnmixingModel model, List<String> labels, List<ClosestSpectrum> closest) {
    List<String> names = new ArrayList<>();
    for (long column : model.columns()) {
      names.add(column < labels.size() ? labels.get((int) column) : "");
    }
    Summary summary =
        new Summary(
            model.method(),
            model.endmembers().toColumns(),
            closest.isEmpty() ? names : ClosestSpectrum.namesOf(closest));
    summary.closest = closest;
    summary.columns = Arrays.stream(model.columns()).boxed().toList();
    summary.interior = Arrays.stream(model.interior()).boxed().toList();
    summary.candidates = model.candidates();
    summary.rankWasEstimated = model.rankWasEstimated();
    summary.sparsityWasEstimated = model.sparsityWasEstimated();
    summary.assessment = model.assessment().orElse(null);
    summary.limitReached = model.limitReached();
    summary.errorCurve = model.errorCurve();
    summary.notes.addAll(model.notes());
    return summary;
  }

  /** Records what is solved, and how. */
  public void describe(Input input, Bands used, SparseNnls solver, FileFormat written) {
    describe(used, solver);
    samples = input.count();
    assumptions = input.assumptions();
    inputs = input.files().stream().map(Path::toString).toList();
    arrange(written, input.orientation(), input.dimensions(), input.image().orElse(null));
  }

  /** Records the bands and the solver's options, which with the endmembers make a model. */
  public void describe(Bands used, SparseNnls solver) {
    bands = used;
    sparsity = solver.sparsity().orElse(0);
    constraint = solver.constraint();
    objective = solver.objective();
    onePerClass = solver.classes().orElse(new int[0]);
    minGain = solver.minGain();
  }

  void arrange(FileFormat written, Orientation sides, int axes, @Nullable ImageShape pixels) {
    format = written;
    dimensions = axes;
    image = pixels;
    // A spreadsheet has far more rows than columns for the pixels of a cube.
    orientation = written == FileFormat.CSV && axes == 3 ? Orientation.BANDS_LAST : sides;
  }

  /** Returns 2 if the model has an option that a reader of format 1 would ignore, and else 1. */
  int formatVersion() {
    return onePerClass.length > 0 || minGain > 0 ? 2 : 1;
  }

  /** Returns a solver with this model's options, for spectra that are this many times as large. */
  public SparseNnls solver(Matrix spectra, QuadraticForm form, double scale) {
    SparseNnls solver =
        SparseNnls.of(spectra).constraint(constraint).objective(form).minGain(minGain * scale);
    solver = onePerClass.length == 0 ? solver : solver.onePerClass(onePerClass);
    return sparsity == 0 ? solver : solver.sparsity(sparsity);
  }

  /** Returns the endmembers as the dictionary that a folder holds. */
  public Spectra spectra(Path folder) {
    return new Spectra(folder, bands, endmembers, new boolean[bands.size()], names, classes, true);
  }

  public int rank() {
    return endmembers.length;
  }

  public boolean isOfGivenSpectra() {
    return method.equals(SOLVE);
  }

  public boolean hasAbundances() {
    return files.contains(ArrayFiles.fileName(ArrayFiles.ABUNDANCES, format));
  }

  public boolean isInterior(int endmember) {
    return endmember < columns.size() && interior.contains(columns.get(endmember));
  }

  /** Returns whether any endmember has a name from the user's files. */
  public boolean hasOwnNames() {
    for (int j = 0; j < rank(); j++) {
      if (!names.get(j).equals(plainName(j))) {
        return true;
      }
    }
    return false;
  }

  /** Spells a constant as the summary and the command line do. */
  public static String word(Enum<?> constant) {
    return constant == FileFormat.GEOTIFF
        ? "tif"
        : constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String plainName(int endmember) {
    return "endmember " + (endmember + 1);
  }
}
