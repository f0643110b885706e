package io.ssnmf.io.source;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Bytes on disk or in memory, read by position from any thread. Each read heeds an interrupt. */
public abstract sealed class ByteSource implements Closeable {
  /** Java copies each read through native memory of the same size. */
  private static final int BYTES_PER_CALL = 1 << 16;

  private static final int SIGNATURE_BYTES = 128;

  private final long size;

  private ByteSource(long size) {
    this.size = size;
  }

  public static ByteSource of(byte[] bytes) {
    return new InMemory(bytes);
  }

  static ByteSource open(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      throw new FormatException("a folder, not a file");
    }
    if (!Files.isReadable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    if (attributes.isRegularFile() && file.getFileSystem().equals(FileSystems.getDefault())) {
      return new OnDisk(new RandomAccessFile(file.toFile(), "r"), attributes.size());
    }
    return of(drain(file));
  }

  /**
   * Keeps a pipe in memory, as it cannot be read twice. A channel lets an interrupt end the wait.
   */
  private static byte[] drain(Path pipe) throws IOException {
    try (ReadableByteChannel channel = Files.newByteChannel(pipe)) {
      return drain(Channels.newInputStream(channel), "the piped input");
    } catch (ClosedByInterruptException _) {
      throw Interruption.exception();
    }
  }

  /** Reads the rest of a stream, unless it is too long; {@code what} names it in the message. */
  public static byte[] drain(InputStream stream, String what) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] part = new byte[BYTES_PER_CALL];
    for (int count; (count = stream.read(part)) >= 0; ) {
      Interruption.check();
      if (bytes.size() > Math.min(Limits.ARRAY_BYTES, Limits.heap() / 4) - count) {
        throw Limits.outOfMemory(what);
      }
      bytes.write(part, 0, count);
    }
    return bytes.toByteArray();
  }

  public final long size() {
    return size;
  }

  /** Returns whether another library could read the same bytes by the file's name. */
  public final boolean isOnDisk() {
    return this instanceof OnDisk;
  }

  /** Refuses a range that the source does not hold; {@code what} names it in the message. */
  public final void require(long position, long length, String what) throws FormatException {
    if (position < 0 || length < 0 || position > size || length > size - position) {
      throw new FormatException(
          "the file is cut off or damaged: %s needs %s bytes from byte %s on, but the file has %d"
              .formatted(
                  what, Long.toUnsignedString(length), Long.toUnsignedString(position), size));
    }
  }

  public final void read(long position, byte[] into, int at, int length) throws IOException {
    require(position, length, "a part of it");
    for (int done = 0, part; done < length; done += part) {
      Interruption.check();
      part = Math.min(BYTES_PER_CALL, length - done);
      fill(position + done, into, at + done, part);
    }
  }

  /** Returns a copy of a range, in a big-endian buffer. */
  public final ByteBuffer read(long position, int length) throws IOException {
    require(position, length, "its header");
    byte[] bytes = Limits.allocate(length, "the file");
    read(position, bytes, 0, length);
    return ByteBuffer.wrap(bytes);
  }

  /** Returns this many of the first bytes, or all if there are fewer. */
  public final byte[] start(int most) throws IOException {
    return read(0, (int) Math.min(most, size)).array();
  }

  /** Returns the first bytes as Latin-1: enough of them to tell the format. */
  public final String signature() throws IOException {
    return new String(start(SIGNATURE_BYTES), StandardCharsets.ISO_8859_1);
  }

  /** Returns an unbuffered stream over a range that the source holds. */
  public final InputStream stream(long position, long length) {
    return new BulkStream() {
      private long next = position;

      @Override
      public int read(byte[] into, int at, int wanted) throws IOException {
        int count = (int) Math.min(wanted, position + length - next);
        ByteSource.this.read(next, into, at, count);
        next += count;
        return count == 0 && wanted > 0 ? -1 : count;
      }

      @Override
      public long skip(long wanted) {
        long count = Math.clamp(wanted, 0, position + length - next);
        next += count;
        return count;
      }
    };
  }

  abstract void fill(long position, byte[] into, int at, int length) throws IOException;

  private static final class InMemory extends ByteSource {
    private final byte[] bytes;

    InMemory(byte[] bytes) {
      super(bytes.length);
      this.bytes = bytes;
    }

    @Override
    void fill(long position, byte[] into, int at, int length) {
      System.arraycopy(bytes, (int) position, into, at, length);
    }

    @Override
    public void close() {}
  }

  /** Not a FileChannel: interrupting one reader would close that for all. */
  private static final class OnDisk extends ByteSource {

    private final RandomAccessFile file;
    private boolean closed;

    OnDisk(RandomAccessFile file, long size) {
      super(size);
      this.file = file;
    }

    @Override
    synchronized void fill(long position, byte[] into, int at, int length) throws IOException {
      if (closed) {
        throw new FormatException("the input is closed");
      }
      file.seek(position);
      try {
        file.readFully(into, at, length);
      } catch (EOFException _) {
        throw new FormatException("the file was cut off while it was being read");
      }
    }

    @Override
    public synchronized void close() throws IOException {
      closed = true;
      file.close();
    }
  }
}
