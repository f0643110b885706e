package io.ssnmf.spark;

import io.ssnmf.blocks.Pass;
import java.io.Serializable;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A pass's result for consecutive blocks, or the exception with which the library refused the data.
 * If a task threw that exception, Spark would retry the task and then wrap it in its own error.
 */
final class PassResult<R> implements Serializable {
  private static final long serialVersionUID = 1;

  @SuppressWarnings("serial") // A pass's results are serialisable.
  @Nullable R value;

  boolean limitReached;
  @Nullable IllegalArgumentException refusal;

  void add(Pass<R> pass, @Nullable R later) {
    if (later != null) {
      value = value == null ? later : pass.merge(value, later);
    }
  }

  /** Merges results in their order, up to the first refusal. */
  static <R> PassResult<R> merge(Pass<R> pass, Iterator<byte[]> results) {
    PassResult<R> merged = new PassResult<>();
    while (results.hasNext()) {
      @SuppressWarnings("unchecked")
      PassResult<R> later = (PassResult<R>) JavaSerialization.read(results.next());
      if (later.refusal != null) {
        return later;
      }
      merged.add(pass, later.value);
      merged.limitReached |= later.limitReached;
    }
    return merged;
  }
}
