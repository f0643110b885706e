package io.ssnmf.io;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ssnmf.Spa;
import io.ssnmf.blocks.StreamedSamples;
import io.ssnmf.io.fixture.Npy;
import io.ssnmf.io.fixture.Programs;
import io.ssnmf.io.fixture.Tiff;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A JVM whose heap is smaller than the stored image reads every pixel, twice, on four threads. */
class StreamingTest {
  private static final int WIDTH = 6007;
  private static final int HEIGHT = 3001;
  private static final int BLOCK = 10_000;

  @TempDir Path folder;

  @Test
  void tiffsStreamInTilesStripsAndOneStripForEachFile() throws Exception {
    List<byte[]> tiles = new ArrayList<>();
    for (int band = 0; band < 2; band++) {
      for (int top = 0; top < HEIGHT; top += 512) {
        for (int left = 0; left < WIDTH; left += 512) {
          tiles.add(Tiff.deflate(window(band, top, left, 512, 512)));
        }
      }
      new Tiff(WIDTH, HEIGHT, 1, List.of(Tiff.deflate(window(band, 0, 0, HEIGHT, WIDTH))))
          .set(259, 8)
          .write(folder.resolve(band + ".tif"));
    }
    Tiff tiled = new Tiff(WIDTH, HEIGHT, 2, tiles).set(322, 512).set(323, 512);
    tiled.set(259, 8).set(284, 2).write(folder.resolve("tiles.tif"));
    List<byte[]> rows =
        IntStream.range(0, 2 * HEIGHT)
            .mapToObj(i -> window(i / HEIGHT, i % HEIGHT, 0, 1, WIDTH))
            .toList();
    new Tiff(WIDTH, HEIGHT, 2, rows).set(278, 1).set(284, 2).write(folder.resolve("rows.tif"));
    assertStreams("tiles.tif", "rows.tif", "0.tif+1.tif");
  }

  @Test
  void enviAndNpyStreamInEitherOrder() throws Exception {
    Files.writeString(
        folder.resolve("a.hdr"),
        "ENVI\nsamples=%s\nlines=%s\nbands=2\ndata type=1\ninterleave=bil"
            .formatted(WIDTH, HEIGHT));
    Files.write(folder.resolve("a.img"), fill(2 * HEIGHT, WIDTH, (i, j) -> value(i % 2, i / 2, j)));
    npy("c.npy", false, fill(HEIGHT, 2 * WIDTH, (i, j) -> value(j % 2, i, j / 2)));
    npy("f.npy", true, fill(2 * WIDTH, HEIGHT, (i, j) -> value(i / WIDTH, j, i % WIDTH)));
    assertStreams("a.img", "c.npy", "f.npy");
  }

  @Test
  void hdf5StreamsInOnePieceAndInChunksOfAnyHeight() throws Exception {
    String names = Programs.python(folder, "h5py", "hdf5_large.py", "" + HEIGHT, "" + WIDTH);
    assertEquals(4, names.lines().count(), names);
    assertStreams(names.lines().toArray(String[]::new));
  }

  @Test
  void aFileThatShrinksBetweenPassesIsReportedByName() throws Exception {
    npy("c.npy", false, new byte[2 * WIDTH * HEIGHT]);
    Path file = folder.resolve("c.npy");
    try (Input input = Input.open(file)) {
      StreamedSamples samples = (StreamedSamples) input.samples();
      Files.write(file, new byte[1]);
      MemorySegment pixel = Arena.ofAuto().allocate(JAVA_DOUBLE, 2);
      assertEquals(
          file + ": the file was cut off while it was being read",
          assertThrows(UncheckedIOException.class, () -> samples.read(0, 1, pixel)).getMessage());
    }
  }

  @Test
  void laterPassesDoNotDecompressTheFileAgain() throws Exception {
    Path file = deflatedBands();
    try (Input input = Input.open(file)) {
      // The first pass finds the top rows in memory, so only the second makes their copies.
      Spa.selectBands(input.samples(), 1);
      Spa.selectBands(input.samples(), 1);
      Files.write(file, new byte[1]);
      assertEquals(2L * WIDTH * HEIGHT, Child.pass((StreamedSamples) input.samples()));
    }
  }

