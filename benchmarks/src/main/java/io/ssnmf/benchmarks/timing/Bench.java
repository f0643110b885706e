package io.ssnmf.benchmarks.timing;

import io.ssnmf.InstructionSet;
import io.ssnmf.benchmarks.Filter;
import io.ssnmf.benchmarks.Machine;
import io.ssnmf.benchmarks.Output;
import io.ssnmf.benchmarks.SharedData;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the benchmarks. It exits with 1 if a result is wrong. */
@Command(name = "bench", description = "Times ssnmf and its rivals, and prints their ratios.")
public final class Bench implements Callable<Integer> {
  @Mixin private Filter filter = new Filter();
  @Mixin private Output output = new Output();

  @Option(names = "--product-only", description = "Times ssnmf alone.")
  private boolean productOnly;

  @Option(names = "--widest-only", description = "Uses only the widest instruction set.")
  private boolean widestOnly;

  @Option(names = "--forks", description = "The JVMs for each timing; 1 by default.")
  private int forks = 1;

  @Option(names = "--quick", description = "Warms up for less time, and takes fewer iterations.")
  private boolean quick;

  @Option(names = "--smoke", description = "Runs everything once on little data, as a test.")
  private boolean smoke;

  @Override
  public Integer call() throws InterruptedException {
    List<InstructionSet> all = Machine.instructionSets();
    List<InstructionSet> sets = widestOnly ? List.of(all.getLast()) : all;
    List<RowResult> results = new ArrayList<>();
    for (Row row : filter.choose(new Rows(smoke).all(), Row::id)) {
      results.add(
          row.needsSharedData() && !SharedData.isPresent() && !smoke
              ? new RowResult(row, List.of(new Outcome.Skipped(SharedData.absence())), List.of())
              : measure(row, sets));
    }
    output.print("bench", String.join("\n", RatioTable.of(results, sets).toString(), notes()));
    RatioChart.of(results, sets).ifPresent(chart -> output.draw("bench", chart));
    return results.stream().anyMatch(RowResult::hasFailure) ? 1 : 0;
  }

  private String notes() {
    if (smoke) {
      return "A smoke run: these times mean nothing."
          + (SharedData.isPresent() ? "\n" : " Generated data stood in for the real.\n");
    }
    return Machine.describe()
        + (Release.isBuilt() ? " The release is commit " + Release.commit() + "." : "")
        + (quick ? " A quick run: a time with no ± is that of one run." : "")
        + "\n\n"
        + RatioTable.LEGEND;
  }

  private RowResult measure(Row row, List<InstructionSet> sets) throws InterruptedException {
    Work work = row.work().get();
    List<Outcome> product = new ArrayList<>();
    for (InstructionSet set : sets) {
      product.add(time(new Cell(row, Cell.PRODUCT, set), work, OptionalInt.empty()));
    }
    List<List<Comparison>> comparisons = new ArrayList<>();
    for (Baseline baseline : productOnly ? List.<Baseline>of() : row.baselines()) {
      List<Comparison> bySet = new ArrayList<>();
      for (int at = 0; at < sets.size(); at++) {
        Outcome theirs =
            at == 0 || baseline.isCapped()
                ? time(new Cell(row, baseline.name(), sets.get(at)), work, baseline.samples())
                : bySet.getFirst().theirs();
        bySet.add(new Comparison(baseline, theirs, product.get(at)));
      }
      comparisons.add(bySet);
    }
    return new RowResult(row, product, comparisons);
  }

  private Outcome time(Cell cell, Work work, OptionalInt samples) throws InterruptedException {
    Timer timer =
        new Timer(
            smoke ? TimingLength.SMOKE : quick ? TimingLength.QUICK : TimingLength.FULL, forks);
    Outcome outcome;
    if (cell.contender().equals(Release.NAME)) {
      outcome = timer.timeRelease(cell, (ReleasedWork) work, samples.orElseThrow());
    } else if (cell.contender().equals(NaiveKernel.NAME) && !NaiveKernel.isPresent()) {
      outcome = new Outcome.Skipped(SharedData.absence());
    } else {
      outcome = timer.time(cell, work, samples);
    }
    String set = cell.isProduct() ? " on " + Machine.name(cell.instructionSet()) : "";
    System.err.println(
        cell.row().id() + ", " + cell.contender() + set + ": " + RatioTable.describe(outcome));
    return outcome;
  }
}
