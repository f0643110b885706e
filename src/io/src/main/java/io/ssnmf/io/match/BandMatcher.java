package io.ssnmf.io.match;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.MatchBy;
import io.ssnmf.io.match.BandMap.Source;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a scene's bands in a dictionary: by wavelength, else by name, else by position.
 *
 * <p>An array of partners holds, for each of the scene's bands, the place of the dictionary's, or
 * -1.
 */
final class BandMatcher {
  /** A dictionary is finer than a scene if the scene's steps are this many times as long. */
  private static final double FINER = 1.5;

  private final Spectra spectra;
  private final Bands own;
  private final Bands scene;
  private final boolean[] bad;
  private final @Nullable Wavelengths ownWavelengths;
  private final @Nullable Wavelengths sceneWavelengths;
  private final int @Nullable [] positions;
  private final List<String> notes = new ArrayList<>();

  /**
   * Prepares one match.
   *
   * @param chosen whether the user listed the scene's bands, which then stand for a model's
   * @param skipsSpectra whether spectra with a missing value will be skipped
   */
  BandMatcher(Spectra spectra, Bands scene, boolean chosen, boolean skipsSpectra) {
    this.spectra = spectra;
    this.own = spectra.bands();
    this.scene = scene;
    bad = spectra.bad(skipsSpectra);
    ownWavelengths = Wavelengths.of(own);
    sceneWavelengths = Wavelengths.of(scene);
    positions = positions(chosen);
  }

  /** Matches in the way asked for, or else in the best way that both sides allow. */
  BandMap match(@Nullable MatchBy asked) throws FormatException {
    if (asked == MatchBy.POSITION) {
      return byPosition();
    }
    if (asked != MatchBy.NAME && ownWavelengths != null && sceneWavelengths != null) {
      return byWavelength(ownWavelengths, sceneWavelengths);
    }
    if (asked == MatchBy.WAVELENGTH) {
      throw new FormatException(
          "--match wavelength needs wavelengths on both sides, but "
              + (ownWavelengths == null ? "the dictionary has none" : "the samples have none"));
    }
    int[] named = BandNames.pair(scene.names(), own.names());
    named = BandNames.count(named) > 0 ? named : byColour();
    if (BandNames.count(named) > 0 && (asked == MatchBy.NAME || namesDecide(named))) {
      return BandMap.ofPairs(MatchBy.NAME, named, bad, notes);
    }
    if (asked == MatchBy.NAME) {
      throw new FormatException(
          "--match name finds no name on both sides: the dictionary has %s, and the samples have %s"
              .formatted(some(own.names()), some(scene.names())));
    }
    noteOtherNames();
    return byPosition();
  }

  /** Returns whether every band has a partner by position, and no nearer one by wavelength. */
  boolean positionsAreNearest() {
    if (positions == null || ownWavelengths == null || sceneWavelengths == null) {
      return false;
    }
    double[] centres = ownWavelengths.inUnitOf(sceneWavelengths, new ArrayList<>()).centres;
    WavelengthGrid grid = new WavelengthGrid(centres);
    for (int i = 0; i < positions.length; i++) {
      double nearest = grid.position(grid.nearest(sceneWavelengths.centres[i]));
      if (positions[i] >= 0 && centres[positions[i]] != nearest) {
        return false;
      }
    }
    return true;
  }

  /** The dictionary may have all the bands of the scene's file, or just those in use. */
  private int @Nullable [] positions(boolean chosen) {
    if (own.inFile() == scene.inFile() && !(chosen && spectra.isModel())) {
      Map<Integer, Integer> places = new HashMap<>();
      own.numbers().forEach(number -> places.put(number, places.size()));
      return scene.numbers().stream().mapToInt(n -> places.getOrDefault(n, -1)).toArray();
    }
    if (own.size() == scene.size()) {
      return IntStream.range(0, own.size()).toArray();
    }
    if (own.size() == scene.inFile() && !chosen) {
      return scene.numbers().stream().mapToInt(number -> number - 1).toArray();
    }
    int[] good = IntStream.range(0, own.size()).filter(i -> !spectra.flagged()[i]).toArray();
    return good.length == scene.size() ? good : null;
  }

  private BandMap byPosition() throws FormatException {
    if (positions == null) {
      throw new FormatException(otherCount());
    }
    return BandMap.ofPairs(MatchBy.POSITION, positions, bad, notes);
  }

  private String otherCount() {
    String inUse = scene.size() == scene.inFile() ? "" : " (" + scene.size() + " in use)";
    String remedy = "";
    if (ownWavelengths != null && sceneWavelengths == null) {
      remedy = ", and no wavelengths to resample it to; --sensor gives Landsat's and Sentinel-2's";
    } else if (spectra.isModel()) {
      remedy = "; name the matching ones with --bands";
    }
    String size =
        spectra.isModel()
            ? "the model uses %d bands of %d".formatted(own.size(), own.inFile())
            : "the dictionary has %d bands and %d spectra".formatted(own.size(), spectra.count());
    return "%s, but the samples have %d%s bands%s".formatted(size, scene.inFile(), inUse, remedy);
  }

