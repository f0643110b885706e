package io.ssnmf.io;

import io.ssnmf.io.library.LibraryFile;
import io.ssnmf.io.library.LibraryPaths;
import io.ssnmf.io.match.BandNames;
import io.ssnmf.io.match.Bands;
import io.ssnmf.io.match.Match;
import io.ssnmf.io.match.Spectra;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.result.SummaryReader;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.Shape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Known spectra as they were measured. {@link #matchTo} brings them to a scene's bands and units.
 *
 * <pre>{@code
 * SpectralLibrary library = SpectralLibrary.read(Path.of("minerals.sli"), ReadOptions.defaults());
 * try (Input scene = Input.open(Path.of("scene.tif"), ReadOptions.defaults().likelyBands(library))) {
 *   MatchedLibrary matched = library.matchTo(scene);
 *   Abundances h = matched.solver().sparsity(3).solve(matched.input().samples());
 * }
 * }</pre>
 *
 * <p>A library is a table, a 2-D array, an ENVI spectral library or a result folder; or a folder of
 * files with one spectrum each; or a text file that lists such files. A file is read again for each
 * match, because the scene's bands show whether its spectra are rows or columns; a pipe is read
 * only once. A band in which a spectrum has NaN, nodata or a marker such as -9999 is left out,
 * unless the options skip such spectra. Threads may share a library.
 */
public final class SpectralLibrary {

  private final List<Path> files = new ArrayList<>();
  private final Set<Path> inFolders = new HashSet<>();
  private final ReadSettings settings;
  private final @Nullable Summary model;
  private final List<List<String>> likelyNames = new ArrayList<>();
  private List<Integer> likelyCounts = List.of();

  private SpectralLibrary(ReadOptions options, @Nullable Summary model) {
    settings = options.settings();
    settings.piped = new ConcurrentHashMap<>();
    this.model = model;
  }

  /**
   * Reads a library. If a file is ambiguous until the scene's bands are known, any error comes from
   * {@link #matchTo} instead.
   */
  public static SpectralLibrary read(Path path, ReadOptions options) throws InputException {
    return read(List.of(path), options);
  }

  /** Reads several files, folders or lists as one library. Their bands may differ. */
  public static SpectralLibrary read(List<Path> paths, ReadOptions options) throws InputException {
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("no file is given");
    }
    for (Path path : paths) {
      if (LibraryPaths.isResult(path)) {
        return ofResult(path, paths.size(), options);
      }
    }
    var library = new SpectralLibrary(options, null);
    for (Path path : paths) {
      List<Path> found = LibraryPaths.expand(path);
      library.files.addAll(found);
      library.inFolders.addAll(Files.isDirectory(path) ? found : List.of());
    }
    library.previewBands();
    return library;
  }

  private static SpectralLibrary ofResult(Path path, int paths, ReadOptions options)
      throws InputException {
    if (paths > 1) {
      throw new InputException(
          path, "a result cannot be joined with other spectra; give its file of endmembers");
    }
    Summary model = SummaryReader.read(path);
    if (options.settings().classColumn != null) {
      throw new InputException(
          path,
          "a result keeps the classes that it was made with, and has no column for --classes");
    }
    var library = new SpectralLibrary(options, model);
    library.files.add(path);
    library.likelyCounts = List.of(model.bands.inFile(), model.bands.size());
    library.likelyNames.add(model.bands.names());
    return library;
  }

  private void previewBands() throws InputException {
    Path file = files.getFirst();
    ReadSettings preview = settings.forDictionary(List.of());
    preview.classColumn = null;
    LibraryFile first;
    try {
      first = LibraryFile.read(file, preview);
    } catch (InputException failure) {
      // Among a file's variables, the scene's number of bands may yet tell the dictionary.
      if (Files.isRegularFile(file) || Objects.requireNonNull(settings.piped).containsKey(file)) {
        return;
      }
      throw failure;
    }
    Shape shape = first.shape();
    int count = first.spectra().count();
    likelyCounts = shape.known() ? List.of(shape.bands()) : List.of(shape.bands(), count);
    likelyNames.add(first.spectra().bands().names());
    if (!shape.known()
        && count == shape.bands()
        && shape.orientation() == Orientation.BANDS_FIRST) {
      // Only the default made this square table's rows the bands, so its columns may be them.
      likelyNames.add(first.spectra().names());
    }
  }

  /**
   * Brings the spectra to an input's bands in use, and to its units if both declare a scale.
   *
   * @throws InputException if a file cannot be read, or its bands cannot be matched
   */
  public MatchedLibrary matchTo(Input input) throws InputException {
    boolean byNumber = model != null && model.isMatchedByNumber && !input.bandsWereChosen();
    Input offered = model != null && byNumber ? new SavedModel(model).selectBands(input) : input;
    List<String> notes = new ArrayList<>();
    List<Integer> counts = List.of(offered.bandsInFile(), offered.bands());
    Match match = match(offered.bandsInUse(), offered.bandsWereChosen(), counts, notes);
    return new MatchedLibrary(offered, match, model, notes);
  }

  /** Matches with any bands, and adds what was assumed to the notes. */
  Match match(Bands scene, boolean chosen, List<Integer> likelyBandCounts, List<String> notes)
      throws InputException {
    List<Spectra> parts;
    if (model == null) {
      ReadSettings hinted = settings.forDictionary(likelyBandCounts);
      hinted.likelyBandNames = names -> BandNames.agree(names, scene.names());
      parts = LibraryFile.readAll(files, inFolders, hinted, notes);
    } else {
      parts = List.of(model.spectra(files.getFirst()));
    }
    Match match = Match.of(parts, scene, chosen, settings);
    notes.addAll(match.notes());
    return match;
  }

  @Nullable Summary model() {
    return model;
  }

  List<Integer> likelyBandCounts() {
    return likelyCounts;
  }

  boolean isLikelyToHave(List<String> bandNames) {
    return likelyNames.stream().anyMatch(names -> BandNames.agree(bandNames, names));
  }
}
