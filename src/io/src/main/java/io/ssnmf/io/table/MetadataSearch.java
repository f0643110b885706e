package io.ssnmf.io.table;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.source.FormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/**
 * Finds, beside columns or rows that are headed by wavelengths, those that hold other numbers, such
 * as a sample's moisture.
 */
final class MetadataSearch {
  /** Fewer numbers among words may as well be the names of samples. */
  private static final int LEAST_WAVELENGTHS = 3;

  /** A digit first and no word, as in "55O". */
  private static final Pattern MISTYPED = Pattern.compile("\\p{Nd}(?!.*\\p{L}{3})");

  private static final Pattern NUMBER = Pattern.compile("\\d+(?:\\.\\d+)?");

  private final IntFunction<String> headings;
  private final List<Integer> spectral = new ArrayList<>();
  private final List<Integer> others = new ArrayList<>();

  /** Looks at the columns or rows at these ascending positions. */
  MetadataSearch(IntFunction<String> headings, int[] positions) {
    this.headings = headings;
    for (int position : positions) {
      boolean number = !Headings.wavelengths(List.of(headings.apply(position)), true).isEmpty();
      (number ? spectral : others).add(position);
    }
  }

  /** Returns whether some headings are wavelengths, and the others name no bands or samples. */
  boolean found() {
    if (others.isEmpty()
        || spectral.size() < LEAST_WAVELENGTHS
        || others.stream().map(headings::apply).anyMatch(Headings::namesBandOrSample)) {
      return false;
    }
    List<String> names = spectral.stream().map(headings::apply).toList();
    double[] numbers = Headings.wavelengths(names, true).stream().mapToDouble(n -> n).toArray();
    // Raman shifts and the like lie outside the optical range.
    return !Headings.wavelengths(names, false).isEmpty() || AxisSearch.isLongAndEven(numbers);
  }

  int[] spectral() {
    return spectral.stream().mapToInt(Integer::intValue).toArray();
  }

  /**
   * Returns the positions of the metadata, unless one may be a band whose heading is lost or
   * mistyped. The refusal calls that position by its {@code name}.
   */
  List<Integer> metadata(IntFunction<String> name) throws FormatException {
    for (int position : others) {
      String heading = headings.apply(position);
      boolean among = position > spectral.getFirst() && position < spectral.getLast();
      if (heading.isEmpty() || among || mayBeAnOuterBand(position)) {
        throw new FormatException(
            "%s has %s, though its neighbours are headed by wavelengths; give it its wavelength, or %s"
                .formatted(
                    name.apply(position),
                    heading.isEmpty() ? "no heading" : "the heading " + quote(heading),
                    among ? "remove it" : "a name if it is no band"));
      }
    }
    return others;
  }

  /** Returns whether a heading next to the first or last wavelength may be a damaged one. */
  private boolean mayBeAnOuterBand(int position) {
    List<Integer> inwards = position < spectral.getFirst() ? spectral : spectral.reversed();
    if (Math.abs(position - inwards.getFirst()) > 1) {
      return false;
    }
    String heading = headings.apply(position);
    // Na is sodium.
    if (MISTYPED.matcher(heading).lookingAt()
        || (Numbers.isLost(heading) && !heading.equals("Na"))) {
      return true;
    }
    List<Double> outer =
        Headings.wavelengths(inwards.stream().limit(2).map(headings::apply).toList(), true);
    double step = outer.get(0) - outer.get(1);
    return NUMBER
        .matcher(heading)
        .results()
        .anyMatch(
            number ->
                Math.abs(Double.parseDouble(number.group()) - outer.get(0) - step)
                    < Math.abs(step) / 2);
  }
}
