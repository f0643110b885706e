package io.ssnmf.cli;

import static io.ssnmf.cli.Call.succeeding;
import static io.ssnmf.cli.Call.summary;
import static io.ssnmf.cli.CsvFile.assertRows;
import static io.ssnmf.cli.CsvFile.row;
import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import io.ssnmf.SparseNnls;
import io.ssnmf.io.Input;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.ReadOptions;
import io.ssnmf.io.SavedModel;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The library is the identity, so that each answer can be worked out by hand. */
class CoverTest {
  private static final String LIBRARY =
      """
      name,class,B2,B3,B4,B5
      oak,tree,1,0,0,0
      tile,<roof>,0,1,0,0
      pine,tree,0,0,1,0
      """;

  /** No spectrum explains the last band. */
  private static final String SAMPLES =
      """
      sample,B2,B3,B4,B5
      a,0.4,0.1,0.3,0
      b,0,0.5,0.02,0
      c,0.2,0.2,0,0.6
      d,NaN,0,0,0
      e,0,0,0,0
      f,0.1,0,0.6,0
      """;

  @TempDir Path folder;

  @Test
  void coverIsEachClassShareInOrderOfFirstAppearance() throws IOException {
    Call call = solve("--classes class").succeeded();
    assertEquals("sample,tree,<roof>", CsvFile.header(file("cover")));
    assertRows(
        file("cover"),
        1e-12,
        row(0.875, 0.125),
        row(0.02 / 0.52, 0.5 / 0.52),
        row(0.5, 0.5),
        row(NaN, NaN),
        row(NaN, NaN),
        row(1, 0));
    assertTrue(
        call.err().contains("the cover is NaN for 1 sample with only zero abundances"), call.err());
    assertTrue(call.out().matches("(?s).*Mean cover\\n1 +tree +\\S+ +0.603\\n.*"), call.out());
    assertEquals(1, summary(out()).get("formatVersion").getAsInt());
  }

  @Test
  void rawCoverKeepsTheSumsAndGivesShadeAPlaneOnlyUnderAnUpperBound() throws IOException {
    solve("--classes class --cover raw").succeeded();
    assertRows(file("cover"), 1e-12, row(0.7, 0.1));
    solve("--classes class --cover raw --constraint sum-at-most-one").succeeded();
    assertEquals("sample,tree,<roof>,shade", CsvFile.header(file("cover")));
    assertRows(
        file("cover"),
        1e-12,
        row(0.7, 0.1, 0.2),
        row(0.02, 0.5, 0.48),
        row(0.2, 0.2, 0.6),
        row(NaN, NaN, NaN),
        row(0, 0, 1));
  }

  @Test
  void onePerClassAndAMinimumGainShapeTheSupport() throws IOException {
    solve("--classes class --one-per-class").succeeded();
    assertRows(file("abundances"), 1e-12, row(0.4, 0.1, 0), row(0, 0.5, 0.02));
    // Pine takes 0.02 / √4 off the second sample's RMSE.
    solve("--min-gain 0.011").succeeded();
    assertRows(file("abundances"), 1e-12, row(0.4, 0.1, 0.3), row(0, 0.5, 0));
    solve("--min-gain 0.009").succeeded();
    assertRows(file("abundances"), 1e-12, row(0.4, 0.1, 0.3), row(0, 0.5, 0.02));
  }

  @Test
  void aSampleThatFitsWorseIsMarkedCountedAndHasNoCover() throws IOException {
    Call call = solve("--classes class --max-rmse 0.29").succeeded();
    assertRows(file("unmodelled"), 0, row(0), row(0), row(1), row(NaN), row(0));
    assertArrayEquals(row(NaN, NaN), CsvFile.rows(file("cover"))[2]);
    assertArrayEquals(row(0.2, 0.2, 0), CsvFile.rows(file("abundances"))[2], 1e-12);
    assertEquals(1, summary(out()).get("unmodelled").getAsInt());
    assertTrue(call.out().contains("1 (20.0%), with an RMSE above 0.29"), call.out());
    solve("--classes class --max-rmse 0.31").succeeded();
    assertEquals(0, summary(out()).get("unmodelled").getAsInt());
  }

