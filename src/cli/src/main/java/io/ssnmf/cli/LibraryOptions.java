package io.ssnmf.cli;

import io.ssnmf.io.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read the spectra of {@code solve --dictionary} or {@code unmix --names}. */
final class LibraryOptions {
  @Option(
      names = "--dictionary-variable",
      paramLabel = "NAME",
      description = "The library's variable in a MAT file.")
  @Nullable String variable;

  @Option(
      names = "--dictionary-header",
      paramLabel = "yes|no",
      description = "Whether the library's table has a header.")
  InputOptions.@Nullable Answer header;

  @Option(
      names = "--dictionary-label-columns",
      paramLabel = "N",
      description = "How many leading columns of that table are not data.")
  @Nullable Integer labelColumns;

  @Mixin MatchOptions matching = new MatchOptions();

  boolean saysHowToRead() {
    return variable != null || header != null || labelColumns != null;
  }

  void check(Subcommand command) {
    command.require(
        labelColumns == null || labelColumns >= 0, "--dictionary-label-columns must be at least 0");
  }

  ReadOptions addTo(ReadOptions common) {
    ReadOptions options = matching.addTo(common);
    options = header == null ? options : options.header(header == InputOptions.Answer.YES);
    options = labelColumns == null ? options : options.labelColumns(labelColumns);
    return variable == null ? options : options.variable(variable);
  }
}
