package io.ssnmf.kernel;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.ssnmf.bindings.NativeLibraries;
import io.ssnmf.bindings.Unconfined;
import io.ssnmf.bindings.generated.SsnmfH;
import java.lang.foreign.MemorySegment;

/** The kernel's functions that need no prepared solver. A segment's size gives its count. */
public final class Kernel {
  private Kernel() {}

  /** Returns the widest instruction set that this processor has, at most {@code cap}. */
  public static int bestIsa(int cap) {
    NativeLibraries.loadKernel();
    return SsnmfH.ssnmf_best_isa(cap);
  }

  /** Returns the Euclidean norm without overflow, or NaN if a value is not finite. */
  public static double norm(MemorySegment values, Tuning tuning) {
    NativeLibraries.loadKernel();
    return SsnmfH.ssnmf_norm(tuning.isaCap(), values, count(values));
  }

  public static double largest(MemorySegment values, Tuning tuning) {
    NativeLibraries.loadKernel();
    return SsnmfH.ssnmf_largest(tuning.isaCap(), values, count(values));
  }

  public static int[] positionsAtLeast(MemorySegment values, double threshold, Tuning tuning) {
    NativeLibraries.loadKernel();
    try (Scratch scratch = Scratch.borrow()) {
      MemorySegment positions = scratch.ints(count(values));
      long found =
          SsnmfH.ssnmf_find_at_least(tuning.isaCap(), values, count(values), threshold, positions);
      return positions.asSlice(0, found * Integer.BYTES).toArray(JAVA_INT);
    }
  }

  /**
   * For each sample, the factor that gives it unit l1 norm (0 for a zero sample), and the Euclidean
   * norm that it then has.
   */
  public record UnitScales(MemorySegment scales, MemorySegment norms) {}

  public static UnitScales unitScales(
      MemorySegment samples, int bands, Scratch scratch, Tuning tuning) {
    NativeLibraries.loadKernel();
    long count = count(samples) / bands;
    var result = new UnitScales(scratch.doubles(count), scratch.doubles(count));
    check(
        SsnmfH.ssnmf_unit_scales(
            tuning.isaCap(), samples, bands, count, result.scales(), result.norms()));
    return result;
  }

  /** Views memory with no check of thread or lifetime. The caller must keep its arena open. */
  public static MemorySegment unconfined(MemorySegment memory) {
    return Unconfined.view(memory);
  }

  static void check(int error) {
    if (error == SsnmfH.SSNMF_OK()) {
      return;
    }
    if (error == SsnmfH.SSNMF_NOT_FINITE()) {
      throw new NotFiniteException();
    }
    if (error == SsnmfH.SSNMF_TOO_MANY_SUPPORTS()) {
      throw new IllegalArgumentException(
          "enumeration is limited to 4 million supports, of about a dozen atoms at most;"
              + " use the Arborescent search");
    }
    if (error == SsnmfH.SSNMF_OUT_OF_RANGE()) {
      throw outOfRange();
    }
    if (error == SsnmfH.SSNMF_TOO_LITTLE_MEMORY()) {
      throw new IllegalStateException("the kernel was given less memory than it planned for");
    }
    throw new IllegalArgumentException("the kernel takes at most 16,777,216 bands and atoms");
  }

  static IllegalArgumentException outOfRange() {
    return new IllegalArgumentException(
        "a norm or a weight is beyond the range of a double; rescale the data");
  }

  static long count(MemorySegment doubles) {
    return doubles.byteSize() / Double.BYTES;
  }
}
