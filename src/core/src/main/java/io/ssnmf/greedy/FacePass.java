package io.ssnmf.greedy;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ssnmf.blocks.Block;
import io.ssnmf.blocks.Job;
import io.ssnmf.blocks.Pass;
import io.ssnmf.kernel.Scratch;
import io.ssnmf.kernel.Tuning;
import io.ssnmf.kernel.Vectors;
import io.ssnmf.kernel.Whitening;
import io.ssnmf.passes.Pick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Collects the samples that lie in each of some faces, by the position of the face. */
record FacePass(List<Face> faces, Tuning tuning) implements Pass<SortedMap<Integer, List<Pick>>> {
  /** When a merge leaves more samples than this in a face, only their vertices are kept. */
  private static final int MOST_KEPT = 1024;

  @Override
  public SortedMap<Integer, List<Pick>> visit(Block block, Job job) {
    double[][] rows = scaledRows(block);
    double[] offsets = new double[block.count()];
    SortedMap<Integer, List<Pick>> members = new TreeMap<>();
    for (int at = 0; at < faces.size(); at++) {
      job.checkCancelled();
      Face face = faces.get(at);
      Arrays.fill(offsets, 0);
      for (int i = 0; i < rows.length; i++) {
        Vectors.addMultiple(offsets, face.normal[i], rows[i]);
      }
      List<Pick> inside = new ArrayList<>();
      for (int j = 0; j < offsets.length; j++) {
        if (Math.abs(offsets[j]) <= face.tolerance) {
          Pick pick = new Pick(block.index(j), block.sample(j));
          if (face.holdsNewSample(pick.scaled())) {
            inside.add(pick);
          }
        }
      }
      if (!inside.isEmpty()) {
        members.put(at, inside);
      }
    }
    return members;
  }

  /** Returns the samples at unit l1 norm, as {@code [band][sample]}. */
  private static double[][] scaledRows(Block block) {
    int bands = block.bands();
    double[] values = block.values().toArray(JAVA_DOUBLE);
    double[][] rows = new double[bands][block.count()];
    for (int j = 0; j < block.count(); j++) {
      double sum = 0;
      for (int i = 0; i < bands; i++) {
        sum += Math.abs(values[j * bands + i]);
      }
      // A zero sample becomes NaN, which lies in no face.
      for (int i = 0; i < bands; i++) {
        rows[i][j] = values[j * bands + i] / sum;
      }
    }
    return rows;
  }

  @Override
  public SortedMap<Integer, List<Pick>> merge(
      SortedMap<Integer, List<Pick>> earlier, SortedMap<Integer, List<Pick>> later) {
    for (Map.Entry<Integer, List<Pick>> entry : later.entrySet()) {
      List<Pick> members = new ArrayList<>(earlier.getOrDefault(entry.getKey(), List.of()));
      members.addAll(entry.getValue());
      if (members.size() > MOST_KEPT) {
        members = extremes(members, faces.get(entry.getKey()), Job.single(tuning));
      }
      earlier.put(entry.getKey(), members);
    }
    return earlier;
  }

  /** Runs SNPA on the samples of a face. */
  static List<Pick> extremes(List<Pick> members, Face face, Job job) {
    try (Scratch scratch = Scratch.borrow()) {
      var screening =
          new Screening(
              Pick.asSamples(members, scratch),
              job,
              Whitening.NONE,
              Budget.unlimited(),
              0,
              2 * face.tolerance);
      return screening.extend(List.of(), screening.convexHull(), Budget.DEFAULT_PICKS);
    }
  }
}
