package io.ssnmf.io;

import io.ssnmf.Matrix;
import io.ssnmf.Samples;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.match.Bands;
import io.ssnmf.io.open.FileSamples;
import io.ssnmf.io.open.GappedMatrix;
import io.ssnmf.io.open.InfoText;
import io.ssnmf.io.open.InputFailure;
import io.ssnmf.io.open.InputFiles;
import io.ssnmf.io.open.ReadingClock;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An open raster, array or table.
 *
 * <pre>{@code
 * try (Input scene = Input.open(Path.of("scene.tif"))) {
 *   scene.assumptions().forEach(System.err::println);
 *   Samples pixels = scene.samples();
 * }
 * }</pre>
 *
 * <p>Bands count from 1, as the file numbers them. Samples count from 0 in the input's order,
 * skipped ones included. A pixel that is nodata or NaN in any band in use is skipped; in a matrix
 * that is not an image, NaN is refused. Infinity is always refused. Threads may share an input.
 */
public final class Input implements AutoCloseable {
  private final List<Path> files;
  private final ReadContext context;
  private final StoredSamples content;
  private final List<Integer> bandNumbers;
  private final ReadingClock clock;
  private final FileSamples stream;
  private final boolean ownsFiles;
  private @Nullable Samples samples;

  private Input(
      List<Path> files,
      ReadContext context,
      StoredSamples content,
      List<Integer> bandNumbers,
      ReadingClock clock,
      boolean ownsFiles)
      throws InputException {
    for (int number : bandNumbers) {
      if (number > content.bands().size()) {
        throw new InputException(
            files.getFirst(),
            "there is no band " + number + ": the input has " + content.bands().size());
      }
    }
    this.files = files;
    this.context = context;
    this.content = content;
    this.bandNumbers = bandNumbers;
    this.clock = clock;
    this.ownsFiles = ownsFiles;
    this.stream =
        new FileSamples(files, content, bandNumbers, context.settings(), clock, context.slabFile());
  }

  /** Opens a file with the default options. */
  public static Input open(Path file) throws InputException {
    return open(file, ReadOptions.defaults());
  }

  /** Opens a file. For ENVI, give the header or the data. */
  public static Input open(Path file, ReadOptions options) throws InputException {
    return open(List.of(file), options);
  }

  /** Opens one file, or several images of one grid whose bands are stacked in the given order. */
  public static Input open(List<Path> files, ReadOptions options) throws InputException {
    return open(List.copyOf(files), options.settings());
  }

  /**
   * Opens the bytes of one file, under the same limits as a file on disk. They are not copied, so
   * they must not change until the input is closed. Nothing is looked for on disk, so side files do
   * not apply and ENVI is refused.
   *
   * @param name stands for the file in messages and in {@link #files()}
   */
  public static Input open(byte[] bytes, String name, ReadOptions options) throws InputException {
    return open(List.of(Path.of(name)), new ReadContext(options.settings(), ByteSource.of(bytes)));
  }

  /**
   * Reads the rest of a stream into memory, and opens that as {@link #open(byte[], String,
   * ReadOptions) bytes}. A stream above a quarter of the heap, or 2 GiB, is refused. The caller
   * closes the stream, and may do so at once.
   */
  public static Input open(InputStream stream, String name, ReadOptions options)
      throws InputException {
    Path file = Path.of(name);
    try {
      return open(ByteSource.drain(stream, "the stream"), name, options);
    } catch (IOException failure) {
      throw InputFailure.of(file, failure);
    }
  }

  static Input open(List<Path> files, ReadSettings settings) throws InputException {
    return open(files, new ReadContext(settings));
  }

  private static Input open(List<Path> files, ReadContext context) throws InputException {
    if (files.isEmpty()) {
      throw new IllegalArgumentException("no file is given");
    }
    long start = System.nanoTime();
    Input input = null;
    try {
      StoredSamples content = InputFiles.read(files, context);
      List<Integer> bands = InputFiles.bandsInUse(content, context);
      input = new Input(files, context, content, bands, new ReadingClock(), true);
      input.clock.addSince(start);
      return input;
    } catch (IOException failure) {
      throw InputFailure.of(files.getFirst(), failure);
    } finally {
      if (input == null) {
        context.close();
      }
    }
  }

  /**
   * Returns the data. Up to 256 MiB of doubles are decoded now and served from memory, as a {@link
   * Matrix} if no sample is skipped. A larger input is read from the file on each pass, until this
   * input is closed. Damage that is found during a pass is thrown as an {@link
   * java.io.UncheckedIOException}, whose cause is an {@link InputException} with the same message.
   *
   * @throws InputException if the data are damaged or no sample is usable
   */
  public synchronized Samples samples() throws InputException {
    if (samples == null) {
      if (fitsInMemory()) {
        samples = stream.load();
      } else {
        stream.requireUsableSample();
        samples = stream;
      }
    }
    return samples;
  }

  /**
   * Returns all the data in memory, whatever their size. Skipped samples are NaN in every band.
   * Unless the input is large, this is the memory behind {@link #samples()}: do not write to it.
   */
  public Matrix matrix() throws InputException {
    Samples loaded = fitsInMemory() ? samples() : stream.load();
    return loaded instanceof GappedMatrix gapped ? gapped.values() : (Matrix) loaded;
  }