  private BandMap byWavelength(Wavelengths stated, Wavelengths wanted) throws FormatException {
    Wavelengths given = stated.inUnitOf(wanted, notes);
    if (given.overlap(wanted) == 0) {
      throw new FormatException(
          "its wavelengths, %s, do not overlap the samples', %s (--match position ignores them)"
              .formatted(stated.describe(), wanted.describe()));
    }
    WavelengthGrid grid = new WavelengthGrid(given.centres);
    WavelengthGrid sceneGrid = new WavelengthGrid(wanted.centres);
    // Where spectrometers overlap, only the order tells two bands of one wavelength apart.
    if (positions != null && areAt(positions, grid, wanted.centres)) {
      return BandMap.ofPairs(MatchBy.WAVELENGTH, positions, bad, notes);
    }
    int[] same = sameBands(grid, sceneGrid, wanted);
    int found = BandNames.count(same);
    boolean asCoarse =
        own.size() == scene.inFile() || sceneGrid.medianStep() < FINER * grid.medianStep();
    boolean coarser = grid.medianStep() > FINER * sceneGrid.medianStep();
    if (!grid.isCurve()
        || (found == scene.size() && asCoarse)
        || (found == own.size() && (coarser || spectra.isModel()))) {
      return BandMap.ofPairs(MatchBy.WAVELENGTH, same, bad, notes);
    }
    if (coarser && scene.size() > 1) {
      notes.add("its bands lie farther apart than the samples', so it lacks their finer features");
    }
    boolean[] unusable = new boolean[bad.length];
    for (int band = 0; band < bad.length; band++) {
      unusable[band] = bad[band] || (spectra.count() > 1 && spectra.isBlank(band));
    }
    SpectralResampling resampling = new SpectralResampling(grid, given.widths, unusable);
    List<Source> sources = new ArrayList<>();
    for (int i = 0; i < scene.size(); i++) {
      sources.add(resampling.at(wanted.centres[i], wanted.widths[i]));
    }
    return new BandMap(MatchBy.WAVELENGTH, sources, notes);
  }

  /** Returns whether the partners account for one side, and each is where it should be. */
  private boolean areAt(int[] partners, WavelengthGrid grid, double[] centres) {
    for (int i = 0; i < partners.length; i++) {
      if (partners[i] < 0) {
        continue;
      }
      int point = grid.point(partners[i]);
      boolean nearest = grid.position(grid.nearest(centres[i])) == grid.position(point);
      if (!grid.isAt(point, centres[i]) || !(grid.isCurve() || nearest)) {
        return false;
      }
    }
    return BandNames.count(partners) == Math.min(own.size(), scene.size());
  }

  /** Pairs the bands that are nearest to each other, and near enough to be the same. */
  private static int[] sameBands(
      WavelengthGrid grid, WavelengthGrid sceneGrid, Wavelengths wanted) {
    double[] centres = wanted.centres;
    int[] partners = new int[centres.length];
    for (int i = 0; i < partners.length; i++) {
      int point = grid.nearest(centres[i]);
      boolean mutual = sceneGrid.position(sceneGrid.nearest(grid.position(point))) == centres[i];
      // A broad band's nominal centre and its measured one differ, but both lie well inside it.
      boolean inside =
          !grid.isCurve() && Math.abs(grid.position(point) - centres[i]) <= wanted.widths[i] / 4;
      partners[i] = mutual && (inside || grid.isAt(point, centres[i])) ? grid.band(point) : -1;
    }
    return partners;
  }

  private int[] byColour() {
    if (ownWavelengths != null) {
      int[] partners = Colours.pair(scene.names(), ownWavelengths);
      return partners.length == scene.size() ? partners : new int[0];
    }
    int[] places =
        sceneWavelengths == null ? new int[0] : Colours.pair(own.names(), sceneWavelengths);
    int[] partners = new int[scene.size()];
    Arrays.fill(partners, -1);
    for (int band = 0; band < places.length; band++) {
      partners[places[band]] = band;
    }
    return partners;
  }

  /** Returns false if the names leave it to the position, and refuses if the two are at odds. */
  private boolean namesDecide(int[] named) throws FormatException {
    int shared = BandNames.count(named);
    int fewer = Math.min(own.size(), scene.size());
    if (positions == null && (areDefaults(own) || areDefaults(scene))) {
      return false;
    }
    if (shared == fewer) {
      return true;
    }
    if (positions == null) {
      return 2 * shared > fewer;
    }
    if (BandNames.onlyCount(own.names()) || BandNames.onlyCount(scene.names())) {
      return false;
    }
    for (int i = 0; i < named.length; i++) {
      if (positions[i] >= 0 && named[i] != positions[i] && (named[i] >= 0 || differ(i))) {
        throw new FormatException(
            ("only %s on both sides, and %s; --match name uses just those bands,"
                    + " and --match position ignores the names")
                .formatted(
                    Wording.count(shared, "band name is", "band names are"),
                    rivals(i, positions[i])));
      }
    }
    return false;
  }

  private static boolean areDefaults(Bands bands) {
    return !bands.names().isEmpty() && BandNames.areDefaults(bands.names());
  }

  /** Returns whether a band and its partner by position are two bands of a satellite. */
  private boolean differ(int band) {
    String ours = BandNames.designation(scene.names().get(band));
    String theirs =
        positions == null ? "" : BandNames.designation(own.names().get(positions[band]));
    return !ours.isEmpty() && !theirs.isEmpty() && !ours.equals(theirs);
  }

  private void noteOtherNames() {
    if (positions == null || own.names().isEmpty() || scene.names().isEmpty()) {
      return;
    }
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] >= 0
          && !BandNames.plain(scene.names().get(i))
              .equals(BandNames.plain(own.names().get(positions[i])))) {
        notes.add("the bands' names differ, so check their order: " + rivals(i, positions[i]));
        return;
      }
    }
  }

  private String rivals(int band, int partner) {
    return "the samples have %s where the dictionary has %s"
        .formatted(quote(scene.names().get(band)), quote(own.names().get(partner)));
  }

  private static String some(List<String> names) {
    return names.isEmpty() ? "none" : quote(String.join(", ", names));
  }
}
