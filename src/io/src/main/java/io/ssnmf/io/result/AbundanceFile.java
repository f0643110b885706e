package io.ssnmf.io.result;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.Input;
import io.ssnmf.io.InputException;
import io.ssnmf.io.ReadOptions;
import java.nio.file.Path;

/** Abundances that are read back, to compare them. */
final class AbundanceFile {
  private AbundanceFile() {}

  /** Opens the abundances of a result folder. */
  static Input open(Path folder, Summary summary) throws InputException {
    Path file =
        SummaryReader.fileOf(folder)
            .resolveSibling(ArrayFiles.fileName(ArrayFiles.ABUNDANCES, summary.format));
    ReadOptions options = ReadOptions.defaults().skipMissing(true);
    if (!ArrayFiles.isRaster(summary.format)) {
      options = options.orientation(summary.orientation);
    }
    if (summary.format == FileFormat.MAT) {
      options = options.variable(ArrayFiles.ABUNDANCES);
    }
    if (summary.format == FileFormat.CSV) {
      options = options.header(summary.csvHeader).labelColumns(summary.csvLabels ? 1 : 0);
    }
    Input input = Input.open(file, options);
    if (input.count() != summary.samples || input.bandsInFile() != summary.rank()) {
      input.close();
      throw new InputException(
          file,
          "it has %s endmembers and %s samples, but the summary says %s and %s"
              .formatted(input.bandsInFile(), input.count(), summary.rank(), summary.samples));
    }
    return input;
  }
}
