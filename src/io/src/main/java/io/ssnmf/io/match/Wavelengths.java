package io.ssnmf.io.match;

import io.ssnmf.io.source.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The centres and widths of some bands, in a unit that may be unknown. */
final class Wavelengths {
  /** A value x in this unit is factor × x nanometres, or factor / x if it is reciprocal. */
  private enum Unit {
    NANOMETRES("nm|nanomet(er|re)s?", 1, false),
    MICROMETRES("[uµμ]m|microns?|micromet(er|re)s?", 1e3, false),
    ANGSTROMS("å|angstroms?", 0.1, false),
    MILLIMETRES("mm|millimet(er|re)s?", 1e6, false),
    CENTIMETRES("cm|centimet(er|re)s?", 1e7, false),
    METRES("m|met(er|re)s?", 1e9, false),
    WAVENUMBERS("cm\\^?-1|cm⁻¹|1/cm|wave ?numbers?", 1e7, true),
    GIGAHERTZ("ghz", 299_792_458, true),
    MEGAHERTZ("mhz", 299_792_458e3, true);

    private final String spellings;
    private final double factor;
    private final boolean reciprocal;

    Unit(String spellings, double factor, boolean reciprocal) {
      this.spellings = spellings;
      this.factor = factor;
      this.reciprocal = reciprocal;
    }

    static @Nullable Unit of(String text) {
      String word = text.strip().toLowerCase(Locale.ROOT);
      return Arrays.stream(values()).filter(u -> word.matches(u.spellings)).findAny().orElse(null);
    }

    double convert(double value, Unit to) {
      if (reciprocal == to.reciprocal) {
        return reciprocal ? value * (to.factor / factor) : value * (factor / to.factor);
      }
      return (reciprocal ? factor / to.factor : to.factor / factor) / value;
    }
  }

  /** 450, 0.45 um, or GDAL's "band 1 (450 Nanometers)". */
  private static final Pattern IN_NAME =
      Pattern.compile("(?:[^(]{0,80}\\()?(\\d{1,6}(?:\\.\\d{1,20})?) ?(\\p{L}{0,12})\\)?");

  /** No optical band has fewer nanometres, nor as many micrometres. */
  private static final double LEAST_NANOMETRES = 200;

  final double[] centres;

  /** NaN where unknown. */
  final double[] widths;

  private final @Nullable Unit unit;

  private Wavelengths(double[] centres, double[] widths, @Nullable Unit unit) {
    this.centres = centres;
    this.widths = widths;
    this.unit = unit;
  }

  /** Returns null if neither the bands' wavelengths nor their names tell where they lie. */
  static @Nullable Wavelengths of(Bands bands) {
    double[] centres = bands.wavelengths().stream().mapToDouble(x -> x).toArray();
    if (centres.length == 0) {
      return fromNames(bands.names());
    }
    // Writers that must fill the field give every band zero, or its number.
    boolean equal = centres.length > 1;
    boolean numbers = Unit.of(bands.unit()) == null;
    for (int i = 0; i < centres.length; i++) {
      equal &= centres[i] == centres[0];
      numbers &= centres[i] == bands.numbers().get(i);
    }
    if (equal || numbers || bands.unit().equalsIgnoreCase("index")) {
      return null;
    }
    double[] widths = new double[centres.length];
    Arrays.setAll(widths, i -> bands.widths().isEmpty() ? Double.NaN : bands.widths().get(i));
    return new Wavelengths(centres, inUnitOf(centres, widths), Unit.of(bands.unit()));
  }

  /** Some headers give centres in micrometres and widths in nanometres. */
  private static double[] inUnitOf(double[] centres, double[] widths) {
    boolean tooWide = true;
    for (int i = 0; i < centres.length; i++) {
      tooWide &= widths[i] > centres[i];
    }
    return tooWide ? Arrays.stream(widths).map(width -> width / 1000).toArray() : widths;
  }

