package io.ssnmf.io.open;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import io.ssnmf.Matrix;
import io.ssnmf.Samples;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.blocks.StreamedSamples;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.InputException;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.BufferPool;
import io.ssnmf.io.source.Interruption;
import io.ssnmf.io.source.Nodata;
import io.ssnmf.io.source.ReadSettings;
import io.ssnmf.io.source.SlabFile;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns stored values into samples: picks bands, rescales, skips nodata and refuses infinity. */
public final class FileSamples implements StreamedSamples {
  /** What one reading of all the data finds. */
  public record Statistics(long skipped, double minimum, double maximum) {}

  private static final int VALUES_PER_STEP = 1 << 17;

  private final List<Path> files;
  private final StoredSamples content;
  private final ReadingClock clock;
  private final SlabFile slabFile;
  private final int[] bands;
  private final Nodata[] nodata;
  private final UnusualValues unusualValues;
  private final double[] scales;
  private final double[] offsets;
  private final boolean rescales;
  private final boolean skipsNaN;
  private final boolean dictionary;
  private final boolean masked;
  private final int step;
  private final BufferPool<double[]> buffers = new BufferPool<>();

  public FileSamples(
      List<Path> files,
      StoredSamples content,
      List<Integer> bandNumbers,
      ReadSettings settings,
      ReadingClock clock,
      SlabFile slabFile) {
    this.files = files;
    this.content = content;
    this.clock = clock;
    this.slabFile = slabFile;
    bands = new int[bandNumbers.size()];
    nodata = new Nodata[bands.length];
    scales = new double[bands.length];
    offsets = new double[bands.length];
    boolean scaled = false;
    for (int i = 0; i < bands.length; i++) {
      bands[i] = bandNumbers.get(i) - 1;
      Band band = content.bands().get(bands[i]);
      nodata[i] = band.nodataRange();
      scales[i] = band.scale();
      offsets[i] = band.offset();
      scaled |= band.isScaled();
    }
    unusualValues = new UnusualValues(nodata, -DeletedChannels.MARKER / 2);
    rescales = scaled;
    dictionary = settings.dictionary;
    masked = settings.mask != null;
    skipsNaN = settings.skipMissing || content.shape().image() != null;
    step = (int) Math.min(count(), Math.max(1, VALUES_PER_STEP / bands.length));
  }

  @Override
  public int bands() {
    return bands.length;
  }

  @Override
  public long count() {
    return content.shape().count();
  }

  @Override
  public void read(long first, int count, MemorySegment into) {
    Objects.checkFromIndexSize(first, count, count());
    long entered = clock.enter();
    try {
      copy(first, count, into);
    } catch (InputException failure) {
      throw new UncheckedIOException(failure.getMessage(), failure);
    } finally {
      clock.leave(entered);
    }
  }

  @Override
  public <R> @Nullable R run(Pass<R> pass, Job job) {
    // A pass that hands out its results is the last one; any other is usually one of several.
    if (!pass.runsUserCode()) {
      slabFile.start();
    }
    return StreamedSamples.super.run(pass, job);
  }

  /** Decodes everything into memory. */
  public Samples load() throws InputException {
    long start = System.nanoTime();
    Matrix matrix;
    try {
      matrix = Matrix.allocate(bands.length, count());
    } catch (OutOfMemoryError _) {
      throw new InputException(
          files.getFirst(),
          bands.length + " x " + count() + " values do not fit in memory; raise Java's -Xmx");
    }
    long skipped = copy(0, count(), matrix.segment());
    clock.addSince(start);
    if (skipped == count()) {
      throw noUsableSample();
    }
    return skipped == 0 ? matrix : new GappedMatrix(matrix);
  }

  /** Reads as far as the first sample that is not skipped. */
  public void requireUsableSample() throws InputException {
    long start = System.nanoTime();
    double[] values = new double[step * bands.length];
    for (long first = 0; first < count(); first += step) {
      int count = (int) Math.min(step, count() - first);
      if (decode(first, count, values) < count) {
        clock.addSince(start);
        return;
      }
    }
    throw noUsableSample();
  }

  public Statistics statistics() throws InputException {
    long start = System.nanoTime();
    double[] values = new double[step * bands.length];
    long skipped = 0;
    double minimum = Double.POSITIVE_INFINITY;
    double maximum = Double.NEGATIVE_INFINITY;
    for (long first = 0; first < count(); first += step) {
      int count = (int) Math.min(step, count() - first);
      skipped += decode(first, count, values);
      for (int i = 0; i < count * bands.length; i++) {
        // Unlike Math.min, a comparison passes over NaN.
        minimum = values[i] < minimum ? values[i] : minimum;
        maximum = values[i] > maximum ? values[i] : maximum;
      }
    }
    clock.addSince(start);
    return new Statistics(skipped, minimum, maximum);
  }

