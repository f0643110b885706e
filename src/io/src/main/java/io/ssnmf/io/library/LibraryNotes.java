package io.ssnmf.io.library;

import java.util.regex.Pattern;

/**
 * Fits a reader's note to the library that it is about. A reader advises the options of the input,
 * which do not reach a library.
 */
public final class LibraryNotes {
  /** A library is always read with its file's scale. */
  private static final Pattern RAW_VALUES = Pattern.compile(" \\(--raw-values [^()]*\\)$");

  /** Names go by angles, which no scale changes. */
  private static final Pattern SCALE = Pattern.compile(" \\(--dictionary-scale [^()]*\\)$");

  private LibraryNotes() {}

  public static String ofDictionary(String note) {
    return "dictionary: " + withOwnOptions(note);
  }

  public static String ofNames(String note) {
    return "library of names: " + SCALE.matcher(withOwnOptions(note)).replaceFirst("");
  }

  private static String withOwnOptions(String note) {
    return RAW_VALUES
        .matcher(note)
        .replaceFirst("")
        .replace("--header", "--dictionary-header")
        .replace("--label-columns", "--dictionary-label-columns");
  }
}
