package io.ssnmf.bindings;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Keeps copies of libraries on disk, where only this user and root can replace them. It needs no
 * lock: a folder's name fixes its contents, and a file appears by an atomic rename.
 */
record CacheFolder(Path root) {
  /** From the C library, as {@code user.name} can be overridden and a container may have none. */
  static final int USER = (int) CFunction.call(CFunction.LIBC, "geteuid", 0);

  private static final Set<PosixFilePermission> OWNER_ONLY =
      PosixFilePermissions.fromString("rwx------");
  private static final int OTHERS_WRITE = 0002;
  private static final int GROUP_WRITE = 0020;
  private static final int STICKY = 01000;

  static CacheFolder configured() {
    String chosen = Library.setting("cache");
    if (chosen != null) {
      return new CacheFolder(Path.of(chosen).toAbsolutePath());
    }
    String caches = System.getenv("XDG_CACHE_HOME");
    if (caches == null || !caches.startsWith("/")) {
      boolean isMacOs = System.getProperty("os.name").startsWith("Mac");
      caches = System.getProperty("user.home") + (isMacOs ? "/Library/Caches" : "/.cache");
    }
    return new CacheFolder(Path.of(caches, "ssnmf"));
  }

  /** Returns checked copies of the files, side by side in a folder named after {@code label}. */
  List<Path> copiesOf(List<LibraryFile> files, String label) throws IOException {
    Path folder = privateFolder(label + "-user" + USER);
    List<Path> copies = new ArrayList<>();
    for (LibraryFile file : files) {
      Path path = folder.resolve(file.name());
      boolean isIntact = isPrivate(path) && Files.isExecutable(path) && file.matches(path);
      copies.add(isIntact ? path : replace(path, file));
    }
    return copies;
  }

  private static Path replace(Path path, LibraryFile file) throws IOException {
    Path partial = Files.createTempFile(path.getParent(), "unpacking-", null);
    try {
      if (!Files.isExecutable(Files.setPosixFilePermissions(partial, OWNER_ONLY))) {
        throw new IOException("its file system is mounted noexec");
      }
      file.copyTo(partial);
      return Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private Path privateFolder(String name) throws IOException {
    // Java's user.home is "?" for a user whom the system does not know.
    if (!root.isAbsolute()) {
      throw new IOException("this user has no home folder");
    }
    // With links resolved once, the path that is checked is the path that is loaded.
    Path realRoot = created(root).toRealPath();
    for (Path above = realRoot; above != null; above = above.getParent()) {
      requireThatNoOtherUserCanRenameIn(above);
    }
    Path folder = created(realRoot.resolve(name));
    if (!isPrivate(folder)) {
      throw new IOException("another user could write to " + folder);
    }
    return folder;
  }

  private static Path created(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
    }
    return folder;
  }

  private static boolean isPrivate(Path path) throws IOException {
    return Files.exists(path, NOFOLLOW_LINKS)
        && !Files.isSymbolicLink(path)
        && attribute(path, "unix:uid") == USER
        && (attribute(path, "unix:mode") & (GROUP_WRITE | OTHERS_WRITE)) == 0;
  }

  private static void requireThatNoOtherUserCanRenameIn(Path folder) throws IOException {
    int owner = attribute(folder, "unix:uid");
    // In a rootless container, root's folders show under another number: that of the owner of "/".
    if (owner != USER && owner != 0 && owner != attribute(folder.getRoot(), "unix:uid")) {
      throw new IOException(folder + " belongs to another user");
    }
    int mode = attribute(folder, "unix:mode");
    boolean isShared =
        (mode & OTHERS_WRITE) != 0 || ((mode & GROUP_WRITE) != 0 && !hasPersonalGroup(folder));
    // In a sticky folder, such as /tmp, only an entry's owner can rename it.
    if (isShared && (mode & STICKY) == 0) {
      throw new IOException("another user could write to " + folder);
    }
  }

  /** Many distributions give each user a group of the same name, and a umask that lets it write. */
  private static boolean hasPersonalGroup(Path folder) throws IOException {
    if (USER == 0 || attribute(folder, "unix:uid") != USER) {
      return false;
    }
    PosixFileAttributes attributes = Files.readAttributes(folder, PosixFileAttributes.class);
    return attributes.group().getName().equals(attributes.owner().getName());
  }

  private static int attribute(Path path, String name) throws IOException {
    return (Integer) Files.getAttribute(path, name, NOFOLLOW_LINKS);
  }
}
