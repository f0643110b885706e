package io.ssnmf.bindings;

import static io.ssnmf.bindings.CFunction.LIBC;
import static io.ssnmf.bindings.CFunction.call;

import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.lang.module.FindException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The OpenBLAS in the {@code org.bytedeco:openblas} jar: where its files are, and how to keep its
 * threads, buffers and destructor from ending the JVM. That takes internal functions of OpenBLAS,
 * which only its builds for Linux export.
 */
final class EmbeddedOpenBlas {
  private static final String LIBGCC = "libgcc_s.so.1";
  private static final String LIBOPENBLAS = "libopenblas.so.0";

  /** The address space of one buffer (128 MiB) and of a pool thread's stack (8), rounded up. */
  private static final long BUFFER_MIB = 137;

  private static final int MOST_POOL_THREADS = 64;

  private EmbeddedOpenBlas() {}

  /** Returns the files to load, each after those that it depends on. */
  static List<LibraryFile> files(String platform) throws IOException {
    List<String> names =
        switch (platform) {
          case "linux-x86_64" ->
              List.of(LIBGCC, "libquadmath.so.0", "libgfortran.so.5", LIBOPENBLAS);
          case "linux-arm64" -> List.of(LIBGCC, "libgfortran.so.5", LIBOPENBLAS);
          case "macosx-x86_64" ->
              List.of(
                  "libgcc_s.1.1.dylib",
                  "libquadmath.0.dylib",
                  "libgfortran.5.dylib",
                  "libopenblas.0.dylib");
          default -> List.of("libopenblas.0.dylib");
        };
    List<LibraryFile> files = new ArrayList<>();
    for (String name : names) {
      if (!(name.equals(LIBGCC) && systemHasLibgcc())) {
        files.add(LibraryFile.at(locate(platform, name), name.equals(LIBOPENBLAS)));
      }
    }
    return files;
  }

  /** The jar's libgcc needs glibc 2.35, so it is used only where the system has none. */
  private static boolean systemHasLibgcc() {
    try {
      var _ = SymbolLookup.libraryLookup(LIBGCC, Arena.global());
      return true;
    } catch (IllegalArgumentException absent) {
      return false;
    }
  }

  private static URL locate(String platform, String name) throws IOException {
    String resource = "org/bytedeco/openblas/" + platform + "/" + name;
    URL url = EmbeddedOpenBlas.class.getClassLoader().getResource(resource);
    if (url == null) {
      url = findOnModulePath("org.bytedeco.openblas." + platform.replace('-', '.'), resource);
    }
    if (url == null) {
      throw new IOException(
          "the embedded one needs the dependency org.bytedeco:openblas with the classifier "
              + platform);
    }
    return url;
  }

  /** The jar's module requires JavaCPP, so it is never resolved and no class loader sees it. */
  private static @Nullable URL findOnModulePath(String name, String resource) throws IOException {
    String modulePath = System.getProperty("jdk.module.path");
    if (modulePath == null) {
      return null;
    }
    Path[] entries =
        Stream.of(modulePath.split(File.pathSeparator, -1)).map(Path::of).toArray(Path[]::new);
    try {
      ModuleReference module = ModuleFinder.of(entries).find(name).orElse(null);
      if (module == null) {
        return null;
      }
      try (ModuleReader reader = module.open()) {
        URI uri = reader.find(resource).orElse(null);
        return uri == null ? null : uri.toURL();
      }
    } catch (FindException e) {
      throw new IOException("the module path is unreadable (" + e + ")", e);
    }
  }

  /**
   * As it loads, OpenBLAS maps a buffer for each pool thread, and ends the process if it cannot.
   */
  static void requireRoomToLoad() {
    int buffers = poolThreads();
    if (!hasRoomFor(buffers)) {
      throw noRoom(buffers);
    }
  }

  /**
   * Stops the pool that OpenBLAS started as it loaded. Only an environment variable prevents that
   * pool, and a JVM cannot safely set one. The number of threads is set first, since setting it
   * would start the pool again.
   *
   * <p>At exit, the destructor would unmap the buffers of threads that are still at work. It runs
   * only once, so it is run here; the last call restores the choice of routines that it clears.
   */
  static void stopPoolAndDestructor(SymbolLookup library) {
    call(library, "openblas_set_num_threads", 1);
    for (String name : List.of("blas_thread_shutdown_", "gotoblas_quit", "gotoblas_dynamic_init")) {
      if (library.find(name).isEmpty()) {
        return;
      }
      call(library, name, 0);
    }
  }

  /**
   * Maps buffers for up to {@code wanted} callers, so that no later call can end the process for
   * lack of one. A freed buffer stays mapped. Returns their number.
   */
  static int reserveBuffers(SymbolLookup library, int wanted) {
    if (library.find("blas_memory_alloc").isEmpty() || library.find("blas_memory_free").isEmpty()) {
      return wanted;
    }
    if (!hasRoomFor(1)) {
      throw noRoom(1);
    }
    List<Long> buffers = new ArrayList<>();
    // One buffer is enough to work, so each further one must leave room for three to the JVM.
    do {
      buffers.add(call(library, "blas_memory_alloc", 0));
    } while (buffers.size() < wanted && hasRoomFor(4));
    for (long buffer : buffers) {
      call(library, "blas_memory_free", buffer);
    }
    return buffers.size();
  }

  /**
   * Holds that many blocks at once. They come from malloc, which unlike an arena zeroes no page.
   */
  private static boolean hasRoomFor(int buffers) {
    long block = call(LIBC, "malloc", BUFFER_MIB << 20);
    boolean hasRoom = block != 0 && (buffers == 1 || hasRoomFor(buffers - 1));
    call(LIBC, "free", block);
    return hasRoom;
  }

  /** Predicts the size of OpenBLAS's pool: the first of its variables that is set, or the cores. */
  private static int poolThreads() {
    int cores = Math.min(Runtime.getRuntime().availableProcessors(), MOST_POOL_THREADS);
    for (String name : List.of("OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS")) {
      // OpenMP allows a list, such as "4,2".
      String first = System.getenv().getOrDefault(name, "").split(",", -1)[0].strip();
      try {
        int threads = first.isEmpty() ? 0 : Integer.parseInt(first);
        if (threads > 0) {
          return Math.min(threads, cores);
        }
      } catch (NumberFormatException _) {
        return cores;
      }
    }
    return cores;
  }

  private static UnsatisfiedLinkError noRoom(int buffers) {
    return new UnsatisfiedLinkError(
        ("Cannot load OpenBLAS: it needs " + buffers * BUFFER_MIB + " MiB of address space.")
            + " Raise 'ulimit -v' or lower -Xmx"
            + (buffers > 1 ? ", or set OPENBLAS_NUM_THREADS=1." : "."));
  }
}
