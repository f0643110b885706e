package io.ssnmf.io.sidecar;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.geo.Georeference;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.Siblings;
import io.ssnmf.io.source.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an ENVI header says of the bands of its data, which may be raw or a TIFF. */
public final class EnviBandMetadata {
  private static final Pattern OF_TIFF =
      Pattern.compile("(?im)^\\h*+file[\\h_]*+type\\h*+=[^=\\r\\n]*tiff");

  private final EnviHeader header;
  private final ReadContext context;

  public EnviBandMetadata(EnviHeader header, ReadContext context) {
    this.header = header;
    this.context = context;
  }

  /**
   * Finds the header in which ENVI keeps what a TIFF cannot hold. One of another file type belongs
   * to another file of the same name.
   */
  public static @Nullable EnviBandMetadata besideTiff(
      Path tiff, int bands, int height, int width, ReadContext context) throws IOException {
    for (String name : List.of(Siblings.name(tiff), Siblings.stem(tiff))) {
      Path file = context.sideFile(tiff, name, "hdr");
      String text = file == null ? "" : text(file, context);
      if (file == null || !EnviHeader.isHeader(text) || !OF_TIFF.matcher(text).find()) {
        continue;
      }
      EnviHeader header = new EnviHeader(text);
      if (header.whole("bands", bands) == bands
          && header.whole("lines", height) == height
          && header.whole("samples", width) == width) {
        context.note("took the facts of the ENVI header beside the TIFF");
        return new EnviBandMetadata(header, context);
      }
      context.note("ignored " + Siblings.name(file) + ", which describes an image of another size");
    }
    return null;
  }

  public @Nullable Georeference place() {
    return header.place();
  }

  public void addTo(BandMetadata facts, boolean library) throws FormatException {
    facts.setAll("NoDataValue", header.text("data ignore value"));
    facts.set(0, "wavelength_units", header.text("wavelength units"));
    set(facts, "wavelength", labels("wavelength", facts.count()));
    set(facts, "fwhm", labels("fwhm", facts.count()));
    set(facts, "bbl", exactList("bbl", facts.count()));
    if (library) {
      facts.setAll("scale", String.join("", exactList("data gain values", 1)));
      facts.setAll("offset", String.join("", exactList("data offset values", 1)));
    } else {
      set(facts, "description", labels("band names", facts.count()));
      set(facts, "scale", exactList("data gain values", facts.count()));
      set(facts, "offset", exactList("data offset values", facts.count()));
    }
    String factor = header.text("reflectance scale factor");
    facts.setAll("reflectance_scale_factor", factor);
    // A dictionary may yet be brought to the samples' scale, and --scale has a note of its own.
    boolean staysAsStored = !context.settings().dictionary && context.settings().scale == null;
    if (staysAsStored && !factor.matches("|[01](\\.0*)?([eE]\\+?0+)?")) {
      context.note("kept the values as stored, which are reflectances times " + quote(factor));
    }
    if (header.has("data reflectance gain values")) {
      context.note("left out the 'data reflectance gain values': these are not reflectances yet");
    }
    if (header.has("rpc info")) {
      context.note("left out the rational polynomial coefficients: results do not carry them");
    }
    if (header.has("class lookup")) {
      context.note("took the values as measurements, though the file calls them classes");
    }
  }

  private static void set(BandMetadata facts, String key, List<String> values)
      throws FormatException {
    for (int band = 0; band < values.size(); band++) {
      facts.set(band, key, values.get(band));
    }
  }

  /** Returns a list that only labels things, or none if it has the wrong length. */
  public List<String> labels(String key, long count) {
    List<String> items = header.list(key);
    if (items.isEmpty() || items.size() == count) {
      return items;
    }
    context.note("ignored '" + key + "', which has " + items.size() + " items, not " + count);
    return List.of();
  }

  /** Returns a list that bears on the values, and so must have the right length. */
  private List<String> exactList(String key, int count) throws FormatException {
    List<String> items = header.list(key);
    if (!items.isEmpty() && items.size() != count) {
      throw new FormatException(
          "the ENVI header is inconsistent: '%s' has %d items for %d bands"
              .formatted(key, items.size(), count));
    }
    return items;
  }

  private static String text(Path file, ReadContext context) throws IOException {
    try (ByteSource bytes = context.open(file)) {
      // A picture in Radiance's format has the same extension.
      return bytes.size() > Limits.HEADER_BYTES
          ? ""
          : Text.decode(bytes, context.settings().encoding).value();
    }
  }
}
