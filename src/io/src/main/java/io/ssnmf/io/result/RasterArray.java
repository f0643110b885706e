package io.ssnmf.io.result;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.envi.EnviWriter;
import io.ssnmf.io.source.RasterWriter;
import io.ssnmf.io.tiff.TiffWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Writes an image's planes as the bands of a GeoTIFF or an ENVI file. */
final class RasterArray implements ArraySink {
  private final RasterWriter writer;
  private final List<String> notes;
  private double[] pixels = {};

  private RasterArray(Path file, FileFormat format, OutputArray array, List<String> notes)
      throws IOException {
    ImageShape image = Objects.requireNonNull(array.image());
    var rows = new ImageShape(image.width(), image.height(), false);
    List<String> given = array.planes().names();
    List<String> names = given.isEmpty() ? Collections.nCopies(array.depth(), "") : given;
    this.notes = notes;
    writer =
        format == FileFormat.ENVI
            ? EnviWriter.create(file, rows, names, array.georeference())
            : TiffWriter.create(file, rows, names, array.georeference());
  }

  /** Starts the file. What it cannot hold is added to the notes. */
  static ArraySink create(Path file, FileFormat format, OutputArray array, List<String> notes)
      throws IOException {
    ImageShape image = Objects.requireNonNull(array.image());
    if (!image.columnMajor()) {
      return new RasterArray(file, format, array, notes);
    }
    var cube =
        new OutputArray(array.name(), array.planes(), array.items(), false, image, true, null);
    return new SpooledArray(file, cube) {
      @Override
      void copy(BinaryArray values) throws IOException {
        try (var raster = new RasterArray(file, format, array, notes)) {
          double[] row = new double[image.width() * array.depth()];
          for (long y = 0; y < image.height(); y++) {
            values.read(y * row.length, row);
            raster.writer.write(row, image.width());
          }
          raster.finish();
        }
      }
    };
  }

  @Override
  public void write(double[][] values) throws IOException {
    int depth = values.length;
    int count = values[0].length;
    if (depth == 1) {
      writer.write(values[0], count);
      return;
    }
    if (pixels.length < depth * count) {
      pixels = new double[depth * count];
    }
    for (int plane = 0; plane < depth; plane++) {
      interleave(values[plane], plane, depth);
    }
    writer.write(pixels, count);
  }

  private void interleave(double[] values, int plane, int depth) {
    for (int item = 0; item < values.length; item++) {
      pixels[item * depth + plane] = values[item];
    }
  }

  @Override
  public void finish() throws IOException {
    close();
    for (String warning : writer.warnings()) {
      if (!notes.contains(warning)) {
        notes.add(warning);
      }
    }
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }
}
