package io.ssnmf.io.envi;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.source.RasterWriter;
import io.ssnmf.io.source.Siblings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an ENVI image, interleaved by pixel. */
public final class EnviWriter {
  /** GDAL gives up on a header that has a line of 10,000 bytes. */
  private static final int LINE_LENGTH = 2000;

  private EnviWriter() {}

  /** Returns the header that is written with a data file: {@code a.hdr} for {@code a.img}. */
  public static Path headerOf(Path data) {
    return data.resolveSibling(Siblings.stem(data) + ".hdr");
  }

  /** Writes the header and starts the data file, with one band for each name. */
  public static RasterWriter create(
      Path data, ImageShape image, List<String> bandNames, @Nullable Georeference place)
      throws IOException {
    if (Siblings.extension(data).equals("hdr")) {
      throw new IllegalArgumentException("give the data file, not the header " + data);
    }
    List<String> warnings = new ArrayList<>();
    List<String> given = RasterWriter.bandNames(bandNames);
    List<String> names = given.stream().map(EnviWriter::listItem).toList();
    if (!names.equals(given)) {
      warnings.add("changed band names to fit the ENVI header, which allows no comma or brace");
    }
    List<String> lines = new ArrayList<>();
    lines.add("ENVI");
    lines.add("samples = " + image.width());
    lines.add("lines = " + image.height());
    lines.add("bands = " + names.size());
    lines.add("header offset = 0");
    lines.add("file type = ENVI Standard");
    lines.add("data type = 4");
    lines.add("interleave = bip");
    lines.add("byte order = 0");
    lines.add("data ignore value = nan");
    if (place != null) {
      place.lossIn(FileFormat.ENVI).ifPresent(warnings::add);
      place.enviFields().forEach((key, value) -> lines.add(key + " = {" + wrapped(value) + "}"));
    }
    lines.add("band names = {\n" + String.join(",\n", names) + "}\n");
    Files.writeString(headerOf(data), String.join("\n", lines));
    return new RasterWriter(data, new byte[0], image, names.size(), warnings);
  }

  /** ENVI has no escapes, and a line that starts with a semicolon is a comment. */
  private static String listItem(String name) {
    int length = Math.min(LINE_LENGTH, name.codePointCount(0, name.length()));
    String item = name.substring(0, name.offsetByCodePoints(0, length));
    item = item.replace(',', ';').replace('{', '(').replace('}', ')');
    return item.startsWith(";") ? "_" + item : item;
  }

  /** Breaks a long list, such as that of control points, into lines that GDAL takes. */
  private static String wrapped(String value) {
    StringBuilder text = new StringBuilder();
    int lineStart = 0;
    for (String item : value.split("(?<=,)", -1)) {
      if (text.length() - lineStart > LINE_LENGTH && !item.strip().startsWith(";")) {
        lineStart = text.append('\n').length();
      }
      text.append(item);
    }
    return text.toString();
  }
}
