package io.ssnmf.io.match;

import static io.ssnmf.io.source.FormatException.quote;

import io.ssnmf.io.Sensor;
import io.ssnmf.io.source.Band;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Labels;
import io.ssnmf.io.source.ReadContext;
import io.ssnmf.io.source.StoredSamples;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a scene the centres and widths of a satellite's bands, in nanometres.
 *
 * <p>The figures are the centres and the full widths at half maximum of the bands' response
 * functions. A band that is given by its edges has its nominal ones.
 */
public final class SensorBands {
  private record Channel(String name, String colour, double centre, double width) {
    static Channel between(String name, String colour, double low, double high) {
      return new Channel(name, colour, (low + high) / 2, high - low);
    }
  }

  private static final List<Channel> TM =
      List.of(
          new Channel("B1", "blue", 486.1, 66),
          new Channel("B2", "green", 571.2, 81),
          new Channel("B3", "red", 659.8, 69),
          new Channel("B4", "nir", 839.3, 130),
          new Channel("B5", "swir1", 1677.6, 217),
          Channel.between("B6", "thermal", 10_400, 12_500),
          new Channel("B7", "swir2", 2216.8, 250));

  private static final List<Channel> ETM =
      List.of(
          new Channel("B1", "blue", 478.7, 72),
          new Channel("B2", "green", 561.0, 81),
          new Channel("B3", "red", 661.4, 62),
          new Channel("B4", "nir", 834.6, 127),
          new Channel("B5", "swir1", 1650.3, 201),
          Channel.between("B6", "thermal", 10_400, 12_500),
          new Channel("B7", "swir2", 2208.1, 281),
          Channel.between("B8", "pan", 520, 900));

  private static final List<Channel> OLI =
      List.of(
          Channel.between("B1", "coastal", 435, 451),
          new Channel("B2", "blue", 482.6, 60),
          new Channel("B3", "green", 561.3, 58),
          new Channel("B4", "red", 654.6, 38),
          new Channel("B5", "nir", 864.6, 28),
          new Channel("B6", "swir1", 1609.1, 85),
          new Channel("B7", "swir2", 2201.3, 187),
          Channel.between("B8", "pan", 503, 676),
          Channel.between("B9", "cirrus", 1363, 1384),
          Channel.between("B10", "tir1", 10_600, 11_190),
          Channel.between("B11", "tir2", 11_500, 12_510));
  private static final List<Channel> MSI_A =
      List.of(
          new Channel("B1", "coastal", 442.7, 20),
          new Channel("B2", "blue", 492.4, 65),
          new Channel("B3", "green", 559.8, 35),
          new Channel("B4", "red", 664.6, 30),
          new Channel("B5", "rededge1", 704.1, 14),
          new Channel("B6", "rededge2", 740.5, 14),
          new Channel("B7", "rededge3", 782.8, 19),
          new Channel("B8", "nir", 832.8, 105),
          new Channel("B8A", "nir8", 864.7, 20),
          new Channel("B9", "nir9", 945.1, 19),
          new Channel("B10", "cirrus", 1373.5, 30),
          new Channel("B11", "swir1", 1613.7, 90),
          new Channel("B12", "swir2", 2202.4, 174));
  private static final List<Channel> MSI_B =
      List.of(
          new Channel("B1", "coastal", 442.2, 20),
          new Channel("B2", "blue", 492.1, 65),
          new Channel("B3", "green", 559.0, 35),
          new Channel("B4", "red", 664.9, 30),
          new Channel("B5", "rededge1", 703.8, 15),
          new Channel("B6", "rededge2", 739.1, 13),
          new Channel("B7", "rededge3", 779.7, 19),
          new Channel("B8", "nir", 832.9, 105),
          new Channel("B8A", "nir8", 864.0, 21),
          new Channel("B9", "nir9", 943.2, 20),
          new Channel("B10", "cirrus", 1376.9, 29),
          new Channel("B11", "swir1", 1610.4, 93),
          new Channel("B12", "swir2", 2185.7, 184));

  private final String option;
  private final List<Channel> channels;

  /** The stacks that products and users make, for files that name no band. */
  private final List<String> stacks;

  private SensorBands(Sensor sensor) {
    option = "--sensor " + sensor.name().toLowerCase(Locale.ROOT).replace('_', '-');
    channels =
        switch (sensor) {
          case LANDSAT_4, LANDSAT_5 -> TM;
          case LANDSAT_7 -> ETM;
          case LANDSAT_8, LANDSAT_9 -> OLI;
          case SENTINEL_2A -> MSI_A;
          case SENTINEL_2B -> MSI_B;
          case SENTINEL_2 ->
              IntStream.range(0, MSI_A.size())
                  .mapToObj(i -> mean(MSI_A.get(i), MSI_B.get(i)))
                  .toList();
        };
    stacks =
        switch (sensor) {
          case LANDSAT_4, LANDSAT_5, LANDSAT_7 -> List.of("1 2 3 4 5 7", "1 2 3 4 5 6 7");
          case LANDSAT_8, LANDSAT_9 ->
              List.of("2 3 4 5 6 7", "1 2 3 4 5 6 7", "1 2 3 4 5 6 7 8 9 10 11");
          case SENTINEL_2, SENTINEL_2A, SENTINEL_2B ->
              List.of(
                  "2 3 4 8",
                  "2 3 4 5 6 7 8 8A 11 12",
                  "1 2 3 4 5 6 7 8 8A 9 11 12",
                  "1 2 3 4 5 6 7 8 8A 9 10 11 12");
        };
  }

