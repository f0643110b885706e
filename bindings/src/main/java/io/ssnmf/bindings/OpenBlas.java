package io.ssnmf.bindings;

import io.ssnmf.bindings.generated.CblasH;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** The OpenBLAS that {@code ssnmf.openblas} chooses: the embedded one, or an installed one. */
final class OpenBlas extends Library {
  private static final String CONFIG_SYMBOL = "openblas_get_config";
  private static final String LAPACKE_SYMBOL = "LAPACKE_dgesdd_work";
  private static final List<String> OPENBLAS_FILES =
      List.of("libopenblas.so.0", "libopenblas.so", "libopenblas.0.dylib", "libopenblas.dylib");
  private static final List<String> LAPACKE_FILES =
      List.of("liblapacke.so.3", "liblapacke.so", "liblapacke.dylib");

  /** More callers than cores gain nothing, but one long call should not block all the others. */
  private static final int FEWEST_CALLERS = 4;

  private static final int MOST_CALLERS = 48;

  /** Any build has 50 buffers or more, and a running thread pool holds up to half of them. */
  private static final int MOST_CALLERS_IF_SHARED = 24;

  /** One for each thread that may be inside OpenBLAS at once. */
  final Semaphore permits = new Semaphore(0);

  OpenBlas() {
    super("OpenBLAS", "openblas", "'embedded', 'system' or the path of an OpenBLAS library");
  }

  @Override
  void load() throws IOException {
    int wanted =
        Math.clamp(Runtime.getRuntime().availableProcessors(), FEWEST_CALLERS, MOST_CALLERS);
    String choice = setting("openblas");
    permits.release(
        choice == null || choice.equals("embedded")
            ? loadEmbedded(wanted)
            : loadChosen(choice, wanted));
  }

  /** Returns how many threads may call it at once, which is at most {@code wanted}. */
  private int loadEmbedded(int wanted) throws IOException {
    List<LibraryFile> files = EmbeddedOpenBlas.files(platform());
    EmbeddedOpenBlas.requireRoomToLoad();
    Path copy = loadCopies(files);
    try (Arena arena = Arena.ofConfined()) {
      // The class loader's lookup spans all its libraries, which may include another OpenBLAS.
      SymbolLookup own = SymbolLookup.libraryLookup(copy.toString(), arena);
      EmbeddedOpenBlas.stopPoolAndDestructor(own);
      int callers = EmbeddedOpenBlas.reserveBuffers(own, wanted);
      // Generated code has only the class loader's lookup, so its calls may go to that other one.
      return own.find(CONFIG_SYMBOL).equals(SymbolLookup.loaderLookup().find(CONFIG_SYMBOL))
          ? callers
          : prepareShared("the OpenBLAS that this application loaded", callers);
    }
  }

  /** Loads "system" or a path, and returns how many threads may call it at once. */
  private int loadChosen(String choice, int wanted) throws IOException {
    List<Path> folders = systemFolders();
    Path file =
        choice.equals("system")
            ? find(OPENBLAS_FILES, folders)
                .orElseThrow(() -> new IOException("there is none in " + folders))
            : Path.of(choice);
    loadInstalled(file, CONFIG_SYMBOL, "cblas_dgemm");
    int callers = prepareShared(file.toString(), wanted);
    // Debian and its derivatives package LAPACKE apart from OpenBLAS.
    if (SymbolLookup.loaderLookup().find(LAPACKE_SYMBOL).isEmpty()) {
      folders.addFirst(file.toAbsolutePath().resolveSibling(""));
      String missing = file + " lacks LAPACKE, and the package liblapacke is not installed";
      loadInstalled(
          find(LAPACKE_FILES, folders).orElseThrow(() -> reject(missing)), LAPACKE_SYMBOL);
    }
    return callers;
  }

  /**
   * Sets up a loaded OpenBLAS that other code may use too, so its pool is left running. Returns how
   * many threads may call it at once.
   */
  private int prepareShared(String name, int wanted) throws IOException {
    String configuration = CblasH.openblas_get_config().getString(0);
    if (configuration.contains("USE64BITINT")) {
      throw reject(name + " takes 64-bit integers, and ssnmf passes 32-bit ones");
    }
    CblasH.openblas_set_num_threads(1);
    // A build without threads may have no locks either.
    return configuration.contains("SINGLE_THREADED") ? 1 : Math.min(wanted, MOST_CALLERS_IF_SHARED);
  }

  private static Optional<Path> find(List<String> names, List<Path> folders) {
    return folders.stream()
        .flatMap(folder -> names.stream().map(folder::resolve))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static List<Path> systemFolders() {
    String processor = System.getProperty("os.arch").replace("amd64", "x86_64");
    String searchPath =
        System.getProperty("java.library.path", "")
            + (":/usr/local/lib:/usr/lib/" + processor + "-linux-gnu:/usr/lib64:/usr/lib")
            + ":/opt/homebrew/opt/openblas/lib:/usr/local/opt/openblas/lib:/opt/local/lib";
    List<Path> folders = new ArrayList<>();
    for (String entry : searchPath.split(":", -1)) {
      // A relative entry would load whatever lies in the working directory.
      if (entry.startsWith("/")) {
        folders.add(Path.of(entry));
      }
    }
    return folders;
  }
}
