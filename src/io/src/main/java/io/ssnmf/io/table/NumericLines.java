package io.ssnmf.io.table;

import io.ssnmf.io.source.Interruption;
import io.ssnmf.io.source.Text;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a narrow table, parted into its numbers and the free text above and below them. The
 * text may have any separators and quotation marks, so it is set aside before cells are split.
 *
 * @param first the index of the first line of numbers
 * @param end the index after the last one
 */
record NumericLines(List<String> lines, int first, int end) {
  /** These also split 0,5 into 0 and 5. That does no harm, as the line still holds only numbers. */
  private static final Pattern SEPARATORS = Pattern.compile("[\\s\\u00A0\\u202F,;|\"']+");

  private static final Pattern DATE = Pattern.compile("\\d+[-/:.]\\d+[-/:.]\\d+.*");
  private static final int MOST_WORDS = 16;
  private static final int LEAST_LINES = 3;

  /** Returns null if the text has few lines of numbers, or wide ones. */
  static @Nullable NumericLines of(Text text) {
    List<String> lines = text.value().lines().toList();
    BitSet numeric = new BitSet();
    BitSet points = new BitSet();
    for (int i = 0; i < lines.size(); i++) {
      Interruption.check();
      List<String> words = words(lines.get(i));
      if (!words.isEmpty() && isNumber(words.getFirst()) && areValues(words)) {
        if (words.size() > MOST_WORDS) {
          return null;
        }
        numeric.set(i);
        points.set(i, words.size() > 1);
      }
    }
    // If some lines have several numbers, a line with only one is a setting, and not data.
    BitSet rows = points.isEmpty() ? numeric : points;
    if (rows.cardinality() < LEAST_LINES) {
      return null;
    }
    int first = rows.nextSetBit(0);
    int end = rows.length();
    // A damaged row at either end must be reported, and not pass for text.
    while (first > 0 && isDamagedRow(lines, first - 1, 1)) {
      first--;
    }
    while (end < lines.size() && isDamagedRow(lines, end, -1)) {
      end++;
    }
    return new NumericLines(lines, first, end);
  }

  List<String> above() {
    return filled(0, first);
  }

  List<String> below() {
    return filled(end, lines.size());
  }

  /** Returns the lines of numbers, after as many empty ones as keeps their line numbers. */
  Text numbers(Text whole) {
    String kept = "\n".repeat(first) + String.join("\n", lines.subList(first, end));
    return new Text(List.of(kept), whole.encoding(), whole.guessed());
  }

  private List<String> filled(int from, int to) {
    return lines.subList(from, to).stream().filter(line -> !words(line).isEmpty()).toList();
  }

  /** Returns enough of a line's words to tell that it is too wide. */
  private static List<String> words(String line) {
    return SEPARATORS
        .splitAsStream(line)
        .filter(word -> !word.isEmpty())
        .limit(MOST_WORDS + 1)
        .toList();
  }

  /** Judges a line by the two rows that follow it in a direction. */
  private static boolean isDamagedRow(List<String> lines, int index, int direction) {
    List<String> words = words(lines.get(index));
    List<String> next = words(lines.get(index + direction));
    if (words.isEmpty() || DATE.matcher(words.getFirst()).matches()) {
      return false;
    }
    String start = words.getFirst();
    if (words.size() <= next.size()) {
      boolean wasNumber = Character.isDigit(start.charAt(0)) || Numbers.isLost(start);
      return isNumber(start) || (wasNumber && isNumber(words.getLast()));
    }
    // A longer line is prose, unless it starts near the wavelengths or continues them after a word.
    double near = number(next, 0);
    double step = near - number(words(lines.get(index + 2 * direction)), 0);
    return (number(words, 0) <= 2 * near && near <= 2 * number(words, 0))
        || (words.size() == next.size() + 1
            && Math.abs(number(words, 1) - near - step) < Math.abs(step) / 2
            && isNumber(words.getLast()));
  }

  private static double number(List<String> words, int index) {
    return index < words.size() ? Numbers.parse(words.get(index), false) : Double.NaN;
  }

  private static boolean areValues(List<String> words) {
    return words.stream().allMatch(word -> isNumber(word) || Numbers.isMissing(word));
  }

  private static boolean isNumber(String word) {
    return !Double.isNaN(Numbers.parse(word, false));
  }
}
