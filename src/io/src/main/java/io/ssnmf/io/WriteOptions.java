package io.ssnmf.io;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link ResultFolder} is written, and what it records of the run.
 *
 * <pre>{@code
 * WriteOptions options = WriteOptions.defaults().format(FileFormat.GEOTIFF).overwrite(true);
 * }</pre>
 *
 * <p>Instances are immutable, and threads may share them.
 */
public final class WriteOptions {
  @Nullable FileFormat format;
  boolean overwrite;
  boolean report = true;
  boolean abundances = true;
  @Nullable Boolean rawCover;
  @Nullable Double maxRmse;
  List<String> command = List.of();
  @Nullable Long seed;

  private WriteOptions() {}

  /**
   * Returns the defaults, which write the input's format with maps and a report, and never replace
   * an earlier result.
   */
  public static WriteOptions defaults() {
    return new WriteOptions();
  }

  /**
   * Writes the abundances in this format ({@code --format}).
   *
   * @throws IllegalArgumentException for {@link FileFormat#HDF5} and {@link FileFormat#GDAL}, which
   *     are only read
   */
  public WriteOptions format(FileFormat chosen) {
    if (chosen == FileFormat.HDF5 || chosen == FileFormat.GDAL) {
      throw new IllegalArgumentException(chosen + " is read, but not written");
    }
    return with(next -> next.format = Objects.requireNonNull(chosen));
  }

  /** Allows an earlier result to be replaced, but never any other file ({@code --overwrite}). */
  public WriteOptions overwrite(boolean replace) {
    return with(next -> next.overwrite = replace);
  }

  /** Says whether to write the pictures and the report ({@code --no-report}). */
  public WriteOptions report(boolean wanted) {
    return with(next -> next.report = wanted);
  }

  /**
   * Says whether to write the abundances with a plane for every endmember ({@code
   * --no-abundances}). Without them the solver needs a limit on the nonzeros, which gives the files
   * {@code support} and {@code weights}, or the library needs classes.
   */
  public WriteOptions abundances(boolean wanted) {
    return with(next -> next.abundances = wanted);
  }

  /**
   * Leaves each class's sum of abundances as it is, instead of scaling a sample's cover to a sum of
   * one ({@code --cover raw}). Under Σh ≤ 1, shade then gets a plane too. By default the cover is
   * scaled, unless the library is a result whose cover was raw.
   */
  public WriteOptions rawCover(boolean raw) {
    return with(next -> next.rawCover = raw);
  }

  /**
   * Marks and counts as unmodelled a sample whose residual / √bands is above this, in the input's
   * units ({@code --max-rmse}). It keeps its abundances, and its cover is NaN. Zero means no limit,
   * which is the default unless the library is a result that had one.
   *
   * @throws IllegalArgumentException if it is negative or not finite
   */
  public WriteOptions maxRmse(double limit) {
    if (!(limit >= 0 && Double.isFinite(limit))) {
      throw new IllegalArgumentException(
          "the largest RMSE must be finite and at least 0, not " + limit);
    }
    return with(next -> next.maxRmse = limit);
  }

  /** Records the words of a command that repeats the run. */
  public WriteOptions command(List<String> words) {
    return with(next -> next.command = List.copyOf(words));
  }

  /** Records the seed that the method was given. */
  public WriteOptions seed(long given) {
    return with(next -> next.seed = given);
  }

  private WriteOptions with(Consumer<WriteOptions> change) {
    WriteOptions copy = new WriteOptions();
    copy.format = format;
    copy.overwrite = overwrite;
    copy.report = report;
    copy.abundances = abundances;
    copy.rawCover = rawCover;
    copy.maxRmse = maxRmse;
    copy.command = command;
    copy.seed = seed;
    change.accept(copy);
    return copy;
  }
}
