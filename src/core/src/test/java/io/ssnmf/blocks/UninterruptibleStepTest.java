package io.ssnmf.blocks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.kernel.Tuning;
import java.time.Instant;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class UninterruptibleStepTest {
  private static final Tuning TUNING = new Tuning(0, 0, 0);
  private static final double LONG = 1e9;

  @Test
  void abandonedStepsDoNotPileUpAndGiveTheirPlacesBack() {
    var begun = new AtomicInteger();
    var end = new CompletableFuture<Integer>();
    Supplier<Integer> endless = () -> begun.incrementAndGet() + end.join();
    try {
      for (int call = 0; call < UninterruptibleStep.MOST_AT_ONCE + 5; call++) {
        Job job = new Job(TUNING, 1, null, null, Instant.now().plusMillis(30), null);
        assertThrows(
            CancellationException.class, () -> UninterruptibleStep.run(LONG, job, endless));
      }
      assertTrue(begun.get() <= UninterruptibleStep.MOST_AT_ONCE, begun + " steps began");
    } finally {
      end.complete(0);
    }
    assertEquals(7, UninterruptibleStep.run(LONG, Job.single(TUNING), () -> 7));
  }

  @Test
  void aStepThatFailsGivesItsPlaceBack() {
    Supplier<Integer> failing = () -> Integer.valueOf("seven");
    for (int call = 0; call <= UninterruptibleStep.MOST_AT_ONCE; call++) {
      assertThrows(
          NumberFormatException.class,
          () -> UninterruptibleStep.run(LONG, Job.single(TUNING), failing));
    }
  }
}
