package io.ssnmf.io.match;

import io.ssnmf.io.MatchBy;
import io.ssnmf.io.source.Wording;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What was done to bring a dictionary to a scene's bands and units.
 *
 * @param lost the numbers of the scene's bands that are left out, by cause
 * @param scales what the values of the dictionary's files were multiplied by, each factor once
 * @param scaleWasGiven whether the caller gave the factor, and not the files
 */
public record MatchRecord(
    List<Path> files,
    MatchBy by,
    int used,
    int interpolated,
    int averaged,
    Map<BandMap.Loss, List<Integer>> lost,
    List<Double> scales,
    boolean scaleWasGiven) {

  /** Returns the numbers of the bands that are left out, in rising order. */
  public List<Integer> leftOut() {
    return lost.values().stream().flatMap(List::stream).sorted().toList();
  }

  /** Says it all in one line. */
  public String describe() {
    return describe("dictionary");
  }

  /** The same line, for spectra that the user knows by another word. */
  public String describe(String spectra) {
    StringBuilder line = new StringBuilder("matched the " + spectra + " to ");
    line.append(used).append(lost.isEmpty() ? "" : " of " + (used + leftOut().size()));
    line.append(used == 1 && lost.isEmpty() ? " band by " : " bands by ");
    line.append(by.name().toLowerCase(Locale.ROOT));
    List<String> ways = new ArrayList<>();
    if (averaged > 0) {
      ways.add(averaged + " by a Gaussian response");
    }
    if (interpolated > 0) {
      ways.add(interpolated + " by interpolation");
    }
    line.append(ways.isEmpty() ? "" : "; resampled " + String.join(" and ", ways));
    List<String> losses = new ArrayList<>();
    lost.forEach((loss, numbers) -> losses.add(Wording.ranges(numbers) + " (" + cause(loss) + ")"));
    if (!lost.isEmpty()) {
      line.append(leftOut().size() == 1 ? "; left out band " : "; left out bands ");
      line.append(String.join(", ", losses));
    }
    if (!scales.equals(List.of(1.0))) {
      line.append("; multiplied it by ");
      line.append(
          scales.stream()
              .map(scale -> Wording.decimal(scale, 6))
              .collect(Collectors.joining(" or ")));
      line.append(scaleWasGiven ? "" : ", as both sides declare a scale");
    }
    return line.toString();
  }

  private static String cause(BandMap.Loss loss) {
    return switch (loss) {
      case ABSENT -> "not in it";
      case BAD -> "bad or missing in it";
      case OUTSIDE -> "outside its range";
      case GAP -> "in its gaps";
    };
  }
}
