package io.ssnmf.cli;

import io.ssnmf.io.InputException;
import io.ssnmf.io.ReadOptions;
import io.ssnmf.io.SpectralLibrary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The dictionary of {@code solve}, and the options that say how to read it. */
final class DictionaryOptions {
  @Option(
      names = "--dictionary",
      paramLabel = "FILE",
      required = true,
      description =
          "The known spectra: a table, a matrix, an ENVI library, a folder or list of files, or a result folder with its settings. Required; repeat it to join several.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--dictionary-scale",
      paramLabel = "S",
      converter = Converters.Positive.class,
      description =
          "Multiply the dictionary by S to bring it to the input's units (default: use the scales that both files declare).")
  @Nullable Double scale;

  @Mixin LibraryOptions reading = new LibraryOptions();

  /** Reads the dictionary, with the options that it shares with the input and its own. */
  SpectralLibrary read(ReadOptions common) throws InputException {
    ReadOptions options = reading.addTo(common);
    options = scale == null ? options : options.scale(scale);
    return SpectralLibrary.read(paths, options);
  }
}
