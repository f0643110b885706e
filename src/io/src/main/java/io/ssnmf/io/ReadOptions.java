package io.ssnmf.io;

import io.ssnmf.io.source.ReadSettings;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * How to read a file: which bands and variable to use, and whatever the file does not say itself.
 *
 * <pre>{@code
 * ReadOptions options = ReadOptions.defaults().variable("Y").bandNumbers(2, 80, 133);
 * }</pre>
 *
 * <p>Error messages name an option by its flag in the {@code ssnmf} command, so each method here
 * gives its flag. Instances are immutable, and threads may share them.
 */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions(new ReadSettings());

  private final ReadSettings settings;

  private ReadOptions(ReadSettings settings) {
    this.settings = settings;
  }

  /** Returns the defaults, with which everything is read from the file or guessed from it. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Uses these bands, counted from 1, in this order ({@code --bands}). By default all are used but
   * those that the file marks as bad or as transparency.
   *
   * @throws IllegalArgumentException if there is none, or one is below 1 or repeated
   */
  public ReadOptions bandNumbers(int... numbers) {
    return with(next -> next.bands = bandList(numbers));
  }

  /**
   * Reads this variable of a MAT file, or a field such as {@code scene.Y} ({@code --variable}, and
   * {@code --dictionary-variable} for a dictionary).
   */
  public ReadOptions variable(String name) {
    return with(next -> next.variable = Objects.requireNonNull(name));
  }

  /**
   * Says which axis of a table or array holds the bands ({@code --samples columns} for first,
   * {@code --samples rows} for last, in 3-D as well).
   */
  public ReadOptions orientation(Orientation orientation) {
    return with(next -> next.orientation = Objects.requireNonNull(orientation));
  }

  /**
   * Takes an axis of one of these lengths as the bands when neither labels nor {@link #orientation}
   * decide. See {@link DictionaryFile#bandCounts}.
   */
  public ReadOptions likelyBandCounts(List<Integer> counts) {
    return with(next -> next.likelyBandCounts = List.copyOf(counts));
  }

  /**
   * Takes as the bands the axis whose names or length fit a library, when neither wavelengths nor
   * {@link #orientation} decide.
   */
  public ReadOptions likelyBands(SpectralLibrary library) {
    return with(
        next -> {
          next.likelyBandCounts = library.likelyBandCounts();
          next.likelyBandNames = library::isLikelyToHave;
        });
  }

  /** Makes an image of the samples of a 2-D matrix ({@code --image ROWSxCOLUMNS}). */
  public ReadOptions image(ImageShape image) {
    return with(next -> next.image = Objects.requireNonNull(image));
  }

  /**
   * Skips the samples of a table or matrix that have a NaN or an empty cell, instead of refusing
   * the file ({@code --skip-missing}). An image's are always skipped.
   */
  public ReadOptions skipMissing(boolean skip) {
    return with(next -> next.skipMissing = skip);
  }

  /** Skips samples that have this stored value, in place of the file's own ({@code --nodata}). */
  public ReadOptions nodata(double value) {
    return with(next -> next.nodata = value);
  }

  /** Takes a raster's values as stored, without its scale and offset ({@code --raw-values}). */
  public ReadOptions rawValues(boolean raw) {
    return with(next -> next.rawValues = raw);
  }

  /**
   * Multiplies the values, after the file's own scale and offset ({@code --scale}). For a library
   * this takes the place of the scales that the files declare ({@code --dictionary-scale}).
   *
   * @throws IllegalArgumentException unless it is positive and finite
   */
  public ReadOptions scale(double factor) {
    if (!(factor > 0 && Double.isFinite(factor))) {
      throw new IllegalArgumentException("the scale must be positive and finite, not " + factor);
    }
    return with(next -> next.scale = factor);
  }

  /**
   * Adds to the values, after {@link #scale} ({@code --offset}).
   *
   * @throws IllegalArgumentException unless it is finite
   */
  public ReadOptions offset(double term) {
    if (!Double.isFinite(term)) {
      throw new IllegalArgumentException("the offset must be finite, not " + term);
    }
    return with(next -> next.offset = term);
  }

  /**
   * Gives the wavelengths and widths of a satellite's bands to a scene that has none ({@code
   * --sensor}).
   */
  public ReadOptions sensor(Sensor sensor) {
    return with(next -> next.sensor = Objects.requireNonNull(sensor));
  }

  /**
   * Skips the pixels at which this image, of one band on the same grid, has any stored value but
   * zero ({@code --mask}).
   */
  public ReadOptions mask(Path file) {
    return with(next -> next.mask = Objects.requireNonNull(file));
  }

  /**
   * Says how a library's bands are matched with the samples' ({@code --match}). By default it is
   * the first of wavelength, name and position that both sides allow.
   */
  public ReadOptions match(MatchBy by) {
    return with(next -> next.match = Objects.requireNonNull(by));
  }

  /**
   * Takes the class of each of a library's spectra from this column of its table, or of the CSV
   * file beside it ({@code --classes}).
   */
  public ReadOptions classes(String column) {
    return with(next -> next.classColumn = Objects.requireNonNull(column));
  }

  /**
   * Brings files of different resolutions to one grid, instead of refusing them ({@code --resample
   * finest|coarsest}). They must cover the same ground, and each size must be a whole multiple or
   * fraction of the chosen one.
   */
  public ReadOptions resample(Resampling grid) {
    return with(next -> next.resampling = Objects.requireNonNull(grid));
  }

  /** Says whether a table's first full row is a header ({@code --header yes|no}). */
  public ReadOptions header(boolean present) {
    return with(next -> next.header = present);
  }

  /** Says how many leading columns of a table are not data ({@code --label-columns}). */
  public ReadOptions labelColumns(int count) {
    if (count < 0) {
      throw new IllegalArgumentException("the number of label columns cannot be " + count);
    }
    return with(next -> next.labelColumns = count);
  }

  /** Says whether a table writes one half as 0,5 or as 0.5 ({@code --decimal comma|point}). */
  public ReadOptions decimalComma(boolean comma) {
    return with(next -> next.decimalComma = comma);
  }

  /** Gives the encoding of text that has no byte-order mark ({@code --encoding}). */
  public ReadOptions encoding(Charset encoding) {
    return with(next -> next.encoding = Objects.requireNonNull(encoding));
  }

  /** Returns a copy, so that this instance stays as it is. */
  ReadSettings settings() {
    return settings.copy();
  }

  private ReadOptions with(Consumer<ReadSettings> change) {
    ReadSettings next = settings();
    change.accept(next);
    return new ReadOptions(next);
  }

  static List<Integer> bandList(int... numbers) {
    if (numbers.length == 0) {
      throw new IllegalArgumentException("no band is given");
    }
    List<Integer> list = new ArrayList<>();
    for (int number : numbers) {
      if (number < 1) {
        throw new IllegalArgumentException("bands count from 1, so there is no band " + number);
      }
      if (list.contains(number)) {
        throw new IllegalArgumentException("band " + number + " is given twice");
      }
      list.add(number);
    }
    return List.copyOf(list);
  }
}