  private long copy(long first, long count, MemorySegment into) throws InputException {
    double[] values = BufferPool.doubles(buffers, step * bands.length);
    long skipped = 0;
    for (long done = 0; done < count; done += step) {
      int part = (int) Math.min(step, count - done);
      skipped += decode(first + done, part, values);
      long offset = done * bands.length * Double.BYTES;
      MemorySegment.copy(values, 0, into, JAVA_DOUBLE_UNALIGNED, offset, part * bands.length);
    }
    buffers.give(values);
    return skipped;
  }

  private void readStored(long first, int count, double[] values) throws InputException {
    Interruption.check();
    try {
      content.reader().read(first, count, bands, values);
    } catch (IOException failure) {
      throw InputFailure.of(files.getFirst(), failure);
    }
  }

  /** Returns how many of the samples are skipped. */
  private int decode(long first, int count, double[] values) throws InputException {
    readStored(first, count, values);
    int end = count * bands.length;
    boolean allPlain = unusualValues.areAbsent(values, end);
    int skipped = 0;
    for (int sample = 0; sample < count; sample++) {
      int unusual =
          allPlain ? count : unusualValues.next(values, sample * bands.length, end) / bands.length;
      for (int plain = sample; rescales && plain < unusual; plain++) {
        rescale(first + plain, values, plain * bands.length);
      }
      sample = unusual;
      if (sample < count && !finish(first + sample, values, sample * bands.length)) {
        skipped++;
      }
    }
    return skipped;
  }

  /** Rescales one sample, or blanks it and returns false. */
  private boolean finish(long sample, double[] values, int at) throws InputException {
    for (int i = 0; !skipsNaN && i < bands.length; i++) {
      boolean declared = nodata[i].marks(values[at + i]);
      if (declared ? dictionary : isMissing(values[at + i], i)) {
        throw missing(i, sample, values, at);
      }
    }
    for (int i = 0; i < bands.length; i++) {
      if (isMissing(values[at + i], i)) {
        Arrays.fill(values, at, at + bands.length, Double.NaN);
        return false;
      }
    }
    rescale(sample, values, at);
    return true;
  }

  private void rescale(long sample, double[] values, int at) throws InputException {
    for (int i = 0; i < bands.length; i++) {
      values[at + i] = rescales ? values[at + i] * scales[i] + offsets[i] : values[at + i];
      if (Double.isInfinite(values[at + i])) {
        throw refusal("infinity", i, sample, "");
      }
    }
  }

  private boolean isMissing(double stored, int band) {
    return nodata[band].marks(stored) || Double.isNaN(stored) || DeletedChannels.isMarker(stored);
  }

  private InputException missing(int band, long sample, double[] values, int at) {
    List<Integer> gaps = numbers(i -> isMissing(values[at + i], i));
    double stored = values[at + band];
    return refusal(
        Double.isNaN(stored) ? "a missing value (NaN)" : "the nodata value " + stored,
        band,
        sample,
        "; skip such spectra with --skip-missing, or leave "
            + (gaps.size() == 1 ? "the band" : "bands " + Wording.ranges(gaps))
            + " out with --bands");
  }

  /** Returns the file's numbers of the bands in use whose positions pass a test. */
  private List<Integer> numbers(IntPredicate test) {
    return IntStream.range(0, bands.length).filter(test).mapToObj(i -> bands[i] + 1).toList();
  }

  private InputException refusal(String what, int band, long sample, String remedy) {
    String where =
        "band " + (bands[band] + 1) + (dictionary ? " of spectrum " : " of sample ") + sample;
    ImageShape image = content.shape().image();
    String place = content.reader().locate(bands[band], sample);
    if (place.isEmpty() && image != null) {
      place = "row " + image.row(sample) + ", column " + image.column(sample);
    }
    Path file = files.get(files.size() == 1 ? 0 : content.reader().partOf(bands[band]));
    return new InputException(
        file, what + " in " + where + (place.isEmpty() ? "" : " (" + place + ")") + remedy);
  }

  /** Sensors deliver their water bands empty, so the message looks for those. */
  private InputException noUsableSample() throws InputException {
    boolean[] filled = new boolean[bands.length];
    double[] values = new double[step * bands.length];
    for (long first = 0; first < count(); first += step) {
      int count = (int) Math.min(step, count() - first);
      readStored(first, count, values);
      for (int i = 0; i < count * bands.length; i++) {
        filled[i % bands.length] |= !isMissing(values[i], i % bands.length);
      }
    }
    List<Integer> empty = numbers(i -> !filled[i]);
    String cause =
        empty.isEmpty() || empty.size() == bands.length
            ? "each one is "
                + (masked ? "marked by --mask, or " : "")
                + "nodata or NaN in some band"
            : "there are no data in %s; choose the others with --bands %s"
                .formatted(
                    Wording.bands(empty), Wording.ranges(numbers(i -> filled[i])).replace(" ", ""));
    return new InputException(files.getFirst(), "no usable sample: " + cause);
  }
}
