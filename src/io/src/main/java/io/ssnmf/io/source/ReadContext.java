package io.ssnmf.io.source;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the readers of one input share: the caller's settings, notes to the user, open files. */
public final class ReadContext implements AutoCloseable {
  private final ReadSettings settings;
  private final Set<String> notes;
  private final List<Closeable> resources;
  private final SlabCache cache;
  private final SlabFile slabFile;
  private final int bandsBefore;
  private final int files;

  /** The input's bytes, if the caller gave those and its path is only a name. */
  private final @Nullable ByteSource given;

  public ReadContext(ReadSettings settings) {
    this(settings, null);
  }

  public ReadContext(ReadSettings settings, @Nullable ByteSource given) {
    this.settings = settings;
    this.given = given;
    notes = new LinkedHashSet<>();
    resources = new ArrayList<>();
    cache = new SlabCache();
    slabFile = new SlabFile();
    bandsBefore = 0;
    files = 1;
    resources.add(slabFile);
  }

  private ReadContext(ReadContext whole, int bandsBefore, int files) {
    settings = whole.settings;
    given = whole.given;
    notes = whole.notes;
    resources = whole.resources;
    cache = whole.cache;
    slabFile = whole.slabFile;
    this.bandsBefore = bandsBefore;
    this.files = files;
  }

  /** Continues with one of several files, whose bands are stacked after this many others. */
  public ReadContext forNextFile(int bandsBefore, int files) {
    return new ReadContext(this, bandsBefore, files);
  }

  /** Continues with one of several parts of the current file, which are read side by side. */
  public ReadContext amongParts(int parts) {
    return forNextFile(bandsBefore, files * parts);
  }

  /** Returns how many files are read side by side, and so share the memory. */
  int files() {
    return files;
  }

  public ReadSettings settings() {
    return settings;
  }

  /** Returns whether the caller named this band of the current file, counted from 0. */
  public boolean asksFor(int band) {
    return settings.bands.contains(bandsBefore + band + 1);
  }

  /** Tells the user of something assumed or left out. */
  public void note(String assumption) {
    notes.add(assumption);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns whether the input's path is a real one. If not, no reader may look for it on disk. */
  public boolean isOnDisk() {
    return given == null;
  }

  /**
   * Returns the side file with the given name and extension, if the input is on disk and has one.
   */
  public @Nullable Path sideFile(Path file, String name, String extension) {
    return isOnDisk() ? Siblings.find(file, name, extension) : null;
  }

  /** Opens a file that is closed with the input. */
  public ByteSource open(Path file) throws IOException {
    if (given != null) {
      return given;
    }
    if (settings.piped == null || Files.isRegularFile(file)) {
      return keep(ByteSource.open(file));
    }
    ByteSource bytes = settings.piped.get(file);
    if (bytes == null) {
      bytes = ByteSource.open(file);
      settings.piped.put(file, bytes);
    }
    return bytes;
  }

  public <T extends Closeable> T keep(T resource) {
    resources.add(resource);
    return resource;
  }

  public SlabFile slabFile() {
    return slabFile;
  }

  SlabCache cache() {
    return cache;
  }

  @Override
  public void close() {
    for (Closeable resource : resources) {
      try {
        resource.close();
      } catch (IOException _) {
        // Nothing was written, so nothing is lost.
      }
    }
    cache.clear();
  }
}
