package io.ssnmf.io.source;

import static io.ssnmf.io.source.FormatException.quote;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses among the variables of a file, by the same rules in every format. */
public final class NamedArrays {
  private static final Set<String> SCENE_NAMES =
      Set.of("y", "x", "v", "m", "data", "cube", "hsi", "img", "image", "scene", "samples");
  private static final Set<String> DICTIONARY_NAMES =
      Set.of("m", "w", "d", "e", "endmembers", "dictionary", "library");
  private static final int LISTED = 20;

  private NamedArrays() {}

  public static <T extends NamedArray> T named(List<T> variables, String name)
      throws FormatException {
    for (T variable : variables) {
      if (variable.name().equals(name)) {
        return variable;
      }
    }
    throw new FormatException(
        "there is no variable " + quote(name) + "; the file has " + summarise(variables));
  }

  /** Returns the only or the obvious one of some candidates, or lists them in a refusal. */
  public static <T extends NamedArray> T obvious(List<T> candidates, ReadContext context)
      throws FormatException {
    if (candidates.size() == 1) {
      return candidates.getFirst();
    }
    ReadSettings settings = context.settings();
    T obvious =
        settings.dictionary
            ? obviousDictionary(candidates, settings.likelyBandCounts)
            : obviousScene(candidates);
    String option = settings.dictionary ? "--dictionary-variable" : "--variable";
    if (obvious == null) {
      throw new FormatException("choose a variable with " + option + ": " + summarise(candidates));
    }
    context.note(
        "read variable %s of %s; %s chooses another"
            .formatted(obvious.name(), summarise(candidates), option));
    return obvious;
  }

  public static String summarise(List<? extends NamedArray> variables) {
    List<String> parts = new ArrayList<>();
    for (NamedArray variable : variables.subList(0, Math.min(variables.size(), LISTED))) {
      parts.add(variable.summary());
    }
    if (variables.size() > LISTED) {
      parts.add("and " + (variables.size() - LISTED) + " more");
    }
    return parts.isEmpty() ? "no variables" : String.join(", ", parts);
  }

  /**
   * Takes the largest array if it is at least twice any other, and is a cube or has a usual name.
   */
  private static <T extends NamedArray> @Nullable T obviousScene(List<T> candidates) {
    T largest = Collections.max(candidates, Comparator.comparingLong(NamedArray::values));
    long rivals =
        candidates.stream().filter(other -> other.values() * 2 > largest.values()).count();
    boolean likely = largest.sides().length == 3 || SCENE_NAMES.contains(largest.ownName());
    return rivals == 1 && likely ? largest : null;
  }

  private static <T extends NamedArray> @Nullable T obviousDictionary(
      List<T> candidates, List<Integer> bandCounts) {
    List<T> fitting = new ArrayList<>();
    List<T> named = new ArrayList<>();
    for (T variable : candidates) {
      long[] sides = variable.sides();
      boolean fits = bandCounts.isEmpty();
      for (long bands : bandCounts) {
        fits |= sides.length == 2 && (sides[0] == bands || sides[1] == bands);
      }
      if (fits && sides.length == 2) {
        fitting.add(variable);
        if (DICTIONARY_NAMES.contains(variable.ownName())) {
          named.add(variable);
        }
      }
    }
    return fitting.size() == 1 ? fitting.getFirst() : named.size() == 1 ? named.getFirst() : null;
  }
}
