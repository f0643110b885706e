package io.ssnmf.io.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The tags of one image in a TIFF or BigTIFF file. Values are read on request. */
final class Directory {
  private static final int BIG_TIFF = 43;
  private static final int MAX_DIRECTORIES = 1 << 15;
  private static final int MAX_ENTRIES = 4096;
  private static final int MAX_INTEGERS = 1 << 24;
  private static final int MAX_DOUBLES = 1 << 18;

  private record Entry(ElementType type, long count, long position) {}

  final ByteSource file;
  final ByteOrder order;
  final boolean big;

  /** The place in the chain, from 1. */
  final int number;

  private final Map<Tag, Entry> entries = new EnumMap<>(Tag.class);
  private final long next;

  private Directory(ByteSource file, ByteOrder order, boolean big, int number, long position)
      throws IOException {
    this.file = file;
    this.order = order;
    this.big = big;
    this.number = number;
    int countBytes = big ? 8 : 2;
    int word = big ? 8 : 4;
    int entryBytes = 4 + 2 * word;
    file.require(position, countBytes, "the list of tags");
    long count = integer(read(position, countBytes), 0, countBytes);
    if (count < 1 || count > MAX_ENTRIES) {
      throw new FormatException("the file is damaged: an image claims " + count + " tags");
    }
    int length = (int) count * entryBytes;
    file.require(position + countBytes, (long) length + word, "the list of tags");
    ByteBuffer table = read(position + countBytes, length + word);
    for (int at = 0; at < length; at += entryBytes) {
      Tag tag = Tag.withCode(table.getChar(at));
      if (tag == null) {
        continue;
      }
      ElementType type = type(table.getChar(at + 2), tag);
      long values = integer(table, at + 4, word);
      if (values < 0 || values > file.size()) {
        throw new FormatException(
            "the file is cut off or damaged: tag " + tag + " claims more than the file holds");
      }
      long bytes = values * type.bytes();
      int valueAt = at + 4 + word;
      long where = bytes <= word ? position + countBytes + valueAt : integer(table, valueAt, word);
      file.require(where, bytes, "tag " + tag);
      entries.putIfAbsent(tag, new Entry(type, values, where));
    }
    next = integer(table, length, word);
  }

  /** Reads the chain of directories: pages, overviews and masks. */
  static List<Directory> chain(ByteSource file) throws IOException {
    ByteBuffer header = file.read(0, 8);
    ByteOrder order = header.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    boolean big = header.order(order).getShort(2) == BIG_TIFF;
    if (!TiffReader.recognises(file.signature())
        || (big && (header.getShort(4) != Long.BYTES || header.getShort(6) != 0))) {
      throw new FormatException("the file is damaged: it does not start as a TIFF does");
    }
    long position = big ? file.read(8, 8).order(order).getLong() : integer(header, 4, 4);
    List<Directory> directories = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    long tagBytes = 0;
    while (position != 0) {
      if (!seen.add(position)) {
        throw new FormatException("the file is damaged: its list of images runs in a circle");
      }
      if (seen.size() > MAX_DIRECTORIES) {
        throw new FormatException("the file has more than the limit of 32768 pages");
      }
      directories.add(new Directory(file, order, big, directories.size() + 1, position));
      position = directories.getLast().next;
      for (Entry entry : directories.getLast().entries.values()) {
        tagBytes += entry.count * entry.type.bytes();
      }
      // Pages may share a value, but one long list shared by all would multiply the memory.
      if (tagBytes > 4 * file.size()) {
        throw new FormatException("the file is damaged: its tags claim more than it holds");
      }
    }
    if (directories.isEmpty()) {
      throw new FormatException("the file is cut off or damaged: it holds no image");
    }
    return directories;
  }

  boolean has(Tag tag) {
    return count(tag) > 0;
  }

  long count(Tag tag) {
    Entry entry = entries.get(tag);
    return entry == null ? 0 : entry.count;
  }

  long required(Tag tag) throws IOException {
    if (!has(tag)) {
      throw new FormatException("the file is damaged: tag " + tag + " is missing");
    }
    return integer(tag, 0);
  }

  long integer(Tag tag, long absent) throws IOException {
    return has(tag) ? integers(tag, 1)[0] : absent;
  }

  /** Returns the first {@code most} values, or all if there are fewer. */
  long[] integers(Tag tag, long most) throws IOException {
    Entry entry = entries.get(tag);
    if (entry == null) {
      return new long[0];
    }
    long count = Math.min(most, entry.count);
    if (count > MAX_INTEGERS) {
      throw new FormatException("tag " + tag + " is above the limit of 2^24 values");
    }
    int size = entry.type.bytes();
    ByteBuffer bytes = read(entry.position, (int) count * size);
    long[] values = new long[(int) count];
    for (int i = 0; i < values.length; i++) {
      values[i] = integer(bytes, i * size, size);
    }
    return values;
  }

  List<Double> doubles(Tag tag) throws IOException {
    List<Double> values = new ArrayList<>();
    Entry entry = entries.get(tag);
    if (entry != null) {
      if (entry.count > MAX_DOUBLES) {
        throw new FormatException("tag " + tag + " is above the limit of 2^18 values");
      }
      ByteBuffer bytes = read(entry.position, (int) entry.count * entry.type.bytes());
      for (int at = 0; at < bytes.limit(); at += entry.type.bytes()) {
        values.add(entry.type.get(bytes, at));
      }
    }
    return values;
  }

  String text(Tag tag) throws IOException {
    return Text.decode(ByteSource.of(bytes(tag)), null).value().strip();
  }

  /** Returns a text with one character for each byte, so that offsets into it hold. */
  String rawText(Tag tag) throws IOException {
    return new String(bytes(tag), ISO_8859_1);
  }

  private byte[] bytes(Tag tag) throws IOException {
    Entry entry = entries.get(tag);
    if (entry == null) {
      return new byte[0];
    }
    if (entry.count > Limits.HEADER_BYTES) {
      throw new FormatException("tag " + tag + " is above the limit of 16 MiB");
    }
    byte[] bytes = new byte[(int) entry.count];
    file.read(entry.position, bytes, 0, bytes.length);
    int length = bytes.length;
    while (length > 0 && bytes[length - 1] == 0) {
      length--;
    }
    return Arrays.copyOf(bytes, length);
  }

  private ByteBuffer read(long position, int length) throws IOException {
    return file.read(position, length).order(order);
  }

  private static long integer(ByteBuffer bytes, int at, int size) {
    return switch (size) {
      case 1 -> Byte.toUnsignedInt(bytes.get(at));
      case 2 -> bytes.getChar(at);
      case 4 -> Integer.toUnsignedLong(bytes.getInt(at));
      default -> bytes.getLong(at);
    };
  }

  private static ElementType type(int code, Tag tag) throws FormatException {
    return switch (code) {
      case 1, 2, 6, 7 -> ElementType.UINT8;
      case 3, 8 -> ElementType.UINT16;
      case 4, 9, 13 -> ElementType.UINT32;
      case 16, 17, 18 -> ElementType.UINT64;
      case 11 -> ElementType.FLOAT32;
      case 12 -> ElementType.FLOAT64;
      default -> throw new FormatException("the file is damaged: tag " + tag + " has type " + code);
    };
  }
}
