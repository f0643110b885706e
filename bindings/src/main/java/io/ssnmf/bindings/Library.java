package io.ssnmf.bindings;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the kernel and OpenBLAS share: loading once, handing files to the JVM, and the errors. */
abstract class Library {
  private final String title;
  private final String name;
  private final String validSettings;
  private volatile boolean isLoaded;
  private @Nullable String rejection;

  /** An error reads "Cannot load TITLE: reason. Set -Dssnmf.NAME … to VALID SETTINGS." */
  Library(String title, String name, String validSettings) {
    this.title = title;
    this.name = name;
    this.validSettings = validSettings;
  }

  /** Finds the library and loads it. An exception's message becomes the reason in the error. */
  abstract void load() throws IOException;

  final void loadOnce() {
    if (isLoaded) {
      return;
    }
    synchronized (this) {
      if (rejection != null) {
        throw failure(rejection + ", and it stays loaded until Java restarts", null);
      }
      try {
        if (!isLoaded) {
          requireNativeAccess();
          load();
          isLoaded = true;
        }
      } catch (IOException e) {
        throw failure(reason(e), e);
      }
    }
  }

  /** Loads a file that the user chose, from where it is unless another class loader holds it. */
  final void loadInstalled(Path file, String... requiredSymbols) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException(file + " is not a file");
    }
    if (systemLoad(List.of(file.toAbsolutePath())) == null) {
      loadCopies(List.of(LibraryFile.at(file.toUri().toURL(), false)));
    }
    for (String symbol : requiredSymbols) {
      if (SymbolLookup.loaderLookup().find(symbol).isEmpty()) {
        throw reject("the chosen library has no " + symbol);
      }
    }
  }

  /** Loads copies of the files in order, from the cache or else from memory. Returns the last. */
  final Path loadCopies(List<LibraryFile> files) {
    long hash = 0;
    for (LibraryFile file : files) {
      hash = 31 * hash + file.checksum();
    }
    Path last = null;
    // The JVM binds a file to one class loader, so each further one takes the next set of copies.
    for (int set = 0; last == null; set++) {
      last = loadSet(files, name + "-" + Long.toHexString(hash) + "-" + set);
    }
    return last;
  }

  private @Nullable Path loadSet(List<LibraryFile> files, String label) {
    CacheFolder cache = CacheFolder.configured();
    try {
      return systemLoad(cache.copiesOf(files, label));
    } catch (IOException cacheFailure) {
      try {
        return systemLoad(MemoryFiles.copiesOf(files, label));
      } catch (IOException | UnsatisfiedLinkError e) {
        throw linkError(
            ("Cannot keep native libraries in " + cache.root() + ": " + reason(cacheFailure) + ". ")
                + advice("cache", "a folder that only you can write and that allows execution")
                + (" Loading from memory failed too: " + reason(e)),
            e);
      }
    }
  }

  /** Returns the last file, or null if another class loader holds one of them. */
  private @Nullable Path systemLoad(List<Path> files) {
    try {
      for (Path file : files) {
        // Generated code sees what System.load loaded, and not what libraryLookup opened.
        System.load(file.toString());
      }
      return files.getLast();
    } catch (UnsatisfiedLinkError e) {
      if (reason(e).endsWith("in another classloader")) {
        return null;
      }
      throw failure(reason(e), e);
    }
  }

  /** Refuses a loaded library for good: it cannot be unloaded, and would hide a better one. */
  final IOException reject(String reason) {
    rejection = reason;
    return new IOException(reason);
  }

  /** Returns the property ssnmf.NAME, or else the variable SSNMF_NAME; null if unset or empty. */
  static @Nullable String setting(String name) {
    String value = System.getProperty("ssnmf." + name, System.getenv(variable(name)));
    return value == null || value.isEmpty() ? null : value;
  }

  private static String variable(String name) {
    return "SSNMF_" + name.toUpperCase(Locale.ROOT);
  }

  /** Returns the Maven classifier of OpenBLAS's jar, which also names the kernel's folder. */
  static String platform() throws IOException {
    String system = System.getProperty("os.name");
    String processor = System.getProperty("os.arch");
    boolean isLinux = system.equals("Linux");
    boolean isX86 = processor.equals("amd64") || processor.equals("x86_64");
    if ((isLinux || system.startsWith("Mac")) && (isX86 || processor.equals("aarch64"))) {
      return (isLinux ? "linux-" : "macosx-") + (isX86 ? "x86_64" : "arm64");
    }
    throw new IOException(
        "it comes embedded for Linux and macOS on x86-64 and arm64, not for "
            + (system + " on " + processor));
  }

  /** Before Java 24 loading is not restricted, and a generated class would be the first to fail. */
  private static void requireNativeAccess() {
    try {
      var _ = MemorySegment.NULL.reinterpret(0);
    } catch (IllegalCallerException e) {
      Module module = Library.class.getModule();
      throw linkError(
          "ssnmf may not call native code. Start Java with --enable-native-access="
              + (module.isNamed() ? module.getName() : "ALL-UNNAMED"),
          e);
    }
  }

  private UnsatisfiedLinkError failure(String reason, @Nullable Throwable cause) {
    return linkError(
        "Cannot load " + title + ": " + reason + ". " + advice(name, validSettings), cause);
  }

  private static String advice(String name, String wanted) {
    return "Set -Dssnmf." + name + " or " + variable(name) + " to " + wanted + ".";
  }

  static UnsatisfiedLinkError linkError(String message, @Nullable Throwable cause) {
    var error = new UnsatisfiedLinkError(message);
    error.initCause(cause);
    return error;
  }

  /** The message of a file system's exception is only a path, so it needs the class's name. */
  private static String reason(Throwable e) {
    return e instanceof FileSystemException || e.getMessage() == null
        ? e.toString()
        : e.getMessage();
  }
}
