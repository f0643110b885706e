package io.ssnmf.passes;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Kernel;
import io.ssnmf.kernel.Scratch;
import java.io.Serializable;
import java.math.BigDecimal;

/** Reads from the values' shortest decimal forms how the samples were rounded. */
public record RoundingPass() implements Pass<RoundingPass.Rounding> {
  private static final int VALUES_READ_PER_BLOCK = 64;
  private static final int NONE = -1000;

  /**
   * The most significant digits, digits after the point, and digits before it, in any value read.
   *
   * @param greatestScale one over the least l1 norm of a nonzero sample
   */
  public record Rounding(int digits, int decimals, int wholeDigits, double greatestScale)
      implements Serializable {
    /** Nine digits or fewer may be those of a float. */
    private static final int FLOAT_DIGITS = 9;

    /**
     * Bounds how far rounding has moved a sample of unit l1 norm: half a unit of the last decimal
     * in each band, or 5 × 10^−digits of the whole where the significant digits are fixed.
     */
    public double error(int bands) {
      boolean hasFixedDecimals = digits == decimals + wholeDigits;
      double decimal =
          hasFixedDecimals
              ? 0.5 * Math.pow(10, -decimals) * Math.sqrt(bands) * greatestScale
              : 5 * Math.pow(10, -digits);
      return Math.max(decimal, digits <= FLOAT_DIGITS ? 0x1p-24 : 0);
    }

    Rounding and(Rounding other) {
      return new Rounding(
          Math.max(digits, other.digits),
          Math.max(decimals, other.decimals),
          Math.max(wholeDigits, other.wholeDigits),
          Math.max(greatestScale, other.greatestScale));
    }
  }

  @Override
  public Rounding visit(Block block, Job job) {
    Rounding found;
    try (Scratch scratch = Scratch.borrow()) {
      var unit = Kernel.unitScales(block.values(), block.bands(), scratch, job.tuning());
      found = new Rounding(0, NONE, NONE, Kernel.largest(unit.scales(), job.tuning()));
    }
    long count = (long) block.count() * block.bands();
    for (long at = 0; at < count; at += count / VALUES_READ_PER_BLOCK | 1) {
      double value = block.values().getAtIndex(JAVA_DOUBLE, at);
      if (value != 0) {
        String text =
            (float) value == value ? Float.toString((float) value) : Double.toString(value);
        BigDecimal decimal = new BigDecimal(text).stripTrailingZeros();
        int digits = decimal.precision();
        found = found.and(new Rounding(digits, decimal.scale(), digits - decimal.scale(), 0));
      }
    }
    return found;
  }

  @Override
  public Rounding merge(Rounding earlier, Rounding later) {
    return earlier.and(later);
  }
}
