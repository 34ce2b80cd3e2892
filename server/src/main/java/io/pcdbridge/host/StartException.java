package io.pcdbridge.host;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The server cannot start. The message names the cause and the fix, and is ready to print. */
public final class StartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StartException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The keys, the trust store or the audit log cannot be read or written. */
  public static StartException ofDataFile(IOException e) {
    boolean unwritable = e instanceof FileSystemException && !(e instanceof NoSuchFileException);
    return new StartException(
        "cannot start: "
            + PrivateFiles.explain(e)
            + (unwritable
                ? "; this user must be able to read the keys, and to write `server.data-dir` and the audit log"
                : ""),
        e);
  }
}
