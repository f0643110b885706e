package io.ssnmf.io.result;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import io.ssnmf.io.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value in a JSON file, which names its file and its key when it is not what is asked for. */
record JsonValue(Path file, String key, JsonElement element) {
  private static final long LARGEST_FILE = 1L << 30;

  static JsonValue read(Path file) throws InputException {
    return parse(file, bytesOf(file));
  }

  static JsonValue parse(Path file, byte[] bytes) throws InputException {
    String text = decode(file, bytes);
    JsonReader reader = new JsonReader(new StringReader(text));
    reader.setStrictness(Strictness.STRICT);
    try {
      JsonElement root = JsonParser.parseReader(reader);
      if (reader.peek() == JsonToken.END_DOCUMENT && root.isJsonObject()) {
        return new JsonValue(file, "", root);
      }
    } catch (JsonParseException | IOException failure) {
      Matcher place = Pattern.compile(" at line \\d+ column \\d+").matcher("" + failure);
      throw new InputException(file, "not valid JSON" + (place.find() ? place.group() : ""));
    }
    throw new InputException(file, "not the summary of a result");
  }

  private static String decode(Path file, byte[] bytes) throws InputException {
    try {
      return charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException _) {
      throw new InputException(file, "not UTF-8 text; save it as UTF-8");
    }
  }

  private static byte[] bytesOf(Path file) throws InputException {
    try {
      if (Files.size(file) > LARGEST_FILE) {
        throw new IOException("it is above the limit of 1 GiB");
      }
      return Files.readAllBytes(file);
    } catch (AccessDeniedException _) {
      throw new InputException(file, "permission denied");
    } catch (IOException failure) {
      throw new InputException(file, "cannot be read: " + failure.getMessage());
    }
  }

  /** JSON starts with an ASCII character, which shows UTF-16 even without a byte-order mark. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if ((bytes[0] & 0xFE) == 0xFE) {
      return UTF_16;
    }
    return bytes[0] == 0 ? UTF_16BE : bytes[1] == 0 ? UTF_16LE : UTF_8;
  }

  JsonValue get(String name) throws InputException {
    if (!element.isJsonObject()) {
      throw refusal("an object");
    }
    String path = key.isEmpty() ? name : key + "." + name;
    JsonElement member = element.getAsJsonObject().get(name);
    if (member == null) {
      throw new InputException(file, "not the summary of a result: it has no " + path);
    }
    return new JsonValue(file, path, member);
  }

  /**
   * Returns whether an object has a key, which one that was stored by an older release may lack.
   */
  boolean has(String name) {
    return element.isJsonObject() && element.getAsJsonObject().has(name);
  }

  boolean isNull() {
    return element.isJsonNull();
  }

  boolean flag() throws InputException {
    if (element instanceof JsonPrimitive value && value.isBoolean()) {
      return value.getAsBoolean();
    }
    throw refusal("true or false");
  }

  String text() throws InputException {
    if (element instanceof JsonPrimitive value && value.isString()) {
      return value.getAsString();
    }
    throw refusal("a string");
  }

  double number() throws InputException {
    if (element instanceof JsonPrimitive value
        && value.isNumber()
        && Double.isFinite(value.getAsDouble())) {
      return value.getAsDouble();
    }
    throw refusal("a finite number");
  }

  double nonnegative() throws InputException {
    if (number() < 0) {
      throw refusal("at least 0");
    }
    return number();
  }

  long whole(long least, long most) throws InputException {
    double value = number();
    if (value != Math.rint(value) || value < (double) least || value > (double) most) {
      throw refusal("a whole number from " + least + (most < Long.MAX_VALUE ? " to " + most : ""));
    }
    return (long) value;
  }

  int positive() throws InputException {
    return (int) whole(1, Integer.MAX_VALUE);
  }

  <E extends Enum<E>> E oneOf(E[] constants) throws InputException {
    List<String> words = Arrays.stream(constants).map(Summary::word).toList();
    if (!words.contains(text())) {
      throw refusal("one of " + String.join(", ", words));
    }
    return constants[words.indexOf(text())];
  }

  List<JsonValue> list() throws InputException {
    if (!element.isJsonArray()) {
      throw refusal("a list");
    }
    List<JsonValue> items = new ArrayList<>();
    for (JsonElement item : element.getAsJsonArray()) {
      items.add(new JsonValue(file, key + "[" + items.size() + "]", item));
    }
    return items;
  }

  List<JsonValue> list(int size) throws InputException {
    List<JsonValue> items = list();
    if (items.size() != size) {
      throw refusal("a list of " + size + ", not of " + items.size());
    }
    return items;
  }

  List<JsonValue> listOrNone(int size) throws InputException {
    return list().isEmpty() ? List.of() : list(size);
  }

  double[] numbers(int size) throws InputException {
    List<JsonValue> items = list(size);
    double[] numbers = new double[size];
    for (int i = 0; i < size; i++) {
      numbers[i] = items.get(i).number();
    }
    return numbers;
  }

  List<String> texts() throws InputException {
    List<String> texts = new ArrayList<>();
    for (JsonValue item : list()) {
      texts.add(item.text());
    }
    return texts;
  }

  InputException refusal(String expected) {
    return new InputException(file, key + " must be " + expected);
  }
}
