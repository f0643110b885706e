package io.ssnmf.cli;

import io.ssnmf.SparseNnls;
import io.ssnmf.io.Input;
import io.ssnmf.io.InputException;
import io.ssnmf.io.MatchedLibrary;
import io.ssnmf.io.Result;
import io.ssnmf.io.ResultFolder;
import io.ssnmf.io.SpectralLibrary;
import io.ssnmf.io.WriteOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    customSynopsis = "ssnmf solve INPUT... -o DIR --dictionary FILE [OPTIONS]",
    description = "Finds how much of each known spectrum is in every sample (abundances).",
    footer = {
      "  ssnmf solve scene.hdr --dictionary minerals.sli -k 3 -o out",
      "  ssnmf solve spectra.csv --dictionary pure.csv --constraint sum-to-one -o out",
      "  ssnmf solve scene.tif --dictionary library.csv --classes class -k 3 \\",
      "      --constraint sum-at-most-one -o out",
      "  ssnmf solve july.tif --dictionary june-result -o july-result"
    })
final class Solve extends Subcommand {

  @Mixin OutputOptions writing = new OutputOptions();

  @Mixin DictionaryOptions dictionary = new DictionaryOptions();

  @Option(
      names = {"-k", "--sparsity"},
      paramLabel = "K",
      converter = Converters.Count.class,
      description =
          "The most spectra that one sample may mix (default: no limit, or the result folder's).")
  @Nullable Integer sparsity;

  @Mixin CoverOptions cover = new CoverOptions();
  @Mixin SolverOptions solving = new SolverOptions();
  @Mixin InputOptions reading = new InputOptions();

  @Override
  void prepare(List<String> words) {
    warmUp.loadKernel();
  }

  @Override
  void run(Terminal terminal) throws IOException {
    reading.check(this);
    dictionary.reading.check(this);
    SpectralLibrary library = dictionary.read(cover.addTo(reading.commonOptions()));
    try (Input all = reading.openFor(library)) {
      terminal.notes(all.assumptions());
      MatchedLibrary matched = library.matchTo(all);
      terminal.notes(List.of(matched.describe()));
      solve(matched, solver(matched, all, terminal), terminal);
    } catch (IllegalArgumentException complaint) {
      throw reading.blame(complaint);
    }
  }

  private SparseNnls solver(MatchedLibrary matched, Input all, Terminal terminal)
      throws InputException {
    SparseNnls solver = matched.solver().settings(solving.settings(terminal, Duration.ZERO));
    solver = sparsity == null ? solver : solver.sparsity(sparsity);
    solver = solving.constraint == null ? solver : solver.constraint(solving.constraint);
    solver = cover.addTo(solver, matched.classes(), this);
    if (solving.bandWeights.isEmpty()) {
      return solver;
    }
    // The weights may be for the bands before the match, or for those that it keeps.
    Input used = matched.input();
    boolean before =
        solving.bandWeights.size() != used.bands()
            && all.bandNumbers().containsAll(used.bandNumbers());
    return solver.objective(solving.objective(before ? all : used, used.bandNumbers()));
  }

  private void solve(MatchedLibrary matched, SparseNnls solver, Terminal terminal)
      throws IOException {
    Input input = matched.input();
    WriteOptions options = cover.addTo(writing.options(this)).report(!solving.noReport);
    try (ResultFolder folder = ResultFolder.open(writing.folder, input, options)) {
      warmUp.loadFor(input.bands(), solver.objective().weights().length > 0);
      input.samples();
      warmUp.await();
      Result result = folder.write(matched, solver);
      terminal.notes(result.notes());
      terminal.print(result.describe());
    }
  }
}