  /**
   * Returns a view with these of the file's bands, counted from 1. It shares this input's files and
   * reading time, and needs no closing.
   *
   * @throws InputException if the file has no such band
   */
  public Input selectBandNumbers(int... numbers) throws InputException {
    return new Input(files, context, content, ReadOptions.bandList(numbers), clock, false);
  }

  /** Returns the files as they were given. */
  public List<Path> files() {
    return files;
  }

  /** Returns the format, which for several files is the first one's. */
  public FileFormat format() {
    return content.format();
  }

  /** Returns 2 for a matrix or table, even one that is an image, and 3 for a cube or raster. */
  public int dimensions() {
    return content.shape().dimensions();
  }

  /** Returns which axis holds the bands; for a raster, the first. */
  public Orientation orientation() {
    return content.shape().orientation();
  }

  /** Returns the size and order of the image, if the samples are pixels. */
  public Optional<ImageShape> image() {
    return Optional.ofNullable(content.shape().image());
  }

  /** Returns the number of samples, skipped ones included. */
  public long count() {
    return content.shape().count();
  }

  /** Returns the number of bands in use. */
  public int bands() {
    return bandNumbers.size();
  }

  /** Returns how many bands the file has, used or not. */
  public int bandsInFile() {
    return content.bands().size();
  }

  /** Returns the file's number, from 1, of each band in use. */
  public List<Integer> bandNumbers() {
    return bandNumbers;
  }

  /** Returns a name for each band in use, or an empty list if the file names none. */
  public List<String> bandNames() {
    return bandsInUse().names();
  }

  /**
   * Returns the wavelength of each band in use, or an empty list unless the file gives them all.
   */
  public List<Double> wavelengths() {
    return bandsInUse().wavelengths();
  }

  /** Returns the unit of the wavelengths as the file spells it. */
  public Optional<String> wavelengthUnit() {
    String unit = content.labels().wavelengthUnit();
    return unit.isEmpty() ? Optional.empty() : Optional.of(unit);
  }

  /** Returns a label for each sample, or an empty list if the file has none. */
  public List<String> sampleLabels() {
    return content.labels().samples();
  }

  /**
   * Returns the six numbers of GDAL's geotransform, or an empty list unless the image lies on a
   * regular grid. The outer corner of the pixel at (row, column) is at x = t₀ + column t₁ + row t₂,
   * y = t₃ + column t₄ + row t₅.
   */
  public List<Double> geoTransform() {
    return georeference().map(Georeference::transform).orElse(List.of());
  }

  /** Returns the coordinate system's EPSG code, if the file gives it or it is recognised. */
  public OptionalInt epsg() {
    return georeference().map(Georeference::epsg).orElse(OptionalInt.empty());
  }

  /** Returns the stored value that marks a pixel without data in the first band in use. */
  public OptionalDouble nodata() {
    Double nodata = content.bands().get(bandNumbers.getFirst() - 1).nodata();
    return nodata == null ? OptionalDouble.empty() : OptionalDouble.of(nodata);
  }

  /** Returns what was assumed or left out, one line each, to show the user. */
  public List<String> assumptions() {
    return context.notes().stream().map(Wording::oneLine).toList();
  }

  /** Reads all the data once, and returns lines that say how the file is understood. */
  public String describe() throws InputException {
    ReadSettings lenient = context.settings().copy();
    lenient.skipMissing = true;
    FileSamples.Statistics statistics =
        new FileSamples(files, content, bandNumbers, lenient, clock, context.slabFile())
            .statistics();
    boolean refused = image().isEmpty() && !context.settings().skipMissing && nodata().isEmpty();
    return InfoText.of(this, content, statistics, refused);
  }

  /**
   * Returns the wall time spent on opening and decoding so far. When several threads read at once,
   * their time is shared out and not added up.
   */
  public Duration readingTime() {
    return clock.elapsed();
  }

  /** Closes the files. Samples that are in memory stay valid. */
  @Override
  public void close() {
    if (ownsFiles) {
      context.close();
    }
  }

  Optional<Georeference> georeference() {
    return Optional.ofNullable(content.georeference());
  }

  /** Returns the files that are read, the mask included. */
  List<Path> filesRead() {
    Stream<Path> own = context.isOnDisk() ? files.stream() : Stream.empty();
    return Stream.concat(own, Stream.ofNullable(context.settings().mask)).toList();
  }

  Bands bandsInUse() {
    return Bands.of(content, bandNumbers);
  }

  Bands allBands() {
    return Bands.of(content);
  }

  /** Returns whether the caller listed the bands in use. */
  boolean bandsWereChosen() {
    return !ownsFiles || !context.settings().bands.isEmpty();
  }

  /** Returns whether the file itself, and not the lengths of its sides, gave the orientation. */
  boolean orientationIsKnown() {
    return content.shape().known();
  }

  private boolean fitsInMemory() {
    return count() <= Limits.decodedOnce() / Double.BYTES / bandNumbers.size();
  }
}
