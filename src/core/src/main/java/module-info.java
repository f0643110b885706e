import org.jspecify.annotations.NullMarked;

/** Exact sparse NNLS and sparse separable NMF. */
@NullMarked
module io.ssnmf.core {
  requires static org.jspecify;
  requires io.ssnmf.bindings;

  exports io.ssnmf;
  exports io.ssnmf.kernel to
      io.ssnmf.io;
  exports io.ssnmf.blocks to
      io.ssnmf.io,
      io.ssnmf.spark;
}
