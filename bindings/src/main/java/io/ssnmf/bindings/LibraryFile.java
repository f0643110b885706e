package io.ssnmf.bindings;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.CRC32;
import java.util.zip.ZipException;

/**
 * The original of a shared library, from which copies are made and checked. The checksum detects
 * damage, not forgery. Copies go through {@code java.io}, as an interrupt would close a channel.
 *
 * <p>One byte of a copy of Linux's OpenBLAS is changed, to keep it apart from any other OpenBLAS in
 * the process: the ELF tag {@code DT_SONAME} becomes {@code DT_SYMBOLIC}. With a soname, the copy
 * would be given to any library that asks for {@code libopenblas.so.0}, whatever the flags of
 * {@code dlopen}. Without the new tag, its own calls could bind to the other OpenBLAS. {@code
 * RTLD_DEEPBIND} prevents only the second. {@code dlmopen} prevents both, but hides the library
 * from the generated bindings too.
 *
 * @param isIsolated whether copies get that change. The file must then be little-endian ELF64.
 */
record LibraryFile(URL source, long checksum, boolean isIsolated) {
  private static final int ELF_MAGIC = 0x7f454c46;
  private static final int PT_DYNAMIC = 2;
  private static final byte DT_SONAME = 14;
  private static final byte DT_SYMBOLIC = 16;
  private static final long NOWHERE = -1;

  static LibraryFile at(URL source, boolean isIsolated) throws IOException {
    if (connect(source) instanceof JarURLConnection connection) {
      // A jar's index has the checksum, which saves inflating tens of megabytes.
      try (JarFile jar = connection.getJarFile()) {
        JarEntry entry = jar.getJarEntry(connection.getEntryName());
        if (entry != null && entry.getCrc() >= 0) {
          return new LibraryFile(source, entry.getCrc(), isIsolated);
        }
      }
    }
    try (InputStream in = connect(source).getInputStream()) {
      long checksum = transfer(in, OutputStream.nullOutputStream(), NOWHERE);
      return new LibraryFile(source, checksum, isIsolated);
    }
  }

  String name() {
    return source.getPath().substring(source.getPath().lastIndexOf('/') + 1);
  }

  /** Returns whether a copy is what {@link #copyTo} writes. */
  boolean matches(Path copy) throws IOException {
    try (InputStream in = new FileInputStream(copy.toFile())) {
      return positionOf(DT_SONAME, copy) == NOWHERE
          && transfer(in, OutputStream.nullOutputStream(), positionOf(DT_SYMBOLIC, copy))
              == checksum;
    }
  }

  void copyTo(Path copy) throws IOException {
    try (InputStream in = connect(source).getInputStream();
        OutputStream out = new FileOutputStream(copy.toFile())) {
      if (transfer(in, out, NOWHERE) != checksum) {
        throw new ZipException("wrong checksum");
      }
    } catch (ZipException | EOFException e) {
      throw Library.linkError(source + " is damaged. Download or build it again.", e);
    }
    long tag = positionOf(DT_SONAME, copy);
    if (tag != NOWHERE) {
      try (var file = new RandomAccessFile(copy.toFile(), "rw")) {
        file.seek(tag);
        file.write(DT_SYMBOLIC);
      }
    }
  }

  /** Copies bytes and returns their CRC-32, with DT_SONAME put back at {@code changedTag}. */
  private static long transfer(InputStream in, OutputStream out, long changedTag)
      throws IOException {
    var crc = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long done = 0;
    for (int count = in.read(buffer); count >= 0; done += count, count = in.read(buffer)) {
      if (changedTag >= done && changedTag < done + count) {
        buffer[(int) (changedTag - done)] = DT_SONAME;
      }
      crc.update(buffer, 0, count);
      out.write(buffer, 0, count);
    }
    return crc.getValue();
  }

  /** Finds a tag in the dynamic section of an isolated copy, which may be damaged. */
  private long positionOf(byte tag, Path copy) throws IOException {
    try (var file = new RandomAccessFile(copy.toFile(), "r")) {
      if (!isIsolated || file.readInt() != ELF_MAGIC) {
        return NOWHERE;
      }
      // e_phoff, at 32, locates the program headers: 56 bytes each, p_type at 0, p_offset at 8.
      long header = wordAt(32, file);
      while ((int) wordAt(header, file) != PT_DYNAMIC) {
        header += 56;
      }
      // The dynamic section is pairs of a tag and a value, up to a tag of 0.
      for (long entry = wordAt(header + 8, file); wordAt(entry, file) != 0; entry += 16) {
        if (wordAt(entry, file) == tag) {
          return entry;
        }
      }
      return NOWHERE;
    } catch (EOFException e) {
      return NOWHERE;
    }
  }

  private static long wordAt(long position, RandomAccessFile file) throws IOException {
    if (position < 0 || position > file.length()) {
      throw new EOFException();
    }
    file.seek(position);
    return Long.reverseBytes(file.readLong());
  }

  private static URLConnection connect(URL source) throws IOException {
    URLConnection connection = source.openConnection();
    // A cached jar is shared with other readers, and would stay open after its class loader closed.
    connection.setUseCaches(false);
    return connection;
  }
}