  @Test
  void kPlanesHoldTheUsedSpectraFromTheHeaviestDown() throws IOException {
    solve("-k 2 --no-abundances").succeeded();
    assertRows(file("support"), 0, row(1, 3), row(2, 3));
    assertArrayEquals(row(NaN, NaN), CsvFile.rows(file("support"))[3]);
    assertArrayEquals(row(0, 0), CsvFile.rows(file("support"))[4]);
    assertArrayEquals(row(3, 1), CsvFile.rows(file("support"))[5]);
    assertArrayEquals(row(0.6, 0.1), CsvFile.rows(file("weights"))[5], 1e-12);
    assertTrue(Files.notExists(file("abundances")));
    Call scored = succeeding("score", out(), out());
    assertTrue(scored.err().contains("no abundance RMSE"), scored.err());
  }

  @Test
  void aResultRepeatsItsCoverWithAllItsOptions() throws IOException {
    solve(
            "--classes class --one-per-class --min-gain 0.011 --max-rmse 0.29 --cover raw --constraint sum-at-most-one")
        .succeeded();
    Path again = folder.resolve("again");
    succeeding(
        "solve --skip-missing", folder.resolve("samples.csv"), "--dictionary", out(), "-o", again);
    for (String name : List.of("abundances.csv", "cover.csv", "unmodelled.csv")) {
      assertEquals(Files.readString(out().resolve(name)), Files.readString(again.resolve(name)));
    }
    SparseNnls solver = SavedModel.read(out()).solver();
    assertArrayEquals(new int[] {0, 1, 0}, solver.classes().orElseThrow());
    assertEquals(0.011, solver.minGain());
    // The first release would ignore these options, so it must refuse the folder.
    assertEquals(2, summary(out()).get("formatVersion").getAsInt());
  }

  @ParameterizedTest
  @CsvSource({"tif, cover.tif", "envi, cover.img", "npy, cover.npy", "mat, cover.mat"})
  void coverHasTheAbundancesFormatAndLayout(String format, String name) throws IOException {
    solve("--classes class --image 2x3 --format " + format).succeeded();
    ReadOptions options =
        ReadOptions.defaults().orientation(Orientation.BANDS_LAST).skipMissing(true);
    try (Input cover = Input.open(out().resolve(name), options)) {
      assertEquals(6, cover.count());
      assertArrayEquals(row(0.875, 0.125), cover.matrix().column(0), 1e-7);
      assertArrayEquals(row(1, 0), cover.matrix().column(5), 1e-7);
    }
  }

