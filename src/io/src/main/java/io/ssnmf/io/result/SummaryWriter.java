package io.ssnmf.io.result;

import com.google.gson.stream.JsonWriter;
import io.ssnmf.Assessment;
import io.ssnmf.Matrix;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.match.Bands;
import io.ssnmf.io.match.MatchRecord;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Writes {@code summary.json}, with each list of numbers on one line. */
public final class SummaryWriter {
  private final JsonWriter json;
  private final Summary summary;

  private SummaryWriter(Writer text, Summary summary) {
    this.summary = summary;
    json = new JsonWriter(text);
    json.setIndent("  ");
  }

  public static void write(Summary summary, Path file) throws IOException {
    try (var text = Files.newBufferedWriter(file)) {
      new SummaryWriter(text, summary).writeResult();
      text.write('\n');
    }
  }

  /** Writes the keys that {@link SummaryReader} needs for a model, and none that tell of a run. */
  public static void writeModelOnly(Summary summary, Writer text) throws IOException {
    new SummaryWriter(text, summary).writeModelOnly();
    text.write('\n');
    text.flush();
  }

  private void writeResult() throws IOException {
    json.beginObject();
    json.name("formatVersion").value(summary.formatVersion());
    writeSelection();
    writeOutcome();
    writeEstimates();
    writeAssessment(summary.assessment);
    writeStrings("notes", summary.notes);
    writeSolverOptions();
    writeRun();
    writeLayout();
    writeModel();
    json.endObject();
  }

  private void writeModelOnly() throws IOException {
    json.beginObject();
    json.name("formatVersion").value(summary.formatVersion());
    json.name("modelOnly").value(true);
    writeSelection();
    writeEstimates();
    writeStrings("notes", summary.notes);
    writeSolverOptions();
    writeCover(Cover.of(summary));
    writeModel();
    json.endObject();
  }

  private void writeSelection() throws IOException {
    json.name("method").value(summary.method);
    json.name("rank").value(summary.rank());
    json.name("bands").jsonValue(summary.bands.numbers().toString());
    json.name("columns").jsonValue(summary.columns.toString());
    json.name("interior").jsonValue(summary.interior.toString());
  }

  private void writeOutcome() throws IOException {
    json.name("candidates").value(summary.candidates);
    // Zero samples under sum-to-one have an error and no norm, and JSON has no infinity.
    json.name("relativeError")
        .value(Double.isFinite(summary.relativeError) ? (Double) summary.relativeError : null);
    json.name("unproven").value(summary.unproven);
    json.name("computeSeconds").value(Math.rint(summary.computeSeconds * 1e6) / 1e6);
    json.name("samples").value(summary.samples);
    json.name("skipped").value(summary.skipped);
    json.name("unmodelled").value(summary.unmodelled);
  }

  private void writeEstimates() throws IOException {
    json.name("limitReached").value(summary.limitReached);
    json.name("rankWasEstimated").value(summary.rankWasEstimated);
    json.name("errorCurve").jsonValue(Arrays.toString(summary.errorCurve));
    json.name("sparsityWasEstimated").value(summary.sparsityWasEstimated);
  }

  private void writeAssessment(@Nullable Assessment assessment) throws IOException {
    json.name("assessment");
    if (assessment == null) {
      json.nullValue();
      return;
    }
    json.beginObject();
    writeOptional("secondRank", assessment.secondRank());
    writeOptional("secondSparsity", assessment.secondSparsity());
    json.name("starts").value(assessment.starts());
    json.name("agreeingStarts").jsonValue(Arrays.toString(assessment.agreeingStarts()));
    json.name("pureSamples").jsonValue(Arrays.toString(assessment.pureSamples()));
    json.name("residuals").value(Summary.word(assessment.residuals()));
    writeStrings("warnings", assessment.warnings());
    json.endObject();
  }

  private void writeOptional(String key, OptionalInt number) throws IOException {
    json.name(key).value(number.isPresent() ? (Integer) number.getAsInt() : null);
  }

