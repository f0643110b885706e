package io.ssnmf.io.match;

import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.StoredSamples;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is known of the bands of a scene, a dictionary or a result. A list has an item for each of
 * the numbers, or is empty.
 *
 * @param numbers the bands' numbers in their file, from 1
 * @param inFile how many bands that file has
 * @param widths full widths at half maximum, in the wavelengths' unit
 * @param unit as the file spells it; empty if unknown
 * @param reflectanceScale what a reflectance of one reads as; NaN if unknown
 */
public record Bands(
    List<Integer> numbers,
    int inFile,
    List<String> names,
    List<Double> wavelengths,
    List<Double> widths,
    String unit,
    double reflectanceScale) {

  /** Returns all the bands of a file that says nothing of them. */
  public static Bands numbered(int count) {
    return numbered(numbersUpTo(count), count);
  }

  /** Returns bands of which only the numbers are known. */
  public static Bands numbered(List<Integer> numbers, int inFile) {
    return new Bands(numbers, inFile, List.of(), List.of(), List.of(), "", Double.NaN);
  }

  /** Returns what a file says of all its bands. */
  public static Bands of(StoredSamples content) {
    return of(content, numbersUpTo(content.bands().size()));
  }

  /** Returns what a file says of some of its bands. A fact counts only if they all have it. */
  public static Bands of(StoredSamples content, List<Integer> numbers) {
    List<Band> bands = numbers.stream().map(number -> content.bands().get(number - 1)).toList();
    List<String> names = new ArrayList<>();
    boolean named = bands.stream().anyMatch(band -> !band.name().isEmpty());
    for (int i = 0; named && i < bands.size(); i++) {
      names.add(bands.get(i).name().isEmpty() ? "Band " + numbers.get(i) : bands.get(i).name());
    }
    List<Double> wavelengths = complete(bands.stream().map(Band::wavelength).toList());
    double scale = bands.getFirst().reflectanceScale();
    boolean shared = bands.stream().allMatch(band -> band.reflectanceScale() == scale);
    return new Bands(
        numbers,
        content.bands().size(),
        List.copyOf(names),
        wavelengths,
        wavelengths.isEmpty() ? List.of() : complete(bands.stream().map(Band::width).toList()),
        content.labels().wavelengthUnit(),
        shared && scale > 0 && Double.isFinite(scale) ? scale : Double.NaN);
  }

  private static List<Double> complete(List<Double> values) {
    return values.stream().allMatch(Double::isFinite) ? values : List.of();
  }

  private static List<Integer> numbersUpTo(int count) {
    return IntStream.rangeClosed(1, count).boxed().toList();
  }

  /** Returns whether anything but their numbers tells the bands apart. */
  public boolean areLabelled() {
    return !names.isEmpty() || !wavelengths.isEmpty();
  }

  public int size() {
    return numbers.size();
  }

  Bands at(List<Double> newWavelengths, String newUnit) {
    return new Bands(numbers, inFile, names, newWavelengths, List.of(), newUnit, reflectanceScale);
  }
}