  @Test
  void theMapsAndTheReportShowClassesAsText() throws IOException {
    solve("--classes class --image 2x3 --max-rmse 0.29").succeeded();
    BufferedImage trees = ImageIO.read(out().resolve("cover-1.png").toFile());
    BufferedImage residual = ImageIO.read(out().resolve("residual.png").toFile());
    int viridisHigh = 0xFFFDE725;
    assertEquals(viridisHigh, trees.getRGB(2, 1));
    assertEquals(List.of(0, 255), List.of(trees.getRGB(2, 0) >>> 24, residual.getRGB(2, 0) >>> 24));
    assertTrue(Files.notExists(out().resolve("cover-3.png")));
    String report = Files.readString(out().resolve("report.html"));
    assertTrue(report.contains("Cover of &lt;roof&gt;") && !report.contains("<roof>"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --one-per-class | 2 | --one-per-class needs --classes
          --cover raw     | 2 | --cover needs --classes
          --no-abundances | 2 | --no-abundances needs -k or --classes
          --classes kind  | 1 | no column 'kind' among 'name', 'class'
          """)
  void anOptionThatLacksItsClassesIsRefused(String options, int status, String cause)
      throws IOException {
    solve(options).assertRefused(status, cause);
    assertTrue(Files.notExists(out()));
  }

  @Test
  void aFileOfTheUsersIsNotReplacedByTheCover() throws IOException {
    Files.writeString(Files.createDirectory(out()).resolve("cover.csv"), "mine");
    solve("--classes class").assertRefused(1, "cover.csv is in the way");
    assertEquals("mine", Files.readString(file("cover")));
  }

  @Test
  void coverIsWrittenInAHeapFarSmallerThanItsPlanes() throws Exception {
    int side = 1500;
    byte[] pixels = new byte[side * side * 4];
    Arrays.fill(pixels, (byte) 1);
    Files.write(folder.resolve("large.img"), pixels);
    String header =
        "ENVI\nsamples = %d\nlines = %d\nbands = 4\ndata type = 1\ninterleave = bip\n"
            .formatted(side, side);
    List<String> command =
        Call.words(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Xmx32m --enable-native-access=ALL-UNNAMED --class-path",
            Path.of(System.getProperty("java.class.path")),
            Ssnmf.class.getName() + " solve --classes class -k 3 --no-abundances --threads 2",
            Files.writeString(folder.resolve("large.hdr"), header),
            "--dictionary",
            Files.writeString(folder.resolve("library.csv"), LIBRARY),
            "-o",
            out());
    Path log = folder.resolve("log");
    Process java =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    assertEquals(0, java.waitFor(), Files.readString(log));
    assertTrue(Files.readString(log).matches("(?s).*tree +100.0% +0.667.*"), Files.readString(log));
    assertEquals(2L * side * side * Float.BYTES, Files.size(out().resolve("cover.img")));
  }

  @Test
  void endmembersAreNamedAfterTheClosestSpectrumWithItsAngle() throws IOException {
    Path scene =
        Files.writeString(
            folder.resolve("scene.csv"),
            "sample,B5,B4,B3,B2\na,0,0,2,0\nb,1,0,0,1.7320508075688772\nc,0,0,0,1\n");
    Path library = Files.writeString(folder.resolve("library.csv"), LIBRARY);
    Call call = succeeding("unmix", scene, "--method spa --rank 3 --names", library, "-o", out());
    JsonObject summary = summary(out());
    assertEquals(Set.of("tile", "oak", "oak (2)"), Set.copyOf(SavedModel.read(out()).names()));
    for (int j = 0; j < 3; j++) {
      int sample = summary.getAsJsonArray("columns").get(j).getAsInt();
      JsonObject closest = summary.getAsJsonArray("closest").get(j).getAsJsonObject();
      assertEquals(sample == 0 ? "tile" : "oak", closest.get("name").getAsString());
      assertEquals(sample == 1 ? 30 : 0, closest.get("angle").getAsDouble(), 1e-9);
    }
    assertTrue(call.out().contains("30.0"), call.out());
  }

  @Test
  void refusalOfALibraryAdvisesAnOptionThatReadsIt() throws IOException {
    Path scene = Files.writeString(folder.resolve("scene.csv"), "1,0,0\n0,1,0\n0,0,1\n1,1,0\n");
    Path library = Files.writeString(folder.resolve("library.csv"), "my,spectra\n1,0,0\n0,1,0\n");
    for (String command :
        List.of("unmix --method spa --rank 2 --names", "solve --overwrite --dictionary")) {
      String options = "--samples rows --match position -o";
      Call refused = Call.of(command, library, scene, options, out());
      assertTrue(refused.err().contains("give --dictionary-header no"), refused.err());
      succeeding(command, library, scene, "--dictionary-header no", options, out());
    }
  }

  @Test
  void notesAdviseOnlyOptionsThatReachTheLibrary() throws IOException {
    Path scene =
        Files.writeString(
            folder.resolve("scene.csv"), "sample,B2,B3,B4,B5\na,0,0,2,0\nb,1,0,0,1\nc,0,0,0,1\n");
    Path library = Files.writeString(folder.resolve("library.csv"), LIBRARY);
    String took = "took columns 1 'name', 2 'class' as labels, not data";
    Call naming = succeeding("unmix", scene, "--method spa --rank 3 --names", library, "-o", out());
    assertEquals(
        List.of("note: library of names: " + took + " (--dictionary-label-columns sets how many)"),
        naming.err().lines().filter(line -> line.contains("library of names")).toList());
    Call solving = succeeding("solve", scene, "--overwrite --dictionary", library, "-o", out());
    assertTrue(
        solving.err().contains(took + " (--dictionary-label-columns sets how many)"),
        solving.err());
  }

  private Call solve(String options) throws IOException {
    return Call.of(
        "solve --skip-missing --overwrite",
        Files.writeString(folder.resolve("samples.csv"), SAMPLES),
        "--dictionary",
        Files.writeString(folder.resolve("library.csv"), LIBRARY),
        options,
        "-o",
        out());
  }

  private Path file(String array) {
    return out().resolve(array + ".csv");
  }

  private Path out() {
    return folder.resolve("out");
  }
}
