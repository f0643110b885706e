package io.ssnmf.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.bindings.generated.SsnmfH;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/**
 * Orthonormal axes Q that span a solver's atoms. A sample b is solved as Qᵀb, which has fewer
 * bands.
 */
final class Basis {
  /** OpenBLAS copies both matrices into blocks first, which pays only with more axes than this. */
  private static final int MOST_AXES_IN_KERNEL = 64;

  private final Dense axes;
  private final int isaCap;

  /** The axes as {@code ssnmf_inner_products} takes them, or NULL if OpenBLAS multiplies. */
  private final MemorySegment byBand;

  Basis(Dense axes, Tuning tuning, SegmentAllocator memory) {
    this.axes = axes;
    isaCap = tuning.isaCap();
    if (size() > MOST_AXES_IN_KERNEL) {
      byBand = MemorySegment.NULL;
      return;
    }
    long row = Math.ceilDiv(size(), 8) * 8L;
    byBand = memory.allocate(row * axes.rows() * Double.BYTES, SsnmfH.SSNMF_ALIGNMENT());
    byBand.fill((byte) 0);
    for (long axis = 0; axis < size(); axis++) {
      for (long band = 0; band < axes.rows(); band++) {
        double value = axes.values().getAtIndex(JAVA_DOUBLE, axis * axes.rows() + band);
        byBand.setAtIndex(JAVA_DOUBLE, band * row + axis, value);
      }
    }
  }

  int size() {
    return axes.columns();
  }

  /** Overwrites the first {@code count} columns of {@code into} with those samples' coordinates. */
  void project(Dense samples, int count, Dense into) {
    if (byBand.byteSize() == 0) {
      into.setToInnerProducts(axes, samples, count);
      return;
    }
    if (samples.rows() != axes.rows()
        || into.rows() != size()
        || count > Math.min(samples.columns(), into.columns())) {
      throw new IllegalArgumentException("these matrices do not suit the basis");
    }
    SsnmfH.ssnmf_inner_products(
        isaCap, byBand, size(), samples.values(), axes.rows(), count, into.values());
  }
}