  private static @Nullable Wavelengths fromNames(List<String> names) {
    double[] centres = new double[names.size()];
    String word = "";
    for (int i = 0; i < centres.length; i++) {
      Matcher parts = IN_NAME.matcher(names.get(i));
      if (!parts.matches() || (i > 0 && !parts.group(2).equals(word))) {
        return null;
      }
      centres[i] = Double.parseDouble(parts.group(1));
      word = parts.group(2);
    }
    Unit unit = Unit.of(word);
    // Small whole numbers are more likely the bands' numbers, and "10m" is the size of a pixel.
    boolean plausible =
        word.isEmpty()
            ? Arrays.stream(centres).allMatch(x -> x >= LEAST_NANOMETRES)
                || Arrays.stream(centres).anyMatch(x -> x != Math.rint(x))
            : unit == Unit.NANOMETRES || unit == Unit.MICROMETRES;
    if (!plausible || Arrays.stream(centres).distinct().count() < Math.max(1, centres.length)) {
      return null;
    }
    double[] widths = new double[centres.length];
    Arrays.fill(widths, Double.NaN);
    return new Wavelengths(centres, widths, unit);
  }

  /**
   * Returns these wavelengths in the unit of others. If a unit is unknown, or the stated ones leave
   * the two apart, it takes the usual units under which the two ranges overlap most.
   */
  Wavelengths inUnitOf(Wavelengths other, List<String> notes) {
    Wavelengths stated = unit != null && other.unit != null ? convert(unit, other.unit) : null;
    if (stated != null && stated.overlap(other) > 0) {
      return stated;
    }
    Wavelengths best = stated != null ? stated : this;
    boolean onlyOneIsKnown = (unit == null) != (other.unit == null);
    for (Unit from : guesses(onlyOneIsKnown)) {
      for (Unit to : other.guesses(onlyOneIsKnown)) {
        Wavelengths converted = convert(from, to);
        best = converted.overlap(other) > best.overlap(other) ? converted : best;
      }
    }
    if (stated != null && best.overlap(other) > 0) {
      notes.add("ignored the stated units of wavelength, as the numbers overlap only in others");
    }
    return best;
  }

  private List<Unit> guesses(boolean trustsUnit) {
    List<Unit> usual = List.of(Unit.NANOMETRES, Unit.MICROMETRES);
    return unit != null && (trustsUnit || !usual.contains(unit)) ? List.of(unit) : usual;
  }

  private Wavelengths convert(Unit from, Unit to) {
    double[] moved = Arrays.stream(centres).map(centre -> from.convert(centre, to)).toArray();
    double[] scaled = new double[moved.length];
    // Both y = cx and y = c / x have |dy / dx| = |y / x|.
    Arrays.setAll(scaled, i -> widths[i] * Math.abs(moved[i] / centres[i]));
    return new Wavelengths(moved, scaled, to);
  }

  /** Counts the other's bands within this range, widened by what may count as the same band. */
  int overlap(Wavelengths other) {
    var range = Arrays.stream(centres).summaryStatistics();
    double low = range.getMin() - WavelengthGrid.SAME_BAND * Math.abs(range.getMin());
    double high = range.getMax() + WavelengthGrid.SAME_BAND * Math.abs(range.getMax());
    return (int) Arrays.stream(other.centres).filter(x -> x >= low && x <= high).count();
  }

  double[] inNanometres() {
    boolean small = Arrays.stream(centres).allMatch(centre -> centre < LEAST_NANOMETRES);
    Unit from = unit != null ? unit : small ? Unit.MICROMETRES : Unit.NANOMETRES;
    return convert(from, Unit.NANOMETRES).centres;
  }

  /** Writes the range, as in "400 to 2500 nanometres". */
  String describe() {
    var range = Arrays.stream(centres).summaryStatistics();
    return Wording.decimal(range.getMin(), 6)
        + " to "
        + Wording.decimal(range.getMax(), 6)
        + (unit == null ? "" : " " + unit.name().toLowerCase(Locale.ROOT));
  }
}
