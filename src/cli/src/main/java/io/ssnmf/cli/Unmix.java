package io.ssnmf.cli;

import io.ssnmf.Constraint;
import io.ssnmf.Samples;
import io.ssnmf.Spa;
import io.ssnmf.UnmixingModel;
import io.ssnmf.io.Input;
import io.ssnmf.io.InputException;
import io.ssnmf.io.MatchedLibrary;
import io.ssnmf.io.Result;
import io.ssnmf.io.ResultFolder;
import io.ssnmf.io.SpectralLibrary;
import io.ssnmf.io.WriteOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "unmix",
    customSynopsis = "ssnmf unmix INPUT... -o DIR [OPTIONS]",
    description =
        "Finds the spectra of a scene's pure materials (endmembers), and how much of each is in every sample (abundances).",
    footer = {
      "  ssnmf unmix scene.tif -o out",
      "  ssnmf unmix B2.TIF B3.TIF B4.TIF B5.TIF --rank 5 -o out",
      "  ssnmf unmix urban.mat --select-bands 3 --method brassens --tolerance 0.04 \\",
      "      --image 77x77 -o out"
    })
final class Unmix extends Subcommand {
  @Mixin OutputOptions writing = new OutputOptions();
  @Mixin MethodOptions method = new MethodOptions();

  @Option(
      names = "--select-bands",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "Use only the N most independent bands, chosen by SPA.")
  @Nullable Integer selectedBands;

  @Option(
      names = "--names",
      paramLabel = "LIBRARY",
      description =
          "Name each endmember after the closest spectrum in this library, and report the angle between them.")
  @Nullable Path names;

  @Mixin LibraryOptions naming = new LibraryOptions();
  @Mixin SolverOptions solving = new SolverOptions();
  @Mixin InputOptions reading = new InputOptions();

  @Override
  void prepare(List<String> words) {
    warmUp.loadKernel();
    if (words.contains("--select-bands")) {
      warmUp.loadOpenBlas();
    }
  }

  @Override
  void run(Terminal terminal) throws IOException {
    reading.check(this);
    naming.check(this);
    require(names != null || naming.matching.by == null, "--match needs --names");
    require(names != null || !naming.saysHowToRead(), "the --dictionary options need --names");
    method.check(this, !solving.bandWeights.isEmpty());
    if (selectedBands != null || method.needsOpenBlas()) {
      warmUp.loadOpenBlas();
    }
    WriteOptions options = writing.options(this).report(!solving.noReport).seed(method.seed);
    try (Input all = reading.open();
        ResultFolder folder = ResultFolder.open(writing.folder, all, options)) {
      terminal.notes(all.assumptions());
      if (names != null) {
        MatchedLibrary library =
            SpectralLibrary.read(names, naming.addTo(reading.commonOptions())).matchTo(all);
        terminal.notes(List.of(library.describe()));
        folder.nameEndmembersAfter(library);
      }
      warmUp.loadFor(all.bands(), !solving.bandWeights.isEmpty());
      Samples samples = all.samples();
      warmUp.await();
      var stopwatch = new Stopwatch(all);
      Input input = selectedBands == null ? all : select(all, samples, selectedBands, terminal);

      UnmixingModel model =
          method
              .unmixer(solving.objective(all, input.bandNumbers()))
              .constraint(solving.constraint == null ? Constraint.NONNEGATIVE : solving.constraint)
              .settings(solving.settings(terminal, stopwatch.elapsed()))
              .fit(input.samples());
      folder.addComputeTime(stopwatch.computeTime());

      Result result = folder.write(input, model, solving.settings(terminal, stopwatch.elapsed()));
      terminal.notes(result.notes());
      terminal.print(result.describe());
    } catch (IllegalArgumentException complaint) {
      throw reading.blame(complaint);
    }
  }

  private Input select(Input all, Samples samples, int count, Terminal terminal)
      throws InputException {
    int[] bands = Spa.selectBands(samples, count, solving.settings(terminal, Duration.ZERO));
    for (int i = 0; i < bands.length; i++) {
      bands[i] = all.bandNumbers().get(bands[i]);
    }
    return all.selectBandNumbers(bands);
  }
}
