package io.ssnmf.io.sidecar;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Nodata;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what a raster's tags, header and side files say of its bands. A later fact replaces an
 * earlier one.
 */
public final class BandMetadata {
  private static final class Fields {
    String name = "";
    double wavelength = Double.NaN;
    double width = Double.NaN;
    double widthInMicrometres = Double.NaN;
    double reflectanceScale = Double.NaN;
    @Nullable Double nodata;
    double scale = 1;
    double offset;
    boolean usable = true;
  }

  /** C prints the extreme double in 317 characters. */
  private static final int LONGEST_NUMBER = 400;

  private final ElementType type;
  private final Fields[] bands;
  private String wavelengthUnit = "";
  private Nodata[] nodataColour = {};

  public BandMetadata(ElementType type, int count) {
    this.type = type;
    bands = new Fields[count];
    for (int band = 0; band < count; band++) {
      bands[band] = new Fields();
    }
  }

  public int count() {
    return bands.length;
  }

  /** Takes one fact by GDAL's name for it. Unknown facts and bands are passed over. */
  public void set(int band, String key, String value) throws FormatException {
    if (band < 0 || band >= bands.length || value.isEmpty()) {
      return;
    }
    Fields facts = bands[band];
    switch (key.toLowerCase(Locale.ROOT)) {
      case "description" -> facts.name = value;
      case "nodatavalue" -> facts.nodata = number("nodata value", value);
      case "scale" -> facts.scale = finite("scale", value);
      case "offset" -> facts.offset = finite("offset", value);
      case "bbl" -> facts.usable = finite("bad-band flag", value) != 0;
      case "good_band" -> facts.usable = !value.equalsIgnoreCase("false");
      case "wavelength" -> facts.wavelength = wavelength(value);
      case "fwhm" -> facts.width = positive(value);
      case "fwhm_um" -> facts.widthInMicrometres = positive(value);
      case "reflectance_scale_factor" -> facts.reflectanceScale = positive(value);
      case "wavelength_units" -> wavelengthUnit = value.equalsIgnoreCase("unknown") ? "" : value;
      case "central_wavelength_um" -> {
        if (Double.isNaN(facts.wavelength)) {
          facts.wavelength = wavelength(value);
          wavelengthUnit = "Micrometers";
        }
      }
      default -> {}
    }
  }

  public void setAll(String key, String value) throws FormatException {
    for (int band = 0; band < bands.length; band++) {
      set(band, key, value);
    }
  }

  /** Replaces both the scale and the offset, unless both are empty. */
  public void setScaling(int band, String scale, String offset) throws FormatException {
    if (!scale.isEmpty() || !offset.isEmpty()) {
      set(band, "scale", scale.isEmpty() ? "1" : scale);
      set(band, "offset", offset.isEmpty() ? "0" : offset);
    }
  }

  /** Returns the value of pixels that a file leaves out: NaN if the bands differ in nodata. */
  public double fill() {
    Double nodata = bands[0].nodata;
    for (Fields band : bands) {
      if (!Objects.equals(band.nodata, nodata)) {
        return Double.NaN;
      }
    }
    return nodata == null ? 0 : type.asStored(nodata);
  }

  /** Takes GDAL's NODATA_VALUES, which counts only if it has a value for each band. */
  void setNodataColour(String values) throws FormatException {
    String[] words = values.split(" +", bands.length + 1);
    if (words.length == bands.length && !values.isEmpty()) {
      nodataColour = new Nodata[bands.length];
      for (int band = 0; band < bands.length; band++) {
        nodataColour[band] = Nodata.of(number("nodata value", words[band]), type);
      }
    }
  }

  /** Returns the values that mark a pixel as empty if it has them all, or none. */
  public Nodata[] nodataColour() {
    return nodataColour;
  }

  public void leaveOut(int band) {
    bands[band].usable = false;
  }

  public String wavelengthUnit() {
    return wavelengthUnit;
  }

  public List<Band> bands() {
    List<Band> list = new ArrayList<>();
    for (Fields band : bands) {
      // A scale of zero would erase the band; writers mean by it that there is none.
      double scale = band.scale == 0 ? 1 : band.scale;
      list.add(
          new Band(
              type,
              band.name,
              band.wavelength,
              width(band),
              band.nodata,
              scale,
              band.offset,
              // With both a scale and a reflectance factor, the scale usually undoes that factor.
              scale != 1 && band.reflectanceScale * scale < 2 ? 1 : band.reflectanceScale,
              band.usable));
    }
    return list;
  }

  /** GDAL's own item for the width is in micrometres, whatever the wavelength's unit. */
  private double width(Fields band) {
    if (!Double.isNaN(band.width)) {
      return band.width;
    }
    String unit = wavelengthUnit.toLowerCase(Locale.ROOT);
    if (unit.equals("nm") || unit.startsWith("nano")) {
      return band.widthInMicrometres * 1000;
    }
    return unit.equals("um") || unit.startsWith("micro") ? band.widthInMicrometres : Double.NaN;
  }

  /** Reads a number as C, Python or R print it. */
  static double number(String what, String text) throws FormatException {
    if (text.length() > LONGEST_NUMBER) {
      throw new FormatException("the " + what + " " + quote(text) + " is too long for a number");
    }
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (word.contains("nan") || word.endsWith("#ind") || word.equals("na") || word.equals("none")) {
      return Double.NaN;
    }
    if (word.contains("inf")) {
      return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    try {
      double value = Double.parseDouble(word.replace(',', '.').replace('−', '-'));
      // The extreme double overflows if it was rounded up in print.
      return Math.clamp(value, -Double.MAX_VALUE, Double.MAX_VALUE);
    } catch (NumberFormatException invalid) {
      throw new FormatException("the " + what + " " + quote(text) + " is not a number", invalid);
    }
  }

  private static double finite(String what, String text) throws FormatException {
    double value = number(what, text);
    if (!Double.isFinite(value)) {
      throw new FormatException("the " + what + " " + quote(text) + " is not a finite number");
    }
    return value;
  }

  /** Writers fill in zero for a width or a factor that they do not know. */
  private static double positive(String text) {
    double value = wavelength(text);
    return value > 0 ? value : Double.NaN;
  }

  /** A wavelength only labels a band, so one that cannot be read is no reason to refuse. */
  private static double wavelength(String text) {
    try {
      return finite("wavelength", text);
    } catch (FormatException _) {
      return Double.NaN;
    }
  }
}
