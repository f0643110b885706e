package io.ssnmf.io.report;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import io.ssnmf.Matrix;
import io.ssnmf.Samples;
import io.ssnmf.blocks.StreamedSamples;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A few thousand samples, drawn evenly from all, with the dominant endmember of each. */
final class Scatter {
  private static final int MOST_SAMPLES = 3000;
  private static final int MOST_VALUES = 1 << 20;

  final double[][] values;
  final int[] dominant;
  private final Samples samples;
  private final long[] numbers;

  Scatter(Samples samples) {
    this.samples = samples;
    long most = Math.clamp(MOST_VALUES / samples.bands(), 1, MOST_SAMPLES);
    int count = (int) Math.min(samples.count(), most);
    numbers = new long[count];
    values = new double[count][samples.bands()];
    dominant = new int[count];
    // A fixed stride could fall in step with an image's rows.
    var random = new SplittableRandom(0);
    for (int i = 0; i < count; i++) {
      numbers[i] = random.nextLong(samples.count() * i / count, samples.count() * (i + 1) / count);
      if (samples instanceof Matrix matrix) {
        values[i] = matrix.column(numbers[i]);
      }
    }
  }

  /** Returns samples that fill this as they are read, which spares a file another reading. */
  Samples watched() {
    return samples instanceof StreamedSamples streamed ? new Tap(streamed) : samples;
  }

  void colour(long first, int[] winners) {
    for (int i = indexOf(first); i < numbers.length && numbers[i] < first + winners.length; i++) {
      dominant[i] = winners[(int) (numbers[i] - first)];
    }
  }

  private int indexOf(long first) {
    int found = Arrays.binarySearch(numbers, first);
    return found >= 0 ? found : -found - 1;
  }

  /** Threads read different ranges, and so fill different entries. */
  private final class Tap implements StreamedSamples {
    private final StreamedSamples source;

    Tap(StreamedSamples source) {
      this.source = source;
    }

    @Override
    public int bands() {
      return source.bands();
    }

    @Override
    public long count() {
      return source.count();
    }

    @Override
    public void read(long first, int count, MemorySegment into) {
      source.read(first, count, into);
      for (int i = indexOf(first); i < numbers.length && numbers[i] < first + count; i++) {
        long offset = (numbers[i] - first) * bands() * Double.BYTES;
        MemorySegment.copy(into, JAVA_DOUBLE_UNALIGNED, offset, values[i], 0, bands());
      }
    }
  }
}
