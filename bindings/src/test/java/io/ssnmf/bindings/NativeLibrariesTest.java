package io.ssnmf.bindings;

import static io.ssnmf.bindings.ChildJvm.MAIN_CLASSES;
import static io.ssnmf.bindings.ChildJvm.TEST_CLASSES;
import static io.ssnmf.bindings.ChildJvm.openBlasJar;
import static io.ssnmf.bindings.ChildJvm.outputOf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NativeLibrariesTest {
  private static final String KERNEL = System.mapLibraryName("ssnmf");
  private static final String OPENBLAS =
      OS.MAC.isCurrentOs() ? "libopenblas.0.dylib" : "libopenblas.so.0";

  @TempDir Path home;

  @Test
  void theKernelLoadsWithoutOpenBlas() throws Exception {
    assertEquals("ok", jvm().classPath(MAIN_CLASSES, TEST_CLASSES).run("kernel", "kernel"));
    assertEquals(List.of(KERNEL), fileNames(home));
  }

  @Test
  void processesMayFillAnEmptyCacheAtOnce() throws Exception {
    List<Process> processes = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      processes.add(jvm().start("kernel", "openblas"));
    }
    for (Process process : processes) {
      assertEquals("ok", outputOf(process));
    }
    assertOneCopyOfEachLibrary();
  }

  @Test
  void threadsMayLoadAtOnce() throws Exception {
    assertEquals("ok", jvm().run("threads"));
  }

  @Test
  void anInterruptedThreadCanLoad() throws Exception {
    assertEquals("ok", jvm().run("interrupt", "kernel", "openblas"));
  }

  @Test
  void severalClassLoadersEachGetTheLibraries() throws Exception {
    assertEquals("ok", jvm().run("class-loaders"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theLibrariesGoWithTheirClassLoaderAndLoadAgain() throws Exception {
    assertEquals("ok", jvm().option("-XX:SoftRefLRUPolicyMSPerMB=0").run("unload"));
    assertOneCopyOfEachLibrary();
  }

  @Test
  void damagedLibrariesInTheCacheAreReplacedBeforeTheyLoad() throws Exception {
    assertEquals("ok", jvm().run("kernel", "openblas"));
    for (Path file : files(home)) {
      try (var library = new RandomAccessFile(file.toFile(), "rw")) {
        library.seek(4096);
        library.write(new byte[(int) library.length() - 4096]);
      }
    }
    assertEquals("ok", jvm().run("kernel", "openblas"));
  }

  @Test
  void theDefaultCacheIsPrivateWhateverTheUmask() throws Exception {
    List<String> careless = List.of("sh", "-c", "umask 0 && exec \"$@\"", "sh");
    assertEquals("ok", jvm().wrappedIn(careless).run("kernel"));
    assertTrue(find(KERNEL).startsWith(home.resolve(OS.MAC.isCurrentOs() ? "Library" : ".cache")));
    for (Path path = find(KERNEL); !path.equals(home); path = path.getParent()) {
      assertEquals("rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(path)));
    }
  }

  @Test
  void loadsFromAShadedJar() throws Exception {
    Path shaded = home.resolve("an application.jar");
    try (FileSystem openBlas = FileSystems.newFileSystem(openBlasJar())) {
      writeJar(shaded, MAIN_CLASSES, TEST_CLASSES, openBlas.getPath("/"));
    }
    assertEquals("ok", jvm().classPath(shaded).run("kernel", "openblas"));
  }

  @Test
  void loadsFromTheModulePath() throws Exception {
    Path module = home.resolve("bindings.jar");
    writeJar(module, MAIN_CLASSES);
    assertEquals("ok", jvm().modulePath(module, openBlasJar()).run("kernel", "openblas"));
  }

  @Test
  void aModuleFindsOpenBlasOnTheClassPath() throws Exception {
    ChildJvm jvm = jvm().option("--class-path=" + openBlasJar()).modulePath(MAIN_CLASSES);
    assertEquals("ok", jvm.run("kernel", "openblas"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theJvmMayExitWhileAThreadIsInOpenBlas() throws Exception {
    // Its destructor runs after OpenBLAS's, and gives a thread without buffers time to crash.
    Path slow =
        compile(
            "slow",
            "#include <unistd.h>",
            "__attribute__((destructor)) static void linger(void) { usleep(300000); }");
    ChildJvm jvm =
        jvm()
            .option("-XX:ErrorFile=" + home.resolve("crash.log"))
            .option("-XX:-CreateCoredumpOnCrash")
            .option("-Dlinger=" + slow);
    assertEquals("ok", jvm.run("exit-at-work"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void tooLittleAddressSpaceIsAnErrorAndALittleIsEnough() throws Exception {
    assertMentions(jvm().run("spare-100", "openblas"), "address space", "ulimit -v");
    ChildJvm jvm = jvm().environment("OPENBLAS_NUM_THREADS", 1).environment("MALLOC_ARENA_MAX", 1);
    assertEquals("1\nok", jvm.run("spare-300", "turns", "crowd"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void openBlasLeavesNoThreadPool() throws Exception {
    assertEquals("ok", jvm().environment("OPENBLAS_NUM_THREADS", 4).run("openblas", "no-pool"));
  }

  @Test
  void anOpenBlasThatTheApplicationLoadedIsNotShutDown() throws Exception {
    Path other =
        compile(
            "other",
            "#include <unistd.h>",
            "const char *openblas_get_config(void) { return \"OpenBLAS 0.3\"; }",
            "void openblas_set_num_threads(int count) {}",
            "void blas_thread_shutdown_(void) { _exit(3); }",
            "void gotoblas_quit(void) { _exit(4); }",
            "void *blas_memory_alloc(int position) { _exit(5); }");
    // A class loader searches its libraries in no fixed order, so one copy might never come first.
    List<String> copies = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      copies.add(Files.copy(other, home.resolve(System.mapLibraryName("other" + i))).toString());
    }
    ChildJvm jvm = jvm().option("-Dothers=" + String.join(File.pathSeparator, copies));
    assertEquals("ok", jvm.run("load-others", "load-openblas"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theEmbeddedOpenBlasCallsNothingInAGlobalOne() throws Exception {
    Path global =
        compile(
            "global",
            "#include <unistd.h>",
            "void *gotoblas;",
            "void gotoblas_init(void) { _exit(3); }",
            "void dpotrf_(void) { _exit(4); }");
    assertEquals("ok", jvm().environment("LD_PRELOAD", global).run("openblas"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theEmbeddedOpenBlasDoesNotStandInForTheSystems() throws Exception {
    Files.move(compile("system", "int of_the_system;"), home.resolve("libopenblas.so.0"));
    assertEquals("ok", jvm().environment("LD_LIBRARY_PATH", home).run("openblas", "by-name"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aCachedCopyThatStillHasItsSonameIsReplaced() throws Exception {
    assertEquals("ok", jvm().run("openblas"));
    Path copy = find(OPENBLAS);
    try (FileSystem jar = FileSystems.newFileSystem(openBlasJar())) {
      Path original = jar.getPath("org/bytedeco/openblas", Library.platform(), OPENBLAS);
      Files.write(copy, Files.readAllBytes(original));
    }
    Files.move(compile("system", "int of_the_system;"), home.resolve(OPENBLAS));
    assertEquals("ok", jvm().environment("LD_LIBRARY_PATH", home).run("openblas", "by-name"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", " 1,4"})
  @EnabledOnOs(OS.LINUX)
  void theRoomThatOpenBlasNeedsFollowsOpenMpsVariable(String threads) throws Exception {
    ChildJvm jvm = jvm().option("-XX:ActiveProcessorCount=4");
    assertMentions(
        jvm.environment("OMP_NUM_THREADS", threads).run("spare-100", "openblas"), "needs 137 MiB");
  }

  @Test
  void aSoundCacheIsNotUnpackedAgain() throws Exception {
    assertEquals("ok", jvm().run("openblas"));
    Path openBlas = find(OPENBLAS);
    FileTime old = FileTime.fromMillis(0);
    Files.setLastModifiedTime(openBlas, old);
    assertEquals("ok", jvm().run("openblas"));
    assertEquals(old, Files.getLastModifiedTime(openBlas));
  }

  @Test
  void aFailedLoadCanBeTriedAgain() throws Exception {
    assertEquals("ok", jvm().run("fail-then-fix"));
  }

  @Test
  void thePropertyOverridesTheEnvironmentWhichOverridesTheDefault() throws Exception {
    ChildJvm jvm = jvm().environment("XDG_CACHE_HOME", home.resolve("xdg"));
    assertEquals("ok", jvm.run("kernel"));
    assertEquals("ok", jvm.environment("SSNMF_CACHE", home.resolve("variable")).run("kernel"));
    assertEquals("ok", jvm.option("-Dssnmf.cache=" + home.resolve("property")).run("kernel"));
    for (String cache : List.of("xdg", "variable", "property")) {
      assertEquals(List.of(KERNEL), fileNames(home.resolve(cache)), cache);
    }
  }

  @Test
  void librariesNamedByPathServeSeveralClassLoaders() throws Exception {
    assertEquals("ok", jvm().run("kernel", "openblas"));
    Path openBlas = find(OPENBLAS);
    ChildJvm jvm =
        jvm()
            .classPath(MAIN_CLASSES, TEST_CLASSES)
            .environment("LD_LIBRARY_PATH", openBlas.getParent())
            .environment("DYLD_LIBRARY_PATH", openBlas.getParent())
            .environment("SSNMF_KERNEL", find(KERNEL))
            .environment("SSNMF_OPENBLAS", openBlas);
    assertEquals("ok", jvm.run("class-loaders"));
  }

  @Test
  void theSystemsOpenBlasMayKeepLapackeInAnotherFile() throws Exception {
    compileOpenBlasReporting("OpenBLAS 0.3");
    compile("lapacke", "void LAPACKE_dgesdd_work(void) {}");
    ChildJvm jvm = jvm().option("-Dssnmf.openblas=system").option("-Djava.library.path=" + home);
    assertEquals("ok", jvm.run("load-openblas"));
    assertFalse(fileNames(home).contains(OPENBLAS));
  }

  @Test
  void anOpenBlasWithWideIntegersIsRefused() throws Exception {
    Path wide = compileOpenBlasReporting("OpenBLAS 0.3 USE64BITINT");
    assertMentions(
        jvm().option("-Dssnmf.openblas=" + wide).run("openblas"), "64-bit", "ssnmf.openblas");
  }

  @Test
  void aRefusedLibraryIsNotCalledOnceAnotherIsChosen() throws Exception {
    Path wide = compileOpenBlasReporting("OpenBLAS 0.3 USE64BITINT");
    assertMentions(
        jvm().option("-Dssnmf.openblas=" + wide).run("refuse-then-retry"), "until Java restarts");
  }

  @Test
  void anOpenBlasWithoutThreadsHasOneCallerAtATime() throws Exception {
    Path serial = compileOpenBlasReporting("OpenBLAS 0.3 SINGLE_THREADED");
    compile("lapacke", "void LAPACKE_dgesdd_work(void) {}");
    assertEquals("1\nok", jvm().option("-Dssnmf.openblas=" + serial).run("turns"));
  }

  @Test
  void aKernelOfAnotherVersionIsRefused() throws Exception {
    Path other = compile("other", "int ssnmf_interface(void) { return -1; }");
    assertMentions(
        jvm().option("-Dssnmf.kernel=" + other).run("kernel"), "another version", "ssnmf.kernel");
  }

  @Test
  void aLibraryThatIsNotOpenBlasIsRefused() throws Exception {
    Path other = compile("other", "void other(void) {}");
    assertMentions(
        jvm().option("-Dssnmf.openblas=" + other).run("openblas"), "has no", "SSNMF_OPENBLAS");
  }

  @Test
  void aMissingOpenBlasJarIsNamed() throws Exception {
    assertMentions(
        jvm().classPath(MAIN_CLASSES, TEST_CLASSES).run("openblas"),
        "org.bytedeco:openblas",
        "ssnmf.openblas");
  }

  @Test
  void anUnsupportedPlatformNamesTheSettings() throws Exception {
    ChildJvm jvm = jvm().option("-Dos.arch=riscv64");
    assertMentions(jvm.run("kernel"), "riscv64", "ssnmf.kernel");
    assertMentions(jvm.run("openblas"), "riscv64", "ssnmf.openblas");
  }

  @Test
  void missingNativeAccessNamesTheFlag() throws Exception {
    ChildJvm jvm = jvm();
    // Earlier releases deny access as soon as any other module is granted it.
    if (Runtime.version().feature() >= 24) {
      jvm.option("--illegal-native-access=deny");
    }
    assertMentions(
        jvm.nativeAccessFor("java.logging").run("kernel"), "--enable-native-access=ALL-UNNAMED");
    assertMentions(
        jvm.modulePath(MAIN_CLASSES, openBlasJar()).nativeAccessFor("ALL-UNNAMED").run("openblas"),
        "--enable-native-access=io.ssnmf.bindings");
  }

  @Test
  void twoVersionsOfALibraryShareTheCache() throws Exception {
    assertEquals("ok", jvm().run("kernel"));
    Path other = home.resolve("other");
    Path kernel = other.resolve("io/ssnmf/bindings/" + Library.platform() + "/" + KERNEL);
    Files.createDirectories(kernel.getParent());
    Files.move(compile("second", "int ssnmf_best_isa(int cap) { return 0; }"), kernel);
    assertEquals("ok", jvm().classPath(other, MAIN_CLASSES, TEST_CLASSES).run("kernel"));
    Files.delete(kernel);
    assertEquals(2, Collections.frequency(fileNames(home), KERNEL));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theJarsLibgccIsLeftAloneWhereTheSystemHasOne() throws Exception {
    assertEquals("ok", jvm().run("openblas"));
    assertTrue(fileNames(home).contains("libgfortran.so.5"));
    assertFalse(fileNames(home).contains("libgcc_s.so.1"));
  }

  @Test
  @EnabledOnOs(OS.MAC)
  void aUserWithoutAHomeIsToldToSetTheCache() throws Exception {
    assertMentions(withoutAHome().run("kernel"), "no home", "ssnmf.cache");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void withoutAHomeTheLibrariesLoadFromMemory() throws Exception {
    assertEquals("1\nok", withoutAHome().run("threads", "memory-copies"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ro", "noexec", "size=1m"})
  @EnabledOnOs(OS.LINUX)
  void aHomeThatCannotHoldThemLeavesThemToMemory(String mountOption) throws Exception {
    assertEquals("1\nok", withHomeMounted(mountOption).run("kernel", "openblas", "memory-copies"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void classLoadersEachGetACopyInMemoryAndLaterOnesReuseIt() throws Exception {
    assertEquals("2\nok", withoutAHome().run("class-loaders", "memory-copies"));
    ChildJvm jvm = withoutAHome().option("-XX:SoftRefLRUPolicyMSPerMB=0");
    assertEquals("1\nok", jvm.run("unload", "memory-copies"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aCopyInMemoryDoesNotStandInForTheSystemsOpenBlas() throws Exception {
    Files.move(compile("system", "int of_the_system;"), home.resolve(OPENBLAS));
    assertEquals(
        "ok", withoutAHome().environment("LD_LIBRARY_PATH", home).run("openblas", "by-name"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void ifMemoryFailsTooTheErrorNamesTheCacheSetting() throws Exception {
    List<String> noLargeFiles = List.of("sh", "-c", "ulimit -f 8 && exec \"$@\"", "sh");
    ChildJvm jvm = withoutAHome().option("-XX:-UsePerfData").wrappedIn(noLargeFiles);
    assertMentions(jvm.run("kernel"), "no home", "ssnmf.cache", "memory", "too large");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLibraryPlantedInASharedFolderIsNotLoaded() throws Exception {
    Path shared = Files.createDirectory(home.resolve("shared"));
    ChildJvm jvm =
        withoutAHome().option("-Djava.io.tmpdir=" + shared).environment("SSNMF_CACHE", shared);
    assertEquals("ok", jvm.run("kernel"));
    Path kernel = find(KERNEL);
    Path planted =
        compile(
            "planted",
            "#include <unistd.h>",
            "__attribute__((constructor)) static void run(void) { _exit(7); }");
    Files.write(kernel, withChecksumOf(Files.readAllBytes(kernel), Files.readAllBytes(planted)));
    // In a private folder it loads, so only the folder's mode can stop it below.
    assertEquals("exit 7: ", jvm.run("kernel"));

    Files.setAttribute(shared, "unix:mode", 0777);
    assertEquals("1\nok", jvm.run("kernel", "openblas", "memory-copies"));
  }

  /** Appends the four bytes that give {@code other} the CRC-32 of {@code original}. */
  private static byte[] withChecksumOf(byte[] original, byte[] other) {
    // Runs the CRC's shift register backwards over 32 bits. 0xedb88320 is its polynomial.
    int register = ~checksum(original);
    for (int bit = 0; bit < Integer.SIZE; bit++) {
      register = register < 0 ? ((register ^ 0xedb88320) << 1) | 1 : register << 1;
    }
    ByteBuffer bytes = ByteBuffer.allocate(other.length + 4).order(ByteOrder.LITTLE_ENDIAN);
    return bytes.put(other).putInt(register ^ ~checksum(other)).array();
  }

  private static int checksum(byte[] bytes) {
    var crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  private void assertOneCopyOfEachLibrary() throws IOException {
    List<String> names = fileNames(home);
    assertTrue(names.containsAll(List.of(KERNEL, OPENBLAS)), names.toString());
    assertEquals(names.stream().filter(name -> name.startsWith("lib")).distinct().toList(), names);
  }

  private static ChildJvm withoutAHome() {
    return new ChildJvm(Path.of("?"));
  }

  private ChildJvm jvm() {
    return new ChildJvm(home);
  }

  /** The mount exists only in the child's own namespace. */
  private ChildJvm withHomeMounted(String option) throws Exception {
    String mount = "mount -t tmpfs -o " + option + " none \"$0\" && exec \"$@\"";
    List<String> wrapper = List.of("env", "unshare", "-rm", "sh", "-c", mount, home.toString());
    assumeTrue(jvm().wrappedIn(wrapper).run().equals("ok"), "cannot mount in a user namespace");
    return jvm().wrappedIn(wrapper);
  }

  private Path compileOpenBlasReporting(String configuration) throws Exception {
    return compile(
        "openblas",
        "const char *openblas_get_config(void) { return \"" + configuration + "\"; }",
        "void openblas_set_num_threads(int count) {}",
        "void cblas_dgemm(void) {}");
  }

  private Path compile(String name, String... lines) throws Exception {
    Path source = Files.write(home.resolve(name + ".c"), List.of(lines));
    Path library = home.resolve(System.mapLibraryName(name));
    var compiler =
        new ProcessBuilder("cc", "-shared", "-fPIC", "-o", library.toString(), source.toString());
    assertEquals("", outputOf(compiler.redirectErrorStream(true).start()));
    return library;
  }

  private static void writeJar(Path jar, Path... roots) throws IOException {
    try (var out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (Path root : roots) {
        for (Path file : files(root)) {
          String name = root.relativize(file).toString();
          if (!name.startsWith("META-INF") && !name.contains("libjni")) {
            out.putNextEntry(new ZipEntry(name));
            Files.copy(file, out);
          }
        }
      }
    }
  }

  private Path find(String name) throws IOException {
    return files(home).stream().filter(file -> file.endsWith(name)).findAny().orElseThrow();
  }

  private static List<String> fileNames(Path root) throws IOException {
    return files(root).stream().map(file -> file.getFileName().toString()).toList();
  }

  private static List<Path> files(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.filter(Files::isRegularFile).toList();
    }
  }

  private static void assertMentions(String output, String... parts) {
    assertEquals(1, output.lines().count(), output);
    for (String part : parts) {
      assertTrue(output.contains(part), output);
    }
  }
}
