package io.ssnmf.io.library;

import java.util.regex.Pattern;

/**
 * Fits a reader's note to the library that it is about. A reader advises the options of the input,
 * which do not reach a library.
 */
public final class LibraryNotes {
  /** The advice that ends a note, if its option does not reach the library of {@code --names}. */
  private static final Pattern ADVICE_NOT_FOR_NAMES =
      Pattern.compile(
          " \\(--(header|label-columns|raw-values|dictionary-scale) [^()]*\\)$"
              + "|; --(dictionary-)?variable chooses \\w+$");

  private LibraryNotes() {}

  /** A dictionary has options of its own for its table. */
  public static String ofDictionary(String note) {
    return "dictionary: "
        + note.replace("--header", "--dictionary-header")
            .replace("--label-columns", "--dictionary-label-columns");
  }

  /** The library of {@code --names} has no such options, so the advice is left out. */
  public static String ofNames(String note) {
    return "library of names: " + ADVICE_NOT_FOR_NAMES.matcher(note).replaceFirst("");
  }
}
