package io.ssnmf.io.report;

import io.ssnmf.io.source.Wording;
import java.util.ArrayList;
import java.util.List;

/** Columns of text for a terminal. Empty columns take no room. */
final class TextTable {
  private final String alignments;
  private final List<String[]> rows = new ArrayList<>();

  /** Takes a letter for each column: l to align it left, r to align it right. */
  TextTable(String alignments) {
    this.alignments = alignments;
  }

  void add(String... cells) {
    String[] row = new String[cells.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = Wording.cell(cells[i]);
    }
    rows.add(row);
  }

  @Override
  public String toString() {
    int[] widths = new int[alignments.length()];
    for (String[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        widths[i] = Math.max(widths[i], row[i].length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (String[] row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.length; i++) {
        String gap = " ".repeat(widths[i] - row[i].length());
        line.append(alignments.charAt(i) == 'l' ? row[i] + gap : gap + row[i]);
        line.append(widths[i] == 0 ? "" : "  ");
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
