package io.pcdbridge.settings;

import java.util.List;

/**
 * The answer to somebody who asked for a reload.
 *
 * @param version of the change that waits; otherwise empty
 * @param differences that wait, or that were applied
 * @param error empty unless it was refused or has failed
 * @param needRestart keys whose new value counts only after a restart
 */
public record ReloadOutcome(
    Result result,
    String version,
    Differences differences,
    String error,
    List<String> needRestart) {

  public enum Result {
    /** The server runs what the files say. */
    UP_TO_DATE,
    /** Nothing was applied. After a confirmation it means that the files have changed again. */
    WAITING,
    APPLIED,
    /** The files have a fault. */
    REFUSED,
    /** The files may be sound, but the server could not apply them. Nothing has changed. */
    FAILED
  }
}