  @Test
  void aTemporaryFolderThatTakesNoFileOnlyCostsTime() throws Exception {
    String file = deflatedBands().toString();
    List<String> flags =
        List.of("-Xmx48m", "--enable-native-access=ALL-UNNAMED", "-Djava.io.tmpdir=" + file);
    String output = Programs.java(folder, flags, AfterAPass.class, file);
    assertEquals("" + 2L * WIDTH * HEIGHT, output.lines().toList().getLast());
  }

  /** One band is left as large as it is. */
  private Path deflatedBands() throws IOException {
    List<byte[]> strips = new ArrayList<>();
    for (int band = 0; band < 2; band++) {
      for (int top = 0; top < HEIGHT; top += 100) {
        byte[] rows = window(band, top, 0, Math.min(100, HEIGHT - top), WIDTH);
        strips.add(Tiff.deflate(rows, band == 0 ? Deflater.NO_COMPRESSION : Deflater.BEST_SPEED));
      }
    }
    Tiff tiff = new Tiff(WIDTH, HEIGHT, 2, strips).set(278, 100).set(259, 8).set(284, 2);
    return tiff.write(folder.resolve("deflated.tif"));
  }

  /** Prints how many values are right once an algorithm has read them. */
  static final class AfterAPass {
    private AfterAPass() {}

    public static void main(String[] file) throws Exception {
      try (Input input = Input.open(Path.of(file[0]))) {
        Spa.selectBands(input.samples(), 1);
        System.out.println(Child.pass((StreamedSamples) input.samples()));
      }
    }
  }

  private void npy(String name, boolean fortran, byte[] data) throws IOException {
    String dictionary = Npy.dictionary("'|u1'", fortran, HEIGHT + ", " + WIDTH + ", 2");
    Path file = Files.write(folder.resolve(name), Npy.bytes(dictionary));
    Files.write(file, data, StandardOpenOption.APPEND);
  }

  private void assertStreams(String... inputs) throws Exception {
    List<String> expected =
        Arrays.stream(inputs).map(name -> name + " " + 4L * WIDTH * HEIGHT).toList();
    String output = Programs.java(folder, List.of("-Xmx32m"), Child.class, inputs);
    assertEquals(expected, output.lines().toList());
  }

  private static int value(int band, int row, int column) {
    return (band * 101 + row * 7 + column) % 251;
  }

  private static byte[] window(int band, int top, int left, int rows, int columns) {
    return fill(rows, columns, (row, column) -> value(band, top + row, left + column));
  }

  private static byte[] fill(int rows, int columns, IntBinaryOperator value) {
    byte[] bytes = new byte[rows * columns];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) value.applyAsInt(i / columns, i % columns);
    }
    return bytes;
  }

  /** Prints how many values of each input are right. */
  static final class Child {
    private Child() {}

    public static void main(String[] inputs) throws Exception {
      for (String name : inputs) {
        List<Path> files = Arrays.stream(name.split("\\+")).map(Path::of).toList();
        try (Input input = Input.open(files, ReadOptions.defaults())) {
          StreamedSamples samples = (StreamedSamples) input.samples();
          System.out.println(name + " " + (pass(samples) + pass(samples)));
        }
      }
    }

    private static long pass(StreamedSamples samples) throws InterruptedException {
      AtomicLong next = new AtomicLong();
      AtomicLong right = new AtomicLong();
      List<Thread> threads = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        threads.add(Thread.ofPlatform().start(() -> right.addAndGet(read(samples, next))));
      }
      for (Thread thread : threads) {
        thread.join();
      }
      return right.get();
    }

    private static long read(StreamedSamples samples, AtomicLong next) {
      MemorySegment block = Arena.ofAuto().allocate(JAVA_DOUBLE, 2L * BLOCK);
      long right = 0;
      for (long at = next.getAndAdd(BLOCK); at < samples.count(); at = next.getAndAdd(BLOCK)) {
        int count = (int) Math.min(BLOCK, samples.count() - at);
        samples.read(at, count, block);
        for (int i = 0; i < 2 * count; i++) {
          int pixel = (int) at + i / 2;
          int expected = value(i % 2, pixel / WIDTH, pixel % WIDTH);
          right += block.getAtIndex(JAVA_DOUBLE, i) == expected ? 1 : 0;
        }
      }
      return right;
    }
  }
}
