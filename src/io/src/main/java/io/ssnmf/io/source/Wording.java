package io.ssnmf.io.source;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Numbers and text as a person reads them, the same in every locale. */
public final class Wording {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private Wording() {}

  /** Rounds to three significant digits. */
  public static String number(double value) {
    return number(value, 3);
  }

  /** Rounds to some significant digits, with an exponent if the value is tiny or huge. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = rounded(value, digits);
    double size = Math.abs(value);
    return size >= 1e-4 && size < 1e7
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  /** Rounds to some significant digits, and never writes an exponent. */
  public static String decimal(double value, int digits) {
    return Double.isFinite(value) ? rounded(value, digits).toPlainString() : Double.toString(value);
  }

  private static BigDecimal rounded(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
  }

  public static String percent(double share) {
    long tenths = Math.round(1000 * share);
    return share > 0 && tenths == 0 ? "<0.1%" : tenths / 10 + "." + tenths % 10 + "%";
  }

  public static String count(long value) {
    StringBuilder digits = new StringBuilder(Long.toString(value));
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  public static String count(long value, String noun) {
    return count(value, noun, noun + "s");
  }

  /** Writes a count with the words that agree with it, as in {@code 1 sample has}. */
  public static String count(long value, String singular, String plural) {
    return count(value) + " " + (value == 1 ? singular : plural);
  }

  /** Writes 1, 2, 3, 7 as {@code 1-3, 7}. */
  public static String ranges(List<Integer> numbers) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < numbers.size(); i++) {
      if (i + 1 == numbers.size() || numbers.get(i + 1) != numbers.get(i) + 1) {
        parts.add(numbers.get(start) + (i == start ? "" : "-" + numbers.get(i)));
        start = i + 1;
      }
    }
    return String.join(", ", parts);
  }

  /** Writes {@code band 7} or {@code bands 1-3, 7}. */
  public static String bands(List<Integer> numbers) {
    return (numbers.size() == 1 ? "band " : "bands ") + ranges(numbers);
  }

  /** Keeps text from a file from breaking the line of a message or steering a terminal. */
  public static String oneLine(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  /** As {@link #oneLine}, and keeps the text from reversing the cells that follow it in a table. */
  public static String cell(String text) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      line.append(isControl(text.charAt(i)) ? ' ' : text.charAt(i));
    }
    return line.toString();
  }

  /** Finds control characters, Unicode's line breaks, and its overrides of the text's direction. */
  public static boolean isControl(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  public static String capitalised(String word) {
    return Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }

  public static String shortened(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most - 3)) + "...";
  }
}
