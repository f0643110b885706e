package io.ssnmf.io.mat;

import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Limits;
import io.ssnmf.io.source.NamedArray;
import io.ssnmf.io.source.RawArray;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A variable of a MAT file, whose content is read only on request. */
abstract class Variable implements NamedArray {
  enum Kind {
    REAL("numeric"),
    CHARACTERS("text"),
    CELLS("a cell array"),
    COMPLEX("complex"),
    SPARSE("sparse"),
    OTHER("a structure or object");

    final String description;

    Kind(String description) {
      this.description = description;
    }
  }

  static final int MAX_STRINGS = 1 << 20;

  final String name;
  final Kind kind;

  /** The size as MATLAB shows it; the first index runs fastest. */
  final long[] sides;

  final long values;

  Variable(String name, Kind kind, long[] sides) throws FormatException {
    this.name = name;
    this.kind = kind;
    this.sides = sides;
    // A sparse matrix may be vast, and must not keep its neighbours from being read.
    this.values = kind == Kind.SPARSE ? 0 : Limits.values(sides);
  }

  /** Returns the numbers of a real variable. */
  abstract RawArray numbers() throws IOException;

  /** Returns the strings of a cell array or the rows of a character matrix. */
  abstract List<String> strings() throws IOException;

  /** Returns whether more than one side is longer than 1. */
  final boolean isMatrix() {
    long longSides = Arrays.stream(sides).filter(side -> side > 1).count();
    return kind == Kind.REAL && values > 0 && longSides > 1;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String ownName() {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  @Override
  public final long[] sides() {
    return sides;
  }

  @Override
  public final long values() {
    return values;
  }

  @Override
  public final String summary() {
    String size = Limits.describe(sides);
    return name + " (" + (kind == Kind.REAL ? size : kind.description) + ")";
  }

  /** Splits the characters of a matrix, given column by column, into its rows. */
  static List<String> rows(double[] characters, long rows) {
    List<String> strings = new ArrayList<>();
    for (int row = 0; row < Math.min(rows, characters.length); row++) {
      StringBuilder text = new StringBuilder();
      for (long at = row; at < characters.length; at += rows) {
        int code = (int) characters[(int) at];
        text.appendCodePoint(Character.isValidCodePoint(code) ? code : 0xFFFD);
      }
      strings.add(text.toString().trim());
    }
    return strings;
  }

  final FormatException notStrings() {
    return new FormatException("variable " + name + " is not a list of strings");
  }
}
