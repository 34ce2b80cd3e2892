package io.pcdbridge.host;

/** The server cannot start. The message names the cause and the mend, and is ready to print. */
public final class StartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StartException(String message, Throwable cause) {
    super(message, cause);
  }
}