  private void writeSolverOptions() throws IOException {
    json.name("sparsity").value(summary.sparsity == 0 ? null : (Integer) summary.sparsity);
    json.name("constraint").value(Summary.word(summary.constraint));
    json.name("onePerClass").jsonValue(Arrays.toString(summary.onePerClass));
    json.name("minGain").value(summary.minGain);
    json.name("maxRmse").value(summary.maxRmse);
  }

  private void writeRun() throws IOException {
    json.name("seed").value(summary.seed);
    json.name("search").value(summary.search == null ? null : Summary.word(summary.search));
    json.name("instructionSet")
        .value(summary.instructionSet == null ? null : Summary.word(summary.instructionSet));
    writeStrings("inputs", summary.inputs);
    writeStrings("assumptions", summary.assumptions);
    writeStrings("command", summary.command);
    writeMatching(summary.matching);
  }

  private void writeMatching(@Nullable MatchRecord matching) throws IOException {
    json.name("matching");
    if (matching == null) {
      json.nullValue();
      return;
    }
    json.beginObject();
    writeStrings("files", matching.files().stream().map(Path::toString).toList());
    json.name("by").value(Summary.word(matching.by()));
    json.name("resampled").value(matching.interpolated() + matching.averaged() > 0);
    json.name("leftOut").jsonValue(matching.leftOut().toString());
    json.name("scale").value(matching.scales().size() == 1 ? matching.scales().getFirst() : null);
    json.name("description").value(matching.describe());
    json.endObject();
  }

  private void writeLayout() throws IOException {
    json.name("format").value(Summary.word(summary.format));
    json.name("dimensions").value(summary.dimensions);
    json.name("samplesAs")
        .value(summary.orientation == Orientation.BANDS_FIRST ? "columns" : "rows");
    json.name("csvHeader").value(summary.csvHeader);
    json.name("csvLabels").value(summary.csvLabels);
    json.name("image");
    ImageShape image = summary.image;
    if (image == null) {
      json.nullValue();
    } else {
      json.beginObject();
      json.name("rows").value(image.height());
      json.name("columns").value(image.width());
      json.name("columnMajor").value(image.columnMajor());
      json.endObject();
    }
    writeCover(Cover.of(summary));
    writeStrings("files", summary.files);
  }

  private void writeCover(@Nullable Cover cover) throws IOException {
    json.name("cover");
    if (cover == null) {
      json.nullValue();
      return;
    }
    json.beginObject();
    json.name("raw").value(summary.rawCover);
    writeStrings("planes", cover.names());
    json.endObject();
  }

  private void writeClosest() throws IOException {
    json.name("closest").beginArray();
    for (ClosestSpectrum spectrum : summary.closest) {
      json.beginObject();
      json.name("name").value(spectrum.name());
      json.name("number").value(spectrum.number());
      json.name("angle").value(spectrum.angle());
      json.endObject();
    }
    json.endArray();
  }

  private void writeModel() throws IOException {
    json.name("bandsInFile").value(summary.bands.inFile());
    Bands bands = summary.bands;
    writeStrings("bandNames", bands.names());
    // The lack of this key is what marks a model that is matched by number.
    if (!summary.isMatchedByNumber) {
      json.name("wavelengths").jsonValue(bands.wavelengths().toString());
    }
    json.name("bandWidths").jsonValue(bands.widths().toString());
    json.name("wavelengthUnit").value(bands.unit().isEmpty() ? null : bands.unit());
    double scale = bands.reflectanceScale();
    json.name("reflectanceScale").value(Double.isNaN(scale) ? null : (Double) scale);
    json.name("bandWeights").jsonValue(Arrays.toString(summary.objective.weights()));
    writeColumns(
        "quadraticForm", summary.objective.matrix().map(Matrix::toColumns).orElse(new double[0][]));
    writeStrings("names", summary.names);
    writeStrings("classes", summary.classes);
    writeClosest();
    writeColumns("endmembers", summary.endmembers);
  }

  private void writeColumns(String key, double[][] columns) throws IOException {
    json.name(key).beginArray();
    for (double[] column : columns) {
      json.jsonValue(Arrays.toString(column));
    }
    json.endArray();
  }

  private void writeStrings(String key, List<String> strings) throws IOException {
    json.name(key).beginArray();
    for (String string : strings) {
      json.value(string);
    }
    json.endArray();
  }
}
