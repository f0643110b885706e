package io.ssnmf.io;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.blocks.StreamedSamples;
import io.ssnmf.io.fixture.Programs;
import io.ssnmf.io.fixture.SampleFiles;
import io.ssnmf.io.fixture.Tiff;
import io.ssnmf.io.fixture.Values;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class InterruptTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"tiff/deflate.tif", "npy/cube.npy", "mat/v6.mat", "mat/v7.mat", "mat73/v73.mat"})
  void anInterruptCancelsOneCallAndLeavesTheInputUsable(String name) throws Exception {
    Path file = SampleFiles.path(name);
    assertCancelled(() -> Input.open(file));
    try (Input input = Input.open(file)) {
      assertCancelled(input::samples);
      assertCancelled(input::describe);
      assertArrayEquals(Values.of(file), Values.of(input));
    }
  }

  @Test
  void aStripThatWasLeftHalfDecodedIsReadRightAfterwards() throws Exception {
    int side = 7001;
    byte[] pixels = new byte[side * side];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (byte) (i % 251);
    }
    Path file = folder.resolve("a.tif");
    new Tiff(side, side, 1, List.of(Tiff.deflate(pixels))).set(259, 8).write(file);
    try (Input input = Input.open(file)) {
      StreamedSamples samples = (StreamedSamples) input.samples();
      MemorySegment pixel = Arena.ofAuto().allocate(JAVA_DOUBLE);
      assertCancelledWithin(
          "java.util.zip.Inflater",
          () -> {
            for (long at = 0; ; at = (at + 1_000_003) % pixels.length) {
              samples.read(at, 1, pixel);
            }
          });
      for (int at = pixels.length - 1; at > 0; at -= 5_000_011) {
        samples.read(at, 1, pixel);
        assertEquals(at % 251, pixel.get(JAVA_DOUBLE, 0));
      }
    }
  }

  @Test
  void theParserOfTablesStopsWithinALine() throws Exception {
    Path file = Files.writeString(folder.resolve("a.csv"), "0.25,".repeat(1_000_000) + "1");
    assertCancelledWithin("de.siegmar.fastcsv", () -> Input.open(file));
  }

  @Test
  void theWaitForASilentPipeEnds() throws Exception {
    Programs.run(folder, "mkfifo", "pipe");
    Path pipe = folder.resolve("pipe");
    FutureTask<Input> reading = new FutureTask<>(() -> Input.open(pipe));
    Thread reader = Thread.ofPlatform().daemon().start(reading);
    try (OutputStream _ = Files.newOutputStream(pipe)) {
      assertCancelled(reader, reading);
    }
  }

  private static void assertCancelled(Executable call) {
    Thread.currentThread().interrupt();
    boolean stillInterrupted;
    try {
      assertThrows(CancellationException.class, call);
    } finally {
      stillInterrupted = Thread.interrupted();
    }
    assertTrue(stillInterrupted);
  }

  /** Repeats a call on another thread, and interrupts that when it is seen in a library. */
  private static void assertCancelledWithin(String library, Callable<?> call) {
    FutureTask<Void> task =
        new FutureTask<>(
            () -> {
              while (true) {
                call.call();
              }
            });
    Thread thread = Thread.ofPlatform().daemon().start(task);
    while (thread.isAlive()
        && Arrays.stream(thread.getStackTrace())
            .noneMatch(frame -> frame.getClassName().startsWith(library))) {
      Thread.onSpinWait();
    }
    assertCancelled(thread, task);
  }

  private static void assertCancelled(Thread thread, FutureTask<?> task) {
    thread.interrupt();
    assertInstanceOf(
        CancellationException.class, assertThrows(ExecutionException.class, task::get).getCause());
  }
}
