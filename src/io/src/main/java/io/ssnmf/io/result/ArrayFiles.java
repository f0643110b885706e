package io.ssnmf.io.result;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.Input;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.match.Bands;
import io.ssnmf.io.result.OutputArray.Axis;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides each array's file, shape and names. An input without names gets bare numbers back. */
public final class ArrayFiles {
  static final String ENDMEMBERS = "endmembers";
  static final String ABUNDANCES = "abundances";
  static final String RESIDUALS = "residuals";
  static final String COVER = "cover";
  static final String SUPPORT = "support";
  static final String WEIGHTS = "weights";
  static final String UNMODELLED = "unmodelled";

  private final StagedFolder folder;
  private final Summary summary;
  private final Axis bands;
  private final Axis samples;
  private final boolean named;
  private final @Nullable Georeference georeference;

  /** Prepares the files of a result. The labels are one for each sample, or none. */
  public ArrayFiles(
      StagedFolder folder, Summary summary, List<String> labels, @Nullable Georeference place) {
    this.folder = folder;
    this.summary = summary;
    named = summary.hasOwnNames() || summary.bands.areLabelled() || !labels.isEmpty();
    bands = named ? bandAxis(summary.bands) : new Axis("band", summary.bands.size(), List.of());
    samples = new Axis("sample", summary.samples, labels);
    georeference = place;
  }

  /**
   * Returns the format that was asked for, or else the input's own or the closest that is written.
   */
  public static FileFormat formatFor(Input input, @Nullable FileFormat asked) throws IOException {
    if (asked != null) {
      requireImageFor(asked, input.image().orElse(null));
      return asked;
    }
    FileFormat own = input.format();
    FileFormat format = own == FileFormat.HDF5 || own == FileFormat.GDAL ? FileFormat.GEOTIFF : own;
    return isRaster(format) && input.image().isEmpty() ? FileFormat.CSV : format;
  }

  public static boolean isRaster(FileFormat format) {
    return format == FileFormat.GEOTIFF || format == FileFormat.ENVI;
  }

  private static void requireImageFor(FileFormat format, @Nullable ImageShape image)
      throws IOException {
    if (isRaster(format) && image == null) {
      throw new IOException(
          "--format "
              + Summary.word(format)
              + " needs an image, but these samples are a plain matrix; give --image ROWSxCOLUMNS");
    }
  }

  /** Returns the names of the arrays' files in a result. */
  public static List<String> resultNames(FileFormat format) {
    List<String> names = new ArrayList<>();
    names.add(fileName(ENDMEMBERS, formatOfEndmembers(format)));
    for (String array : List.of(ABUNDANCES, RESIDUALS)) {
      names.add(fileName(array, format));
      if (format == FileFormat.ENVI) {
        names.add(array + ".hdr");
      }
    }
    return names;
  }

  static String fileName(String array, FileFormat format) {
    return array + "." + (format == FileFormat.ENVI ? "img" : Summary.word(format));
  }

  void writeEndmembers() throws IOException {
    double[][] rows = new double[summary.bands.size()][summary.rank()];
    for (int j = 0; j < summary.rank(); j++) {
      for (int band = 0; band < rows.length; band++) {
        rows[band][j] = summary.endmembers[j][band];
      }
    }
    var array =
        new OutputArray(ENDMEMBERS, bands, endmemberAxis(named), planesFirst(), null, false, null);
    try (ArraySink sink = create(array, formatOfEndmembers(summary.format))) {
      sink.write(rows);
      sink.finish();
    }
  }

  ArraySink abundances() throws IOException {
    if (summary.format == FileFormat.CSV) {
      boolean labelled = !samples.names().isEmpty();
      summary.csvHeader = planesFirst() ? labelled : named;
      summary.csvLabels = planesFirst() ? named : labelled;
    }
    return perSample(ABUNDANCES, endmemberAxis(named || isRaster(summary.format)));
  }

  ArraySink residuals() throws IOException {
    return perSample(RESIDUALS, labelledIfNamed(List.of("residual")));
  }

  ArraySink unmodelled() throws IOException {
    return perSample(UNMODELLED, labelledIfNamed(List.of(UNMODELLED)));
  }

  ArraySink cover(List<String> classes) throws IOException {
    return perSample(COVER, new Axis("class", classes.size(), classes));
  }

  /** Starts an array with a plane for each endmember that a sample may use. */
  ArraySink slots(String array, String word, int count) throws IOException {
    List<String> names = IntStream.rangeClosed(1, count).mapToObj(i -> word + " " + i).toList();
    return perSample(array, labelledIfNamed(names));
  }

  void requireRoom() throws IOException {
    folder.requireRoom();
  }

  private Axis labelledIfNamed(List<String> names) {
    boolean labelled = (named && summary.format == FileFormat.CSV) || isRaster(summary.format);
    return new Axis("name", names.size(), labelled ? names : List.of());
  }

  ArraySink scene() throws IOException {
    return perSample("scene", bands);
  }

  private ArraySink perSample(String name, Axis planes) throws IOException {
    boolean cube = summary.dimensions == 3;
    return create(
        new OutputArray(name, planes, samples, planesFirst(), summary.image, cube, georeference),
        summary.format);
  }

  private ArraySink create(OutputArray array, FileFormat format) throws IOException {
    requireImageFor(format, array.image());
    if (format == FileFormat.ENVI) {
      folder.add(array.name() + ".hdr");
    }
    Path file = folder.add(fileName(array.name(), format));
    return switch (format) {
      case CSV -> new CsvArray(file, array);
      case NPY -> NpyArray.create(file, array);
      case MAT -> MatArray.create(file, array);
      case GEOTIFF, ENVI -> RasterArray.create(file, format, array, summary.notes);
      case HDF5, GDAL -> throw new IllegalArgumentException(format + " is read, but not written");
    };
  }

  private boolean planesFirst() {
    return summary.orientation == Orientation.BANDS_FIRST;
  }

  private Axis endmemberAxis(boolean withNames) {
    return new Axis("endmember", summary.rank(), withNames ? summary.names : List.of());
  }

  private static FileFormat formatOfEndmembers(FileFormat format) {
    return isRaster(format) ? FileFormat.CSV : format;
  }

  private static Axis bandAxis(Bands used) {
    if (!used.wavelengths().isEmpty()) {
      return new Axis(
          "wavelength", used.size(), used.wavelengths().stream().map(CsvArray::number).toList());
    }
    List<String> numbered = used.numbers().stream().map(number -> "Band " + number).toList();
    return new Axis("band", used.size(), used.names().isEmpty() ? numbered : used.names());
  }
}
