package io.ssnmf.io.match;

import io.ssnmf.Matrix;
import io.ssnmf.QuadraticForm;
import io.ssnmf.io.InputException;
import io.ssnmf.io.MatchBy;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary on the bands and in the units of a scene. Each of its files is matched on its own,
 * and a band is kept if they all give it.
 */
public final class Match {
  private final List<Spectra> parts;
  private final Bands scene;
  private final ReadSettings settings;
  private final List<BandMap> maps = new ArrayList<>();
  private final List<Integer> places = new ArrayList<>();
  private final Map<BandMap.Loss, List<Integer>> lost = new TreeMap<>();
  private final List<double[]> atoms = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<String> classes = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final double[] factors;

  private Match(List<Spectra> parts, Bands scene, ReadSettings settings) {
    this.parts = parts;
    this.scene = scene;
    this.settings = settings;
    factors = ScaleFactors.of(parts, scene, settings.scale, notes);
  }

  /**
   * Matches the files of a dictionary with a scene.
   *
   * @param chosen whether the user listed the scene's bands
   * @param settings the dictionary's
   */
  public static Match of(List<Spectra> parts, Bands scene, boolean chosen, ReadSettings settings)
      throws InputException {
    Match match = new Match(parts, scene, settings);
    for (Spectra part : parts) {
      match.addMap(part, chosen);
    }
    match.keepSharedBands(chosen);
    match.makeAtoms();
    return match;
  }

  private void addMap(Spectra part, boolean chosen) throws InputException {
    BandMap map;
    try {
      map = new BandMatcher(part, scene, chosen, settings.skipMissing).match(settings.match);
    } catch (FormatException unmatched) {
      throw new InputException(part.file(), String.valueOf(unmatched.getMessage()));
    }
    int found = scene.size() - Collections.frequency(map.sources(), BandMap.Loss.ABSENT);
    // So few pairs are more likely a coincidence than the same sensor.
    if (settings.match == null && 2 * found <= Math.min(scene.size(), part.bands().size())) {
      String by = map.by().name().toLowerCase(Locale.ROOT);
      throw new InputException(
          part.file(),
          "only %d of its %d bands are among the samples' %d, by %s; --match %s uses just those%s"
              .formatted(
                  found,
                  part.bands().size(),
                  scene.size(),
                  by,
                  by,
                  map.by() == MatchBy.POSITION
                      ? ""
                      : ", and --match position pairs them in order"));
    }
    maps.add(map);
    notes.addAll(map.notes());
  }

  private void keepSharedBands(boolean chosen) throws InputException {
    for (int place = 0; place < scene.size(); place++) {
      BandMap.Loss loss = lossAt(place);
      if (loss == null) {
        places.add(place);
      } else {
        lost.computeIfAbsent(loss, _ -> new ArrayList<>()).add(scene.numbers().get(place));
      }
    }
    // Any one spectrum fits a single band.
    if (places.isEmpty() || (places.size() == 1 && scene.size() > 1 && fewestBands() > 1)) {
      throw new InputException(
          parts.get(mostLacking()).file(),
          "too few bands are left: "
              + record().describe()
              + (lost.containsKey(BandMap.Loss.BAD) && !settings.skipMissing
                  ? "; --skip-missing leaves out the spectra with missing values instead"
                  : ""));
    }
    BandMap first = maps.getFirst();
    if (parts.getFirst().isModel()
        && !chosen
        && places.stream().allMatch(p -> first.partner(p) >= 0)) {
      // In the model's own order, a result is repeated bit for bit.
      places.sort(Comparator.comparingInt(first::partner));
    }
  }

  private BandMap.@Nullable Loss lossAt(int place) {
    for (BandMap map : maps) {
      if (map.sources().get(place) instanceof BandMap.Loss loss) {
        return loss;
      }
    }
    return null;
  }

  private int fewestBands() {
    return parts.stream().mapToInt(part -> part.bands().size()).min().orElseThrow();
  }

  private int mostLacking() {
    Comparator<Integer> byLosses =
        Comparator.comparingLong(
            i -> maps.get(i).sources().stream().filter(BandMap.Loss.class::isInstance).count());
    return IntStream.range(0, maps.size()).boxed().max(byLosses).orElseThrow();
  }

