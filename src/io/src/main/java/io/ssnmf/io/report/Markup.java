package io.ssnmf.io.report;

import io.ssnmf.io.source.Wording;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;

/** Builds HTML and SVG. Text and attribute values can enter only through the escaping. */
final class Markup {
  private final StringBuilder out = new StringBuilder();
  private final Deque<String> unclosed = new ArrayDeque<>();

  /** Opens an element, given the names and values of its attributes in turn. */
  Markup open(String tag, Object... attributes) {
    start(tag, attributes).append('>');
    unclosed.push(tag);
    return this;
  }

  Markup close() {
    out.append("</").append(unclosed.pop()).append('>');
    return this;
  }

  Markup element(String tag, String text, Object... attributes) {
    return open(tag, attributes).text(text).close();
  }

  /** Adds a paragraph that explains or qualifies, in the style of a side remark. */
  Markup aside(String text) {
    return element("p", text, "class", "aside");
  }

  /** Adds an SVG shape or a void element of HTML. */
  Markup leaf(String tag, Object... attributes) {
    start(tag, attributes).append("/>");
    return this;
  }

  Markup text(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> out.append("&amp;");
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '"' -> out.append("&quot;");
        default -> out.append(Wording.isControl(c) ? ' ' : c);
      }
    }
    return this;
  }

  /** Adds a picture whose data need no escaping, as they are Base64. */
  Markup png(byte[] file, String description) {
    start("img", "alt", description).append(" src=\"data:image/png;base64,");
    out.append(Base64.getEncoder().encodeToString(file)).append("\"/>");
    return this;
  }

  /** Writes a coordinate to one decimal. */
  static String coordinate(double value) {
    long tenths = Math.round(Math.abs(value) * 10);
    return (value < 0 ? "-" : "") + tenths / 10 + "." + tenths % 10;
  }

  private StringBuilder start(String tag, Object... attributes) {
    out.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      Object value = attributes[i + 1];
      out.append(' ').append(attributes[i]).append("=\"");
      text(value instanceof Double number ? coordinate(number) : value.toString());
      out.append('"');
    }
    return out;
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
