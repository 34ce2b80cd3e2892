package io.pcdbridge.mqtt.command;

import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;

/**
 * One write that a message asks for.
 *
 * @param shownValue for the audit log
 */
public record TagCommand(TagPath path, String shownValue, Conversion conversion) {
  /** Makes the tag's value of what the message holds. It runs on another thread. */
  public interface Conversion {
    /** May also throw {@code Unfit}. */
    Object valueFor(Tag tag) throws WriteAttempt.Invalid;
  }
}