  private static Channel mean(Channel a, Channel b) {
    double centre = Math.rint((a.centre + b.centre) * 50) / 100;
    return new Channel(a.name, a.colour, centre, (a.width + b.width) / 2);
  }

  /** Returns the content with the sensor's bands. A band that is none of them is marked as bad. */
  public static StoredSamples apply(Sensor sensor, StoredSamples content, ReadContext context)
      throws FormatException {
    return new SensorBands(sensor).apply(content, context);
  }

  private StoredSamples apply(StoredSamples content, ReadContext context) throws FormatException {
    List<Band> bands = content.bands();
    if (bands.stream().noneMatch(band -> Double.isNaN(band.wavelength() + band.width()))) {
      context.note("ignored " + option + ", as the file gives its own centres and widths");
      return content;
    }
    List<@Nullable Channel> found = identify(bands, content.labels().wavelengthUnit());
    boolean nameless = BandNames.areDefaults(names(bands)) || names(bands).isEmpty();
    List<Band> placed = new ArrayList<>();
    for (int i = 0; i < bands.size(); i++) {
      Channel channel = found.get(i);
      Band band = bands.get(i);
      if (channel == null) {
        context.note(
            "marked band %d %s as bad: it is not a band of %s"
                .formatted(i + 1, quote(band.name()), option));
        placed.add(band.at(Double.NaN, Double.NaN).unusable());
      } else {
        placed.add((nameless ? band.named(channel.name) : band).at(channel.centre, channel.width));
      }
    }
    context.note(
        found.stream()
            .filter(Objects::nonNull)
            .map(Channel::name)
            .collect(Collectors.joining(", ", "took the bands as ", " of " + option)));
    Labels own = content.labels();
    return content
        .withBands(placed)
        .withLabels(new Labels(own.samples(), "Nanometers", own.attributes()));
  }

  /** Goes by the bands' names, else by their wavelengths, else by how many they are. */
  private List<@Nullable Channel> identify(List<Band> bands, String unit) throws FormatException {
    List<String> names = names(bands);
    List<@Nullable Channel> found = new ArrayList<>();
    if (!BandNames.areDefaults(names)) {
      names.forEach(name -> found.add(named(name)));
    }
    if (found.stream().anyMatch(Objects::nonNull)) {
      return found;
    }
    found.clear();
    Wavelengths stated = wavelengths(bands, unit);
    if (stated != null) {
      for (double centre : stated.inNanometres()) {
        found.add(around(centre));
      }
      return found;
    }
    for (String stack : stacks) {
      List<String> numbers = List.of(stack.split(" ", -1));
      if (numbers.size() == bands.size()) {
        numbers.forEach(number -> found.add(named("B" + number)));
        return found;
      }
    }
    throw new FormatException(
        ("%s cannot tell which of its bands these %d are; name them B2, B3 and so on, or stack bands"
                + " %s")
            .formatted(option, bands.size(), String.join(", or ", stacks)));
  }

  private static List<String> names(List<Band> bands) {
    List<String> names = bands.stream().map(Band::name).toList();
    return names.stream().allMatch(String::isEmpty) ? List.of() : names;
  }

  private static @Nullable Wavelengths wavelengths(List<Band> bands, String unit) {
    List<Double> centres = bands.stream().map(Band::wavelength).toList();

    return centres.contains(Double.NaN)
        ? null
        : Wavelengths.of(Bands.numbered(bands.size()).at(centres, unit));
  }

  private @Nullable Channel named(String name) {
    String designation = BandNames.designation(name);
    // STAC catalogues add the wavelength, in tenths of a micrometre.
    String colour = BandNames.plain(name).replace("swir16", "swir1").replace("swir22", "swir2");
    for (Channel channel : channels) {
      if (channel.name.equalsIgnoreCase(designation) || channel.colour.equals(colour)) {
        return channel;
      }
    }
    // Landsat has one band in the near infrared, which those catalogues call nir08.
    return colour.equals("nir8") ? named("nir") : null;
  }

  private Channel around(double centre) throws FormatException {
    return channels.stream()
        .filter(channel -> Math.abs(channel.centre - centre) <= channel.width / 2)
        .min(Comparator.comparingDouble(channel -> Math.abs(channel.centre - centre)))
        .orElseThrow(
            () -> new FormatException(option + " has no band at " + (float) centre + " nm"));
  }
}
