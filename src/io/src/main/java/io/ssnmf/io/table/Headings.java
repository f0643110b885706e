package io.ssnmf.io.table;

import io.ssnmf.io.source.Interruption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the words in a table's header and label column say. */
final class Headings {
  /** What a reflectance of one reads as in percent. */
  static final double PERCENT = 100;

  private static final String UNIT = "nm|[uµμ]m|microns?|(?:nano|micro)met(?:er|re)s?|cm-1|1/cm";
  private static final Pattern UNIT_WORD = Pattern.compile("(?<!\\p{L})(" + UNIT + ")(?!\\p{L})");
  private static final Pattern WAVELENGTH =
      Pattern.compile(
          "(?:(?:cent(?:er|re|ral)[ _.]?)?wave[ _.]?(?:length|number)s?|wl|wvl|wav|lambda|λ"
              + "|wellenl.{1,2}nge|longueur d.onde|longitud de onda|freq(?:uency)?|raman[ _.]?shift|"
              + UNIT
              + ")(?:[^\\p{L}\\d].*|"
              + UNIT
              + ")?");
  private static final Pattern BAND =
      Pattern.compile("(?:bands?|channels?|kanal|bande)(?:[ _.]?(?:name|number|no|id|index|#))?");
  private static final Pattern SAMPLE =
      Pattern.compile(
          "(?:sample|pixel|spectrum|atom|endmember|material|probe|point|site|plot)s?"
              + "(?:[ _.]?(?:name|number|no|id|index|#))?");
  private static final Pattern ATOM =
      Pattern.compile(
          "name|spectra[ _.]?names?|(?:class|category|cover|dye|fluoro(?:chrome|phore)|stain|mineral"
              + "|species|signature|component|compound|pigment)(?:e?s|[ _.]?name)?");
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "|unnamed: \\d+|\\.\\.\\.1|#|index|idx|id|fid|objectid|no\\.?|nr\\.?|name|label|class"
              + "|time|timestamp|date|fwhm|.+[ _]id");
  private static final Pattern POSITION =
      Pattern.compile("row|col|column|lat|lon|lng|latitude|longitude|easting|northing");
  private static final Pattern TOTAL =
      Pattern.compile("(?:(?:grand )?totals?|sum|summe|gesamt|mean|average|mittelwert):?");
  private static final Pattern BAND_NAME =
      Pattern.compile(
          "(?:.*[ _.])?(?:b|band|ch|channel)[ _.]?\\d+a?(?:[ _.(].*)?|coastal|blue|green|red"
              + "|red[ _]?edge ?\\d?|nir ?\\d?|swir[ _]?\\d*|tir ?\\d?|pan");
  private static final Pattern SAMPLE_NAME =
      Pattern.compile("(?:s|sample|pixel|px|spectrum|atom|endmember|em)[ _.]?\\d+");
  // R puts an X before a heading that starts with a digit.
  private static final Pattern WAVELENGTH_NAME =
      Pattern.compile("(?:x|r|wl|nm)?_?(\\d{1,6}(?:[.,]\\d{1,20})?) ?_?(" + UNIT + ")?");
  private static final Pattern REFLECTANCE =
      Pattern.compile("(?:% ?)?(?:refl(?:ect(?:ance)?)?|r)(?:[^\\p{L}\\d].*)?");
  private static final Pattern READING =
      Pattern.compile(
          "(?:norm\\. )?(?:(?:ir)?rad(?:iance)?|dn|counts?|intensity|signal|values?|y|abs(?:orbance)?"
              + "|reference|target|sample|white|dark)(?:[^\\p{L}\\d].*)?");
  private static final Pattern UNCERTAINTY =
      Pattern.compile(
          "(?:sd|std?[ _.]*(?:dev)?|standard deviation|sigma|err(?:or)?|uncertainty)\\.?(?: ?\\(.*)?");
  // A name such as "sand 20%" is no unit.
  private static final Pattern IN_PERCENT =
      Pattern.compile(
          "% ?[rt]|(?:.*(?:refl|transm|emiss)\\p{L}*|[rt])?[ .(\\[/_]*(?:in )?(?:%|per ?cent(?:age)?)[)\\]]?"
              + "|(?:%|per ?cent) ?(?:refl|transm|emiss)\\p{L}*");
  private static final int LONGEST = 80;

  private Headings() {}

  static boolean meansWavelength(String heading) {
    return matches(WAVELENGTH, heading);
  }

  static boolean meansBand(String heading) {
    return matches(BAND, heading) || meansWavelength(heading);
  }

  static boolean meansSample(String heading) {
    return matches(SAMPLE, heading);
  }

  /** Returns whether a dictionary's column under this heading names its spectra. */
  static boolean meansAtom(String heading) {
    return matches(ATOM, heading);
  }

  /** Returns whether a column under this heading describes the rows rather than measures them. */
  static boolean meansLabel(String heading) {
    return meansBand(heading)
        || meansSample(heading)
        || matches(IDENTIFIER, heading)
        || matches(POSITION, heading);
  }

  /**
   * Returns whether a column of labels under this heading places the rows rather than names them.
   */
  static boolean meansPosition(String heading) {
    return matches(POSITION, heading)
        || heading.equalsIgnoreCase("x")
        || heading.equalsIgnoreCase("y");
  }

  static boolean meansReflectance(String heading) {
    return matches(REFLECTANCE, heading);
  }

  /** Returns whether a heading names what an instrument measured, and not what it looked at. */
  static boolean meansReading(String heading) {
    return matches(READING, heading);
  }

  static boolean meansUncertainty(String heading) {
    return matches(UNCERTAINTY, heading);
  }

  static boolean meansPercent(String heading) {
    return matches(IN_PERCENT, heading);
  }

  static boolean meansTotal(String label) {
    return matches(TOTAL, label);
  }

  static boolean nameBands(List<String> names) {
    return allMatch(BAND_NAME, names) || !wavelengths(names, false).isEmpty();
  }

  static boolean nameSamples(List<String> names) {
    return allMatch(SAMPLE_NAME, names);
  }

  /** Returns whether a heading is the name of one band or one sample, such as B2 or s17. */
  static boolean namesBandOrSample(String heading) {
    return nameBands(List.of(heading)) || nameSamples(List.of(heading));
  }

  /**
   * Reads names such as {@code 450}, {@code 450 nm} or {@code X450} as wavelengths, or returns
   * none. Unless they are {@code declared} as such or have a unit, they must look the part.
   */
  static List<Double> wavelengths(List<String> names, boolean declared) {
    double[] values = new double[names.size()];
    boolean units = true;
    for (int i = 0; i < values.length; i++) {
      String name = normal(names.get(i));
      Matcher parts = WAVELENGTH_NAME.matcher(name);
      boolean named = parts.matches();
      values[i] = Numbers.parse(named ? parts.group(1).replace(',', '.') : name, false);
      if (!Double.isFinite(values[i])) {
        return List.of();
      }
      units &= named && parts.group(2) != null;
    }
    boolean plausible = declared || units || AxisSearch.couldBeWavelengths(values);
    return plausible ? Arrays.stream(values).boxed().toList() : List.of();
  }

  /** Returns the unit of wavelength that a heading mentions, or nothing. */
  static String unit(String heading) {
    Matcher unit = UNIT_WORD.matcher(normal(heading));
    return unit.find() ? unit.group(1).replace("1/cm", "cm-1") : "";
  }

  private static boolean allMatch(Pattern pattern, List<String> names) {
    return !names.isEmpty() && names.stream().allMatch(name -> matches(pattern, name));
  }

  private static boolean matches(Pattern pattern, String heading) {
    Interruption.check();
    return pattern.matcher(normal(heading)).matches();
  }

  private static String normal(String heading) {
    return heading.substring(0, Math.min(heading.length(), LONGEST)).toLowerCase(Locale.ROOT);
  }
}
