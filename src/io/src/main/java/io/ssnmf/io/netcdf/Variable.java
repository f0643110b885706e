package io.ssnmf.io.netcdf;

import io.ssnmf.io.hdf5.HdfArray;
import io.ssnmf.io.hdf5.HdfAttribute;
import io.ssnmf.io.hdf5.HdfObject;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.NamedArray;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A dataset of an HDF5 file, which netCDF calls a variable. */
final class Variable implements NamedArray {
  /** How netCDF marks a dimension that has no coordinates. */
  private static final String BARE_DIMENSION = "This is a netCDF dimension but not";

  final HdfObject object;
  final HdfArray array;
  private final String name;
  private final long values;
  private final List<Long> scales;

  /** The stored axes that count here. A cube may have more, of length 1, such as a single time. */
  private final List<Integer> axes = new ArrayList<>();

  Variable(String name, HdfObject object, HdfArray array) throws FormatException {
    this.name = name;
    this.object = object;
    this.array = array;
    long[] stored = array.sides();
    values = Limits.values(stored);
    int surplus = stored.length - 3;
    for (int axis = 0; axis < stored.length; axis++) {
      if (surplus > 0 && stored[axis] == 1) {
        surplus--;
      } else {
        axes.add(axis);
      }
    }
    boolean isScale = stored.length == 1 && attribute("CLASS").text().equals("DIMENSION_SCALE");
    scales = isScale ? List.of(object.address()) : attribute("DIMENSION_LIST").firstReferences();
  }

  /** Returns the path from the root, such as {@code location/lat}. */
  @Override
  public String name() {
    return name;
  }

  @Override
  public String ownName() {
    return name.substring(group().length()).toLowerCase(Locale.ROOT);
  }

  /** Returns the path of the group with its closing slash, or nothing for the root. */
  String group() {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  @Override
  public long[] sides() {
    long[] stored = array.sides();
    return axes.stream().mapToLong(axis -> stored[axis]).toArray();
  }

  @Override
  public long values() {
    return values;
  }

  @Override
  public String summary() {
    String size = axes.isEmpty() ? "1" : Limits.describe(array.sides());
    return name
        + " ("
        + (array.type() != null ? size : array.isText() ? "text" : "no numbers")
        + ")";
  }

  int rank() {
    return axes.size();
  }

  int storedAxis(int axis) {
    return axes.get(axis);
  }

  /** Returns the address of the scale that an axis shares with other variables, or -1. */
  long scale(int axis) {
    return storedAxis(axis) < scales.size() ? scales.get(storedAxis(axis)) : -1;
  }

  /** Returns the name that plain HDF5 gives an axis, or nothing. */
  String label(int axis) {
    List<String> labels = attribute("DIMENSION_LABELS").strings();
    return storedAxis(axis) < labels.size() ? labels.get(storedAxis(axis)) : "";
  }

  HdfAttribute attribute(String key) {
    return object.attribute(key);
  }

  boolean isBareDimension() {
    return attribute("NAME").text().startsWith(BARE_DIMENSION);
  }

  boolean holdsNumbers() {
    return array.type() != null && values > 0 && array.isStored() && !isBareDimension();
  }

  /** Returns whether all the values lie along one axis. */
  boolean isVector() {
    return Arrays.stream(sides()).anyMatch(side -> side == values);
  }

  /**
   * Returns the type of the numbers. netCDF's classic model marks unsigned ones by an attribute.
   */
  ElementType type() throws FormatException {
    ElementType type = array.type();
    if (type == null) {
      throw new FormatException("variable " + name + " holds no real numbers");
    }
    ElementType unsigned = ElementType.of('u', type.bytes());
    boolean marked = attribute("_Unsigned").text().equalsIgnoreCase("true");
    return marked && unsigned != null && type.isInteger() ? unsigned : type;
  }

  /** Returns the values of a short variable: scaled, and NaN where they are missing. */
  double[] unpacked() throws IOException {
    if (values > Limits.HEADER_BYTES / Double.BYTES) {
      throw new FormatException("variable " + name + " is above the limit of 16 MiB");
    }
    double[] numbers = array.whole(type(), "variable " + name).head((int) values);
    MissingValues missing = new MissingValues(this);
    Packing packing = new Packing(this, numbers.length);
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] =
          missing.marks(numbers[i])
              ? Double.NaN
              : numbers[i] * packing.scale(i) + packing.offset(i);
    }
    return numbers;
  }
}
