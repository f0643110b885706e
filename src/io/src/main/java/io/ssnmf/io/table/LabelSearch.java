package io.ssnmf.io.table;

import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.ReadContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the columns of numbers that are no data: indices, wavelengths and coordinates. */
final class LabelSearch {
  private final ClassifiedRows body;
  private final int[] data;
  private final Header header;
  private final ReadContext context;

  LabelSearch(ClassifiedRows body, Header header, ReadContext context) {
    this.body = body;
    this.data = body.data();
    this.header = header;
    this.context = context;
  }

  /** Returns the body with those columns among its labels. */
  ClassifiedRows run() throws FormatException {
    List<Integer> found = new ArrayList<>();
    for (int i = 0; header.exists() && i < data.length; i++) {
      String heading = header.of(data[i]);
      boolean label =
          heading.isEmpty() ? i == 0 && !followsAHeading() : Headings.meansLabel(heading);
      if (label || isCoordinate(i) || (i == 0 && headsNumericHeader())) {
        found.add(data[i]);
      }
    }
    if (found.isEmpty() && data.length > 1 && firstColumnIsAxis()) {
      found.add(data[0]);
    }
    if (header.exists() && !rowsAreBands(found)) {
      MetadataSearch search = new MetadataSearch(header::of, body.withLabels(found).data());
      if (search.found()) {
        found.addAll(search.metadata(column -> "column " + (column + 1)));
      }
    }
    if (found.size() < data.length) {
      return body.withLabels(found);
    }
    // In "wavelength,sample" the second heading names a spectrum.
    boolean spectra = data.length > 1 && Headings.meansWavelength(header.of(data[0]));
    return spectra ? body.withLabels(List.of(data[0])) : body;
  }

  /** If the rows are bands, numbers in the header name samples, such as by their temperature. */
  private boolean rowsAreBands(List<Integer> found) {
    for (int column : body.withLabels(found).labels()) {
      String heading = header.of(column);
      boolean mayBeAxis = column == 0 && (heading.isEmpty() || !Headings.meansLabel(heading));
      if (Headings.meansBand(heading)
          || (mayBeAxis && AxisSearch.couldBeNanometres(body.column(column)))) {
        return true;
      }
    }
    return false;
  }

  /** A word before a header of numbers heads the labels. */
  private boolean headsNumericHeader() {
    boolean numeric = body.labels().isEmpty() && !header.isNumber(data[0]);
    for (int i = 1; i < data.length; i++) {
      numeric &= header.isNumber(data[i]);
    }
    return numeric && !header.isComment();
  }

  /** An index has no heading; but between names and wavelengths, a band may have lost its own. */
  private boolean followsAHeading() {
    return !header.of(data[0] - 1).isEmpty()
        && new MetadataSearch(header::of, data).found()
        && !AxisSearch.counts(body.column(data[0]));
  }

  /** Finds x beside y, unless a z makes the three a measurement. */
  private boolean isCoordinate(int index) {
    int x = isHeaded(index, "y") ? index - 1 : index;
    return data.length > 3 && isHeaded(x, "x") && isHeaded(x + 1, "y") && !isHeaded(x + 2, "z");
  }

  private boolean isHeaded(int index, String heading) {
    return index >= 0 && index < data.length && header.of(data[index]).equalsIgnoreCase(heading);
  }

  private boolean firstColumnIsAxis() {
    if (header.isNumber(data[0]) || Headings.namesBandOrSample(header.of(data[0]))) {
      return false;
    }
    int[] others = Arrays.copyOfRange(data, 1, data.length);
    AxisSearch.Verdict verdict = AxisSearch.judge(body.column(data[0]), body.rest(others, false));
    if (verdict == AxisSearch.Verdict.DOUBTFUL) {
      context.note(
          "took column %d as data, though it may be labels (--label-columns %<d says so)"
              .formatted(data[0] + 1));
    }
    return verdict == AxisSearch.Verdict.AXIS;
  }
}
