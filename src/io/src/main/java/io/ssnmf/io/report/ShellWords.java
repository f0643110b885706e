package io.ssnmf.io.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ssnmf.io.source.Wording;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** Quotes a command, so that a POSIX shell gives each word back unchanged. */
final class ShellWords {
  private static final String HARMLESS = "_-+,./:@%=";

  private ShellWords() {}

  static String join(List<String> words) {
    return words.stream().map(ShellWords::quote).collect(Collectors.joining(" "));
  }

  private static String quote(String word) {
    boolean bare = !word.isEmpty() && word.charAt(0) != '=';
    StringBuilder quoted = new StringBuilder("'");
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      bare &= c < 0x80 && (Character.isLetterOrDigit(c) || HARMLESS.indexOf(c) >= 0);
      if (Wording.isControl(c)) {
        // A page cannot show these, so they are spelt out in dollar quotes.
        byte[] bytes = String.valueOf(c).getBytes(UTF_8);
        quoted.append("'$'").append(HexFormat.of().withPrefix("\\x").formatHex(bytes)).append("''");
      } else {
        quoted.append(c == '\'' ? "'\\''" : String.valueOf(c));
      }
    }
    return bare ? word : quoted.append('\'').toString();
  }
}
