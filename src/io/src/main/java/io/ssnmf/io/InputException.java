package io.ssnmf.io;

import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A file cannot be used. The message is one line, fit to show a user: the file's name, then the
 * cause.
 */
public final class InputException extends IOException {
  private static final long serialVersionUID = 1;

  /** Makes an exception that names the file and what is wrong with it. */
  public InputException(Path file, String cause) {
    super(Wording.oneLine(file + ": " + cause));
  }
}
