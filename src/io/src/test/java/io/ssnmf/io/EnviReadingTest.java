package io.ssnmf.io;

import static io.ssnmf.io.fixture.Values.assertRefused;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssnmf.io.fixture.Values;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnviReadingTest {
  private static final String HEADER =
      "ENVI\nsamples = 2\nlines = 2\nbands = 3\ndata type = 1\ninterleave = bip\n";
  private static final byte[] DATA = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
  private static final double[] VALUES = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
  private static final double NAN = Double.NaN;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"bsq, 5, 9, 2, 3", "BIL, 3, 5, 2, 7", "Bip, 2, 3, 4, 7"})
  void eachInterleaveGivesPixelsRowByRow(
      String interleave, double band2, double band3, double nextColumn, double nextRow)
      throws IOException {
    double[] values = Values.of(image(HEADER.replace("bip", interleave)));
    assertArrayEquals(
        new double[] {1, band2, band3, nextColumn, nextRow},
        new double[] {values[0], values[1], values[2], values[3], values[6]});
  }

  @ParameterizedTest
  @CsvSource({"a.hdr, a.img", "a.hdr, a", "a.bil.hdr, a.bil", "A.HDR, A.DAT", "a.1.hdr, a.1.cube"})
  void eitherFileOfThePairMayBeGiven(String header, String data) throws IOException {
    Files.writeString(folder.resolve(header), HEADER);
    Files.write(folder.resolve(data), DATA);
    Files.writeString(folder.resolve("a.png"), "a preview");
    assertArrayEquals(VALUES, Values.of(folder.resolve(header)));
    assertArrayEquals(VALUES, Values.of(folder.resolve(data)));
  }

  @Test
  void commentsEmptyValuesLetterCaseAndEncodingDoNotMatter() throws IOException {
    String extras = "; bands = 9\ndescription = {a\n lines = 7 }\nbyte order =\nwavelength = {}\n";
    String header = (HEADER + extras).toUpperCase(Locale.ROOT).replace("\n", "\r\n");
    assertArrayEquals(VALUES, Values.of(Files.writeString(image(""), header, UTF_16)));
  }

  @Test
  void theOffsetAndByteOrderAreFollowedAndAMissingOrderIsMentioned() throws IOException {
    String header = "ENVI\nsamples=2\nlines=1\nbands=1\ndata type=12\nheader offset=8\n";
    assertArrayEquals(new double[] {0x090A, 0x0B0C}, Values.of(image(header + "byte order=1")));
    try (Input input = Input.open(image(header))) {
      assertArrayEquals(new double[] {0x0A09, 0x0C0B}, Values.of(input));
      assertTrue(input.assumptions().getFirst().contains("little-endian"));
    }
  }

  @Test
  void keysMayBeWrittenWithoutSpaces() throws IOException {
    String header = "ENVI\nsamples=2\nlines=1\nbands=1\ndatatype=12\nheaderoffset=1\nbyteorder=1";
    assertArrayEquals(new double[] {0x0203, 0x0405}, Values.of(image(header)));
  }

  @ParameterizedTest
  @CsvSource({"a.bip, 2", "a.BIL, 3", "a.bsq, 5", "a.img, 5"})
  void theDataFilesNameTellsAnInterleaveThatTheHeaderOmits(String name, double secondBand)
      throws IOException {
    Path header =
        Files.writeString(folder.resolve("a.hdr"), HEADER.replace("interleave = bip", ""));
    Files.write(folder.resolve(name), DATA);
    assertEquals(secondBand, Values.of(header)[1]);
  }

  @Test
  void badBandsAreLeftOutWithTheirNamesAndIgnoredValuesAreSkipped() throws IOException {
    String extras =
        """
        bbl =
        {1, 0.0, 1}
        data ignore value = 6
        band names = {blue,
        ; a comment
         vert pâle, red}
        wavelength = {0.45, 0.55, 0.65,}
        wavelength units = Micrometers
        """;
    try (Input input = Input.open(image(HEADER + extras))) {
      assertEquals(List.of(1, 3), input.bandNumbers());
      assertEquals(List.of("blue", "red"), input.bandNames());
      assertEquals(List.of(0.45, 0.65), input.wavelengths());
      assertArrayEquals(new double[] {1, 3, NAN, NAN, 7, 9, 10, 12}, Values.of(input));
      assertEquals(List.of("vert pâle"), input.selectBandNumbers(2).bandNames());
      assertArrayEquals(new double[] {2, 5, 8, 11}, Values.of(input.selectBandNumbers(2)));
    }
  }

  @Test
  void gainsAndOffsetsApplyUnlessRawValuesAreWanted() throws IOException {
    Path file = image(HEADER + "data gain values = {2, 1, 1}\ndata offset values = {0.5, 0, 0}");
    assertEquals(8.5, Values.of(file)[3]);
    assertArrayEquals(VALUES, Values.of(file, ReadOptions.defaults().rawValues(true)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1e-4, 1e-4, 1e-4 | 0, 0, 0    | the values are multiplied by 0.0001
          2.75e-5, 1, 1    | -0.2, 0, 0 | the values of some bands are multiplied by 0.0000275 and then lowered by 0.2
          1, 1, 1          | 5, 5, 5    | the values are raised by 5
          """)
  void theNoteOfAScaleIsASentenceWithPlainNumbers(String gains, String offsets, String words)
      throws IOException {
    Path file =
        image(
            HEADER
                + "data gain values = {%s}\ndata offset values = {%s}".formatted(gains, offsets));
    try (Input input = Input.open(file, ReadOptions.defaults().scale(1e7))) {
      List<String> notes = input.assumptions();
      assertEquals(
          List.of(
              "applied the file's scale and offset, by which "
                  + words
                  + " (--raw-values leaves them out)",
              "the values are multiplied by 10000000, as --scale says, after the file's own scale and offset"),
          notes.subList(notes.size() - 2, notes.size()));
    }
  }

  @Test
  void aSpectralLibraryIsANamedDictionary() throws IOException {
    Path file =
        image(
            "ENVI\nfile type = ENVI Spectral Library\nsamples = 3\nlines = 4\nbands = 1\n"
                + "data type = 1\nspectra names = {a, b, c, d}");
    DictionaryFile library = DictionaryFile.read(file, 3, ReadOptions.defaults());
    assertEquals(List.of("a", "b", "c", "d"), library.names());
    assertArrayEquals(new double[] {4, 5, 6}, library.atoms().column(1));
  }

  @Test
  void gzippedDataAreRead() throws IOException {
    Path header = image(HEADER + "file compression = 1");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.img")))) {
      out.write(DATA);
    }
    assertArrayEquals(VALUES, Values.of(header));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lines = 2|lines = 3|cut off
          lines = 2|lines = 2000000000|cut off
          lines = 2|lines = 999999999999999|limit
          lines = 2|lines = 0|empty
          lines = 2|lines = -2|not a whole number
          lines = 2|rows = 2|no 'lines'
          bands = 3|bands = 1|inconsistent
          type = 1|type = 6|complex
          type = 1|type = 77|data type 77
          bip|bop|not BSQ, BIL or BIP
          bip|bip~lines = 1|both
          bip|bip~byte order = 2|byte order
          bip|bip~header offset = 99|cut off
          bip|bip~bbl = {1, 0}|2 items for 3 bands
          bip|bip~bbl = {0, 0, 0}|every band
          bip|bip~wavelength = {1, 2|not closed
          bip|bip~data ignore value = x|not a number
          bip|bip~major frame offsets = {4, 0}|frame offsets
          bip|bip~file compression = 1|gzipped
          bip|bip~file type = TIFF|not raw data
          bip|bip~read procedures = {a, b}|only ENVI can decode
          bip|bip~DataType = 2|both
          ENVI|NROWS 2|no ENVI header
          """)
  void aFaultyHeaderIsRefusedWithItsCause(String good, String bad, String cause)
      throws IOException {
    assertRefused(image(HEADER.replace(good, bad.replace('~', '\n'))), cause);
  }

  @Test
  void anotherProgramsFormatIsNotTakenForRawData() throws IOException {
    Path header = image(HEADER + "file type = ERDAS IMAGINE");
    assertArrayEquals(VALUES, Values.of(header));
    Files.write(folder.resolve("a.img"), new byte[DATA.length + 101]);
    assertRefused(header, "not raw data");
  }

  @Test
  void aFileWithAHeaderOfItsOwnIsNotTheDataOfAnother() throws IOException {
    Path header = image(HEADER);
    Files.write(folder.resolve("a.dat"), new byte[DATA.length]);
    Files.writeString(folder.resolve("a.dat.hdr"), HEADER);
    assertArrayEquals(VALUES, Values.of(header));
    Files.write(folder.resolve("a.img"), new byte[3]);
    assertRefused(header, "cut off");
  }

  @ParameterizedTest
  @CsvSource({"a_lib.gpkg, a_lib.hdr, GeoPackage", "b_scene.bmp, b_scene.hdr, BMP"})
  void anotherFormatIsNeverReadByTheHeaderOfItsNeighbour(String other, String header, String cause)
      throws IOException {
    String start = other.endsWith("bmp") ? "BM1234\0\0\0\0006\0\0\0(\0\0\0" : "SQLite format 3\0+";
    Files.writeString(folder.resolve(other), start);
    Files.writeString(folder.resolve(header), HEADER);
    assertRefused(folder.resolve(other), cause);
    assertRefused(folder.resolve(header), other + " is of another format");
    Files.write(folder.resolve(header.replace("hdr", "img")), DATA);
    assertRefused(folder.resolve(other), cause);
    assertArrayEquals(VALUES, Values.of(folder.resolve(header)));
  }

  @Test
  void theRightSizeMakesDataOfAnotherFormatOnlyUnderANameForData() throws IOException {
    Files.writeString(folder.resolve("a.hdr"), HEADER);
    byte[] picture = Arrays.copyOf("GIF89a".getBytes(US_ASCII), DATA.length);
    assertRefused(Files.write(folder.resolve("a.gif"), picture), "GIF");
    assertEquals(VALUES.length, Values.of(Files.write(folder.resolve("a.img"), picture)).length);
  }

  @Test
  void aFileOfTheWrongSizeIsNotDataIfAnotherHasTheRightOne() throws IOException {
    Files.writeString(folder.resolve("a.hdr"), HEADER);
    Path padded = Files.write(folder.resolve("a.xyz"), Arrays.copyOf(DATA, DATA.length + 5));
    assertArrayEquals(VALUES, Values.of(padded));
    assertRefused(Files.write(folder.resolve("a.db"), new byte[101]), "no ENVI header");
    image(HEADER);
    assertRefused(padded, "no ENVI header");
    Path text = Files.writeString(folder.resolve("a.asc"), "1 2\n30 40\n50 60\n70 8\n");
    assertArrayEquals(new double[] {1, 2, 30, 40, 50, 60, 70, 8}, Values.of(text));
  }

  @Test
  void aHeaderWithoutDataIsRefused() throws IOException {
    assertRefused(Files.writeString(folder.resolve("a.hdr"), HEADER), "no data file");
  }

  @ParameterizedTest
  @CsvSource({
    "4, -3.40282e+38, -3.4028234663852886e38, -3.4e38",
    "4, -3.40282e+38, -3.40282e38, -3.4e38",
    "5, -3.40282347e+38, -3.4028234663852886e38, -3.4e38",
    "5, -3.40282347e+38, -3.40282347e38, 3.40282347e38",
    "5, -1.79769313e+308, -1.7976931348623157e308, -1e308",
    "5, -1.79769313e+308, -1.79769313e308, -1e308",
    "5, -9999.99, -9999.990234375, -9999.9899",
    "5, -9999.99, -9999.99, -9999.991",
    "5, 1, 1, 1.0000000000000002",
    "5, 1e-60, 1e-60, 0",
    "5, 1e60, 1e60, 1e61",
    "4, -inf, -Infinity, -3.4028234663852886e38"
  })
  void nodataIsFoundThoughItWasRounded(int type, String marker, double filler, double kept)
      throws IOException {
    ByteBuffer data = ByteBuffer.allocate(type == 4 ? 8 : 16);
    if (type == 4) {
      data.putFloat((float) filler).putFloat((float) kept);
    } else {
      data.putDouble(filler).putDouble(kept);
    }
    String header = "ENVI\nsamples = 2\nlines = 1\nbands = 1\nbyte order = 1\ndata type = ";
    Path file = image(header + type + "\ndata ignore value = " + marker);
    Files.write(folder.resolve("a.img"), data.array());
    assertArrayEquals(new double[] {NAN, type == 4 ? (float) kept : kept}, Values.of(file));
  }

  private Path image(String header) throws IOException {
    Files.write(folder.resolve("a.img"), DATA);
    return Files.writeString(folder.resolve("a.hdr"), header);
  }
}
