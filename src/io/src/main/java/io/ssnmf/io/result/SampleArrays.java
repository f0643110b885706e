package io.ssnmf.io.result;

import io.ssnmf.Abundances;
import io.ssnmf.io.source.Wording;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes, block by block, every array of a result that has a value for each sample. */
public final class SampleArrays implements Closeable {
  /** A block in dense form, as {@code [plane][sample]}. */
  public static final class Block {
    public final long first;
    public final double[][] weights;
    public final double[] residuals;

    /** The classes' planes; none if there are no classes. */
    public double[][] cover = {};

    Block(Abundances solved) {
      first = solved.firstSample();
      weights = solved.toRows();
      residuals = solved.residuals();
    }
  }

  /** With more spectra than this, most of a dense file would be zeros. */
  private static final int LARGE_LIBRARY = 20;

  private final Summary summary;
  private final boolean dense;
  private final @Nullable Cover cover;
  private final int supportPlanes;
  private final Map<String, ArraySink> sinks = new LinkedHashMap<>();
  private long unmodelled;
  private long weightless;

  /** Prepares the arrays, with or without the dense abundances. */
  SampleArrays(Summary summary, boolean dense) throws IOException {
    this.summary = summary;
    this.dense = dense;
    cover = Cover.of(summary);
    int most = summary.sparsity == 0 ? Integer.MAX_VALUE : summary.sparsity;
    if (summary.onePerClass.length > 0) {
      most = Math.min(most, (int) Arrays.stream(summary.onePerClass).distinct().count());
    }
    boolean large = summary.isOfGivenSpectra() && summary.rank() > Math.max(LARGE_LIBRARY, most);
    boolean limited = most < Integer.MAX_VALUE;
    supportPlanes = limited && (large || !dense) ? Math.min(most, summary.rank()) : 0;
    if (!dense && !limited && cover == null) {
      throw new IOException(
          "--no-abundances would leave no abundances in any file; give -k or --classes with it");
    }
  }

  /** Starts the files, and refuses now if another is in the way of one. */
  void open(ArrayFiles files) throws IOException {
    if (dense) {
      sinks.put(ArrayFiles.ABUNDANCES, files.abundances());
    }
    sinks.put(ArrayFiles.RESIDUALS, files.residuals());
    if (cover != null) {
      sinks.put(ArrayFiles.COVER, files.cover(cover.names()));
    }
    if (supportPlanes > 0) {
      sinks.put(ArrayFiles.SUPPORT, files.slots(ArrayFiles.SUPPORT, "spectrum", supportPlanes));
      sinks.put(ArrayFiles.WEIGHTS, files.slots(ArrayFiles.WEIGHTS, "weight", supportPlanes));
    }
    if (summary.maxRmse > 0) {
      sinks.put(ArrayFiles.UNMODELLED, files.unmodelled());
    }
    files.requireRoom();
  }

  /** Writes the next block, and returns it in dense form. */
  Block write(Abundances solved) throws IOException {
    Block block = new Block(solved);
    write(ArrayFiles.ABUNDANCES, block.weights);
    write(ArrayFiles.RESIDUALS, new double[][] {block.residuals});
    if (supportPlanes > 0) {
      var supports = new Supports(solved, supportPlanes);
      write(ArrayFiles.SUPPORT, supports.numbers);
      write(ArrayFiles.WEIGHTS, supports.weights);
    }
    if (cover == null && summary.maxRmse == 0) {
      return block;
    }
    double[] marks = markUnmodelled(block.residuals);
    write(ArrayFiles.UNMODELLED, new double[][] {marks});
    if (cover != null) {
      block.cover = cover.planes(block.weights, marks);
      write(ArrayFiles.COVER, block.cover);
      for (int j = 0; j < marks.length; j++) {
        weightless += marks[j] == 0 && Double.isNaN(block.cover[0][j]) ? 1 : 0;
      }
    }
    return block;
  }

  private void write(String array, double[][] planes) throws IOException {
    ArraySink sink = sinks.get(array);
    if (sink != null) {
      sink.write(planes);
    }
  }

  /** Returns 1 where RMSE = residual / √bands is above the limit, NaN if skipped, and else 0. */
  private double[] markUnmodelled(double[] residuals) {
    double root = Math.sqrt(summary.bands.size());
    double[] marks = new double[residuals.length];
    for (int j = 0; j < marks.length; j++) {
      boolean above = summary.maxRmse > 0 && residuals[j] / root > summary.maxRmse;
      marks[j] = Double.isNaN(residuals[j]) ? Double.NaN : above ? 1 : 0;
      unmodelled += above ? 1 : 0;
    }
    return marks;
  }

  /** Completes the files, and adds what was counted to the summary. */
  void finish() throws IOException {
    for (ArraySink sink : sinks.values()) {
      sink.finish();
    }
    summary.unmodelled = unmodelled;
    if (weightless > 0) {
      summary.notes.add(
          "the cover is NaN for "
              + Wording.count(weightless, "sample")
              + " with only zero abundances");
    }
  }

  @Override
  public void close() throws IOException {
    close(List.copyOf(sinks.values()));
  }

  /** Closes them all, though one fails. */
  private static void close(List<ArraySink> open) throws IOException {
    if (!open.isEmpty()) {
      try (ArraySink _ = open.getFirst()) {
        close(open.subList(1, open.size()));
      }
    }
  }
}
