package io.ssnmf.io.netcdf;

import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.hdf5.HdfFile;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.ByteSource;
import io.ssnmf.io.source.ElementType;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.SampleReader;
import io.ssnmf.io.source.Shape;
import io.ssnmf.io.source.StackedReader;
import io.ssnmf.io.source.StoredSamples;
import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** Reads a variable of a netCDF-4 or plain HDF5 file, with what the file says of its bands. */
public final class NetcdfReader {
  private static final Set<String> PERCENT = Set.of("%", "percent");
  private static final Set<String> RATIO = Set.of("1", "unitless", "dimensionless");

  private final Variables file;
  private final String kind;

  private NetcdfReader(Variables file) {
    this.file = file;
    boolean netcdf =
        file.all.stream().anyMatch(variable -> variable.attribute("_Netcdf4Dimid").exists());
    kind = netcdf ? "netCDF-4" : "HDF5";
  }

  public static StoredSamples read(ByteSource bytes, ReadContext context) throws IOException {
    return HdfFile.guarded(
        () -> {
          Variables file = new Variables(HdfFile.root(bytes));
          List<Variable> chosen = new VariableChoice(file, context).choose();
          NetcdfReader reader = new NetcdfReader(file);
          return chosen.size() == 1
              ? reader.content(chosen.getFirst(), false, context)
              : reader.stack(chosen, context);
        });
  }

  private StoredSamples content(Variable data, boolean stacked, ReadContext context)
      throws IOException {
    StoredValues stored = new StoredValues(data);
    if (data.values() == 0) {
      throw new FormatException("variable " + data.name() + " is empty");
    }
    boolean image = data.rank() == 2 && (stacked || AxisRoles.isImage(file, data));
    AxisRoles axes = image ? AxisRoles.ofImage(data) : AxisRoles.of(file, data, stored, context);
    SpectralMetadata spectrum = new SpectralMetadata(file, data, axes.band());
    MissingValues missing = new MissingValues(data);
    SampleReader reader = stored.reader(axes, context);
    if (context.settings().nodata == null) {
      reader = missing.unify(reader);
      if (missing.hasValidRange()) {
        context.note("took values outside the valid range as missing (--nodata replaces it)");
      }
    }
    noteOtherScales(data, context);
    List<String> samples = axes.column() == AxisRoles.NONE ? names(data, axes.row()) : List.of();
    return new StoredSamples(
        FileFormat.HDF5,
        "%s, variable %s, stored as %s".formatted(kind, data.summary(), data.type()),
        axes.shape(),
        bands(data, axes, spectrum, missing),
        reader,
        new Labels(samples, spectrum.unit()),
        Grid.of(file, data, axes, context));
  }

  private List<Band> bands(
      Variable data, AxisRoles axes, SpectralMetadata spectrum, MissingValues missing)
      throws IOException {
    int count = axes.shape().bands();
    Packing packing = new Packing(data, count);
    List<String> names =
        axes.band() == AxisRoles.NONE
            ? List.of(data.name().substring(data.group().length()))
            : names(data, axes.band());
    double reflectanceScale = reflectanceScale(data);
    ElementType type = data.type();
    List<Band> bands = new ArrayList<>();
    for (int band = 0; band < count; band++) {
      bands.add(
          new Band(
              type,
              names.isEmpty() ? "" : names.get(band),
              spectrum.wavelength(band),
              spectrum.width(band),
              missing.nodata(),
              packing.scale(band),
              packing.offset(band),
              reflectanceScale,
              spectrum.isGood(band)));
    }
    return bands;
  }

  /**
   * Takes the names along an axis from its coordinates, or else from the text that runs along it.
   */
  private List<String> names(Variable data, int axis) throws IOException {
    Variable text = file.scale(data, axis);
    if (text == null || !text.array.isText()) {
      text =
          file.along(
              data,
              axis,
              other ->
                  other.array.isText()
                      && other.rank() == 1
                      && (other.ownName().matches(".*(?:name|label)s?")
                          || (other.scale(0) >= 0 && other.scale(0) == data.scale(axis))));
    }
    List<String> names =
        text == null || !text.array.isStored()
            ? List.of()
            : text.array.strings("variable " + text.name());
    return names.size() == data.sides()[axis] ? names : List.of();
  }

  /** Returns what a reflectance of one reads as, or NaN unless the variable says so. */
  private static double reflectanceScale(Variable data) throws FormatException {
    double[] factor = data.attribute("reflectance_scale_factor").numbers();
    boolean packed = data.attribute(Packing.SCALE).exists();
    if (factor.length == 1 && factor[0] > 0 && !packed) {
      return factor[0];
    }
    String meaning =
        data.ownName()
            + data.attribute("long_name").text()
            + data.attribute("standard_name").text();
    String unit = data.attribute("units").text().toLowerCase(Locale.ROOT);
    if (!meaning.toLowerCase(Locale.ROOT).contains("reflectance")) {
      return Double.NaN;
    }
    // Integers without a scale cannot be ratios, whatever their unit.
    boolean ratio = RATIO.contains(unit) && (packed || !data.type().isInteger());
    return PERCENT.contains(unit) ? 100 : ratio ? 1 : Double.NaN;
  }

  /** Outside the CF conventions, an attribute such as Scale_Factor may as well be a divisor. */
  private static void noteOtherScales(Variable data, ReadContext context) {
    for (String key : data.object.attributeNames()) {
      double[] numbers = data.attribute(key).numbers();
      boolean scale = key.replace("_", "").equalsIgnoreCase("scalefactor");
      if (scale && !key.equals(Packing.SCALE) && numbers.length == 1 && numbers[0] != 1) {
        context.note(
            "did not apply %s = %s, which may multiply or divide"
                .formatted(key, Wording.decimal(numbers[0], 7)));
      }
    }
  }

  private StoredSamples stack(List<Variable> variables, ReadContext context) throws IOException {
    List<StoredSamples> parts = new ArrayList<>();
    List<Band> bands = new ArrayList<>();
    for (Variable variable : variables) {
      StoredSamples part = content(variable, true, context.amongParts(variables.size()));
      parts.add(part);
      if (!Objects.equals(part.shape().image(), parts.getFirst().shape().image())
          || !Objects.equals(part.georeference(), parts.getFirst().georeference())) {
        throw new FormatException(
            "variables %s and %s are not on one grid"
                .formatted(variables.getFirst().summary(), variable.summary()));
      }
      bands.addAll(part.bands());
      Limits.bands(bands.size());
    }
    StoredSamples first = parts.getFirst();
    ImageShape image = Objects.requireNonNull(first.shape().image());
    return new StoredSamples(
        FileFormat.HDF5,
        kind + ", " + variables.size() + " variables from " + variables.getFirst().summary(),
        Shape.raster(bands.size(), image.height(), image.width()),
        bands,
        StackedReader.of(parts),
        first.labels(),
        first.georeference());
  }
}
