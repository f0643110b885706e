package io.ssnmf.io.match;

import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Wording;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds a saved model's bands in a scene, without resampling. */
public final class ModelBands {
  private ModelBands() {}

  /** Returns the scene's number for each of the model's bands, given all the bands of its file. */
  public static int[] find(Spectra model, Bands scene) throws FormatException {
    if (!model.bands().areLabelled() || !scene.areLabelled()) {
      return byNumber(model.bands(), scene.inFile());
    }
    var matcher = new BandMatcher(model, scene, false, false);
    BandMap map = matcher.match(null);
    int[] numbers = new int[model.bands().size()];
    for (int place = 0; place < scene.size(); place++) {
      if (map.partner(place) >= 0) {
        numbers[map.partner(place)] = place + 1;
      }
    }
    if (Arrays.stream(numbers).allMatch(number -> number > 0)) {
      return numbers;
    }
    // A spectrometer's centres drift a little from scene to scene.
    if (matcher.positionsAreNearest()) {
      return byNumber(model.bands(), scene.inFile());
    }
    throw new FormatException(
        "it lacks some of the model's bands; SpectralLibrary matches a model with the others");
  }

  private static int[] byNumber(Bands model, int inScene) throws FormatException {
    if (inScene == model.inFile()) {
      return model.numbers().stream().mapToInt(Integer::intValue).toArray();
    }
    if (inScene == model.size()) {
      return IntStream.rangeClosed(1, inScene).toArray();
    }
    String which = model.size() == model.inFile() ? "" : " of " + model.inFile();
    throw new FormatException(
        "it has %d bands, but the model uses %d%s (%s); name the matching ones with --bands"
            .formatted(inScene, model.size(), which, Wording.ranges(model.numbers())));
  }
}
