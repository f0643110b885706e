package io.ssnmf.io;

import io.ssnmf.io.source.Wording;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * A result cannot be written. The message is one line, fit to show a user: the folder's name, then
 * the cause.
 */
public final class OutputException extends IOException {
  private static final long serialVersionUID = 1;

  private OutputException(Path folder, String cause) {
    super(Wording.oneLine(folder + ": " + cause));
  }

  static OutputException of(Path folder, IOException failure) {
    String cause =
        switch (failure) {
          case AccessDeniedException _ -> "cannot write: permission denied";
          case NoSuchFileException e -> "cannot write: " + e.getFile() + " does not exist";
          case FileAlreadyExistsException e -> "cannot write: " + e.getFile() + " is in the way";
          case FileSystemException e when e.getReason() != null -> "cannot write: " + e.getReason();
          default -> failure.getMessage() == null ? "cannot write" : failure.getMessage();
        };
    OutputException named = new OutputException(folder, cause);
    named.initCause(failure);
    return named;
  }
}
