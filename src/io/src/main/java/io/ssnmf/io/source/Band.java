package io.ssnmf.io.source;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of one band.
 *
 * @param name empty if it has none
 * @param wavelength NaN if it has none
 * @param width the full width at half maximum, in the wavelength's unit; NaN if it has none
 * @param reflectanceScale what a reflectance of one reads as, after the scale and offset: 1, 100
 *     for percent, or 10,000; NaN unless the file says so
 * @param usable false for a band that is read only on request
 */
public record Band(
    ElementType type,
    String name,
    double wavelength,
    double width,
    @Nullable Double nodata,
    double scale,
    double offset,
    double reflectanceScale,
    boolean usable) {

  /** Returns a band of which only the name and the wavelength may be known. */
  public static Band of(ElementType type, String name, double wavelength) {
    return new Band(type, name, wavelength, Double.NaN, null, 1, 0, Double.NaN, true);
  }

  /** Returns bands with the names and wavelengths given; either list may be empty. */
  public static List<Band> list(
      int count, ElementType type, List<String> names, List<Double> wavelengths) {
    if (names.isEmpty() && wavelengths.isEmpty()) {
      return Collections.nCopies(count, of(type, "", Double.NaN));
    }
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String name = names.isEmpty() ? "" : names.get(i);
      double wavelength = wavelengths.isEmpty() ? Double.NaN : wavelengths.get(i);
      bands.add(of(type, name, wavelength));
    }
    return bands;
  }

  public Band named(String newName) {
    return new Band(
        type, newName, wavelength, width, nodata, scale, offset, reflectanceScale, usable);
  }

  public Band at(double newWavelength, double newWidth) {
    return new Band(
        type, name, newWavelength, newWidth, nodata, scale, offset, reflectanceScale, usable);
  }

  public Band withReflectanceScale(double factor) {
    return new Band(type, name, wavelength, width, nodata, scale, offset, factor, usable);
  }

  public Band scaledBy(double newScale, double newOffset) {
    return new Band(
        type, name, wavelength, width, nodata, newScale, newOffset, reflectanceScale, usable);
  }

  public Band unusable() {
    return new Band(type, name, wavelength, width, nodata, scale, offset, reflectanceScale, false);
  }

  public Band withNodata(double marker) {
    return new Band(type, name, wavelength, width, marker, scale, offset, reflectanceScale, usable);
  }

  /** Returns the stored values that mark a missing one. */
  public Nodata nodataRange() {
    return nodata == null ? Nodata.NONE : Nodata.of(nodata, type);
  }

  public boolean isScaled() {
    return scale != 1 || offset != 0;
  }
}
