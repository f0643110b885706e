package io.ssnmf.io.netcdf;

import io.ssnmf.io.hdf5.HdfAttribute;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Nodata;
import io.ssnmf.io.source.SampleReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored values that stand for no data: fill values, and all outside the valid range. */
final class MissingValues {
  private static final List<String> MARKERS =
      List.of("_FillValue", "missing_value", "data_ignore_value");

  private final Variable data;
  private final ElementType type;
  private final List<Double> markers = new ArrayList<>();
  private final Nodata[] ranges;
  private final double least;
  private final double most;

  MissingValues(Variable data) throws FormatException {
    this.data = data;
    type = data.type();
    for (String key : MARKERS) {
      for (String name : data.object.attributeNames()) {
        if (name.equalsIgnoreCase(key)) {
          Arrays.stream(data.attribute(name).numbers()).forEach(this::addMarker);
        }
      }
    }
    // Values never written have HDF5's own fill value. As in netCDF, any byte may be data.
    double unwritten = data.array.fillValue();
    if (unwritten != 0 && type.bytes() > 1 && !data.attribute(MARKERS.getFirst()).exists()) {
      addMarker(unwritten);
    }
    ranges = markers.stream().map(marker -> Nodata.of(marker, type)).toArray(Nodata[]::new);
    boolean hasRange = data.attribute("valid_range").numbers().length == 2;
    double low = hasRange ? bound("valid_range", 0) : bound("valid_min", 0);
    double high = hasRange ? bound("valid_range", 1) : bound("valid_max", 0);
    // A range that allows nothing is a writer's slip.
    least = low < high || Double.isNaN(high) ? low : Double.NaN;
    most = low < high || Double.isNaN(low) ? high : Double.NaN;
  }

  /** Returns the marker that stands for them all, or null. */
  @Nullable Double nodata() {
    return markers.isEmpty() ? null : markers.getFirst();
  }

  boolean hasValidRange() {
    return !Double.isNaN(least) || !Double.isNaN(most);
  }

  boolean marks(double stored) {
    for (Nodata range : ranges) {
      if (range.marks(stored)) {
        return true;
      }
    }
    return stored < least || stored > most;
  }

  /**
   * Returns a reader that gives the first marker, or NaN, for every kind of missing value, since a
   * band can declare only one.
   */
  SampleReader unify(SampleReader reader) {
    if (markers.size() <= 1 && !hasValidRange()) {
      return reader;
    }
    double marker = markers.isEmpty() ? Double.NaN : type.asStored(markers.getFirst());
    return (first, count, bands, into) -> {
      reader.read(first, count, bands, into);
      for (int i = 0; i < count * bands.length; i++) {
        into[i] = marks(into[i]) ? marker : into[i];
      }
    };
  }

  private void addMarker(double marker) {
    if (!markers.contains(asData(marker))) {
      markers.add(asData(marker));
    }
  }

  /** Returns an end of the valid range as a stored value, or NaN. */
  private double bound(String key, int index) throws FormatException {
    HdfAttribute attribute = data.attribute(key);
    ElementType own = attribute.type();
    if (own == null || attribute.numbers().length <= index) {
      return Double.NaN;
    }
    double bound = attribute.numbers()[index];
    // CF asks for stored values, but a range of reals for packed integers is of unpacked ones.
    if (type.isInteger() && !own.isInteger() && data.attribute(Packing.SCALE).exists()) {
      Packing packing = new Packing(data, data.attribute(Packing.SCALE).numbers().length);
      return Math.rint((bound - packing.offset(0)) / packing.scale(0));
    }
    return type.asStored(asData(bound));
  }

  /** The attributes of a variable that is only marked as unsigned are still signed. */
  private double asData(double value) {
    return value < 0 && type != data.array.type()
        ? value + Math.scalb(1.0, Byte.SIZE * type.bytes())
        : value;
  }
}
