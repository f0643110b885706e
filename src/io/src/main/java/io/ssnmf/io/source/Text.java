package io.ssnmf.io.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Text in whatever encoding it was saved.
 *
 * @param pieces the text, cut so that no step of work on a huge one is long
 * @param guessed whether the encoding is a legacy code page that nothing in the file names
 */
public record Text(List<String> pieces, Charset encoding, boolean guessed) {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final char REPLACEMENT = 0xFFFD;
  private static final String DOS_END_OF_FILE = "\032";
  private static final int SNIFFED_BYTES = 4096;
  private static final int PIECE_CHARACTERS = 1 << 16;

  /**
   * Decodes by the byte-order mark, else as told, else as UTF-16 or UTF-8, else as Windows-1252.
   */
  public static Text decode(ByteSource bytes, @Nullable Charset told) throws IOException {
    byte[] start = bytes.start(SNIFFED_BYTES);
    Charset encoding = marked(start);
    if (encoding == null) {
      encoding = told != null ? told : unmarkedUtf16(start);
    }
    Text text = as(encoding != null ? encoding : UTF_8, bytes, false);
    return encoding != null || text.isMostlyValid()
        ? text
        : as(Charset.forName("windows-1252"), bytes, true);
  }

  /** Decodes the first few kilobytes of a file. */
  public static String sniff(ByteSource file, @Nullable Charset told) throws IOException {
    return decode(ByteSource.of(file.start(SNIFFED_BYTES)), told).value();
  }

  /** Decodes a file, and says so if the encoding is a guess. */
  public static Text read(ByteSource file, ReadContext context) throws IOException {
    Limits.requireMemory(file.size(), "the text");
    Text text = decode(file, context.settings().encoding);
    if (text.guessed) {
      context.note(
          "read the text as Windows-1252, since it is not UTF-8 (--encoding sets another)");
    } else if (text.contains(String.valueOf(REPLACEMENT))) {
      context.note("replaced bytes that are not " + text.encoding + " (--encoding sets another)");
    }
    return text;
  }

  public String value() {
    return String.join("", pieces);
  }

  public boolean contains(String part) {
    String before = "";
    for (String piece : pieces) {
      Interruption.check();
      String joint = before + piece.substring(0, Math.min(part.length(), piece.length()));
      if (piece.contains(part) || joint.contains(part)) {
        return true;
      }
      before = piece.substring(Math.max(0, piece.length() - part.length()));
    }
    return false;
  }

  private static Text as(Charset encoding, ByteSource bytes, boolean guessed) throws IOException {
    List<String> pieces = new ArrayList<>();
    CharBuffer piece = CharBuffer.allocate((int) Math.min(bytes.size() + 2, PIECE_CHARACTERS));
    try (Reader in = new InputStreamReader(bytes.stream(0, bytes.size()), encoding)) {
      while (in.read(piece.clear()) >= 0) {
        pieces.add(piece.flip().toString().replace(BYTE_ORDER_MARK, ""));
      }
    }
    if (!pieces.isEmpty() && pieces.getLast().endsWith(DOS_END_OF_FILE)) {
      String last = pieces.removeLast();
      pieces.add(last.substring(0, last.length() - 1));
    }
    return new Text(pieces, encoding, guessed);
  }

  private static @Nullable Charset marked(byte[] bytes) {
    // UTF-32LE comes before UTF-16LE, whose mark starts its own.
    for (Charset encoding : List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(encoding);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        return encoding;
      }
    }
    return null;
  }

  /** Digits and separators in UTF-16 have every other byte zero. */
  private static @Nullable Charset unmarkedUtf16(byte[] bytes) {
    int pairs = bytes.length / 2;
    int little = 0;
    int big = 0;
    for (int i = 0; i < pairs; i++) {
      little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
      big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
    }
    return little > pairs / 2 ? UTF_16LE : big > pairs / 2 ? UTF_16BE : null;
  }

  /** A stray byte does not make a legacy file of one whose other accents are valid UTF-8. */
  private boolean isMostlyValid() {
    if (!contains(String.valueOf(REPLACEMENT))) {
      return true;
    }
    long balance = 0;
    for (String piece : pieces) {
      Interruption.check();
      for (int i = 0; i < piece.length(); i++) {
        char c = piece.charAt(i);
        balance += c == REPLACEMENT ? -1 : c > 127 ? 1 : 0;
      }
    }
    return balance >= 0;
  }
}