  private void makeAtoms() throws InputException {
    int seen = 0;
    boolean named = false;
    for (int i = 0; i < parts.size(); i++) {
      Spectra part = parts.get(i);
      named |= !part.names().isEmpty();
      for (int j = 0; j < part.count(); j++, seen++) {
        double[] atom = atom(i, j);
        if (Arrays.stream(atom).noneMatch(Double::isNaN)) {
          atoms.add(atom);
          names.add(part.names().isEmpty() ? "atom " + seen : part.names().get(j));
          classes.addAll(part.classes().isEmpty() ? List.of() : List.of(part.classes().get(j)));
        }
      }
    }
    if (atoms.isEmpty()) {
      throw new InputException(
          parts.getFirst().file(), "each spectrum has a missing value in some band in use");
    }
    if (atoms.size() < seen) {
      notes.add("left out " + (seen - atoms.size()) + " of the spectra, each with a missing value");
    } else if (!named) {
      names.clear();
    }
  }

  private double[] atom(int part, int index) throws InputException {
    double[] spectrum = parts.get(part).values()[index];
    double[] atom = new double[places.size()];
    for (int i = 0; i < atom.length; i++) {
      BandMap.Mean mean = mean(part, i);
      for (BandMap.Term term : mean.terms()) {
        if (Double.isInfinite(spectrum[term.band()] * factors[part])) {
          throw new InputException(
              parts.get(part).file(),
              "infinity in band " + (term.band() + 1) + " of spectrum " + index);
        }
      }
      atom[i] = mean.of(spectrum) * factors[part];
      // Adding zero would turn -0.0 into 0.0.
      atom[i] = settings.offset == 0 ? atom[i] : atom[i] + settings.offset;
    }
    return atom;
  }

  private BandMap.Mean mean(int part, int kept) {
    return (BandMap.Mean) maps.get(part).sources().get(places.get(kept));
  }

  /** Returns the places, among the scene's bands, of those that are kept. */
  public int[] places() {
    return places.stream().mapToInt(place -> place).toArray();
  }

  /** Returns the spectra, with a row for each of {@link #places()}. */
  public Matrix atoms() {
    return Matrix.ofColumns(atoms.toArray(double[][]::new));
  }

  public List<String> names() {
    return List.copyOf(names);
  }

  public List<String> classes() {
    return List.copyOf(classes);
  }

  public List<String> notes() {
    return notes.stream().distinct().toList();
  }

  /** Returns what the first file's values were multiplied by. */
  public double factor() {
    return factors[0];
  }

  /** Moves an objective from the first file's bands to those that are kept. */
  public QuadraticForm moved(QuadraticForm objective) throws InputException {
    double[] weights = objective.weights();
    if (weights.length > 0) {
      return QuadraticForm.ofWeights(
          IntStream.range(0, places.size()).mapToDouble(i -> mean(0, i).of(weights)).toArray());
    }
    Matrix form = objective.matrix().orElse(null);
    if (form == null) {
      return objective;
    }
    int[] partners = places.stream().mapToInt(maps.getFirst()::partner).toArray();
    if (partners.length != form.bands() || BandNames.count(partners) != partners.length) {
      throw new InputException(
          parts.getFirst().file(),
          "the model's quadratic form needs all its bands as they are, but the samples have others");
    }
    Matrix rows = form.selectBands(partners);
    return QuadraticForm.of(
        Matrix.ofColumns(Arrays.stream(partners).mapToObj(rows::column).toArray(double[][]::new)));
  }

  public MatchRecord record() {
    return new MatchRecord(
        parts.stream().map(Spectra::file).toList(),
        maps.stream().map(BandMap::by).max(Comparator.naturalOrder()).orElseThrow(),
        places.size(),
        count(BandMap.Method.INTERPOLATION),
        count(BandMap.Method.GAUSSIAN),
        lost,
        Arrays.stream(factors).boxed().distinct().toList(),
        settings.scale != null);
  }

  /** Counts the bands that are made in this way by the first file that resamples them. */
  private int count(BandMap.Method method) {
    int count = 0;
    for (int kept = 0; kept < places.size(); kept++) {
      int part = 0;
      while (part + 1 < maps.size() && mean(part, kept).method() == BandMap.Method.COPY) {
        part++;
      }
      count += mean(part, kept).method() == method ? 1 : 0;
    }
    return count;
  }
}
